#include "engine/discs.h"

#include <stdatomic.h>

#include "contours/centre.h"
#include "engine/workspace.h"

typedef struct {
    const job *call;
    team *crew;
    disc *discs;
    int count, part_size;
    atomic_bool failed;
} disc_batch;

static void integrate_part(void *context, size_t part) {
    disc_batch *batch = context;
    workspace *work = own_workspace(batch->call, batch->crew);
    offer_to_cancel(batch->crew); /* at a very tight tolerance, a part can take seconds */
    if (!work || is_cancelled(batch->crew)) {
        atomic_store(&batch->failed, true);
        return;
    }
    int first = (int)part * batch->part_size;
    int count = batch->count - first < batch->part_size ? batch->count - first : batch->part_size;
    integrate_discs(&work->integration, &batch->discs[first], count);
}

const disc *integrate_points(const job *call, const point_block *points, const int *listed,
                             int count, team *crew) {
    workspace *work = own_workspace(call, crew);
    if (!work) {
        return NULL;
    }
    const disc_settings *settings = &call->settings;
    int part_size = settings->darkened ? DARKENED_PART : UNIFORM_PART;
    disc_batch batch = {call, crew, work->discs, count, part_size, false};
    double seconds = 0;
    for (int i = 0; i < count; i++) {
        take_centre(points, listed[i], &batch.discs[i].centre);
        batch.discs[i].centre.expandable = settings->shortcut;
        batch.discs[i].results = &work->results[(size_t)i * (size_t)settings->band_count];
        seconds += points->reach[listed[i]] < CLEAR_REACH ? 0 : disc_seconds(call);
    }
    int part_count = (count + part_size - 1) / part_size;
    share_parts(crew, (size_t)part_count, seconds, integrate_part, &batch);
    return atomic_load(&batch.failed) ? NULL : batch.discs;
}
