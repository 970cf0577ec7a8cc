/* A lens as the engine holds it, in a frame of its own. Masses come heaviest first.
 *
 * A pair has its origin on the lighter mass, so that a planet's images keep their precision, and
 * the heavier at a < 0. When q > 1 the caller's x axis is mirrored. Any other lens has its origin
 * on the heaviest mass. */
#ifndef AELENS_LENS_FRAME_H
#define AELENS_LENS_FRAME_H

#include <stdbool.h>

#include "aelens/lens.h"
#include "simd/scalar.h"

enum { MAX_MASSES = AELENS_MAX_MASSES, MAX_ROOTS = MAX_MASSES * MAX_MASSES + 1, PAIR_ROOTS = 5 };

/* Each family has kernels of its own, built from the same source. The first also takes one mass. */
typedef enum { PAIR_FAMILY, TRIPLE_FAMILY, ANY_FAMILY, FAMILY_TOTAL } lens_family;

typedef struct {
    int count;
    lens_family family;
    double mirror;  /* +1, or -1 for a pair with q > 1 */
    cplx origin;    /* in the caller's frame; 0 for a pair, which to_frame shifts itself */
    double extent;  /* the greatest distance from the heaviest mass; 0 for a pair */
    double closest; /* the least distance between two masses */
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
    frame->origin = frame->extent = 0;
    frame->closest = s;
    frame->mass[0] = single ? 1 : q > 1 ? q * share : share;
    frame->mass[1] = single ? 0 : lighter;
    frame->at[0] = single ? 0 : -s;
    frame->at[1] = 0;
}

/* For masses that add up to 1. Drops those that are negligible, and merges those that coincide. */
void frame_masses(int count, const double *mass, const cplx *at, lens_frame *frame);

static inline bool is_single(const lens_frame *frame) {
    return frame->count == 1;
}

/* Whether the x axis is a mirror of the lens. */
static inline bool is_symmetric(const lens_frame *frame) {
    return frame->family == PAIR_FAMILY;
}

/* The rows of roots that its kernels fill, ghosts included. */
static inline int roots_of(const lens_frame *frame) {
    return frame->family == PAIR_FAMILY ? PAIR_ROOTS : frame->count * frame->count + 1;
}

static inline bool same_masses(const lens_frame *one, const lens_frame *other) {
    bool same = one->count == other->count && one->family == other->family;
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
    double along = frame->mirror * (x - creal(frame->origin));
    double across = y - cimag(frame->origin);
    double offset = heavier_at(frame) * frame->mass[1];
    return (source_position){make_complex((along + heavier_at(frame)) - offset, across),
                             make_complex(along - offset, across)};
}

static inline cplx from_frame(const lens_frame *frame, cplx z) {
    double along = (creal(z) - heavier_at(frame)) + heavier_at(frame) * frame->mass[1];
    return make_complex(frame->mirror * along, cimag(z)) + frame->origin;
}

/* The sums of m / (z - mass)^n over the masses, for n from 1 to 4: the deflection's conjugate, the
 * shear, and what its derivatives are made of. */
typedef struct {
    cplx first, second, third, fourth;
} lens_sums;

static inline lens_sums sums_at(const lens_frame *frame, cplx z) {
    lens_sums sums = {0};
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
 * a critical curve, and one of them can exceed that only by cancelling a neighbour's. */
static inline double caustic_lever(const lens_frame *frame) {
    return 1 + 1 / (frame->closest * frame->closest);
}

#endif
