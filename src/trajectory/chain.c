/* The chain rule, from a position and a separation back to the model's fields.
 *
 * Each result is a short loop of its own, which vectorises and runs only if it is asked for.
 */
#include "trajectory/chain.h"

#include <math.h>

#include "trajectory/epochs.h"

/* One call. */
typedef struct {
    const trajectory *path;
    epoch_block epochs;
    const double *d_turn;
    const aelens_output *output;
    size_t offset;
} chain_call;

/* The magnification's derivatives at each epoch. The inputs are all read into these before any
 * result is written, as they may be the same arrays. */
typedef struct {
    block_values tau, beta;
    block_values separation; /* by s at the epoch */
    block_values alpha;
    block_values elapsed; /* by the time since t0_kep; only for a lens that moves */
} block_gradient;

/* Writes `value`, an expression in i, for each epoch if the output has the array `field`. */
#define STORE(call, field, value)                                                                  \
    do {                                                                                           \
        if ((call)->output->field) {                                                               \
            double *row_ = (call)->output->field + (call)->offset;                                 \
            const size_t count_ = (call)->epochs.count;                                            \
            _Pragma("omp simd") for (size_t i = 0; i < count_; i++) {                              \
                row_[i] = (value);                                                                 \
            }                                                                                      \
        }                                                                                          \
    } while (0)

/* d_x and d_y are along the lens axis of t0_kep. */
static void chain_source(const chain_call *call, const double *d_x, const double *d_y,
                         const double *d_s, block_gradient *d) {
    const epoch_block epochs = call->epochs;
    const aelens_model *model = &call->path->model;
    const double cosine = call->path->cos_alpha;
    const double sine = call->path->sin_alpha;
    const double t0 = model->t0;
    const double u0 = model->u0;
    const double rate = 1 / model->tE;
#pragma omp simd
    for (size_t i = 0; i < epochs.count; i++) {
        const double by_tau = -d_x[i] * cosine - d_y[i] * sine;
        const double by_beta = d_x[i] * sine - d_y[i] * cosine;
        d->tau[i] = by_tau;
        d->beta[i] = by_beta;
        d->alpha[i] = (epochs.t[i] - t0) * rate * by_beta - u0 * by_tau;
        d->separation[i] = d_s[i] + 0 * d_x[i]; /* NaN where d_x is */
    }
    if (call->path->north) {
        const double piEN = model->piEN;
        const double piEE = model->piEE;
#pragma omp simd
        for (size_t i = 0; i < epochs.count; i++) {
            d->alpha[i] += (piEN * epochs.north[i] + piEE * epochs.east[i]) * d->beta[i] -
                           (piEN * epochs.east[i] - piEE * epochs.north[i]) * d->tau[i];
        }
    }
}

static void chain_turned_source(const chain_call *call, const lens_axes *axes, const double *d_x,
                                const double *d_y, const double *d_s, block_gradient *d) {
    block_values along = {0};
    block_values across = {0};
#pragma omp simd
    for (size_t i = 0; i < call->epochs.count; i++) {
        along[i] = d_x[i] * axes->cosine[i] + d_y[i] * axes->sine[i];
        across[i] = d_y[i] * axes->cosine[i] - d_x[i] * axes->sine[i];
    }
    chain_source(call, along, across, d_s, d);
}

/* Serves an orbit at rest too: gravity enters only at second order in the rates. */
static void chain_drift(const chain_call *call, const double *d_x, const double *d_y,
                        const double *d_s, block_gradient *d) {
    const aelens_model *model = &call->path->model;
    if (model->dalpha_dt != 0) {
        block_values elapsed;
        lens_axes axes;
        find_elapsed(call->path, &call->epochs, elapsed);
        drift_axes(model, call->epochs.count, elapsed, &axes);
        chain_turned_source(call, &axes, d_x, d_y, d_s, d);
    } else {
        chain_source(call, d_x, d_y, d_s, d);
    }
    if (call->path->motion != LENS_AT_REST) {
#pragma omp simd
        for (size_t i = 0; i < call->epochs.count; i++) {
            d->elapsed[i] = d->separation[i] * model->ds_dt +
                            (d->alpha[i] + call->d_turn[i]) * model->dalpha_dt;
        }
    }
    const double *t = call->epochs.t;
    const double t0_kep = call->path->t0_kep;
    STORE(call, d_s, d->separation[i]);
    STORE(call, d_ds_dt, d->separation[i] * (t[i] - t0_kep));
    STORE(call, d_dalpha_dt, (d->alpha[i] + call->d_turn[i]) * (t[i] - t0_kep));
    STORE(call, d_dsz_dt, fabs(0 * d->tau[i]));
    STORE(call, d_sz, fabs(0 * d->tau[i]));
    STORE(call, d_semi_major, fabs(0 * d->tau[i]));
}

