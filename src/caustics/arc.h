/* The piece of a caustic between two neighbouring nodes. It is nearly straight, apart from at most
 * one cusp. The parameter t runs from 0 to 1, in proportion to the phase. */
#ifndef AELENS_CAUSTICS_ARC_H
#define AELENS_CAUSTICS_ARC_H

#include "caustics/caustic.h"

enum { ARC_DEGREE = 5 };

/* Hermite's polynomial through the two nodes, less the first node's point. */
typedef struct {
    cplx coefficient[ARC_DEGREE]; /* of t to t^5 */
    double error;                 /* estimate of its distance from the true caustic */
} arc_shape;

static inline bool arc_is_straight(const caustic_node *from, const caustic_node *to) {
    return to->phase - from->phase < 1.5 * LEAST_PHASE_STEP;
}

static inline bool arc_has_cusp(const caustic_node *from, const caustic_node *to) {
    return from->speed * to->speed < 0;
}

arc_shape arc_shape_of(const caustic_node *from, const caustic_node *to);

static inline cplx arc_offset(const arc_shape *arc, double t) {
    const cplx *c = arc->coefficient;
    return t * (c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * c[4]))));
}

static inline cplx arc_slope(const arc_shape *arc, double t) {
    const cplx *c = arc->coefficient;
    return c[0] + t * (2 * c[1] + t * (3 * c[2] + t * (4 * c[3] + t * 5 * c[4])));
}

cplx arc_tangent(const caustic_node *from, const caustic_node *to, double t);

/* A circle that holds the whole arc. */
circle arc_bounds(const caustic_node *from, const caustic_node *to);

/* Hermite's cubic in t for the speed. */
typedef struct {
    double constant, linear, quadratic, cubic;
} speed_cubic;

speed_cubic arc_speed(const caustic_node *from, const caustic_node *to);

static inline double speed_at(const speed_cubic *speed, double t) {
    return speed->constant + t * (speed->linear + t * (speed->quadratic + t * speed->cubic));
}

/* Where the speed vanishes, given arc_has_cusp. */
double arc_cusp(const caustic_node *from, const caustic_node *to);

/* The exact node at t. */
caustic_node arc_node(const lens_frame *frame, const caustic_node *from, const caustic_node *to,
                      double t);

/* The node at the cusp, given arc_has_cusp. */
caustic_node arc_cusp_node(const lens_frame *frame, const caustic_node *from,
                           const caustic_node *to);

#endif
