#include "engine/team.h"

#include <omp.h>
#include <stdint.h>
#include <stdlib.h>

#include "engine/region.h"

/* Work that is not worth waking other threads for, in seconds. On busy cores a team waits a whole
 * time slice for its last member, so a caller who did not ask for threads gets them later. */
#define SHORT_JOB 60e-6
#define SHORT_JOB_BY_DEFAULT 1e-3

/* Seconds between offers to cancel: too short for a person to notice. */
#define LONGEST_SILENCE 0.02

/* The runtime ends the process if it cannot start a thread, so absurd requests are cut down. */
static int team_size(int asked, size_t most_threads) {
    if (asked == 1 || most_threads < 2) {
        return 1;
    }
    int size = asked > 0 ? asked : omp_get_max_threads();
    if (size > 8) {
        int most = omp_get_num_procs() < MAX_THREADS / 4 ? 4 * omp_get_num_procs() : MAX_THREADS;
        size = size < most ? size : most;
    }
    return (size_t)size < most_threads ? size : (int)most_threads;
}

void team_start(team *crew, const aelens_options *options, size_t total, size_t most_threads) {
    crew->size = team_size(options->threads, most_threads);
    crew->running = crew->was_shared = false;
    crew->patience = options->threads > 0 ? SHORT_JOB : SHORT_JOB_BY_DEFAULT;
    crew->options = options;
    crew->total = total;
    crew->last_asked = options->progress ? omp_get_wtime() : 0;
    atomic_init(&crew->done, 0);
    atomic_init(&crew->cancelled, false);
    for (int i = 0; i < crew->size; i++) {
        crew->members[i] = (member){NULL, AELENS_OK, SIZE_MAX};
    }
}

static void keep_worse(member *own, size_t entry, aelens_status status) {
    if (status < 0 ? entry < own->failed_entry : own->status >= 0 && status > own->status) {
        own->status = status;
        own->failed_entry = status < 0 ? entry : SIZE_MAX;
    }
}

aelens_status team_finish(team *crew) {
    if (crew->was_shared) { /* the other threads may have done all of the last work */
        note_progress(crew, 0);
    }
    for (int i = 0; i < crew->size; i++) {
        free(crew->members[i].work);
        keep_worse(crew->members, crew->members[i].failed_entry, crew->members[i].status);
    }
    return is_cancelled(crew) ? AELENS_CANCELLED : crew->members->status;
}

member *own_member(team *crew) {
    /* Outside our own region, the thread's number is that in the caller's team. */
    return &crew->members[crew->running ? omp_get_thread_num() : 0];
}

void note_status(team *crew, size_t entry, aelens_status status) {
    keep_worse(own_member(crew), entry, status);
}

void note_progress(team *crew, size_t entries) {
    const aelens_options *options = crew->options;
    if (!options->progress || is_cancelled(crew)) {
        return;
    }
    size_t done = entries + atomic_fetch_add_explicit(&crew->done, entries, memory_order_relaxed);
    if (own_member(crew) != crew->members) {
        return;
    }
    if (options->progress(options->progress_context, done, crew->total)) {
        atomic_store_explicit(&crew->cancelled, true, memory_order_relaxed);
    }
    crew->last_asked = omp_get_wtime();
}

void offer_to_cancel(team *crew) {
    if (crew->options->progress && own_member(crew) == crew->members &&
        omp_get_wtime() - crew->last_asked > LONGEST_SILENCE) {
        note_progress(crew, 0);
    }
}

typedef struct {
    size_t count;
    atomic_size_t next;
    part_function *run;
    void *context;
} part_queue;

static void take_parts(void *context, int thread) {
    (void)thread;
    part_queue *queue = context;
    size_t part = 0;
    while ((part = atomic_fetch_add_explicit(&queue->next, 1, memory_order_relaxed)) <
           queue->count) {
        queue->run(queue->context, part);
    }
}

/* A thread that has run out of work waits at the end of the region, and takes these tasks there.
 * They get a parent of their own: otherwise the wait could run an outer level's invitation, in the
 * midst of this thread's work and in its workspace. */
static void invite_idle_threads(const team *crew, part_queue *queue) {
#pragma omp task if (0) default(none) firstprivate(crew, queue)
    {
        for (size_t guest = 1; guest < (size_t)crew->size && guest < queue->count; guest++) {
#pragma omp task default(none) firstprivate(queue)
            take_parts(queue, 0);
        }
        take_parts(queue, 0);
#pragma omp taskwait
    }
}

/* Works alone for as long as what is left looks short. Returns the number of parts done. */
static size_t start_alone(const team *crew, const part_queue *queue, double seconds) {
    double start = omp_get_wtime();
    size_t done = 0;
    while (done < queue->count && (seconds < crew->patience || done + 1 == queue->count)) {
        queue->run(queue->context, done++);
        seconds = (omp_get_wtime() - start) * (double)(queue->count - done) / (double)done;
    }
    return done;
}

void share_parts(team *crew, size_t count, double seconds, part_function *run, void *context) {
    if (count < 2 || crew->size == 1) {
        for (size_t part = 0; part < count; part++) {
            run(context, part);
        }
        return;
    }
    part_queue queue = {count, 0, run, context};
    if (crew->running) {
        invite_idle_threads(crew, &queue);
        return;
    }
    size_t done = start_alone(crew, &queue, seconds);
    if (done < count) {
        atomic_store(&queue.next, done);
        crew->running = crew->was_shared = true;
        run_region(crew->size, take_parts, &queue);
        crew->running = false;
    }
}
