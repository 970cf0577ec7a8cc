/* Derivatives of the residuals when the fluxes follow the model (Golub & Pereyra 1973).
 *
 * Let a and d be the magnification and its derivative, less their weighted means, and e the data
 * less the model. The source flux f then changes at the rate f' = sum w d (e - f a) / sum w a^2,
 * and a residual at the rate -(f' a + f d) / flux_error. As sum w (e - f a) is 0, the first sum may
 * take d from any origin, and so needs no pass for the mean before it.
 */
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "aelens/options.h"
#include "engine/kernels.h"
#include "photometry/flux_fit.h"

/* A mean is finite only if all of its row is, so the rows themselves are seldom read. */
static bool rows_are_finite(size_t count, size_t rows, const double *derivatives,
                            const flux_response *responses) {
    for (size_t k = 0; k < rows; k++) {
        for (size_t i = 0; !isfinite(responses[k].mean) && i < count; i++) {
            if (!isfinite(derivatives[k * count + i])) {
                return false;
            }
        }
    }
    return true;
}

aelens_status jacobian_of_line(const flux_passes *passes, const flux_points *points,
                               const flux_line *line, size_t parameter_count,
                               const double *derivatives, double *jacobian) {
    flux_response *responses = calloc(parameter_count > 0 ? parameter_count : 1, sizeof *responses);
    if (!responses) {
        return AELENS_NO_MEMORY;
    }
    aelens_status status = AELENS_OK;
    if (!isfinite(passes->find_responses(points, line, parameter_count, derivatives, responses))) {
        status = AELENS_INVALID_FLUX_RANGE;
    } else if (!rows_are_finite(points->count, parameter_count, derivatives, responses)) {
        status = AELENS_INVALID_DERIVATIVES;
    } else {
        passes->project(points, line, parameter_count, derivatives, responses, jacobian);
    }
    free(responses);
    return status;
}

aelens_status residual_jacobian_with(const flux_passes *passes, const flux_points *points,
                                     size_t parameter_count, const double *derivatives,
                                     double *jacobian) {
    if (points->count > 0 && parameter_count > 0 && (!derivatives || !jacobian)) {
        return AELENS_INVALID_POINTER;
    }
    flux_line line;
    const aelens_status status = fit_line(passes, points, &line);
    if (status < 0) {
        return status;
    }
    const aelens_status fault =
        jacobian_of_line(passes, points, &line, parameter_count, derivatives, jacobian);
    return fault < 0 ? fault : status;
}

aelens_status aelens_residual_jacobian(size_t count, const double *magnification,
                                       const double *flux, const double *flux_error,
                                       size_t parameter_count, const double *derivatives,
                                       double *jacobian) {
    const flux_points points = {count, magnification, flux, flux_error};
    return residual_jacobian_with(kernels_for(AELENS_ISA_AUTO)->fluxes, &points, parameter_count,
                                  derivatives, jacobian);
}
