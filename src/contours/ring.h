/* The magnification of a uniform disc, from the images of its limb.
 *
 * With W the sum of parity z over the images of the limb point at angle theta, Green's theorem and
 * the lens equation give the area of all image contours together:
 *
 *     A = 1 / (2 pi radius) integral of Re((W - W0) exp(-i theta)) d theta
 *
 * W0 is any constant. The limb is cut into panels, each with its own quadrature rule. */
#ifndef AELENS_CONTOURS_RING_H
#define AELENS_CONTOURS_RING_H

#include "caustics/caustic.h"
#include "lens/channels.h"
#include "quadrature/rules.h"

/* A source's centre, solved. All rings of the source start from it. */
typedef struct {
    lens_frame frame;
    source_position position;
    cplx roots[ROOT_COUNT]; /* the brightest two last */
    cplx brightest_image;
    cplx image_sum;  /* W0 */
    cplx square_sum; /* its like for the centroid: the sum of parity (z - y)^2 */
    /* Of the whole source; see point_block. */
    double point[CHANNEL_COUNT], quadrupole[CHANNEL_COUNT];
    double radius, reach, image_reach, next_term, noise;
    double free_radius; /* no caustic is known to come nearer; 0 until one is sought */
    bool expandable;    /* the expansion may stand in for a ring */
} source_centre;

typedef struct {
    const source_centre *centre;
    double radius;
    double rel_tol, abs_tol;
    double expected; /* a low guess of the magnification */

    double graze; /* if derivatives are wanted: its least distance from a touch, in radii */
    int overlap;  /* how it lies on the caustics: a number that changes at every touch */
    double sum[CHANNEL_COUNT];
    double error;       /* of the value, and of the moments over max(1, the source's radius) */
    double slope_error; /* of the derivatives by the position and the radius */
} ring;

/* The error of an expansion's derivatives, given that of its value. The term that it leaves out
 * goes as the fourth power of the radius, and of the nearest pair's gap. */
static inline double expansion_slope_error(double error, double radius, double rate) {
    return error * (10 * rate + (radius > 0 ? 4 / radius : 0));
}

static inline double ring_tolerance(const ring *limb) {
    return greater(limb->rel_tol * limb->expected, limb->abs_tol);
}

typedef struct {
    ring *limb;
    double start, length; /* angles; the panel lies within [-pi, 3 pi] */
    limb_rule_id rule;
    unsigned sharp;   /* the ends at which W is singular, or nearly */
    double optimism;  /* error over tail */
    double finest[2]; /* the width of the narrowest feature at its start and its end */

    double sum[CHANNEL_COUNT];
    double tail;          /* the last coefficients of W, as a magnification per radian */
    double gradient_tail; /* likewise of its derivatives, for a move of one radius */
    double root_error;    /* likewise, the error of W */
} panel;

/* Integrates `count` panels whose rules are of one kind, the longest first. A panel that fills a
 * spare lane gets a longer rule for free. Their lenses are all single or all binary. */
typedef void panel_kernel(panel *const *panels, int count, unsigned wanted);
DECLARE_KERNEL(panel_kernel, integrate_panels);

enum { RINGS_AT_ONCE = 32, MAX_RING_PANELS = 64, MAX_PANELS = RINGS_AT_ONCE * MAX_RING_PANELS };

/* Rings are integrated together, so that their panels fill the lanes. */
typedef struct {
    panel_kernel *integrate;
    unsigned wanted;
    caustic_cache caustics;
    panel *by_rule[MAX_PANELS];
    panel panels[2][MAX_PANELS]; /* this round's and the next's */
} ring_workspace;

/* Fills in the sum and the error of up to RINGS_AT_ONCE rings. */
void integrate_rings(ring_workspace *work, ring *rings, int count);

#endif
