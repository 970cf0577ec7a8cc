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

static aelens_status check_companion(const aelens_model *model, const aelens_companion *given) {
    if (given->size != sizeof *given) { /* the only size that it has had */
        return AELENS_INVALID_SIZE;
    }
    if (!isfinite(given->s) || given->s < 0) {
        return AELENS_INVALID_COMPANION_S;
    }
    if (!isfinite(given->q) || given->q < 0) {
        return AELENS_INVALID_COMPANION_Q;
    }
    if (!isfinite(given->psi)) {
        return AELENS_INVALID_COMPANION_PSI;
    }
    const bool has_plane = model->orbit != AELENS_ORBIT_LINEAR;
    const bool coplanar = given->motion == AELENS_COMPANION_COPLANAR;
    return given->motion == AELENS_COMPANION_AT_REST || (coplanar && has_plane)
               ? AELENS_OK
               : AELENS_INVALID_COMPANION_MOTION;
}

static aelens_status prepare_masses(trajectory *path, const aelens_model *model) {
    /* Far beyond any orbit, and low enough that its product with a time squared is finite. */
    const double largest_rate2 = 1e100;
    if (model->companion_count > AELENS_MAX_MASSES - 2) {
        return AELENS_INVALID_COMPANION_COUNT;
    }
    if (model->companion_count > 0 && !model->companions) {
        return AELENS_NULL_COMPANIONS;
    }
    double total = 1 + model->q;
    for (size_t k = 0; k < model->companion_count; k++) {
        const aelens_companion *given = &model->companions[k];
        const aelens_status status = check_companion(model, given);
        if (status != AELENS_OK) {
            return status;
        }
        const circling circle = circling_of(model, given);
        if (!(circle.rate2 < largest_rate2) || !isfinite(circle.dx_dt + circle.dy_dt)) {
            return AELENS_INVALID_COMPANION_MOTION;
        }
        total += given->q;
        if (isinf(total)) {
            return AELENS_INVALID_COMPANION_Q;
        }
        path->further[k] = (further_mass){*given, circle};
    }
    path->mass_count = 2 + (int)model->companion_count;
    path->mass[0] = 1 / total;
    path->mass[1] = model->q / total;
    for (int k = 2; k < path->mass_count; k++) {
        path->mass[k] = path->further[k - 2].given.q / total;
    }
    path->masses_move = path->mass_count > 2 ? path->motion != LENS_AT_REST : !path->s_is_fixed;
    return AELENS_OK;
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
    return prepare_masses(path, model);
}

double trajectory_smooth_time(const trajectory *path) {
    if (path->motion == LENS_ORBITING) {
        double time = orbit_shortest_time(&path->orbit);
        for (int k = 2; k < path->mass_count; k++) {
            const double rate2 = path->further[k - 2].circle.rate2;
            time = rate2 > 0 ? fmin(time, 1 / sqrt(rate2)) : time;
        }
        return time;
    }
    return path->model.dalpha_dt != 0 ? 1 / fabs(path->model.dalpha_dt) : INFINITY;
}
