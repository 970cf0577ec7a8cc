/* The source and blend fluxes that best fit one data set. */
#include <float.h>
#include <gsl/gsl_fit.h>
#include <math.h>
#include <stdlib.h>

#include "aelens/photometry.h"
#include "photometry/flux.h"

/* A relative spread of the magnification below this is rounding, and cannot fix a slope. */
static const double LEAST_SPREAD = 16 * DBL_EPSILON;

static aelens_status check_points(size_t count, const double *magnification, const double *flux,
                                  const double *flux_error) {
    if (count == 0) {
        return AELENS_NO_DATA;
    }
    if (!magnification || !flux || !flux_error) {
        return AELENS_INVALID_POINTER;
    }
    aelens_status status = AELENS_OK;
    for (size_t i = 0; status == AELENS_OK && i < count; i++) {
        status = isfinite(magnification[i]) && magnification[i] > 0
                     ? check_flux(flux[i], flux_error[i])
                     : AELENS_INVALID_MODEL_VALUE;
    }
    return status;
}

static int is_constant(size_t count, const double *magnification, const double *weight) {
    double lowest = INFINITY;
    double highest = 0;
    for (size_t i = 0; i < count; i++) {
        if (weight[i] > 0) {
            lowest = magnification[i] < lowest ? magnification[i] : lowest;
            highest = magnification[i] > highest ? magnification[i] : highest;
        }
    }
    return highest - lowest <= LEAST_SPREAD * highest;
}

static aelens_status fit_line(size_t count, const double *magnification, const double *flux,
                              const double *flux_error, aelens_flux_fit *fit) {
    double *weight = calloc(count, sizeof *weight);
    if (!weight) {
        return AELENS_NO_MEMORY;
    }
    fill_weights(count, flux_error, weight);
    const int constant = is_constant(count, magnification, weight);
    double unused[4];
    if (constant) {
        fit->blend_flux = 0;
        gsl_fit_wmul(magnification, 1, weight, 1, flux, 1, count, &fit->source_flux, &unused[0],
                     &unused[1]);
    } else {
        gsl_fit_wlinear(magnification, 1, weight, 1, flux, 1, count, &fit->blend_flux,
                        &fit->source_flux, &unused[0], &unused[1], &unused[2], &unused[3]);
    }
    free(weight);
    return constant ? AELENS_DEGENERATE_FLUXES : AELENS_OK;
}

aelens_status aelens_fit_fluxes(size_t count, const double *magnification, const double *flux,
                                const double *flux_error, aelens_flux_fit *fit, double *residuals) {
    if (!fit) {
        return AELENS_INVALID_POINTER;
    }
    *fit = (aelens_flux_fit){NAN, NAN, NAN};
    aelens_flux_fit best = {0, 0, 0};
    aelens_status status = check_points(count, magnification, flux, flux_error);
    if (status == AELENS_OK) {
        status = fit_line(count, magnification, flux, flux_error, &best);
    }
    if (status < 0) {
        return status;
    }
    for (size_t i = 0; i < count; i++) {
        const double model = best.source_flux * magnification[i] + best.blend_flux;
        const double residual = (flux[i] - model) / flux_error[i];
        best.chi2 += residual * residual;
        if (residuals) {
            residuals[i] = residual;
        }
    }
    if (!isfinite(best.chi2)) {
        return AELENS_INVALID_FLUX_RANGE;
    }
    *fit = best;
    return status;
}
