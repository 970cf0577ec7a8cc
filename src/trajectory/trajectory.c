/* Checks a model and works out its constants. */
#include "trajectory/trajectory.h"

#include <math.h>

#include "trajectory/dates.h"

static aelens_status check_source(const aelens_model *model, const double *north,
                                  const double *east) {
    if (!isfinite(model->t0)) {
        return AELENS_INVALID_T0;
    }
    if (!isfinite(model->u0)) {
        return AELENS_INVALID_U0;
    }
    if (!isfinite(model->tE) || model->tE <= 0) {
        return AELENS_INVALID_TE;
    }
    if (!isfinite(model->alpha)) {
        return AELENS_INVALID_ALPHA;
    }
    if (!isfinite(model->piEN)) {
        return AELENS_INVALID_PIEN;
    }
    if (!isfinite(model->piEE)) {
        return AELENS_INVALID_PIEE;
    }
    if (!north != !east) {
        return AELENS_INVALID_OFFSET;
    }
    return !north && (model->piEN != 0 || model->piEE != 0) ? AELENS_INVALID_PARALLAX : AELENS_OK;
}

static aelens_status check_motion(const aelens_model *model) {
    const bool linear = model->orbit == AELENS_ORBIT_LINEAR;
    const bool keplerian = model->orbit == AELENS_ORBIT_KEPLERIAN;
    if (!linear && !keplerian && model->orbit != AELENS_ORBIT_CIRCULAR) {
        return AELENS_INVALID_ORBIT;
    }
    if (isinf(model->t0_kep) || one_date_is_truncated(model->t0_kep, model->t0)) {
        return AELENS_INVALID_T0_KEP;
    }
    if (!isfinite(model->ds_dt)) {
        return AELENS_INVALID_DS_DT;
    }
    if (!isfinite(model->dalpha_dt)) {
        return AELENS_INVALID_DALPHA_DT;
    }
    if (!isfinite(model->dsz_dt) || (linear && model->dsz_dt != 0)) {
        return AELENS_INVALID_DSZ_DT;
    }
    if (!isfinite(model->sz) || (!keplerian && model->sz != 0)) {
        return AELENS_INVALID_SZ;
    }
    const double axis = model->semi_major;
    const bool good_axis = keplerian ? isfinite(axis) && axis > 0.5 : axis == 1;
    return good_axis ? AELENS_OK : AELENS_INVALID_SEMI_MAJOR;
}

static lens_motion classify_motion(const aelens_model *model) {
    if (model->ds_dt == 0 && model->dalpha_dt == 0 && model->dsz_dt == 0) {
        return LENS_AT_REST;
    }
    return model->orbit == AELENS_ORBIT_LINEAR ? LENS_DRIFTING : LENS_ORBITING;
}

aelens_status trajectory_prepare(trajectory *path, const aelens_model *model, const double *t,
                                 const double *north, const double *east) {
    aelens_status status = check_source(model, north, east);
    if (status == AELENS_OK) {
        status = check_motion(model);
    }
    if (status != AELENS_OK) {
        return status;
    }
    const lens_motion motion = classify_motion(model);
    *path = (trajectory){
        .model = *model,
        .t = t,
        .north = north,
        .east = east,
        .cos_alpha = cos(model->alpha),
        .sin_alpha = sin(model->alpha),
        .t0_kep = isnan(model->t0_kep) ? model->t0 : model->t0_kep,
        .s_is_fixed = motion != LENS_ORBITING && model->ds_dt == 0,
        .motion = motion,
    };
    if (motion == LENS_ORBITING && !orbit_prepare(&path->orbit, model)) {
        return AELENS_INVALID_MOTION;
    }
    return AELENS_OK;
}

double trajectory_smooth_time(const trajectory *path) {
    if (path->motion == LENS_ORBITING) {
        return orbit_shortest_time(&path->orbit);
    }
    return path->model.dalpha_dt != 0 ? 1 / fabs(path->model.dalpha_dt) : INFINITY;
}
