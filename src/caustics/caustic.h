/* The caustics of a lens, as four branches of nodes.
 *
 * Critical points solve m1/(z - a)^2 + m2/z^2 = exp(i phi). Each of the four roots, followed from
 * phi = 0 to pi, is a branch; their mirror images in the x axis are the rest. A branch is analytic
 * in phi, even through cusps, and the side with five images is on the left as phi grows. */
#ifndef AELENS_CAUSTICS_CAUSTIC_H
#define AELENS_CAUSTICS_CAUSTIC_H

#include "lens/frame.h"
#include "simd/isa.h"

/* Nodes crowd near a change of topology; 280 suffice exactly at one. A lens has up to 10 cusps. */
enum { BRANCH_COUNT = 4, MAX_NODES = 320, MAX_CUSPS = 24, ARCS_PER_GROUP = 4 };

/* Between nodes this close, the caustic is straight to within rounding. */
#define LEAST_PHASE_STEP 1e-9

typedef struct {
    double phase;
    cplx z, z_slope; /* the critical point, and dz/dphi */
    cplx point;      /* on the caustic */
    cplx tangent;    /* exp(-i phi / 2) */
    double speed;    /* d point / d phi = speed tangent; it changes sign at a cusp */
    double acceleration;
} caustic_node;

typedef struct {
    cplx z; /* the critical point */
    cplx point;
    cplx axis;   /* unit vector in which it points */
    double size; /* distance to the nearest other cusp */
} cusp;

typedef struct {
    cplx centre;
    double radius;
} circle;

typedef struct {
    lens_frame frame;
    int node_count; /* 0 for a single lens */
    int cusp_count;
    double stability;      /* the relative change of separation that would change the topology */
    cusp cusps[MAX_CUSPS]; /* of both halves */
    circle branch_bounds[BRANCH_COUNT];
    circle group_bounds[MAX_NODES / ARCS_PER_GROUP][BRANCH_COUNT];
    caustic_node nodes[MAX_NODES][BRANCH_COUNT];
} caustic;

/* Fills in the nodes, given their phases. The roots at each phase come in any order. */
typedef void critical_kernel(caustic *curves);
DECLARE_KERNEL(critical_kernel, solve_critical_points);

void caustic_build(caustic *curves, const lens_frame *frame, critical_kernel *solve);

/* Builds a lens's caustics when they are first needed, and keeps the latest. */
typedef struct {
    critical_kernel *solve;
    const caustic *current; /* null, `own`, or those of an aelens_lens */
    caustic own;
} caustic_cache;

static inline bool caustic_is_cached(const caustic_cache *cache, const lens_frame *frame) {
    return cache->current && same_masses(&cache->current->frame, frame);
}

const caustic *caustic_for(caustic_cache *cache, const lens_frame *frame);

#endif
