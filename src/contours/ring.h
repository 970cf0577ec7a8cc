/* Integrates rings, to their tolerances. */
#ifndef AELENS_CONTOURS_RING_H
#define AELENS_CONTOURS_RING_H

#include "caustics/caustic.h"
#include "contours/limb.h"

enum { RINGS_AT_ONCE = 32, MAX_PANELS = RINGS_AT_ONCE * MAX_RING_PANELS };

/* Rings are integrated together, so that their panels fill the lanes. */
typedef struct {
    panel_kernel *const *kernels; /* one for each family */
    void *tracks;                 /* their scratch memory */
    unsigned wanted;
    caustic_cache caustics;
    panel *by_rule[MAX_PANELS];
    panel panels[2][MAX_PANELS]; /* this round's and the next's */
} ring_workspace;

/* Fills in the sum and the error of up to RINGS_AT_ONCE rings, of lenses that one kernel takes. */
void integrate_rings(ring_workspace *work, ring *rings, int count);

#endif
