#include "spans/knots.h"

/* A known epoch is taken if its product is within this factor of the largest. */
#define FAVOUR 3.0

static double variable_of(const piece *range, double clock) {
    if (isnan(range->before) && isnan(range->after)) {
        return clock;
    }
    return (isnan(range->before) ? 0 : sqrt(fabs(clock - range->before))) -
           (isnan(range->after) ? 0 : sqrt(fabs(range->after - clock)));
}

/* The inverse of variable_of. */
static double clock_of(const run *path, const piece *range, double u) {
    if (isnan(range->before)) {
        return isnan(range->after) ? u : range->after - path->direction * u * u;
    }
    if (isnan(range->after)) {
        return range->before + path->direction * u * u;
    }
    double length = fabs(range->after - range->before);
    return range->before +
           path->direction * 0.5 * (length + u * sqrt(greater(2 * length - u * u, 0)));
}

const double *variable_at(const run *path, const piece *range, uint32_t first, size_t count,
                          double *room) {
    const double *clock = path->clock + first;
    if (isnan(range->before) && isnan(range->after)) {
        return clock;
    }
    const piece own = *range;
    for (size_t i = 0; i < count; i++) {
        room[i] = variable_of(&own, clock[i]);
    }
    return room;
}

static void add_candidate(const run *path, const piece *range, uint32_t epoch, double favour,
                          knot_set *knots) {
    int at = knots->candidate_count++;
    knots->candidates.epoch[at] = epoch;
    knots->candidates.u[at] = variable_of(range, path->clock[epoch]);
    knots->candidates.product[at] = 1;
    knots->candidates.favour[at] = favour;
}

static void add_if_new(const run *path, const piece *range, uint32_t epoch, knot_set *knots) {
    if (epoch > knots->candidates.epoch[knots->candidate_count - 1]) {
        add_candidate(path, range, epoch, 1, knots);
    }
}

/* Where a grid point falls into a gap, both edges of the gap are candidates. */
static void add_grid(const run *path, const piece *range, int cells, knot_set *knots) {
    const double *clock = path->clock;
    double low = variable_of(range, clock[range->first]);
    double high = variable_of(range, clock[range->last]);
    double turn = cos(PI / cells);
    double cosine = 1;
    double earlier = turn;
    double last_time = clock[range->first];
    uint32_t from = range->first;
    for (int point = 1; point < cells; point++) {
        double next = 2 * turn * cosine - earlier;
        earlier = cosine;
        cosine = next;
        double time = clock_of(path, range, low + 0.5 * (1 - cosine) * (high - low));
        uint32_t after = epoch_reaching(path, from, range->last, time);
        from = after - 1;
        if (fabs(clock[after] - clock[from]) > 0.5 * fabs(time - last_time)) {
            add_if_new(path, range, from, knots);
        }
        add_if_new(path, range, after, knots);
        last_time = time;
    }
    add_if_new(path, range, range->last, knots);
}

void start_knots(const run *path, const piece *range, int most, knot_set *knots) {
    knots->count = knots->candidate_count = 0;
    knots->most = most;
    add_candidate(path, range, range->first, 1, knots);
    int grid = 3 * most / 2;
    if (range->last - range->first < (uint32_t)(2 * grid)) {
        for (uint32_t epoch = range->first + 1; epoch <= range->last; epoch++) {
            add_candidate(path, range, epoch, 1, knots);
        }
        return;
    }
    add_grid(path, range, grid - 1, knots);
    /* The candidates that are left over must speak for the epochs between them. */
    int spoken_for = 3 * knots->candidate_count / 4;
    knots->most = most < spoken_for ? most : spoken_for;
}

void favour_epoch(const run *path, const piece *range, uint32_t epoch, knot_set *knots) {
    add_candidate(path, range, epoch, FAVOUR, knots);
}

static int choose_candidate(const piece *range, const knot_set *knots, double *peak) {
    const double *product = knots->candidates.product;
    double best_score = 0;
    double largest = 0;
    int best = 0;
    for (int i = 0; i < knots->candidate_count; i++) {
        double score = product[i] * knots->candidates.favour[i];
        best = score > best_score ? i : best;
        best_score = greater(score, best_score);
        largest = greater(product[i], largest);
    }
    *peak = largest;
    for (int i = 0; knots->count < 2; i++) {
        if (knots->candidates.epoch[i] == (knots->count == 0 ? range->first : range->last)) {
            return i;
        }
    }
    return best;
}

bool add_knot(const piece *range, knot_set *knots) {
    if (knots->count >= knots->most) {
        return false;
    }
    double peak = 0;
    int best = choose_candidate(range, knots, &peak);
    /* Products that leave this range could take the coefficients out of a double's. */
    if (!(peak > 1e-200 && peak < 1e200)) {
        knots->most = knots->count;
        return false;
    }
    int k = knots->count++;
    double u = knots->u[k] = knots->candidates.u[best];
    knots->epoch[k] = knots->candidates.epoch[best];
    knots->peak[k] = peak;
    for (int j = 0; j < k; j++) {
        knots->inverse[j][k] = 1 / (u - knots->u[j]);
    }
    for (int i = 0; i < knots->candidate_count; i++) {
        knots->candidates.product[i] *= fabs(knots->candidates.u[i] - u);
    }
    return true;
}

void divide_differences(const knot_set *knots, double *values) {
    for (int j = 0; j + 1 < knots->count; j++) {
        double settled = values[j];
        for (int k = j + 1; k < knots->count; k++) {
            values[k] = (values[k] - settled) * knots->inverse[j][k];
        }
    }
}
