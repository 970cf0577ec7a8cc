#include "engine/team.h"

#include <omp.h>

#include "engine/region.h"

/* Waking a team for parts that must all end before it goes on pays only above this, in seconds. */
#define SHORT_PARTS 200e-6

workspace **own_workspace(team *crew) {
    /* Outside our own region, the thread's number is that in the caller's team. */
    return &crew->work[crew->running ? omp_get_thread_num() : 0];
}

typedef struct {
    team *crew;
    int count;
    part_function *run;
    void *context;
} part_list;

static void take_parts(void *context, int thread) {
    const part_list *parts = context;
#pragma omp for schedule(dynamic) nowait
    for (int part = 0; part < parts->count; part++) {
        parts->run(parts->context, part, &parts->crew->work[thread]);
    }
}

void share_parts(team *crew, int count, double seconds, part_function *run, void *context) {
    if (count > 1 && crew->running) {
        for (int part = 0; part < count; part++) {
#pragma omp task default(none) firstprivate(crew, part, run, context)
            run(context, part, own_workspace(crew));
        }
#pragma omp taskwait
    } else if (count > 1 && crew->size > 1 && seconds > crew->patience + SHORT_PARTS) {
        run_region(crew->size, take_parts, &(part_list){crew, count, run, context});
    } else {
        for (int part = 0; part < count; part++) {
            run(context, part, own_workspace(crew));
        }
    }
}
