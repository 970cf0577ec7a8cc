/* The parallax offsets of a curve, in the frame that the settings choose. */
#ifndef AELENS_VBM_OBSERVER_H
#define AELENS_VBM_OBSERVER_H

#include "state.h"

/* The Earth's uniform motion at t0_par. */
typedef struct {
    aelens_sky_frame sky; /* with t0_par as an HJD */
    double t0_delay;      /* what turns t0 into an HJD */
    planar at_t0_par;     /* added to the remembered offsets, */
    planar per_day;       /* and its rate */
    planar turn;          /* from north and east to the axes of the parallax vector */
} parallax_frame;

/* Unless t0_par is fixed, it becomes t0. Positions on the sky need `north_and_east`, whatever
 * parallaxsystem is. */
aelens_status vbm_find_frame(aelens_vbm *vbm, aelens_vbm_observer *observer, double t0,
                             bool north_and_east, parallax_frame *frame);

/* Turns the finite epochs t into HJD, and writes their offsets, or NaN for one that has none. */
aelens_status vbm_find_offsets(aelens_vbm *vbm, aelens_vbm_observer *observer,
                               const parallax_frame *frame, size_t count, double *t, double *north,
                               double *east);

#endif
