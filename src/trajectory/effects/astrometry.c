/* What puts a model on the sky. It moves nothing in the lens's frame; curves/sky.c applies it. */
#include "trajectory/effect.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(thetaE, AELENS_TRAIT_SCALE, "mas", "angular Einstein radius"),
    FIELD_PARAMETER(muN, 0, "mas/yr", "the source's heliocentric proper motion to the north"),
    FIELD_PARAMETER(muE, 0, "mas/yr", "the source's heliocentric proper motion to the east"),
    FIELD_PARAMETER(piS, 0, "mas", "the source's parallax"),
    FIELD_PARAMETER(north0, 0, "mas", "north of the lens's centre of mass at t0_par"),
    FIELD_PARAMETER(east0, 0, "mas", "east of the lens's centre of mass at t0_par"),
    FIELD_PARAMETER(blend_ratio, AELENS_TRAIT_SCALE, "", "the lens's flux over the sources'"),
    FIELD_PARAMETER(lens_flux_ratio, AELENS_TRAIT_SCALE, "",
                    "the second mass's flux over the first one's"),
};

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    const rule rules[] = {
        {isnan(model->thetaE) || is_positive(model->thetaE), AELENS_INVALID_THETAE},
        {isfinite(model->muN), AELENS_INVALID_MUN},
        {isfinite(model->muE), AELENS_INVALID_MUE},
        {isfinite(model->piS), AELENS_INVALID_PIS},
        {isfinite(model->north0), AELENS_INVALID_NORTH0},
        {isfinite(model->east0), AELENS_INVALID_EAST0},
        {is_not_negative(model->blend_ratio), AELENS_INVALID_BLEND_RATIO},
        {is_not_negative(model->lens_flux_ratio), AELENS_INVALID_LENS_FLUX_RATIO},
    };
    return first_broken(rules, COUNT_OF(rules));
}

const effect ASTROMETRY = {.name = "astrometry",
                           .parameters = PARAMETERS,
                           .parameter_count = COUNT_OF(PARAMETERS),
                           .check = check};
