/* The trajectory's angle: x + i y = -(tau + i beta) exp(i alpha). */
#include "trajectory/effect.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(alpha, 0, "rad", "angle of the trajectory"),
};

static aelens_status check(const trajectory *path) {
    return isfinite(path->model.alpha) ? AELENS_OK : AELENS_INVALID_ALPHA;
}

static aelens_status prepare(trajectory *path) {
    path->cos_alpha = cos(path->model.alpha);
    path->sin_alpha = sin(path->model.alpha);
    take_part(path, &DIRECTION);
    return AELENS_OK;
}

static void turn_back(size_t count, double cosine, double sine, const double *x, const double *y,
                      double *new_x, double *new_y) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double along = -x[i] * cosine + y[i] * sine;
        new_y[i] = -x[i] * sine - y[i] * cosine;
        new_x[i] = along;
    }
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    turn_back(epochs->count, path->cos_alpha, path->sin_alpha, from.x, from.y, to.x, to.y);
}

static void chain_back(chain *back) {
    double *by_tau = back->room_x;
    double *by_beta = back->room_y;
    turn_back(back->epochs.count, back->path->cos_alpha, -back->path->sin_alpha, back->gradient.x,
              back->gradient.y, by_tau, by_beta);
    back->gradient.x = by_tau;
    back->gradient.y = by_beta;
    if (back->rows->row[SLOT(alpha)]) {
        const scene given = input_scene(back);
        ADD_SLOPE(back->rows, SLOT(alpha), given.x[i] * by_beta[i] - given.y[i] * by_tau[i]);
    }
}

const effect DIRECTION = {.name = "direction",
                          .parameters = PARAMETERS,
                          .parameter_count = COUNT_OF(PARAMETERS),
                          .check = check,
                          .prepare = prepare,
                          .place = place,
                          .chain = chain_back};
