/* A second source, which has a line of its own or else circles the first. */
#include "trajectory/dates.h"
#include "trajectory/effect.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(t0_2, AELENS_TRAIT_DATE, "d", "t0 of a second source"),
    FIELD_PARAMETER(u0_2, 0, "", "u0 of a second source"),
    FIELD_PARAMETER(rho_2, AELENS_TRAIT_SCALE, "", "radius of the second source"),
    FIELD_PARAMETER(flux_ratio, AELENS_TRAIT_SCALE, "", "its flux over the first source's"),
};

static bool has_own_line(const aelens_model *model) {
    return !isnan(model->t0_2) || !isnan(model->u0_2);
}

bool has_second_source(const aelens_model *model) {
    return has_own_line(model) || !isnan(model->q_source);
}

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    if (!has_second_source(model)) {
        const bool unused = model->rho_2 == 0 && isnan(model->flux_ratio) && !path->is_second;
        return unused ? AELENS_OK : AELENS_NO_SECOND_SOURCE;
    }
    const bool orbits = !has_own_line(model);
    const rule rules[] = {
        {orbits || (isnan(model->xi_period) && isnan(model->q_source)),
         AELENS_INVALID_SECOND_SOURCE},
        {orbits || (isfinite(model->t0_2) && !one_date_is_truncated(model->t0_2, model->t0)),
         AELENS_INVALID_T0_2},
        {orbits || isfinite(model->u0_2), AELENS_INVALID_U0_2},
        {is_not_negative(model->rho_2), AELENS_INVALID_RHO_2},
        {isnan(model->flux_ratio) || is_not_negative(model->flux_ratio), AELENS_INVALID_FLUX_RATIO},
    };
    return first_broken(rules, COUNT_OF(rules));
}

static aelens_status prepare(trajectory *path) {
    const aelens_model *model = &path->model;
    own_parameters *source = &path->source;
    if (path->is_second) {
        source->rho = model->rho_2;
        source->rho_slot = SLOT(rho_2);
    }
    if (path->is_second && has_own_line(model)) {
        source->t0 = model->t0_2;
        source->u0 = model->u0_2;
        source->t0_slot = SLOT(t0_2);
        source->u0_slot = SLOT(u0_2);
    }
    return AELENS_OK;
}

const effect SECOND_SOURCE = {.name = "second source",
                              .parameters = PARAMETERS,
                              .parameter_count = COUNT_OF(PARAMETERS),
                              .check = check,
                              .prepare = prepare};
