/* The general flux fit: checks the problem, and takes the quick path where there is one. */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "api/structs.h"
#include "engine/kernels.h"
#include "photometry/flux_fit.h"
#include "photometry/mixture.h"

static aelens_status check_problem(const aelens_flux_problem *problem, bool with_jacobian) {
    if (!(problem->min_blend_flux < INFINITY)) {
        return AELENS_INVALID_MIN_BLEND_FLUX;
    }
    if (!(problem->min_source_flux < INFINITY)) {
        return AELENS_INVALID_MIN_SOURCE_FLUX;
    }
    if (isinf(problem->blend_flux) || problem->blend_flux < problem->min_blend_flux) {
        return AELENS_INVALID_BLEND_FLUX;
    }
    if (problem->count == 0) {
        return AELENS_NO_DATA;
    }
    const bool has_derivatives =
        problem->derivatives && (problem->derivatives_2 || !problem->magnification_2);
    const bool has_points = problem->magnification && problem->flux && problem->flux_error;
    return has_points && (has_derivatives || !with_jacobian) ? AELENS_OK : AELENS_INVALID_POINTER;
}

static bool keeps_bounds(const aelens_flux_problem *problem, const aelens_flux_fit *fit,
                         aelens_status status) {
    if (status == AELENS_DEGENERATE_FLUXES) { /* where the bounds choose among equal fits */
        return isinf(problem->min_blend_flux) && isinf(problem->min_source_flux);
    }
    return fit->blend_flux >= problem->min_blend_flux &&
           fit->source_flux >= problem->min_source_flux;
}

static aelens_status solve(const aelens_flux_problem *problem, aelens_flux_solution *solution) {
    const bool with_jacobian = solution->jacobian && problem->parameter_count > 0;
    aelens_status status = check_problem(problem, with_jacobian);
    if (status < 0) {
        return status;
    }
    const kernel_set *kernels = kernels_for(AELENS_ISA_AUTO);
    if (problem->magnification_2 || !isnan(problem->blend_flux)) {
        return fit_mixture(kernels->fluxes, kernels->mixtures, problem, solution);
    }
    const flux_points points = {problem->count, problem->magnification, problem->flux,
                                problem->flux_error};
    flux_line line;
    aelens_flux_fit fit;
    status = fit_fluxes_with(kernels->fluxes, &points, &line, &fit, solution->residuals);
    if (status < 0) {
        return status;
    }
    if (!keeps_bounds(problem, &fit, status)) {
        return fit_mixture(kernels->fluxes, kernels->mixtures, problem, solution);
    }
    solution->source_flux = fit.source_flux;
    solution->source_flux_2 = 0;
    solution->blend_flux = fit.blend_flux;
    solution->chi2 = fit.chi2;
    if (!with_jacobian) {
        return status;
    }
    const aelens_status fault =
        jacobian_of_line(kernels->fluxes, &points, &line, problem->parameter_count,
                         problem->derivatives, solution->jacobian);
    return fault < 0 ? fault : status;
}

aelens_status aelens_solve_fluxes(const aelens_flux_problem *problem,
                                  aelens_flux_solution *solution) {
    aelens_flux_solution found;
    aelens_status status = read_flux_solution(solution, &found);
    if (status < 0) {
        return status;
    }
    aelens_flux_problem own;
    status = read_flux_problem(problem, &own);
    if (status == AELENS_OK) {
        status = solve(&own, &found);
    }
    if (status < 0) {
        found.source_flux = found.source_flux_2 = found.blend_flux = found.chi2 = NAN;
    }
    memcpy(solution, &found, found.size);
    return status;
}
