/* Parallax: the observer's offsets, times the parallax vector, add to tau and beta. */
#include "trajectory/effect.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(piEN, 0, "", "north component of the parallax vector"),
    FIELD_PARAMETER(piEE, 0, "", "east component of the parallax vector"),
};

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    const rule rules[] = {
        {isfinite(model->piEN), AELENS_INVALID_PIEN},
        {isfinite(model->piEE), AELENS_INVALID_PIEE},
        {!path->north == !path->east, AELENS_INVALID_OFFSET},
        {path->north || (model->piEN == 0 && model->piEE == 0), AELENS_INVALID_PARALLAX},
    };
    return first_broken(rules, COUNT_OF(rules));
}

/* The offsets are given at each epoch, so it is they that show how smooth the path is. */
static aelens_status prepare(trajectory *path) {
    if (path->north) {
        take_part(path, &PARALLAX);
        bend_path(path, INFINITY);
    }
    return AELENS_OK;
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    const double piEN = path->model.piEN;
    const double piEE = path->model.piEE;
    const double *north = epochs->north;
    const double *east = epochs->east;
#pragma omp simd
    for (size_t i = 0; i < epochs->count; i++) {
        to.x[i] = from.x[i] + (piEN * north[i] + piEE * east[i]);
        to.y[i] = from.y[i] + (piEN * east[i] - piEE * north[i]);
    }
}

static void chain_back(chain *back) {
    const double *north = back->epochs.north;
    const double *east = back->epochs.east;
    const path_gradient by = back->gradient;
    ADD_SLOPE(back->rows, SLOT(piEN), by.x[i] * north[i] + by.y[i] * east[i]);
    ADD_SLOPE(back->rows, SLOT(piEE), by.x[i] * east[i] - by.y[i] * north[i]);
}

const effect PARALLAX = {.name = "parallax",
                         .parameters = PARAMETERS,
                         .parameter_count = COUNT_OF(PARAMETERS),
                         .check = check,
                         .prepare = prepare,
                         .place = place,
                         .chain = chain_back};
