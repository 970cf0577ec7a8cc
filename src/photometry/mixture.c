/* The points are reduced to three equations, along curves that are at right angles. The fluxes
 * follow from those, and so does their change with a parameter (Golub & Pereyra 1973). */
#include "photometry/mixture.h"

#include <math.h>
#include <stdlib.h>

#include "photometry/flux_fit.h"

/* A magnification adds nothing if it differs by this share from what the other curves give. Nearer
 * to rounding, its flux would be so large that the residuals lost their digits. */
static const double LEAST_DIFFERENCE = 1e-12;

/* Sums that cancel by more than this are taken again along the curves that they give. A pass gains
 * some seven digits of the curves, so the third is below LEAST_DIFFERENCE. */
static const double MOST_CANCELLATION = 1e4;
enum { MOST_PASSES = 3 };

typedef struct {
    flux_basis basis;
    double inverse_length[FLUXES]; /* of each curve; 0 for one that is only rounding */
    flux_system system;
    double mean_f;
    flux_set moving;
    flux_mixture model;
} mixture_fit;

static aelens_status find_fault(const flux_basis *basis, const basis_sums *sums) {
    if (basis->origin.least_error > 0 && sums->smallest > 0 &&
        isfinite(sums->v11 + sums->v22 + sums->f[0] + sums->f[1] + sums->f[2])) {
        return AELENS_OK;
    }
    flux_points points = basis->points;
    const aelens_status fault = check_points(&points);
    points.magnification = basis->magnification_2;
    return fault == AELENS_OK && points.magnification ? check_points(&points) : fault;
}

/* From sums about the heaviest point. That point has the weight 1, and no rounding. */
static double rounding_of(double origin, double squares, double weight) {
    return LEAST_DIFFERENCE * sqrt(squares + origin * origin * fmax(weight - 1, 0));
}

/* Turns the curves to right angles, and the sums with them. Returns whether those keep enough
 * digits. */
static bool straighten(flux_basis *basis, basis_sums *sums, const double rounding[FLUXES]) {
    const double floor_1 = rounding[SOURCE_1] * rounding[SOURCE_1];
    const double floor_2 = rounding[SOURCE_2] * rounding[SOURCE_2];
    const double mean_1 = sums->v1 / sums->weight;
    const double mean_2 = sums->v2 / sums->weight;
    const double v11 = sums->v11 - sums->v1 * mean_1;
    const double v12 = sums->v12 - sums->v1 * mean_2;
    const double tilt = v11 > floor_1 ? v12 / v11 : 0;
    const double v22 = sums->v22 - sums->v2 * mean_2 - tilt * v12;
    const bool precise = sums->v11 <= MOST_CANCELLATION * fmax(v11, floor_1) &&
                         sums->v22 <= MOST_CANCELLATION * fmax(v22, floor_2);
    basis->mean_1 += mean_1;
    basis->mean_2 += mean_2 + basis->tilt * mean_1;
    basis->tilt += tilt;
    sums->v11 = v11 > floor_1 ? v11 : 0;
    sums->v22 = v22 > floor_2 ? v22 : 0;
    sums->f[1] -= mean_1 * sums->f[0];
    sums->f[2] -= mean_2 * sums->f[0] + tilt * sums->f[1];
    return precise;
}

static void write_equations(mixture_fit *fit, const basis_sums *sums) {
    const flux_basis *basis = &fit->basis;
    const double length[FLUXES] = {sqrt(sums->weight), sqrt(sums->v11), sqrt(sums->v22)};
    const double shares[FLUXES][FLUXES] = {
        {1, basis->origin.magnification + basis->mean_1, basis->origin_2 + basis->mean_2},
        {0, 1, basis->tilt},
        {0, 0, 1}};
    for (int row = 0; row < FLUXES; row++) {
        fit->inverse_length[row] = length[row] > 0 ? 1 / length[row] : 0;
        fit->system.target[row] = sums->f[row] * fit->inverse_length[row];
        for (int flux = 0; flux < FLUXES; flux++) {
            fit->system.matrix[row][flux] = length[row] * shares[row][flux];
        }
    }
    fit->system.target[0] += length[0] * (basis->origin.flux / basis->origin.flux_unit);
    fit->mean_f = sums->f[0] / sums->weight;
}

static aelens_status reduce_points(const mixture_passes *passes, mixture_fit *fit) {
    flux_basis *basis = &fit->basis;
    basis_sums sums = passes->sum_products(basis);
    const aelens_status fault = find_fault(basis, &sums);
    if (fault != AELENS_OK) {
        return fault;
    }
    double *rounding = fit->system.rounding;
    rounding[SOURCE_1] = rounding_of(basis->origin.magnification, sums.v11, sums.weight);
    rounding[SOURCE_2] = rounding_of(basis->origin_2, sums.v22, sums.weight);
    if (!isfinite(rounding[SOURCE_1] + rounding[SOURCE_2])) {
        return AELENS_INVALID_FLUX_RANGE;
    }
    for (int pass = 1; !straighten(basis, &sums, rounding) && pass < MOST_PASSES; pass++) {
        sums = passes->sum_products(basis);
    }
    write_equations(fit, &sums);
    return AELENS_OK;
}

