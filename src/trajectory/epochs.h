/* What placing a block of epochs and differentiating it have in common. */
#ifndef AELENS_TRAJECTORY_EPOCHS_H
#define AELENS_TRAJECTORY_EPOCHS_H

#include "trajectory/sines.h"
#include "trajectory/trajectory.h"

/* Stands in for the offsets of a model without parallax. */
static const double NO_OFFSETS[TRAJECTORY_BLOCK] = {0};

/* The inputs of one call, from its first epoch on. A block is never empty. */
typedef struct {
    size_t count;
    const double *t, *north, *east;
} epoch_block;

static inline epoch_block select_epochs(const trajectory *path, size_t first, size_t count) {
    return (epoch_block){count, path->t + first, path->north ? path->north + first : NO_OFFSETS,
                         path->east ? path->east + first : NO_OFFSETS};
}

static inline double tau_at(const aelens_model *model, const epoch_block *epochs, size_t i) {
    return (epochs->t[i] - model->t0) / model->tE +
           (model->piEN * epochs->north[i] + model->piEE * epochs->east[i]);
}

static inline double beta_at(const aelens_model *model, const epoch_block *epochs, size_t i) {
    return model->u0 + (model->piEN * epochs->east[i] - model->piEE * epochs->north[i]);
}

/* The lens axis at each epoch: its length, and the cosine and sine of its turn since t0_kep. */
typedef struct {
    double s[TRAJECTORY_BLOCK], cosine[TRAJECTORY_BLOCK], sine[TRAJECTORY_BLOCK];
} lens_axes;

static inline void find_elapsed(const trajectory *path, const epoch_block *epochs,
                                double *elapsed) {
    size_t i = 0;
    do {
        elapsed[i] = epochs->t[i] - path->t0_kep;
    } while (++i < epochs->count);
}

static inline void drift_axes(const aelens_model *model, size_t count, const double *elapsed,
                              lens_axes *axes) {
    double angle[TRAJECTORY_BLOCK];
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        axes->s[i] = model->s + model->ds_dt * elapsed[i];
        const double turn = model->dalpha_dt * elapsed[i];
        angle[i] = turn + 0 * (turn * turn); /* NaN for an absurd rate, as in an orbit */
    }
    find_sines(count, angle, axes->cosine, axes->sine);
}

static inline void orbit_axes(const lens_orbit *motion, size_t count, const double *elapsed,
                              lens_axes *axes) {
    orbit_project(motion, count, elapsed, axes->cosine, axes->sine);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        axes->s[i] = sqrt(axes->cosine[i] * axes->cosine[i] + axes->sine[i] * axes->sine[i]);
        const double inverse = 1 / axes->s[i];
        axes->cosine[i] *= inverse;
        axes->sine[i] *= inverse;
    }
}

#endif
