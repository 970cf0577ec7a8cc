#include "spans/span.h"

/* The path's misfit may use this share of the tolerance. */
#define MISFIT_SHARE 0.06

/* The misfit is measured over this many epochs at a time, so that a rough path is soon given up. */
enum { MISFIT_TILE = 256 };

void reset_span(span *part, const piece *range, double steepness) {
    part->range = *range;
    part->steepness = steepness;
    part->misfit = 0;
    part->sample_count = 0;
    part->knots.count = 0;
}

/* Towards a fold the gradient is A times the rate, and along a cusp's axis three times that. A disc
 * averages both over its radius. The rest is for the epochs between the samples. */
static double gradient_bound(const run *path, bool near, const sample *known) {
    double value = known->rows[ROW_VALUE];
    if (near) {
        return 6 * value * greater(lesser(known->rate, 1 / path->rho), CLEAR_REACH / path->rho);
    }
    return 6 * (value - least_magnification(path->call) + known->rows[ROW_ERROR]) * known->rate;
}

/* However flat the curve is, the path must also keep well within the clear ground. */
double steepness_at(const run *path, bool near, const sample *known) {
    double tolerance = span_tolerance(&path->call->settings, known->rows[ROW_VALUE]);
    double least = near ? 0 : 5 * known->rate / CLEAR_REACH;
    return greater(gradient_bound(path, near, known) / tolerance, least);
}

void note_steepness(const run *path, const sample *known, span *part) {
    part->steepness = greater(steepness_at(path, part->range.kind == NEAR, known), part->steepness);
}

/* A knot and an epoch may lie on opposite sides of the orbit. */
static double wobble_misfit(const run *path, double time) {
    return time > path->wobble_time ? 2 * path->wobble : 0;
}

bool may_last(const run *path, double time, double steepness) {
    double misfit = wobble_misfit(path, time);
    /* The centroid follows the source, however flat the curve is. */
    if (has_row(&path->call->rows, ROW_CENTROID_X)) {
        steepness += image_pace(path->call) / span_tolerance(&path->call->settings, 1);
    }
    return time <= path->smooth_time && (misfit == 0 || misfit * steepness <= MISFIT_SHARE);
}

void hand_sample(const run *path, const sample *known, span *part) {
    if (known->epoch >= part->range.first && known->epoch <= part->range.last && is_whole(known) &&
        part->sample_count < MAX_HANDED) {
        memmove(sample_at(path, part->samples, part->sample_count++), known, sample_size(path));
    }
}

static double guide_misfit(const run *path, const span *part, const guide *input, double limit) {
    const knot_set *knots = &part->knots;
    double coefficients[MAX_KNOTS];
    for (int k = 0; k < knots->count; k++) {
        coefficients[k] = input->values[knots->epoch[k]];
    }
    divide_differences(knots, coefficients);
    const newton_form form = form_of(knots, coefficients);
    double misfit = 0;
    for (uint32_t at = part->range.first; at <= part->range.last && misfit <= limit;
         at += MISFIT_TILE) {
        double room[MISFIT_TILE];
        size_t left = part->range.last + 1 - at;
        size_t count = left < MISFIT_TILE ? left : MISFIT_TILE;
        const double *u = variable_at(path, &part->range, at, count, room);
        misfit = greater(path->call->kernels->measure_misfit(&form, u, count, input->values + at),
                         misfit);
    }
    return misfit;
}

static bool path_is_smooth(const run *path, span *part) {
    double time = fabs(path->clock[part->range.last] - path->clock[part->range.first]);
    if (!may_last(path, time, part->steepness)) {
        return false;
    }
    part->misfit = wobble_misfit(path, time);
    double allowed = MISFIT_SHARE / part->steepness;
    double levers[ROW_KINDS] = {[ROW_BY_X] = 1};
    for (int g = 0; g < path->guide_count && part->misfit <= allowed; g++) {
        const guide *input = &path->guides[g];
        if (input->lever != ROW_BY_X) {
            find_levers(path->call, entry_at(path, part->range.first), levers);
        }
        double weight = input->scale * levers[input->lever];
        part->misfit += weight * guide_misfit(path, part, input, allowed / weight);
    }
    return part->misfit <= allowed && part->misfit < INFINITY;
}

static bool add_knots(span *part, int wanted) {
    int before = part->knots.count;
    while (part->knots.count < wanted && add_knot(&part->range, &part->knots)) {
        part->at_knot[part->knots.count - 1] = NULL;
    }
    return part->knots.count > before;
}

/* The counts below gave the least work on the benchmark curves. */
enum { FEWEST_KNOTS = 6, CLEAR_GROWTH = 6 };
#define KNOTS_PER_DIGIT 1.5

bool begin_span(const run *path, span *part) {
    const piece *range = &part->range;
    double extra = KNOTS_PER_DIGIT * greater(path->digits - 2.2, 0);
    int first = (int)lesser(FEWEST_KNOTS + extra, MAX_KNOTS - CLEAR_GROWTH);
    start_knots(path, range, range->dear ? MAX_KNOTS : first + CLEAR_GROWTH, &part->knots);
    for (int i = 0; i < part->sample_count; i++) {
        const sample *known = sample_at(path, part->samples, i);
        favour_epoch(path, range, known->epoch, &part->knots);
        note_steepness(path, known, part);
    }
    add_knots(part, range->dear && first > FEWEST_KNOTS ? first - 1 : first);
    return part->knots.count >= FEWEST_KNOTS && path_is_smooth(path, part);
}

bool grow_span(const run *path, span *part) {
    const piece *range = &part->range;
    int wanted = part->knots.count + (range->dear && path->call->settings.darkened ? 1 : 2);
    uint32_t epochs = range->last - range->first + 1;
    return (range->dear ? wanted + 1 : 3 * wanted / 2) < (int)epochs && add_knots(part, wanted);
}

int list_missing_samples(const run *path, span *part, sample **missing) {
    int count = 0;
    for (int k = 0; k < part->knots.count; k++) {
        for (int i = 0; !part->at_knot[k] && i < part->sample_count; i++) {
            sample *known = sample_at(path, part->samples, i);
            part->at_knot[k] = known->epoch == part->knots.epoch[k] ? known : NULL;
        }
        if (!part->at_knot[k]) {
            part->at_knot[k] = sample_at(path, part->samples, part->sample_count++);
            part->at_knot[k]->epoch = part->knots.epoch[k];
            missing[count++] = part->at_knot[k];
        }
    }
    return count;
}
