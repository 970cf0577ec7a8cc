/* The quantities that are averaged over a source. Each is linear in the source's light, so the
 * stages after the kernels treat them all alike. */
#ifndef AELENS_LENS_CHANNELS_H
#define AELENS_LENS_CHANNELS_H

#include "lens/frame.h"

enum {
    VALUE,    /* the magnification A */
    MOMENT_X, /* A times the centroid's offset from the source's unlensed_image */
    MOMENT_Y,
    BY_X, /* derivatives of A: by the source's position */
    BY_Y,
    BY_LOG_RADIUS,
    BY_LENS, /* and from here on by the lens */

    /* A pair has two of those. */
    BY_SEPARATION = BY_LENS, /* by the lighter mass's position */
    BY_MASS,                 /* by m2, with m1 = 1 - m2 */
    PAIR_CHANNELS,

    /* Any other lens has three for each mass: by the mass, its x and its y. A sheared one
     * then has those by the two parts of its shear. */
    PER_MASS = 3,
    SHEAR_CHANNELS = 2,
    MAX_CHANNELS = BY_LENS + PER_MASS * MAX_MASSES + SHEAR_CHANNELS
};

/* Bits that ask for the channels after VALUE. */
enum { WANT_CENTROID = 1, WANT_DERIVATIVES = 2 };

/* With both of those, one of these makes the derivatives those of a moment instead. */
enum { OF_MOMENT_X = 4, OF_MOMENT_Y = 8 };

static inline int differentiated_channel(unsigned wanted) {
    return wanted & OF_MOMENT_X ? MOMENT_X : wanted & OF_MOMENT_Y ? MOMENT_Y : VALUE;
}

/* The kernels take a moment about a fixed point. That about the source falls behind by A in this
 * channel, as the source moves. */
static inline int channel_along_moment(unsigned wanted) {
    return wanted & OF_MOMENT_X ? BY_X : BY_Y;
}

static inline int first_shear_channel(int masses) {
    return BY_LENS + PER_MASS * masses;
}

static inline int channels_for(unsigned wanted, const lens_frame *frame) {
    if (wanted & WANT_DERIVATIVES) {
        return frame->family == PAIR_FAMILY
                   ? PAIR_CHANNELS
                   : first_shear_channel(frame->count) + (is_sheared(frame) ? SHEAR_CHANNELS : 0);
    }
    return wanted ? MOMENT_Y + 1 : 1;
}

#endif
