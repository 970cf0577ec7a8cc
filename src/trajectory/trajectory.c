/* Takes a model through its effects: to check it, to place its source, and back. */
#include "trajectory/effect.h"

aelens_status trajectory_prepare(trajectory *path, const aelens_model *model, bool is_second,
                                 const double *t, const double *north, const double *east) {
    path->model = *model;
    path->t = t;
    path->north = north;
    path->east = east;
    path->is_second = is_second;
    path->effect_count = 0;
    path->straight = true;
    path->smooth_time = path->wobble_time = INFINITY;
    path->wobble = 0;
    aelens_status status = AELENS_OK;
    for (const effect *const *each = EFFECTS; *each && status == AELENS_OK; each++) {
        status = (*each)->check ? (*each)->check(path) : AELENS_OK;
    }
    for (const effect *const *each = EFFECTS; *each && status == AELENS_OK; each++) {
        status = (*each)->prepare ? (*each)->prepare(path) : AELENS_OK;
    }
    return status;
}

static bool is_sound(size_t count, scene placed) {
    double zero_if_finite = 0;
    double least_s = 1;
#pragma omp simd reduction(+ : zero_if_finite) reduction(min : least_s)
    for (size_t i = 0; i < count; i++) {
        least_s = placed.s[i] < least_s ? placed.s[i] : least_s;
        zero_if_finite += 0 * (placed.x[i] + placed.y[i] + placed.s[i]);
    }
    return zero_if_finite == 0 && least_s > 0;
}

/* Places one epoch again, to see which input or effect spoils it. */
static aelens_status diagnose(const trajectory *path, size_t index) {
    const epoch_block epoch = select_epochs(path, index, 1);
    if (!isfinite(*epoch.t)) {
        return AELENS_INVALID_T;
    }
    if (epoch.north && epoch.east && !(isfinite(*epoch.north) && isfinite(*epoch.east))) {
        return AELENS_INVALID_OFFSET;
    }
    double x = 0;
    double y = 0;
    double s = path->model.s;
    block_values notes[NOTE_ROWS];
    const scene point = {&x, &y, &s, notes};
    for (int k = 0; k < path->effect_count; k++) {
        const effect *acting = path->effects[k];
        const bool was_sound = isfinite(hypot(x, y));
        acting->place(path, &epoch, point, point);
        if (was_sound && acting->fault && !is_sound(1, point)) {
            return acting->fault;
        }
    }
    return !isfinite(x) ? AELENS_INVALID_X : isfinite(y) ? AELENS_OK : AELENS_INVALID_Y;
}

void trajectory_place(const trajectory *path, size_t first, size_t count, double *x, double *y,
                      double *s, aelens_status *status) {
    if (count == 0) {
        return;
    }
    const double separation = path->model.s;
    for (size_t i = 0; i < count; i++) {
        s[i] = separation;
        status[i] = AELENS_OK;
    }
    const epoch_block epochs = select_epochs(path, first, count);
    block_values notes[NOTE_ROWS];
    const scene placed = {x, y, s, notes};
    for (int k = 0; k < path->effect_count; k++) {
        path->effects[k]->place(path, &epochs, placed, placed);
    }
    const bool all_sound = is_sound(count, placed);
    for (size_t i = 0; i < count && !all_sound; i++) {
        status[i] =
            is_sound(1, (scene){x + i, y + i, s + i, NULL}) ? AELENS_OK : diagnose(path, first + i);
        if (status[i] != AELENS_OK) {
            x[i] = y[i] = s[i] = NAN;
        }
    }
}

static scene recorded_input(chain *back, int k) {
    return (scene){back->inputs[k][0], back->inputs[k][1], back->unused_s, &back->inputs[k][2]};
}

static scene replay_until(chain *back, int end) {
    for (; back->replayed < end; back->replayed++) {
        const int k = back->replayed;
        back->path->effects[k]->place(back->path, &back->epochs, recorded_input(back, k),
                                      recorded_input(back, k + 1));
    }
    return recorded_input(back, end);
}

scene input_scene(chain *back) {
    return replay_until(back, back->current);
}

scene output_scene(chain *back) {
    return replay_until(back, back->current + 1);
}

void trajectory_chain(const trajectory *path, size_t first, const path_gradient *gradient,
                      slope_rows *rows) {
    static const block_values ZEROS = {0};
    if (rows->count == 0) {
        return;
    }
    block_values inputs[path->effect_count + 1][2 + NOTE_ROWS];
    chain back; /* an initialiser would clear the rooms */
    back.inputs = inputs;
    back.path = path;
    back.epochs = select_epochs(path, first, rows->count);
    back.gradient = *gradient;
    back.gradient.s = gradient->s ? gradient->s : ZEROS;
    back.gradient.turn = gradient->turn ? gradient->turn : ZEROS;
    back.rows = rows;
    back.replayed = 0;
    for (back.current = path->effect_count - 1; back.current >= 0; back.current--) {
        path->effects[back.current]->chain(&back);
    }
}
