/* libgomp keeps a pool of threads for each thread that opens a region. A forked child inherits the
 * pool without the threads, and would wait for them for ever. Releasing the pool before the fork
 * cures that, but wipes the host's threadprivate data, so we release only a pool that we have used.
 * Any other child keeps away from the pool. LLVM's runtime sees to forks itself. */
#define _POSIX_C_SOURCE 200809L

#include "engine/region.h"

#include <omp.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void open_region(int size, region_body *body, void *context) {
#pragma omp parallel num_threads(size) default(none) firstprivate(body, context)
    body(context, omp_get_thread_num());
}

#if defined(__GNUC__) && !defined(__clang__)

/* The library's only state outside a call. Neither changes a result, and the second is written only
 * on loading and in a newly forked child, so no two threads meet on it. */
static _Thread_local bool used_pool;
static bool pool_may_be_dead;

/* A pool cannot be released from inside a region. */
static bool releases_pool(void) {
    return used_pool && omp_get_level() == 0;
}

static void before_fork(void) {
    if (releases_pool()) {
        omp_pause_resource_all(omp_pause_soft);
    }
}

static void in_child(void) {
    if (!releases_pool()) {
        pool_may_be_dead = true;
        used_pool = false;
    }
}

/* A child may load the library after its fork, as a Python worker does. Linux tells such a process
 * by PF_FORKNOEXEC in its flags, the seventh field after its name; see proc(5). */
static bool forked_before_loading(void) {
    enum { FLAGS_FIELD = 7, FORKED_WITHOUT_EXEC = 0x40 };
    FILE *file = fopen("/proc/self/stat", "re");
    if (!file) {
        return false;
    }
    char text[256];
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const char *at = strrchr(text, ')');
    for (int field = 0; at && field < FLAGS_FIELD; field++) {
        at = strchr(at + 1, ' ');
    }
    return at && (strtoul(at, NULL, 10) & FORKED_WITHOUT_EXEC);
}

__attribute__((constructor)) static void prepare_for_forks(void) {
    pool_may_be_dead = pthread_atfork(before_fork, NULL, in_child) != 0 || forked_before_loading();
}

void run_region(int size, region_body *body, void *context) {
    if (pool_may_be_dead) {
        /* A nested region starts threads of its own. An outer one of a single thread needs none,
         * and does not count against the limit on nesting. */
#pragma omp parallel num_threads(1) default(none) firstprivate(size, body, context)
        open_region(size, body, context);
    } else {
        used_pool = used_pool || omp_get_level() == 0;
        open_region(size, body, context);
    }
}

#else

void run_region(int size, region_body *body, void *context) {
    open_region(size, body, context);
}

#endif
