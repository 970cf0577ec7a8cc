/* The chain rule, from a position and a separation back to the model's fields. */
#include <math.h>

#include "trajectory/epochs.h"

/* The magnification's derivatives at each epoch. */
typedef struct {
    double tau[TRAJECTORY_BLOCK], beta[TRAJECTORY_BLOCK], alpha[TRAJECTORY_BLOCK];
    double elapsed[TRAJECTORY_BLOCK]; /* by the time since t0_kep */
    orbit_gradient lens[TRAJECTORY_BLOCK];
} block_gradient;

static inline void chain_source(const trajectory *path, const epoch_block *epochs, size_t i,
                                double turn_cosine, double turn_sine, double d_x, double d_y,
                                block_gradient *d) {
    const double cosine = path->cos_alpha * turn_cosine - path->sin_alpha * turn_sine;
    const double sine = path->sin_alpha * turn_cosine + path->cos_alpha * turn_sine;
    d->tau[i] = -d_x * cosine - d_y * sine;
    d->beta[i] = d_x * sine - d_y * cosine;
    d->alpha[i] =
        tau_at(&path->model, epochs, i) * d->beta[i] - beta_at(&path->model, epochs, i) * d->tau[i];
}

/* Serves an orbit at rest too: gravity enters only at second order in the rates. */
static void chain_drift(const trajectory *path, const epoch_block *epochs, const double *elapsed,
                        const double *d_x, const double *d_y, const double *d_s,
                        block_gradient *d) {
    const aelens_model *model = &path->model;
    const bool turning = model->dalpha_dt != 0;
    lens_axes axes;
    if (turning) {
        drift_axes(model, epochs->count, elapsed, &axes);
    }
    for (size_t i = 0; i < epochs->count; i++) {
        chain_source(path, epochs, i, turning ? axes.cosine[i] : 1, turning ? axes.sine[i] : 0,
                     d_x[i], d_y[i], d);
        const double zero = isnan(d_x[i]) ? NAN : 0;
        const double by_s = d_s[i] + zero;
        d->elapsed[i] = by_s * model->ds_dt + d->alpha[i] * model->dalpha_dt;
        d->lens[i] =
            (orbit_gradient){by_s, by_s * elapsed[i], d->alpha[i] * elapsed[i], zero, zero, zero};
    }
}

static void chain_orbit(const trajectory *path, const epoch_block *epochs, const double *elapsed,
                        const double *d_x, const double *d_y, const double *d_s,
                        block_gradient *d) {
    orbit_point points[TRAJECTORY_BLOCK];
    orbit_expand(&path->orbit, epochs->count, elapsed, points);
    for (size_t i = 0; i < epochs->count; i++) {
        const orbit_point *point = &points[i];
        const double inverse =
            1 / sqrt(point->along * point->along + point->across * point->across);
        const double cosine = point->along * inverse;
        const double sine = point->across * inverse;
        chain_source(path, epochs, i, cosine, sine, d_x[i], d_y[i], d);
        const double d_sideways = d->alpha[i] * inverse;
        d->lens[i] = orbit_chain(&path->orbit, point, d_s[i] * cosine - d_sideways * sine,
                                 d_s[i] * sine + d_sideways * cosine, &d->elapsed[i]);
    }
}

static inline void store(double *array, size_t index, double value) {
    if (array) {
        array[index] = value;
    }
}

static void store_gradient(const trajectory *path, const epoch_block *epochs,
                           const block_gradient *d, const aelens_output *output, size_t offset) {
    const double rate = 1 / path->model.tE;
    const bool t0_is_t0_kep = isnan(path->model.t0_kep);
    for (size_t i = 0; i < epochs->count; i++) {
        const size_t at = offset + i;
        const double north = epochs->north[i];
        const double east = epochs->east[i];
        store(output->d_t0, at, -d->tau[i] * rate - (t0_is_t0_kep ? d->elapsed[i] : 0));
        store(output->d_u0, at, d->beta[i]);
        store(output->d_tE, at, -d->tau[i] * (epochs->t[i] - path->model.t0) * rate * rate);
        store(output->d_alpha, at, d->alpha[i]);
        store(output->d_piEN, at, d->tau[i] * north + d->beta[i] * east);
        store(output->d_piEE, at, d->tau[i] * east - d->beta[i] * north);
        store(output->d_s, at, d->lens[i].s);
        store(output->d_ds_dt, at, d->lens[i].ds_dt);
        store(output->d_dalpha_dt, at, d->lens[i].dalpha_dt);
        store(output->d_dsz_dt, at, d->lens[i].dsz_dt);
        store(output->d_sz, at, d->lens[i].sz);
        store(output->d_semi_major, at, d->lens[i].semi_major);
    }
}

void trajectory_chain(const trajectory *path, size_t first, size_t count, const double *d_x,
                      const double *d_y, const double *d_s, const aelens_output *output,
                      size_t offset) {
    if (count == 0) {
        return;
    }
    const epoch_block epochs = select_epochs(path, first, count);
    double elapsed[TRAJECTORY_BLOCK];
    block_gradient gradient;
    find_elapsed(path, &epochs, elapsed);
    if (path->motion == LENS_ORBITING) {
        chain_orbit(path, &epochs, elapsed, d_x, d_y, d_s, &gradient);
    } else {
        chain_drift(path, &epochs, elapsed, d_x, d_y, d_s, &gradient);
    }
    store_gradient(path, &epochs, &gradient, output, offset);
}
