#include "engine/gather.h"

#include "engine/limits.h"

void store_at_limit(const block_results *results, int index) {
    const source_block *sources = results->sources;
    lens_frame frame = frame_of(sources->s[index], sources->q[index]);
    source_position centre = to_frame(&frame, sources->x[index], sources->y[index]);
    band_result bands[AELENS_MAX_BANDS];
    expand_at_limit(&results->call->settings, &frame, centre, sources->rho[index], bands);
    store_bands(results, index, bands);
    /* A lone mass's rate, far from it. */
    double distance = sqrt(lesser(norm(centre.y), norm(centre.eta)));
    store_rate(results, index, bands->error < INFINITY ? sqrt(2) / distance : INFINITY);
}

/* The common block, with one binary lens and nothing to leave out, in a loop that vectorises.
 * Returns false for any other. */
static bool gather_alike(const source_block *restrict sources, point_set *restrict set) {
    const lens_frame frame = frame_of(sources->s[0], sources->q[0]);
    double differences = 0;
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
    if (worst != AELENS_OK || differences != 0 || is_single(&frame) ||
        !(farthest + sources->s[0] < REMOTE_DISTANCE)) {
        return false;
    }
    for (int i = 0; i < sources->count; i++) {
        set_point(&set->points, i, &frame, to_frame(&frame, sources->x[i], sources->y[i]),
                  sources->rho[i]);
    }
    set->points.count = sources->count;
    set->points.single = false;
    return true;
}

bool gather_points(const block_results *results, bool single, point_set *set) {
    const source_block *sources = results->sources;
    if (!single && gather_alike(sources, set)) {
        return false;
    }
    bool others = false;
    int count = 0;
    lens_frame frame = {0};
    double s = NAN;
    double q = NAN;
    for (int i = 0; i < sources->count; i++) {
        if (sources->status[i] < 0) {
            continue;
        }
        if (sources->s[i] != s || sources->q[i] != q) {
            s = sources->s[i];
            q = sources->q[i];
            frame = frame_of(s, q);
        }
        source_position centre = to_frame(&frame, sources->x[i], sources->y[i]);
        if (is_single(&frame) != single) {
            others = true;
        } else if (is_at_limit(centre, sources->rho[i])) {
            store_at_limit(results, i);
        } else {
            set_point(&set->points, count, &frame, centre, sources->rho[i]);
            set->source_of[count++] = i;
        }
    }
    set->points.count = count;
    set->points.single = single;
    return others;
}
