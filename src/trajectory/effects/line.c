/* The source's even motion: tau = (t - t0) / tE and beta = u0. It is the first effect. */
#include "trajectory/effect.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(rho, AELENS_TRAIT_SCALE, "", "radius of the source"),
    FIELD_PARAMETER(t0, AELENS_TRAIT_DATE, "d", "time of closest approach to the origin"),
    FIELD_PARAMETER(u0, 0, "", "signed distance from the origin at t0"),
    FIELD_PARAMETER(tE, AELENS_TRAIT_SCALE, "d", "time to cross one Einstein radius"),
};

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    const rule rules[] = {
        {isfinite(model->t0), AELENS_INVALID_T0},
        {isfinite(model->u0), AELENS_INVALID_U0},
        {is_positive(model->tE), AELENS_INVALID_TE},
    };
    return first_broken(rules, COUNT_OF(rules));
}

static aelens_status prepare(trajectory *path) {
    const aelens_model *model = &path->model;
    path->source =
        (own_parameters){model->t0, model->u0, model->rho, SLOT(t0), SLOT(u0), SLOT(rho)};
    take_part(path, &LINE);
    return AELENS_OK;
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    (void)from;
    /* Copies, which the compiler knows that the stores cannot change. */
    const own_parameters source = path->source;
    const double tE = path->model.tE;
    const double *t = epochs->t;
#pragma omp simd
    for (size_t i = 0; i < epochs->count; i++) {
        to.x[i] = (t[i] - source.t0) / tE;
        to.y[i] = source.u0;
    }
}

static void chain_back(chain *back) {
    const own_parameters source = back->path->source;
    const double rate = 1 / back->path->model.tE;
    const double *t = back->epochs.t;
    const double *by_tau = back->gradient.x;
    ADD_SLOPE(back->rows, source.t0_slot, -by_tau[i] * rate);
    ADD_SLOPE(back->rows, SLOT(tE), -by_tau[i] * (t[i] - source.t0) * rate * rate);
    add_slopes(back->rows, source.u0_slot, back->gradient.y);
}

const effect LINE = {.name = "source",
                     .parameters = PARAMETERS,
                     .parameter_count = COUNT_OF(PARAMETERS),
                     .check = check,
                     .prepare = prepare,
                     .place = place,
                     .chain = chain_back};
