/* The builds of the kernels, and the choice among them at run time. */
#ifndef AELENS_ENGINE_KERNELS_H
#define AELENS_ENGINE_KERNELS_H

#include "caustics/caustic.h"
#include "contours/ring.h"
#include "multipole/points.h"
#include "photometry/passes.h"

typedef struct {
    const flux_passes *fluxes;
    point_kernel *solve_points;
    critical_kernel *solve_critical_points;
    panel_kernel *integrate_panels;
} kernel_set;

/* Null if this build or this CPU cannot run `isa`. */
const kernel_set *kernels_for(int isa);

#endif
