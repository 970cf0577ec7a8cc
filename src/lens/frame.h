/* A lens as the engine holds it, in a frame of its own. Masses come heaviest first.
 *
 * A pair has its origin on the lighter mass, so that a planet's images keep their precision, and
 * the heavier at a < 0. When q > 1 the caller's x axis is mirrored. Any other lens has its origin
 * on the heaviest mass, and any sheet is centred there and scaled away as sheet.h describes. */
#ifndef AELENS_LENS_FRAME_H
#define AELENS_LENS_FRAME_H

#include <stdbool.h>

#include "lens/sheet.h"

enum {
    MAX_MASSES = AELENS_MAX_MASSES,
    MAX_ROOTS = (MAX_MASSES + 1) * (MAX_MASSES + 1),
    PAIR_ROOTS = 5
};

/* Each family has kernels of its own, built from the same source. The first also takes one mass,
 * and only the last takes a shear. */
typedef enum { PAIR_FAMILY, TRIPLE_FAMILY, ANY_FAMILY, FAMILY_TOTAL } lens_family;

typedef struct {
    int count;
    lens_family family;
    double mirror;  /* +1, or -1 for a pair with q > 1 */
    cplx origin;    /* in the caller's frame; 0 for a pair, which to_frame shifts itself */
    double extent;  /* the greatest distance from the heaviest mass; 0 for a pair */
    double closest; /* the least distance between two masses */

    cplx source_origin; /* where the sheet alone sends the origin */
    double zoom;        /* of the source plane: 1 / sqrt(1 - K) */
    cplx shear;         /* reduced */
    double stretch;     /* the most that it lengthens an image: 1 / (1 - |shear|) */
    double blur;        /* source_origin is rounded like a position this far out */

    double mass[MAX_MASSES];
    cplx at[MAX_MASSES];
    int slot[MAX_MASSES]; /* which of these each of the caller's masses went into, or NO_SLOT */
} lens_frame;

enum { NO_SLOT = -1 };

/* A source position, held from two masses so that it is exact near either. */
typedef struct {
    cplx y;   /* from the frame's origin */
    cplx eta; /* from the heaviest mass */
} source_position;

/* Below this the quintic underflows, and the companion's Einstein ring is lost in rounding. */
#define NEGLIGIBLE_MASS 1e-32

/* A lens cannot tell what a mass of 0 would do, so derivatives by one are taken at this mass, whose
 * caustics are smaller than any source. */
#define NEWBORN_MASS 1e-14

static inline bool has_companion(double q) {
    return q >= NEGLIGIBLE_MASS;
}

/* Leaves `slot` unset. */
static inline void frame_pair(double s, double q, lens_frame *frame) {
    double share = 1 / (1 + q);
    double lighter = q > 1 ? share : q * share;
    bool single = lighter < NEGLIGIBLE_MASS;
    frame->count = single ? 1 : 2;
    frame->family = PAIR_FAMILY;
    frame->mirror = q > 1 && !single ? -1 : 1;
    frame->origin = frame->source_origin = frame->shear = frame->extent = frame->blur = 0;
    frame->zoom = frame->stretch = 1;
    frame->closest = s;
    frame->mass[0] = single ? 1 : q > 1 ? q * share : share;
    frame->mass[1] = single ? 0 : lighter;
    frame->at[0] = single ? 0 : -s;
    frame->at[1] = 0;
}

/* For masses that add up to 1. Drops those that are negligible, and merges those that coincide. */
void frame_masses(int count, const double *mass, const cplx *at, lens_sheet sheet,
                  lens_frame *frame);

static inline bool is_sheared(const lens_frame *frame) {
    return frame->family == ANY_FAMILY && frame->shear != 0;
}

static inline bool is_single(const lens_frame *frame) {
    return frame->count == 1 && frame->family == PAIR_FAMILY;
}

