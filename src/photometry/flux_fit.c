/* The source and blend fluxes that best fit one data set.
 *
 * Bad input and a constant magnification both show in the sums, and only then are the points looked
 * at one by one.
 */
#include "photometry/flux_fit.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

#include "aelens/options.h"
#include "engine/kernels.h"
#include "photometry/flux.h"

/* A relative spread of the magnification below this is rounding, and cannot fix a slope. */
static const double LEAST_SPREAD = 16 * DBL_EPSILON;

/* Sums that cancel by more than this factor, or two digits, are taken again about their means. */
static const double MOST_CANCELLATION = 100;

aelens_status check_points(const flux_points *points) {
    aelens_status status = AELENS_OK;
    for (size_t i = 0; status == AELENS_OK && i < points->count; i++) {
        status = isfinite(points->magnification[i]) && points->magnification[i] > 0
                     ? check_flux(points->flux[i], points->flux_error[i])
                     : AELENS_INVALID_MODEL_VALUE;
    }
    return status;
}

static bool vouch_for_points(const flux_origin *origin, const flux_sums *sums) {
    return origin->least_error > 0 && sums->smallest > 0 && isfinite(sums->aa + sums->af);
}

static bool is_constant(const flux_points *points, const flux_origin *origin,
                        const flux_sums *sums) {
    if (sqrt(sums->aa / sums->weight) > 2 * LEAST_SPREAD * origin->magnification) {
        return false;
    }
    double lowest = INFINITY;
    double highest = 0;
    for (size_t i = 0; i < points->count; i++) {
        const double magnification = points->magnification[i];
        const double root = origin->least_error / points->flux_error[i];
        if (root * root > 0) {
            lowest = magnification < lowest ? magnification : lowest;
            highest = magnification > highest ? magnification : highest;
        }
    }
    return highest - lowest <= LEAST_SPREAD * highest;
}

flux_origin origin_at(const flux_points *points, size_t heaviest) {
    const double flux = points->flux[heaviest];
    const double error = points->flux_error[heaviest];
    const double size = fmin(fmax(fmax(fabs(flux), error), DBL_MIN), 1 / DBL_MIN);
    return (flux_origin){points->magnification[heaviest], flux, error, ldexp(1, ilogb(size))};
}

static double spread_of(const flux_sums *sums) {
    return sums->aa - sums->a * (sums->a / sums->weight);
}

aelens_status fit_line(const flux_passes *passes, const flux_points *points, flux_line *line) {
    if (points->count == 0) {
        return AELENS_NO_DATA;
    }
    if (!points->magnification || !points->flux || !points->flux_error) {
        return AELENS_INVALID_POINTER;
    }
    const size_t heaviest = passes->find_heaviest(points);
    flux_origin origin = origin_at(points, heaviest);
    flux_sums sums = passes->sum_moments(points, &origin);
    const aelens_status fault = vouch_for_points(&origin, &sums) ? AELENS_OK : check_points(points);
    if (fault != AELENS_OK) {
        return fault;
    }
    const bool constant = is_constant(points, &origin, &sums);
    if (!constant && sums.aa > MOST_CANCELLATION * spread_of(&sums)) {
        origin.magnification += sums.a / sums.weight;
        origin.flux += sums.f / sums.weight * origin.flux_unit;
        sums = passes->sum_moments(points, &origin);
    }
    const double mean_a = sums.a / sums.weight;
    const double mean_f = sums.f / sums.weight * origin.flux_unit;
    const double spread = constant ? INFINITY : spread_of(&sums);
    const double slope = constant ? (origin.flux + mean_f) / (origin.magnification + mean_a)
                                  : (sums.af - mean_a * sums.f) / spread * origin.flux_unit;
    *line =
        (flux_line){origin, heaviest, slope, mean_f - slope * mean_a, sums.weight, mean_a, spread};
    return constant ? AELENS_DEGENERATE_FLUXES : AELENS_OK;
}

aelens_status fit_fluxes_with(const flux_passes *passes, const flux_points *points, flux_line *line,
                              aelens_flux_fit *fit, double *residuals) {
    if (!fit) {
        return AELENS_INVALID_POINTER;
    }
    *fit = (aelens_flux_fit){NAN, NAN, NAN};
    const aelens_status status = fit_line(passes, points, line);
    if (status < 0) {
        return status;
    }
    const double chi2 = passes->sum_residuals(points, line, residuals);
    const double blend_flux =
        status == AELENS_DEGENERATE_FLUXES
            ? 0
            : line->origin.flux - line->source_flux * line->origin.magnification + line->intercept;
    if (!isfinite(chi2) || !isfinite(blend_flux)) {
        return AELENS_INVALID_FLUX_RANGE;
    }
    *fit = (aelens_flux_fit){line->source_flux, blend_flux, chi2};
    return status;
}

aelens_status aelens_fit_fluxes(size_t count, const double *magnification, const double *flux,
                                const double *flux_error, aelens_flux_fit *fit, double *residuals) {
    const flux_points points = {count, magnification, flux, flux_error};
    flux_line line;
    return fit_fluxes_with(kernels_for(AELENS_ISA_AUTO)->fluxes, &points, &line, fit, residuals);
}