static void chain_orbit(const chain_call *call, const double *d_x, const double *d_y,
                        const double *d_s, block_gradient *d) {
    const size_t count = call->epochs.count;
    const lens_orbit motion = call->path->orbit;
    block_values elapsed;
    orbit_points points;
    find_elapsed(call->path, &call->epochs, elapsed);
    orbit_expand(&motion, count, elapsed, &points);

    lens_axes axes;
    block_values inverse_s;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double along = points.along[i];
        const double across = points.across[i];
        inverse_s[i] = 1 / sqrt(along * along + across * across);
        axes.cosine[i] = along * inverse_s[i];
        axes.sine[i] = across * inverse_s[i];
    }
    chain_turned_source(call, &axes, d_x, d_y, d_s, d);

    block_values d_along;
    block_values d_across;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double d_sideways = (d->alpha[i] + call->d_turn[i]) * inverse_s[i];
        d_along[i] = d->separation[i] * axes.cosine[i] - d_sideways * axes.sine[i];
        d_across[i] = d->separation[i] * axes.sine[i] + d_sideways * axes.cosine[i];
    }
    orbit_partials by;
    orbit_chain(&motion, count, &points, d_along, d_across, &by, d->elapsed);
#define THROUGH_CONSTANTS(field)                                                                   \
    (by.pull[i] * motion.d_pull.field + by.radial[i] * motion.d_radial.field +                     \
     by.binding[i] * motion.d_binding.field)
    STORE(call, d_s, by.s[i] + THROUGH_CONSTANTS(s));
    STORE(call, d_ds_dt, by.ds_dt[i] + THROUGH_CONSTANTS(ds_dt));
    STORE(call, d_dalpha_dt, by.dalpha_dt[i] + THROUGH_CONSTANTS(dalpha_dt));
    STORE(call, d_dsz_dt, THROUGH_CONSTANTS(dsz_dt));
    STORE(call, d_sz, THROUGH_CONSTANTS(sz));
    STORE(call, d_semi_major, THROUGH_CONSTANTS(semi_major));
#undef THROUGH_CONSTANTS
}

static void store_source(const chain_call *call, const block_gradient *d) {
    const aelens_model *model = &call->path->model;
    const epoch_block epochs = call->epochs;
    const double t0 = model->t0;
    const double rate = 1 / model->tE;
    if (call->path->motion != LENS_AT_REST && isnan(model->t0_kep)) { /* which then follows t0 */
        STORE(call, d_t0, -d->tau[i] * rate - d->elapsed[i]);
    } else {
        STORE(call, d_t0, -d->tau[i] * rate);
    }
    STORE(call, d_u0, d->beta[i]);
    STORE(call, d_tE, -d->tau[i] * (epochs.t[i] - t0) * rate * rate);
    STORE(call, d_alpha, d->alpha[i]);
    STORE(call, d_piEN, d->tau[i] * epochs.north[i] + d->beta[i] * epochs.east[i]);
    STORE(call, d_piEE, d->tau[i] * epochs.east[i] - d->beta[i] * epochs.north[i]);
}

void chain_turning(const trajectory *path, size_t first, size_t count, const double *d_x,
                   const double *d_y, const double *d_s, const double *d_turn,
                   const aelens_output *output, size_t offset) {
    if (count == 0) {
        return;
    }
    const chain_call call = {path, select_epochs(path, first, count), d_turn, output, offset};
    block_gradient gradient;
    if (path->motion == LENS_ORBITING) {
        chain_orbit(&call, d_x, d_y, d_s, &gradient);
    } else {
        chain_drift(&call, d_x, d_y, d_s, &gradient);
    }
    store_source(&call, &gradient);
}

void trajectory_chain(const trajectory *path, size_t first, size_t count, const double *d_x,
                      const double *d_y, const double *d_s, const aelens_output *output,
                      size_t offset) {
    static const block_values no_turn = {0};
    chain_turning(path, first, count, d_x, d_y, d_s, no_turn, output, offset);
}
