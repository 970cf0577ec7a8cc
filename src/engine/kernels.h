/* The builds of the kernels, and the choice among them at run time. */
#ifndef AELENS_ENGINE_KERNELS_H
#define AELENS_ENGINE_KERNELS_H

#include "caustics/caustic.h"
#include "contours/limb.h"
#include "multipole/lone_mass.h"
#include "multipole/points.h"
#include "photometry/mixture_passes.h"
#include "photometry/passes.h"
#include "sweeps/sweeps.h"

typedef struct {
    const flux_passes *fluxes;
    const mixture_passes *mixtures;
    point_kernel *solve_points[FAMILY_TOTAL];
    critical_kernel *solve_critical_points[FAMILY_TOTAL];
    panel_kernel *integrate_panels[FAMILY_TOTAL];
    newton_kernel *evaluate_newton;
    misfit_kernel *measure_misfit;
    order_kernel *count_in_order;
    lone_mass_kernel *magnify_lone_mass;
} kernel_set;

/* Null if this build or this CPU cannot run `isa`. */
const kernel_set *kernels_for(int isa);

#endif
