#include "sun.h"

static double time_of(const table_rows *rows, size_t row) {
    return rows->dates[row] - JULIAN_OFFSET;
}

/* The row that begins the step in which t lies, or the nearest step. */
static size_t find_step(const table_rows *rows, double t) {
    size_t low = 0;
    size_t high = rows->count - 1;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        *(time_of(rows, middle) <= t ? &low : &high) = middle;
    }
    return low;
}

static double share_between(double t, double start, double end) {
    return end > start ? fmin(fmax((t - start) / (end - start), 0), 1) : 0;
}

bool vbm_sun_covers(const aelens_vbm_sun *sun, double t) {
    return time_of(&sun->rows, 0) <= t && t <= time_of(&sun->rows, sun->rows.count - 1);
}

void vbm_sun_place(const aelens_vbm_sun *sun, double t, double place[3]) {
    const table_rows *rows = &sun->rows;
    const size_t step = find_step(rows, t);
    const double share = share_between(t, time_of(rows, step), time_of(rows, step + 1));
    const double *start = rows->positions + 3 * step;
    for (int axis = 0; axis < 3; axis++) {
        place[axis] = -(start[axis] + share * (start[3 + axis] - start[axis]));
    }
}

static double middle_of(const table_rows *rows, size_t step) {
    return (time_of(rows, step) + time_of(rows, step + 1)) / 2;
}

static double rate_in(const table_rows *rows, size_t step, int axis) {
    const double *start = rows->positions + 3 * step;
    return (start[axis] - start[3 + axis]) / (rows->dates[step + 1] - rows->dates[step]);
}

void vbm_sun_velocity(const aelens_vbm_sun *sun, double t, double velocity[3]) {
    const table_rows *rows = &sun->rows;
    size_t before = find_step(rows, t);
    before -= before > 0 && t < middle_of(rows, before);
    const size_t after = before + 2 < rows->count ? before + 1 : before;
    const double share = share_between(t, middle_of(rows, before), middle_of(rows, after));
    for (int axis = 0; axis < 3; axis++) {
        velocity[axis] =
            (1 - share) * rate_in(rows, before, axis) + share * rate_in(rows, after, axis);
    }
}
