#include "engine/workspace.h"

#include <stdint.h>
#include <stdlib.h>

static size_t aligned_size(size_t size) {
    return (size + VECTOR_ALIGNMENT - 1) / VECTOR_ALIGNMENT * VECTOR_ALIGNMENT;
}

/* Megabytes long, of which a call touches little. */
static workspace *create_workspace(const job *call) {
    int masses = call->mass_count > 2 ? call->mass_count : 2;
    int roots = roots_for(masses, call->has_sheet);
    size_t own = aligned_size(sizeof(workspace));
    size_t rows = aligned_size((size_t)roots * sizeof(root_rows));
    size_t tracks = aligned_size(tracks_size(roots));
    size_t nodes = caustic_storage_size(call->mass_count ? ANY_FAMILY : PAIR_FAMILY, masses);
    char *memory = malloc(own + rows + tracks + nodes + VECTOR_ALIGNMENT);
    if (!memory) {
        return NULL;
    }
    workspace *work = (workspace *)memory;
    char *tail = memory + own + -(uintptr_t)memory % VECTOR_ALIGNMENT;
    ring_workspace *contours = &work->integration.contours;
    work->roots = (root_rows *)tail;
    work->integration.settings = stage_settings(call);
    work->integration.task_count = 0;
    contours->kernels = call->kernels->integrate_panels;
    contours->tracks = tail + rows;
    contours->wanted = call->settings.wanted;
    contours->caustics.kernels = call->kernels->solve_critical_points;
    contours->caustics.storage = tail + rows + tracks;
    contours->caustics.current = call->caustics;
    return work;
}

workspace *own_workspace(const job *call, team *crew) {
    member *own = own_member(crew);
    if (!own->work) {
        own->work = create_workspace(call);
    }
    return own->work;
}

const caustic *own_caustics(const job *call, const lens_frame *frame, team *crew) {
    workspace *work = own_workspace(call, crew);
    return work ? caustic_for(&work->integration.contours.caustics, frame) : NULL;
}