/* Whether it has more freedom than a pair, whose caustics have no swallowtails. */
static inline bool is_beyond_pair(const lens_frame *frame) {
    return frame->count > 2 || is_sheared(frame);
}

/* Whether the x axis is a mirror of the lens. */
static inline bool is_symmetric(const lens_frame *frame) {
    return frame->family == PAIR_FAMILY;
}

static inline int roots_for(int masses, bool sheared) {
    return sheared ? (masses + 1) * (masses + 1) : masses * masses + 1;
}

/* The rows of roots that its kernels fill, ghosts included. */
static inline int roots_of(const lens_frame *frame) {
    return frame->family == PAIR_FAMILY ? PAIR_ROOTS : roots_for(frame->count, is_sheared(frame));
}

static inline bool same_masses(const lens_frame *one, const lens_frame *other) {
    bool same =
        one->count == other->count && one->family == other->family && one->shear == other->shear;
    for (int k = 0; same && k < one->count; k++) {
        same = one->at[k] == other->at[k] && one->mass[k] == other->mass[k];
    }
    return same;
}

/* Of a pair, whose caller has the origin at the centre of mass. */
static inline double heavier_at(const lens_frame *frame) {
    return creal(frame->at[0]);
}

static inline source_position to_frame(const lens_frame *frame, double x, double y) {
    double along = (frame->mirror * frame->zoom) * (x - creal(frame->source_origin));
    double across = frame->zoom * (y - cimag(frame->source_origin));
    double offset = heavier_at(frame) * frame->mass[1];
    return (source_position){make_complex((along + heavier_at(frame)) - offset, across),
                             make_complex(along - offset, across)};
}

static inline cplx along_callers_axes(const lens_frame *frame, cplx point) {
    double along = (creal(point) - heavier_at(frame)) + heavier_at(frame) * frame->mass[1];
    return make_complex(frame->mirror * along, cimag(point));
}

/* Of a point in the lens plane. */
static inline cplx from_frame(const lens_frame *frame, cplx z) {
    return along_callers_axes(frame, z) * frame->zoom + frame->origin;
}

static inline cplx source_from_frame(const lens_frame *frame, cplx y) {
    return along_callers_axes(frame, y) / frame->zoom + frame->source_origin;
}

/* The image that the shear alone makes of y. Moments of the light are taken about it. */
static inline cplx unlensed_image(const lens_frame *frame, cplx y) {
    return is_sheared(frame) ? (y + product(frame->shear, conj(y))) / (1 - norm(frame->shear)) : y;
}

/* The sums of m / (z - mass)^n over the masses, for n from 1 to 4: the deflection's conjugate, the
 * shear, and what its derivatives are made of. The first two include the sheet's part. */
typedef struct {
    cplx first, second, third, fourth;
} lens_sums;

static inline lens_sums sums_at(const lens_frame *frame, cplx z) {
    lens_sums sums = {0};
    if (is_sheared(frame)) {
        sums.first = product(conj(frame->shear), z);
        sums.second = -conj(frame->shear);
    }
    for (int k = 0; k < frame->count; k++) {
        cplx u = inverse(z - frame->at[k]);
        cplx first = frame->mass[k] * u;
        cplx second = product(first, u);
        cplx third = product(second, u);
        sums = (lens_sums){sums.first + first, sums.second + second, sums.third + third,
                           sums.fourth + product(third, u)};
    }
    return sums;
}

/* How far a caustic can move when a mass moves by 1: the masses' shears add up to a modulus of 1 on
 * a critical curve, and one of them can exceed that only by cancelling a neighbour's or the
 * sheet's.
 */
static inline double caustic_lever(const lens_frame *frame) {
    return (is_sheared(frame) ? 2 : 1) + 1 / (frame->closest * frame->closest);
}

/* No critical point is further than this from the origin, so it is the like for the shear. */
static inline double shear_lever(const lens_frame *frame) {
    return frame->extent + sqrt(frame->stretch);
}

#endif
