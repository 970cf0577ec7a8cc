/* The lens's motion: its axis turns, and takes the frame of x and y with it. */
#include "trajectory/dates.h"
#include "trajectory/effect.h"
#include "trajectory/sines.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(t0_kep, AELENS_TRAIT_DATE | AELENS_TRAIT_REFERENCE, "d",
                    "time at which s, alpha and the rates hold"),
    FIELD_PARAMETER(ds_dt, 0, "1/d", "rate of s"),
    FIELD_PARAMETER(dalpha_dt, 0, "rad/d", "rate of alpha"),
    FIELD_PARAMETER(dsz_dt, 0, "1/d", "rate of the separation along the line of sight"),
    FIELD_PARAMETER(sz, 0, "", "separation along the line of sight"),
    FIELD_PARAMETER(semi_major, 0, "", "semi-major axis over the separation in space"),
};

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    const bool linear = model->orbit == AELENS_ORBIT_LINEAR;
    const bool keplerian = model->orbit == AELENS_ORBIT_KEPLERIAN;
    const double axis = model->semi_major;
    const rule rules[] = {
        {linear || keplerian || model->orbit == AELENS_ORBIT_CIRCULAR, AELENS_INVALID_ORBIT},
        {!isinf(model->t0_kep) && !one_date_is_truncated(model->t0_kep, model->t0),
         AELENS_INVALID_T0_KEP},
        {isfinite(model->ds_dt), AELENS_INVALID_DS_DT},
        {isfinite(model->dalpha_dt), AELENS_INVALID_DALPHA_DT},
        {linear ? model->dsz_dt == 0 : isfinite(model->dsz_dt), AELENS_INVALID_DSZ_DT},
        {keplerian ? isfinite(model->sz) : model->sz == 0, AELENS_INVALID_SZ},
        {keplerian ? isfinite(axis) && axis > 0.5 : axis == 1, AELENS_INVALID_SEMI_MAJOR},
    };
    return first_broken(rules, COUNT_OF(rules));
}

/* A lens at rest takes part too, as it has derivatives by its rates. */
static aelens_status prepare(trajectory *path) {
    const aelens_model *model = &path->model;
    const bool rests = model->ds_dt == 0 && model->dalpha_dt == 0 && model->dsz_dt == 0;
    path->motion = rests                                 ? LENS_AT_REST
                   : model->orbit == AELENS_ORBIT_LINEAR ? LENS_DRIFTING
                                                         : LENS_ORBITING;
    path->t0_kep = isnan(model->t0_kep) ? model->t0 : model->t0_kep;
    path->s_is_fixed = path->motion != LENS_ORBITING && model->ds_dt == 0;
    take_part(path, &LENS_MOTION);
    if (path->motion == LENS_DRIFTING) {
        bend_path(path, model->dalpha_dt != 0 ? 1 / fabs(model->dalpha_dt) : INFINITY);
    } else if (path->motion == LENS_ORBITING) {
        if (!orbit_prepare(&path->orbit, model)) {
            return AELENS_INVALID_MOTION;
        }
        bend_path(path, orbit_shortest_time(&path->orbit));
    }
    return AELENS_OK;
}

static void drift_axes(const aelens_model *model, size_t count, const double *elapsed,
                       lens_axes *axes) {
    block_values angle;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        axes->s[i] = model->s + model->ds_dt * elapsed[i];
        const double turn = model->dalpha_dt * elapsed[i];
        angle[i] = turn + 0 * (turn * turn); /* NaN for an absurd rate, as in an orbit */
    }
    find_sines(count, angle, axes->cosine, axes->sine);
}

/* `along` and `across` may be the axes' own cosines and sines. */
static void measure_axes(size_t count, const double *along, const double *across, lens_axes *axes) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        axes->s[i] = sqrt(along[i] * along[i] + across[i] * across[i]);
        const double inverse = 1 / axes->s[i];
        axes->cosine[i] = along[i] * inverse;
        axes->sine[i] = across[i] * inverse;
    }
}

static void find_moving_axes(const trajectory *path, const epoch_block *epochs, lens_axes *axes) {
    block_values elapsed;
    find_elapsed(epochs, path->t0_kep, elapsed);
    if (path->motion == LENS_DRIFTING) {
        drift_axes(&path->model, epochs->count, elapsed, axes);
    } else {
        orbit_project(&path->orbit, epochs->count, elapsed, axes->cosine, axes->sine);
        measure_axes(epochs->count, axes->cosine, axes->sine, axes);
    }
}

void trajectory_place_axes(const trajectory *path, size_t first, size_t count, lens_axes *axes) {
    if (path->motion != LENS_AT_REST && count > 0) {
        const epoch_block epochs = select_epochs(path, first, count);
        find_moving_axes(path, &epochs, axes);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        axes->s[i] = path->model.s;
        axes->cosine[i] = 1;
        axes->sine[i] = 0;
    }
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    if (path->motion == LENS_AT_REST) {
        pass_on(epochs, from, to);
        return;
    }
    lens_axes axes;
    find_moving_axes(path, epochs, &axes);
#pragma omp simd
    for (size_t i = 0; i < epochs->count; i++) {
        const double turned_x = from.x[i] * axes.cosine[i] - from.y[i] * axes.sine[i];
        to.y[i] = from.x[i] * axes.sine[i] + from.y[i] * axes.cosine[i];
        to.x[i] = turned_x;
        to.s[i] = axes.s[i];
    }
}

