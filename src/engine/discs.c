#include "engine/discs.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "contours/centre.h"

/* Typical seconds for a disc on a caustic, from the benchmark curves. */
#define UNIFORM_TIME 4e-6
#define DARKENED_TIME 60e-6

struct workspace {
    disc discs[BLOCK_SIZE];
    band_result results[BLOCK_SIZE * AELENS_MAX_BANDS];
    disc_workspace integration;
};

typedef struct {
    const job *call;
    disc *discs;
    int count, part_size;
    atomic_bool out_of_memory;
} disc_batch;

static workspace *create_workspace(const job *call) {
    workspace *work = malloc(sizeof *work);
    if (work) {
        ring_workspace *contours = &work->integration.contours;
        work->integration.settings = &call->settings;
        work->integration.task_count = 0;
        contours->integrate = call->kernels->integrate_panels;
        contours->wanted = call->settings.wanted;
        contours->caustics.solve = call->kernels->solve_critical_points;
        contours->caustics.current = call->caustics;
    }
    return work;
}

/* Allocates a thread's workspace when it is first needed. Null if memory ran out. */
static workspace *workspace_in(workspace **slot, const job *call) {
    if (!*slot) {
        *slot = create_workspace(call);
    }
    return *slot;
}

static void prepare_disc(const point_block *points, int k, disc *source) {
    take_centre(points, k, &source->centre);
    source->noise = points->noise[k];
    for (int channel = 0; channel < channels_for(points->wanted); channel++) {
        source->point[channel] = points->point[channel][k];
        source->quadrupole[channel] = points->quadrupole[channel][k];
    }
}

static void integrate_part(void *context, int part, workspace **slot) {
    disc_batch *batch = context;
    workspace *work = workspace_in(slot, batch->call);
    if (!work) {
        atomic_store(&batch->out_of_memory, true);
        return;
    }
    int first = part * batch->part_size;
    int count = batch->count - first < batch->part_size ? batch->count - first : batch->part_size;
    integrate_discs(&work->integration, &batch->discs[first], count);
}

const disc *integrate_points(const job *call, const point_block *points, const int *listed,
                             int count, team *crew) {
    workspace *work = workspace_in(own_workspace(crew), call);
    if (!work) {
        return NULL;
    }
    bool darkened = call->settings.darkened;
    disc_batch batch = {call, work->discs, count, darkened ? DARKENED_PART : UNIFORM_PART, false};
    double seconds = 0;
    for (int i = 0; i < count; i++) {
        prepare_disc(points, listed[i], &batch.discs[i]);
        batch.discs[i].results = &work->results[(size_t)i * (size_t)call->settings.band_count];
        if (!(points->reach[listed[i]] < CLEAR_REACH)) {
            seconds += darkened ? DARKENED_TIME : UNIFORM_TIME;
        }
    }
    share_parts(crew, (count + batch.part_size - 1) / batch.part_size, seconds, integrate_part,
                &batch);
    return atomic_load(&batch.out_of_memory) ? NULL : batch.discs;
}
