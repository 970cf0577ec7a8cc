/* The caustics of a lens, as branches of nodes.
 *
 * Critical points solve shear = exp(i phi). Each of the 2 N roots, followed once round in phi, is a
 * branch. A symmetric lens keeps only phi from 0 to pi, and their mirror images in the x axis are
 * the rest. A branch is analytic in phi, even through cusps, and the side with two more images is
 * on the left as phi grows. */
#ifndef AELENS_CAUSTICS_CAUSTIC_H
#define AELENS_CAUSTICS_CAUSTIC_H

#include "lens/frame.h"
#include "simd/isa.h"

/* A pair has up to 10 cusps, and each further mass has been seen to add up to 14. */
enum { MAX_BRANCHES = 2 * MAX_MASSES, MAX_CUSPS = 24 * MAX_MASSES, ARCS_PER_GROUP = 4 };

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
    int branch_count, node_count; /* 0 for a single lens */
    int most_nodes, cusp_count;
    bool sound;           /* false if they could not be found, far outside the domain */
    double stability;     /* the relative change of separation that would change the topology */
    caustic_node *nodes;  /* for each phase, those of every branch */
    circle *group_bounds; /* likewise for each group of arcs */
    circle branch_bounds[MAX_BRANCHES];
    cusp cusps[MAX_CUSPS]; /* mirror images included */
} caustic;

static inline caustic_node *nodes_at(const caustic *curves, int index) {
    return curves->nodes + index * curves->branch_count;
}

static inline circle *bounds_at(const caustic *curves, int group) {
    return curves->group_bounds + group * curves->branch_count;
}

/* How often the branches are to be visited: as they are, and then mirrored. */
static inline int halves_of(const caustic *curves) {
    return curves->node_count == 0 ? 0 : is_symmetric(&curves->frame) ? 2 : 1;
}

/* Places the nodes and fills them in. The roots at each phase come in any order. */
typedef void critical_kernel(caustic *curves);
DECLARE_LENS_KERNEL(critical_kernel, solve_critical_points);

/* The bytes of `storage` that serve any lens of this family and at most this many masses. */
size_t caustic_storage_size(lens_family family, int masses);

/* `kernels` has one for each family. */
void caustic_build(caustic *curves, const lens_frame *frame, critical_kernel *const *kernels,
                   void *storage);

/* Builds a lens's caustics when they are first needed, and keeps the latest. */
typedef struct {
    critical_kernel *const *kernels;
    void *storage;          /* of `own` */
    const caustic *current; /* null, `own`, or those of an aelens_lens */
    caustic own;
} caustic_cache;

static inline bool caustic_is_cached(const caustic_cache *cache, const lens_frame *frame) {
    return cache->current && same_masses(&cache->current->frame, frame);
}

const caustic *caustic_for(caustic_cache *cache, const lens_frame *frame);

#endif
