/* The frame in which the engine works.
 *
 * The origin is on the lighter mass m2, so that a planet's images keep their precision, and the
 * heavier mass m1 is at a < 0. When q > 1 the caller's x axis is mirrored. A single lens has
 * a = 0 and m2 = 0. */
#ifndef AELENS_LENS_FRAME_H
#define AELENS_LENS_FRAME_H

#include <stdbool.h>

#include "simd/scalar.h"

enum { ROOT_COUNT = 5 };

typedef struct {
    double a, m1, m2;
    double mirror; /* +1, or -1 when q > 1 */
} lens_frame;

/* A source position, held from both masses so that it is exact near either. */
typedef struct {
    cplx y;   /* from the lighter mass */
    cplx eta; /* from the heavier mass */
} source_position;

/* Below this the quintic underflows, and the companion's Einstein ring is lost in rounding. */
#define NEGLIGIBLE_MASS 1e-32

static inline bool has_companion(double q) {
    return q >= NEGLIGIBLE_MASS;
}

static inline lens_frame frame_of(double s, double q) {
    double share = 1 / (1 + q);
    lens_frame frame =
        q > 1 ? (lens_frame){-s, q * share, share, -1} : (lens_frame){-s, share, q * share, 1};
    return frame.m2 < NEGLIGIBLE_MASS ? (lens_frame){0, 1, 0, 1} : frame;
}

static inline bool is_single(const lens_frame *frame) {
    return frame->m2 == 0;
}

static inline bool same_masses(const lens_frame *one, const lens_frame *other) {
    return one->a == other->a && one->m2 == other->m2;
}

static inline source_position to_frame(const lens_frame *frame, double x, double y) {
    double along = frame->mirror * x;
    double offset = frame->a * frame->m2;
    return (source_position){make_complex((along + frame->a) - offset, y),
                             make_complex(along - offset, y)};
}

/* Back to the caller's frame, whose origin is the centre of mass. */
static inline cplx from_frame(const lens_frame *frame, cplx z) {
    double along = (creal(z) - frame->a) + frame->a * frame->m2;
    return make_complex(frame->mirror * along, cimag(z));
}

#endif