static void turn_gradient_back(chain *back, const lens_axes *axes) {
    const path_gradient by = back->gradient;
#pragma omp simd
    for (size_t i = 0; i < back->epochs.count; i++) {
        const double along = by.x[i] * axes->cosine[i] + by.y[i] * axes->sine[i];
        back->room_y[i] = by.y[i] * axes->cosine[i] - by.x[i] * axes->sine[i];
        back->room_x[i] = along;
    }
    back->gradient.x = back->room_x;
    back->gradient.y = back->room_y;
}

/* By the axis's whole turn, from the gradient along the axes of t0_kep. */
static void find_by_turn(chain *back, double *by_turn) {
    const scene given = input_scene(back);
    const path_gradient by = back->gradient;
#pragma omp simd
    for (size_t i = 0; i < back->epochs.count; i++) {
        by_turn[i] = given.x[i] * by.y[i] - given.y[i] * by.x[i] + by.turn[i];
    }
}

/* Serves an orbit at rest too: gravity enters only at second order in the rates. */
static void chain_drift(chain *back) {
    const aelens_model *model = &back->path->model;
    const double ds_dt = model->ds_dt;
    const double dalpha_dt = model->dalpha_dt;
    const double t0_kep = back->path->t0_kep;
    const double *t = back->epochs.t;
    const double *by_s = back->gradient.s;
    if (dalpha_dt != 0) {
        lens_axes axes;
        find_moving_axes(back->path, &back->epochs, &axes);
        turn_gradient_back(back, &axes);
    }
    add_slopes(back->rows, SLOT(s), by_s);
    ADD_SLOPE(back->rows, SLOT(ds_dt), by_s[i] * (t[i] - t0_kep));
    const bool follows_t0 = back->path->motion != LENS_AT_REST && isnan(model->t0_kep);
    if (follows_t0 || back->rows->row[SLOT(dalpha_dt)]) {
        block_values by_turn;
        find_by_turn(back, by_turn);
        ADD_SLOPE(back->rows, SLOT(dalpha_dt), by_turn[i] * (t[i] - t0_kep));
        if (follows_t0) {
            ADD_SLOPE(back->rows, SLOT(t0), -by_s[i] * ds_dt - by_turn[i] * dalpha_dt);
        }
    }
}

static void chain_orbit(chain *back) {
    const size_t count = back->epochs.count;
    const lens_orbit motion = back->path->orbit;
    block_values elapsed;
    orbit_points points;
    lens_axes axes;
    block_values by_turn;
    find_elapsed(&back->epochs, back->path->t0_kep, elapsed);
    orbit_expand(&motion, count, elapsed, &points);
    measure_axes(count, points.along, points.across, &axes);
    turn_gradient_back(back, &axes);
    find_by_turn(back, by_turn);

    block_values d_along;
    block_values d_across;
    const double *by_s = back->gradient.s;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double d_sideways = by_turn[i] / axes.s[i];
        d_along[i] = by_s[i] * axes.cosine[i] - d_sideways * axes.sine[i];
        d_across[i] = by_s[i] * axes.sine[i] + d_sideways * axes.cosine[i];
    }
    orbit_partials by;
    block_values by_time;
    orbit_chain(&motion, count, &points, d_along, d_across, &by, by_time);
#define THROUGH_CONSTANTS(field)                                                                   \
    (by.pull[i] * motion.d_pull.field + by.radial[i] * motion.d_radial.field +                     \
     by.binding[i] * motion.d_binding.field)
    ADD_SLOPE(back->rows, SLOT(s), by.s[i] + THROUGH_CONSTANTS(s));
    ADD_SLOPE(back->rows, SLOT(ds_dt), by.ds_dt[i] + THROUGH_CONSTANTS(ds_dt));
    ADD_SLOPE(back->rows, SLOT(dalpha_dt), by.dalpha_dt[i] + THROUGH_CONSTANTS(dalpha_dt));
    ADD_SLOPE(back->rows, SLOT(dsz_dt), THROUGH_CONSTANTS(dsz_dt));
    ADD_SLOPE(back->rows, SLOT(sz), THROUGH_CONSTANTS(sz));
    ADD_SLOPE(back->rows, SLOT(semi_major), THROUGH_CONSTANTS(semi_major));
#undef THROUGH_CONSTANTS
    if (isnan(back->path->model.t0_kep)) { /* which then follows t0 */
        ADD_SLOPE(back->rows, SLOT(t0), -by_time[i]);
    }
}

static void chain_back(chain *back) {
    (back->path->motion == LENS_ORBITING ? chain_orbit : chain_drift)(back);
}

const effect LENS_MOTION = {.name = "lens motion",
                            .parameters = PARAMETERS,
                            .parameter_count = COUNT_OF(PARAMETERS),
                            .shapes_lens = true,
                            .check = check,
                            .prepare = prepare,
                            .place = place,
                            .fault = AELENS_INVALID_MOTION,
                            .chain = chain_back};
