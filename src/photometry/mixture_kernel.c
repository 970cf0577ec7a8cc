/* The passes of the fit of two sources, or of bounded fluxes. Those that store work on copies of
 * their arguments, which the compiler knows that the stores cannot change. */
#include "photometry/lanes.h"
#include "photometry/mixture_passes.h"

typedef struct {
    vec v1, v2, f;
    vec root; /* of the weight */
    vec smallest;
} basis_lanes;

INLINE basis_lanes basis_at(size_t at, size_t width, const flux_basis *basis) {
    const flux_points *points = &basis->points;
    const flux_origin *origin = &basis->origin;
    const vec first = load_part(points->magnification + at, width);
    basis_lanes here = {
        .v1 = (first - origin->magnification) - basis->mean_1,
        .f = (load_part(points->flux + at, width) - origin->flux) * (1 / origin->flux_unit),
        .root = origin->least_error / load_part(points->flux_error + at, width),
    };
    here.smallest = vmin(first, here.root);
    if (basis->magnification_2) {
        const vec second = load_part(basis->magnification_2 + at, width);
        here.v2 = (second - basis->origin_2) - basis->mean_2 - basis->tilt * here.v1;
        here.smallest = vmin(second, here.smallest);
    }
    return here;
}

INLINE vec combine(const double along[FLUXES], const basis_lanes *here) {
    return along[0] + along[1] * here->v1 + along[2] * here->v2;
}

/* Turns a weight's root into the inverse of the error, in the flux's unit. */
INLINE double per_root(const flux_basis *basis) {
    return basis->origin.flux_unit / basis->origin.least_error;
}

typedef struct {
    vec weight, v1, v2, v11, v12, v22, f[FLUXES], smallest;
} product_lanes;

INLINE void add_products(size_t at, size_t width, const flux_basis *basis, product_lanes *sums) {
    const basis_lanes here = basis_at(at, width, basis);
    const vec weight = clear_idle(width, here.root * here.root);
    const vec v1 = weight * here.v1;
    const vec v2 = weight * here.v2;
    sums->weight += weight;
    sums->v1 += v1;
    sums->v2 += v2;
    sums->v11 += v1 * here.v1;
    sums->v12 += v1 * here.v2;
    sums->v22 += v2 * here.v2;
    sums->f[0] += weight * here.f;
    sums->f[1] += v1 * here.f;
    sums->f[2] += v2 * here.f;
    sums->smallest = vmin(here.smallest, sums->smallest);
}

static basis_sums sum_products(const flux_basis *basis) {
    product_lanes sums = {.smallest = splat(1)};
    FOR_VECTORS(basis->points.count, add_products, basis, &sums);
    return (basis_sums){total(sums.weight),
                        total(sums.v1),
                        total(sums.v2),
                        total(sums.v11),
                        total(sums.v12),
                        total(sums.v22),
                        {total(sums.f[0]), total(sums.f[1]), total(sums.f[2])},
                        smallest_of(sums.smallest)};
}

INLINE void add_residuals(size_t at, size_t width, const flux_basis *basis,
                          const flux_mixture *model, double *residuals, vec *chi2) {
    const basis_lanes here = basis_at(at, width, basis);
    const vec residual = (here.f - combine(model->along, &here)) * (here.root * per_root(basis));
    *chi2 += residual * clear_idle(width, residual);
    if (residuals) {
        store_part(residuals + at, width, residual);
    }
}

static double sum_residuals(const flux_basis *basis, const flux_mixture *model, double *residuals) {
    const flux_basis own_basis = *basis;
    const flux_mixture own_model = *model;
    vec chi2 = {0};
    FOR_VECTORS(own_basis.points.count, add_residuals, &own_basis, &own_model, residuals, &chi2);
    return total(chi2);
}

typedef struct {
    vec first, second, model;
} rate_lanes;

INLINE rate_lanes rates_at(size_t at, size_t width, const flux_mixture *model,
                           mixture_rates rates) {
    const vec first = load_part(rates.first + at, width);
    const vec second = rates.second ? load_part(rates.second + at, width) : splat(0);
    return (rate_lanes){first, second, model->source_1 * first + model->source_2 * second};
}

typedef struct {
    vec along[FLUXES], pull_1, pull_2;
} response_lanes;

INLINE void add_response(size_t at, size_t width, const flux_basis *basis,
                         const flux_mixture *model, mixture_rates rates, response_lanes *sums) {
    const basis_lanes here = basis_at(at, width, basis);
    const rate_lanes rate = rates_at(at, width, model, rates);
    const vec weight = clear_idle(width, here.root * here.root);
    const vec excess = weight * (here.f - combine(model->along, &here));
    const vec g = weight * rate.model;
    sums->along[0] += g;
    sums->along[1] += g * here.v1;
    sums->along[2] += g * here.v2;
    sums->pull_1 += excess * rate.first;
    sums->pull_2 += excess * rate.second;
}

static mixture_response find_response(const flux_basis *basis, const flux_mixture *model,
                                      mixture_rates rates) {
    response_lanes sums = {0};
    FOR_VECTORS(basis->points.count, add_response, basis, model, rates, &sums);
    return (mixture_response){{total(sums.along[0]), total(sums.along[1]), total(sums.along[2])},
                              {0, total(sums.pull_1), total(sums.pull_2)}};
}

INLINE void project_part(size_t at, size_t width, const flux_basis *basis,
                         const flux_mixture *model, mixture_rates rates, const double along[FLUXES],
                         double *result) {
    const basis_lanes here = basis_at(at, width, basis);
    const vec rate = rates_at(at, width, model, rates).model + combine(along, &here);
    store_part(result + at, width, rate * (here.root * -per_root(basis)));
}

static void project(const flux_basis *basis, const flux_mixture *model, mixture_rates rates,
                    const double along[FLUXES], double *result) {
    const flux_basis own_basis = *basis;
    const flux_mixture own_model = *model;
    const double own_along[FLUXES] = {along[0], along[1], along[2]};
    FOR_VECTORS(own_basis.points.count, project_part, &own_basis, &own_model, rates, own_along,
                result);
}

const mixture_passes KERNEL(mixture_passes) = {sum_products, sum_residuals, find_response, project};
