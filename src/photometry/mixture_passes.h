/* The passes over a data set that the fit of two sources, or of bounded fluxes, is made of. */
#ifndef AELENS_PHOTOMETRY_MIXTURE_PASSES_H
#define AELENS_PHOTOMETRY_MIXTURE_PASSES_H

#include "photometry/bounded.h"
#include "photometry/passes.h"

/* The points, and three curves that span the models. They are at right angles once the means and
 * the tilt are right:
 *
 *     v0 = 1        v1 = (A1 - origin_1) - mean_1        v2 = (A2 - origin_2) - mean_2 - tilt v1
 *
 * Weights and the flux f are as in flux_origin, whose magnification is origin_1. */
typedef struct {
    flux_points points;
    const double *magnification_2; /* null makes v2 zero */
    flux_origin origin;
    double origin_2;
    double mean_1, mean_2, tilt;
} flux_basis;

/* Weighted sums of the curves' products with each other and with f. */
typedef struct {
    double weight, v1, v2, v11, v12, v22;
    double f[FLUXES];
    double smallest; /* as in flux_sums */
} basis_sums;

/* A model, with fluxes in their unit: f = along[0] v0 + along[1] v1 + along[2] v2. */
typedef struct {
    double along[FLUXES];
    double source_1, source_2;
} flux_mixture;

/* One parameter's derivatives of the magnifications. The second is null for one source. */
typedef struct {
    const double *first, *second;
} mixture_rates;

/* With g the rate of the model at fixed fluxes, the weighted sums of g times each curve, and of the
 * data's excess over the model times each source's derivative. */
typedef struct {
    double along[FLUXES], pull[FLUXES];
} mixture_response;

typedef struct {
    basis_sums (*sum_products)(const flux_basis *basis);

    /* Returns chi2. `residuals` may be null. */
    double (*sum_residuals)(const flux_basis *basis, const flux_mixture *model, double *residuals);

    mixture_response (*find_response)(const flux_basis *basis, const flux_mixture *model,
                                      mixture_rates rates);

    /* Writes the residuals' derivatives, given what the fluxes' change adds to g along each curve.
     * It may work in place. */
    void (*project)(const flux_basis *basis, const flux_mixture *model, mixture_rates rates,
                    const double along[FLUXES], double *result);
} mixture_passes;

DECLARE_KERNEL(extern const mixture_passes, mixture_passes);

#endif
