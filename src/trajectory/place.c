/* The source's position and the lens's separation at each epoch. */
#include <math.h>

#include "trajectory/epochs.h"

/* Positions behind the lens as it lies at t0_kep. False if one is not finite. */
static bool place_at_rest(const trajectory *path, const epoch_block *epochs, double *x, double *y,
                          double *s) {
    /* Copies, which the compiler knows that the stores cannot change. */
    const aelens_model model = path->model;
    const epoch_block block = *epochs;
    const double cosine = path->cos_alpha;
    const double sine = path->sin_alpha;
    double zero_if_finite = 0;
#pragma omp simd reduction(+ : zero_if_finite)
    for (size_t i = 0; i < block.count; i++) {
        const double tau = tau_at(&model, &block, i);
        const double beta = beta_at(&model, &block, i);
        const double new_x = -tau * cosine + beta * sine;
        const double new_y = -tau * sine - beta * cosine;
        x[i] = new_x;
        y[i] = new_y;
        s[i] = model.s;
        zero_if_finite += 0 * (new_x + new_y);
    }
    return zero_if_finite == 0;
}

/* Turns the positions with the lens axis. False if one is not finite or s is not positive. */
static bool follow_lens(const trajectory *path, const epoch_block *epochs, double *x, double *y,
                        double *s) {
    double elapsed[TRAJECTORY_BLOCK];
    lens_axes axes;
    find_elapsed(path, epochs, elapsed);
    if (path->motion == LENS_DRIFTING) {
        drift_axes(&path->model, epochs->count, elapsed, &axes);
    } else {
        orbit_axes(&path->orbit, epochs->count, elapsed, &axes);
    }
    double zero_if_finite = 0;
    double least_s = 1;
#pragma omp simd reduction(+ : zero_if_finite) reduction(min : least_s)
    for (size_t i = 0; i < epochs->count; i++) {
        const double turned_x = x[i] * axes.cosine[i] - y[i] * axes.sine[i];
        y[i] = x[i] * axes.sine[i] + y[i] * axes.cosine[i];
        x[i] = turned_x;
        s[i] = axes.s[i];
        least_s = axes.s[i] < least_s ? axes.s[i] : least_s;
        zero_if_finite += 0 * (x[i] + y[i] + s[i]);
    }
    return zero_if_finite == 0 && least_s > 0;
}

static aelens_status diagnose(const trajectory *path, const epoch_block *epochs, size_t i, double x,
                              double y, double s) {
    if (isfinite(x) && isfinite(y) && isfinite(s) && s > 0) {
        return AELENS_OK;
    }
    if (!isfinite(epochs->t[i])) {
        return AELENS_INVALID_T;
    }
    if (!isfinite(epochs->north[i]) || !isfinite(epochs->east[i])) {
        return AELENS_INVALID_OFFSET;
    }
    const double distance =
        hypot(tau_at(&path->model, epochs, i), beta_at(&path->model, epochs, i));
    if (path->motion != LENS_AT_REST && isfinite(distance)) {
        return AELENS_INVALID_MOTION;
    }
    return isfinite(x) ? AELENS_INVALID_Y : AELENS_INVALID_X;
}

void trajectory_place(const trajectory *path, size_t first, size_t count, double *x, double *y,
                      double *s, aelens_status *status) {
    if (count == 0) {
        return;
    }
    const epoch_block epochs = select_epochs(path, first, count);
    bool all_good = place_at_rest(path, &epochs, x, y, s);
    if (path->motion != LENS_AT_REST) {
        all_good = follow_lens(path, &epochs, x, y, s);
    }
    for (size_t i = 0; i < count; i++) {
        status[i] = AELENS_OK;
    }
    for (size_t i = 0; i < count && !all_good; i++) {
        status[i] = diagnose(path, &epochs, i, x[i], y[i], s[i]);
        if (status[i] != AELENS_OK) {
            x[i] = y[i] = s[i] = NAN;
        }
    }
}
