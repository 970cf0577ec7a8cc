/* Derivatives of the residuals when the fluxes follow the model (Golub & Pereyra 1973).
 *
 * Let a and d be the magnification and its derivative, less their weighted means, and e the data
 * less the model. The source flux f then changes at the rate f' = sum w d (e - f a) / sum w a^2,
 * and a residual at the rate -(f' a + f d) / flux_error.
 */
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "aelens/photometry.h"
#include "photometry/flux.h"

/* What all parameters share. */
typedef struct {
    size_t count;
    const double *flux_error;
    double source_flux;
    double *weight;   /* adding up to 1 */
    double *centred;  /* a */
    double *response; /* f' = sum response d */
} projection;

static double dot(size_t count, const double *left, const double *right) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += left[i] * right[i];
    }
    return sum;
}

static bool all_finite(size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return false;
        }
    }
    return true;
}

static void normalise_weights(const projection *p) {
    fill_weights(p->count, p->flux_error, p->weight);
    double total = 0;
    for (size_t i = 0; i < p->count; i++) {
        total += p->weight[i];
    }
    for (size_t i = 0; i < p->count; i++) {
        p->weight[i] /= total;
    }
}

/* On entry, `response` holds the residuals. */
static void find_response(const projection *p, const double *magnification, bool degenerate) {
    const double mean = dot(p->count, p->weight, magnification);
    double variance = 0;
    for (size_t i = 0; i < p->count; i++) {
        p->centred[i] = magnification[i] - mean;
        variance += p->weight[i] * p->centred[i] * p->centred[i];
    }
    for (size_t i = 0; i < p->count; i++) {
        const double excess = p->response[i] * p->flux_error[i] - p->source_flux * p->centred[i];
        p->response[i] = degenerate ? 0 : p->weight[i] * excess / variance;
    }
}

static void project(const projection *p, const double *derivative, double *result) {
    const double mean = dot(p->count, p->weight, derivative);
    double flux_rate = 0;
    for (size_t i = 0; i < p->count; i++) {
        result[i] = derivative[i] - mean;
        flux_rate += p->response[i] * result[i];
    }
    for (size_t i = 0; i < p->count; i++) {
        result[i] = -(flux_rate * p->centred[i] + p->source_flux * result[i]) / p->flux_error[i];
    }
}

aelens_status aelens_residual_jacobian(size_t count, const double *magnification,
                                       const double *flux, const double *flux_error,
                                       size_t parameter_count, const double *derivatives,
                                       double *jacobian) {
    if (count == 0) {
        return AELENS_NO_DATA;
    }
    if (parameter_count > 0 && (!derivatives || !jacobian)) {
        return AELENS_INVALID_POINTER;
    }
    double *work = calloc(count, 3 * sizeof *work);
    if (!work) {
        return AELENS_NO_MEMORY;
    }
    projection p = {count, flux_error, 0, work, work + count, work + 2 * count};
    aelens_flux_fit fit;
    aelens_status status =
        aelens_fit_fluxes(count, magnification, flux, flux_error, &fit, p.response);
    if (status >= 0 && !all_finite(parameter_count * count, derivatives)) {
        status = AELENS_INVALID_DERIVATIVES;
    }
    if (status >= 0) {
        p.source_flux = fit.source_flux;
        normalise_weights(&p);
        find_response(&p, magnification, status == AELENS_DEGENERATE_FLUXES);
        for (size_t k = 0; k < parameter_count; k++) {
            project(&p, derivatives + k * count, jacobian + k * count);
        }
    }
    free(work);
    return status;
}
