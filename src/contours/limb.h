/* The magnification of a uniform disc, from the images of its limb.
 *
 * With W the sum of parity z over the images of the limb point at angle theta, Green's theorem and
 * the lens equation give the area of all image contours together:
 *
 *     A = 1 / (2 pi radius) integral of Re((W - W0) exp(-i theta)) d theta
 *
 * W0 is any constant. The limb is cut into panels, each with its own quadrature rule. */
#ifndef AELENS_CONTOURS_LIMB_H
#define AELENS_CONTOURS_LIMB_H

#include "lens/channels.h"
#include "quadrature/rules.h"
#include "simd/isa.h"

/* A source's centre, solved. All rings of the source start from it. */
typedef struct {
    const lens_frame *frame;
    int channels; /* that are wanted */
    source_position position;
    cplx brightest_image;
    cplx image_sum; /* W0 */
    /* Its like for the centroid; see sum_remote_squares. */
    cplx square_sum;
    double inner_parity;
    double arm;         /* how many times the centroid feels an image's error; at least 1 */
    double square_blur; /* the rounding of an image beside a mass, times its offset, over epsilon */
    /* Of the whole source; see point_block. */
    double radius, reach, image_reach, next_term, noise;
    double free_radius; /* no caustic is known to come nearer; 0 until one is sought */
    bool expandable;    /* the expansion may stand in for a ring */
    double point[MAX_CHANNELS], quadrupole[MAX_CHANNELS];
    cplx roots[MAX_ROOTS][2]; /* each in two parts, and the brightest two last */
} source_centre;

typedef struct {
    const source_centre *centre;
    double radius;
    double rel_tol, abs_tol;
    double expected; /* a low guess of the magnification */

    double graze;       /* if derivatives are wanted: its least distance from a touch, in radii */
    int overlap;        /* how it lies on the caustics: a number that changes at every touch */
    double error;       /* of the value, and of the moments over max(1, the source's radius) */
    double slope_error; /* of the derivatives by the position and the radius */
    double sum[MAX_CHANNELS];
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

    double tail;              /* the last coefficients of W, as a magnification per radian */
    double gradient_tail;     /* likewise of its derivatives, for a move of one radius */
    double root_error;        /* likewise, the error of W */
    double sum[MAX_CHANNELS]; /* last, as most calls use only its start */
} panel;

/* Integrates `count` panels whose rules are of one kind, the longest first. A panel that fills a
 * spare lane gets a longer rule for free. Their lenses have one family and as many masses. */
typedef void panel_kernel(panel *const *panels, int count, unsigned wanted, void *tracks);
DECLARE_LENS_KERNEL(panel_kernel, integrate_panels);

/* The bytes of `tracks` for a lens of so many roots, on any instruction set. They start on a
 * multiple of VECTOR_ALIGNMENT. */
static inline size_t tracks_size(int roots) {
    return (size_t)(LIMB_MAX_NODES * roots) * 4 * VECTOR_ALIGNMENT;
}

enum { MAX_RING_PANELS = 128 };

#endif
