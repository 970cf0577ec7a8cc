#include "engine/gather.h"

#include "engine/limits.h"

void store_at_limit(const block_results *results, int index, const lens_frame *frame) {
    const source_block *sources = results->sources;
    source_position centre = to_frame(frame, sources->x[index], sources->y[index]);
    band_result bands[AELENS_MAX_BANDS];
    expand_at_limit(&results->call->settings, frame, centre, frame->zoom * sources->rho[index],
                    bands);
    store_bands(results, index, frame, bands);
    /* A lone mass's rate, far from it. */
    double rate = frame->zoom * frame->stretch * sqrt(2 / nearest_mass(frame, centre));
    store_rate(results, index, bands->error < INFINITY ? rate : INFINITY);
}

/* The common block, with one lens and nothing to leave out, in loops that vectorise. Returns false
 * for any other. */
static bool gather_alike(const job *call, const source_block *restrict sources, int masses,
                         point_set *restrict set) {
    double differences = call->masses_move;
    double farthest = 0;
    int worst = AELENS_OK;
#pragma omp simd reduction(+ : differences) reduction(max : farthest)
    for (int i = 0; i < sources->count; i++) {
        differences += fabs(sources->s[i] - sources->s[0]) + fabs(sources->q[i] - sources->q[0]);
        double extent = fabs(sources->x[i]) + fabs(sources->y[i]) + sources->rho[i];
        farthest = extent > farthest ? extent : farthest;
    }
    for (int i = 0; i < sources->count; i++) {
        worst |= sources->status[i];
        set->source_of[i] = i;
    }
    if (worst != AELENS_OK || differences > 0) { /* NaN is the s of a lens that has none */
        return false;
    }
    const lens_frame *frame = lens_of_source(call, sources, 0, set->lenses);
    farthest +=
        fabs(creal(frame->source_origin)) + fabs(cimag(frame->source_origin)) - heavier_at(frame);
    if (frame->count != masses || !(frame->zoom * farthest < REMOTE_DISTANCE)) {
        return false;
    }
    for (int i = 0; i < sources->count; i++) {
        set_point(&set->points, i, frame, to_frame(frame, sources->x[i], sources->y[i]),
                  frame->zoom * sources->rho[i]);
    }
    set->points.count = sources->count;
    return true;
}

kind_set gather_points(const block_results *results, int masses, point_set *set) {
    const job *call = results->call;
    const source_block *sources = results->sources;
    if (gather_alike(call, sources, masses, set)) {
        return 0;
    }
    kind_set others = 0;
    int count = 0;
    const lens_frame *frame = NULL;
    int last = 0;
    for (int i = 0; i < sources->count; i++) {
        if (sources->status[i] < 0) {
            continue;
        }
        if (!frame || call->masses_move || sources->s[i] != sources->s[last] ||
            sources->q[i] != sources->q[last]) {
            frame = lens_of_source(call, sources, i, &set->lenses[i]);
            last = i;
        }
        source_position centre = to_frame(frame, sources->x[i], sources->y[i]);
        double rho = frame->zoom * sources->rho[i];
        if (frame->count != masses) {
            others |= kind_bit(frame->count);
        } else if (is_at_limit(frame, centre, rho)) {
            store_at_limit(results, i, frame);
        } else {
            set_point(&set->points, count, frame, centre, rho);
            set->source_of[count++] = i;
        }
    }
    set->points.count = count;
    return others;
}
