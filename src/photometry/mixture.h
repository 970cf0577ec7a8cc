/* The fit of two sources, or of bounded fluxes, on a chosen build of the passes. */
#ifndef AELENS_PHOTOMETRY_MIXTURE_H
#define AELENS_PHOTOMETRY_MIXTURE_H

#include "aelens/photometry.h"
#include "photometry/mixture_passes.h"

/* As aelens_solve_fluxes, for a problem whose pointers, count and bounds have been checked. */
aelens_status fit_mixture(const flux_passes *line_passes, const mixture_passes *passes,
                          const aelens_flux_problem *problem, aelens_flux_solution *solution);

#endif
