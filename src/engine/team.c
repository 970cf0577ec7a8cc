#include "engine/team.h"

#include <omp.h>

/* Waking a team for parts that must all end before it goes on pays only above this, in seconds. */
#define SHORT_PARTS 200e-6

workspace **own_workspace(team *crew) {
    /* Outside our own region, the thread's number is that in the caller's team. */
    return &crew->work[crew->running ? omp_get_thread_num() : 0];
}

void share_parts(team *crew, int count, double seconds, part_function *run, void *context) {
    if (count > 1 && crew->running) {
        for (int part = 0; part < count; part++) {
#pragma omp task default(none) firstprivate(crew, part, run, context)
            run(context, part, own_workspace(crew));
        }
#pragma omp taskwait
    } else if (count > 1 && crew->size > 1 && seconds > crew->patience + SHORT_PARTS) {
#pragma omp parallel for num_threads(crew->size) schedule(dynamic) default(none)                   \
    firstprivate(crew, count, run, context)
        for (int part = 0; part < count; part++) {
            run(context, part, &crew->work[omp_get_thread_num()]);
        }
    } else {
        for (int part = 0; part < count; part++) {
            run(context, part, own_workspace(crew));
        }
    }
}
