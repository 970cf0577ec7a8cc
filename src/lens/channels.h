/* The quantities that are averaged over a source. Each is linear in the source's light, so the
 * stages after the kernels treat them all alike. */
#ifndef AELENS_LENS_CHANNELS_H
#define AELENS_LENS_CHANNELS_H

enum {
    VALUE,    /* the magnification A */
    MOMENT_X, /* A times the centroid's offset from the source */
    MOMENT_Y,
    BY_X, /* derivatives of A: by the source's position */
    BY_Y,
    BY_SEPARATION, /* by the lighter mass's position */
    BY_MASS,       /* by m2, with m1 = 1 - m2 */
    BY_LOG_RADIUS,
    CHANNEL_COUNT
};

/* Bits that ask for the channels after VALUE. */
enum { WANT_CENTROID = 1, WANT_DERIVATIVES = 2 };

static inline int channels_for(unsigned wanted) {
    if (wanted & WANT_DERIVATIVES) {
        return CHANNEL_COUNT;
    }
    return wanted ? MOMENT_Y + 1 : 1;
}

#endif