/* What the fluxes x give along each curve. */
static void find_along(const mixture_fit *fit, const double x[FLUXES], double along[FLUXES]) {
    for (int row = 0; row < FLUXES; row++) {
        const double *shares = fit->system.matrix[row];
        along[row] =
            (shares[0] * x[0] + shares[1] * x[1] + shares[2] * x[2]) * fit->inverse_length[row];
    }
}

static void find_fluxes(const aelens_flux_problem *problem, mixture_fit *fit,
                        aelens_flux_solution *solution) {
    const flux_origin *origin = &fit->basis.origin;
    const bool fits_blend = isnan(problem->blend_flux);
    const double least[FLUXES] = {fits_blend ? problem->min_blend_flux : problem->blend_flux,
                                  problem->min_source_flux,
                                  problem->magnification_2 ? problem->min_source_flux : 0};
    fit->system.unknown = (fits_blend ? 1U << BLEND : 0) | 1U << SOURCE_1 |
                          (problem->magnification_2 ? 1U << SOURCE_2 : 0);
    for (int k = 0; k < FLUXES; k++) {
        fit->system.least[k] = least[k] / origin->flux_unit;
    }
    double x[FLUXES];
    fit->moving = solve_bounded(&fit->system, x);
    fit->model = (flux_mixture){.source_1 = x[SOURCE_1], .source_2 = x[SOURCE_2]};
    find_along(fit, x, fit->model.along);
    /* A free blend meets the data's mean, which is known to more digits than this difference. */
    fit->model.along[0] = has_flux(fit->moving, BLEND)
                              ? fit->mean_f
                              : fit->model.along[0] - origin->flux / origin->flux_unit;
    solution->blend_flux = x[BLEND] * origin->flux_unit;
    solution->source_flux = x[SOURCE_1] * origin->flux_unit;
    solution->source_flux_2 = x[SOURCE_2] * origin->flux_unit;
}

static mixture_rates rates_of(const aelens_flux_problem *problem, size_t parameter) {
    const size_t start = parameter * problem->count;
    return (mixture_rates){problem->derivatives + start,
                           problem->magnification_2 ? problem->derivatives_2 + start : NULL};
}

/* Finds what the change of the fluxes adds along each curve. Returns whether that is finite. */
static bool follow_parameter(const mixture_passes *passes, const mixture_fit *fit,
                             mixture_rates rates, double along[FLUXES]) {
    const mixture_response response = passes->find_response(&fit->basis, &fit->model, rates);
    double target[FLUXES];
    for (int row = 0; row < FLUXES; row++) {
        target[row] = -response.along[row] * fit->inverse_length[row];
    }
    double flux_rates[FLUXES];
    solve_pulled(&fit->system, fit->moving, target, response.pull, flux_rates);
    find_along(fit, flux_rates, along);
    return isfinite(target[0] + along[0] + along[1] + along[2]);
}

static aelens_status find_jacobian(const mixture_passes *passes, const mixture_fit *fit,
                                   const aelens_flux_problem *problem, double *jacobian) {
    double(*along)[FLUXES] = calloc(problem->parameter_count, sizeof *along);
    if (!along) {
        return AELENS_NO_MEMORY;
    }
    bool finite = true;
    for (size_t k = 0; finite && k < problem->parameter_count; k++) {
        finite = follow_parameter(passes, fit, rates_of(problem, k), along[k]);
    }
    for (size_t k = 0; finite && k < problem->parameter_count; k++) {
        passes->project(&fit->basis, &fit->model, rates_of(problem, k), along[k],
                        jacobian + k * problem->count);
    }
    free(along);
    return finite ? AELENS_OK : AELENS_INVALID_DERIVATIVES;
}

static aelens_status degeneracy_of(const flux_system *system) {
    if (are_distinct(system, system->unknown)) {
        return AELENS_OK;
    }
    const bool varies = system->matrix[1][SOURCE_1] > 0 || system->matrix[2][SOURCE_2] > 0;
    return varies ? AELENS_DEGENERATE_SOURCES : AELENS_DEGENERATE_FLUXES;
}

aelens_status fit_mixture(const flux_passes *line_passes, const mixture_passes *passes,
                          const aelens_flux_problem *problem, aelens_flux_solution *solution) {
    const flux_points points = {problem->count, problem->magnification, problem->flux,
                                problem->flux_error};
    const size_t heaviest = line_passes->find_heaviest(&points);
    const double *second = problem->magnification_2;
    mixture_fit fit = {.basis = {.points = points,
                                 .magnification_2 = second,
                                 .origin = origin_at(&points, heaviest),
                                 .origin_2 = second ? second[heaviest] : 0}};
    aelens_status status = reduce_points(passes, &fit);
    if (status < 0) {
        return status;
    }
    find_fluxes(problem, &fit, solution);
    solution->chi2 = passes->sum_residuals(&fit.basis, &fit.model, solution->residuals);
    if (!isfinite(solution->chi2) ||
        !isfinite(solution->blend_flux + solution->source_flux + solution->source_flux_2)) {
        return AELENS_INVALID_FLUX_RANGE;
    }
    if (solution->jacobian && problem->parameter_count > 0) {
        status = find_jacobian(passes, &fit, problem, solution->jacobian);
    }
    return status < 0 ? status : degeneracy_of(&fit.system);
}
