/* Spreads a job's blocks over OpenMP threads. A block's results depend on nothing outside it. */
#include <omp.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#include "engine/block.h"
#include "engine/discs.h"
#include "engine/region.h"
#include "engine/report.h"

/* Work that is not worth waking other threads for, in seconds. On busy cores a team waits a whole
 * time slice for its last member, so a caller who did not ask for threads gets them later. */
#define SHORT_JOB 40e-6
#define SHORT_JOB_BY_DEFAULT 2e-3

/* The cheapest block takes about this long. */
#define LEAST_BLOCK_TIME 3e-6

typedef struct {
    const job *call;
    size_t block_count;
    atomic_size_t next_block;
    atomic_size_t done; /* entries */
    atomic_bool cancelled;
} block_queue;

/* The status of some blocks, and the first of them to fail. */
typedef struct {
    aelens_status status;
    size_t failed_block;
} outcome;

static outcome merge(outcome one, outcome other) {
    if (other.failed_block < one.failed_block) {
        return (outcome){worse_status(other.status, one.status), other.failed_block};
    }
    return (outcome){worse_status(one.status, other.status), one.failed_block};
}

static void report_progress(block_queue *queue, size_t done) {
    const aelens_options *options = &queue->call->options;
    if (options->progress && !atomic_load_explicit(&queue->cancelled, memory_order_relaxed) &&
        options->progress(options->progress_context, done, queue->call->count)) {
        atomic_store_explicit(&queue->cancelled, true, memory_order_relaxed);
    }
}

/* Computes the next block. Returns false when none is left. */
static bool take_block(block_queue *queue, bool calling_thread, team *crew, outcome *result) {
    const job *call = queue->call;
    size_t block = atomic_fetch_add_explicit(&queue->next_block, 1, memory_order_relaxed);
    if (block >= queue->block_count) {
        return false;
    }
    size_t first = block * BLOCK_SIZE;
    size_t count = call->count - first < BLOCK_SIZE ? call->count - first : BLOCK_SIZE;
    aelens_status status = AELENS_CANCELLED;
    if (atomic_load_explicit(&queue->cancelled, memory_order_relaxed)) {
        report_failure(call, first, count, status);
    } else {
        status = compute_block(call, first, crew);
    }
    *result = merge(*result, (outcome){status, status < 0 ? block : SIZE_MAX});

    if (call->options.progress && status != AELENS_CANCELLED) {
        size_t done = count + atomic_fetch_add_explicit(&queue->done, count, memory_order_relaxed);
        if (calling_thread) {
            report_progress(queue, done);
        }
    }
    return true;
}

/* The runtime ends the process if it cannot start a thread, so absurd requests are cut down. */
static int team_size(const block_queue *queue) {
    int asked = queue->call->options.threads;
    size_t part_size = queue->call->settings.darkened ? DARKENED_PART : UNIFORM_PART;
    size_t part_count = (queue->call->count + part_size - 1) / part_size;
    if (asked == 1 || part_count < 2) {
        return 1;
    }
    int size = asked > 0 ? asked : omp_get_max_threads();
    if (size > 8) {
        int most = (int)lesser(4 * omp_get_num_procs(), MAX_THREADS);
        size = size < most ? size : most;
    }
    return (size_t)size < part_count ? size : (int)part_count;
}

/* Works alone for as long as the job looks short. Returns whether blocks are left. */
static bool start_alone(block_queue *queue, team *crew, outcome *result) {
    double limit = crew->patience;
    double start = omp_get_wtime();
    for (size_t done = 1; (double)queue->block_count * LEAST_BLOCK_TIME < limit; done++) {
        if (!take_block(queue, true, crew, result)) {
            return false;
        }
        size_t left = queue->block_count - done;
        if (left > 1 && (omp_get_wtime() - start) * (double)left > limit * (double)done) {
            break;
        }
    }
    return true;
}

typedef struct {
    block_queue *queue;
    team *crew;
    outcome *outcomes; /* one for each thread */
} joint_work;

static void take_blocks(void *context, int thread) {
    const joint_work *joint = context;
    outcome own = {AELENS_OK, SIZE_MAX};
    while (take_block(joint->queue, thread == 0, joint->crew, &own)) {
    }
    joint->outcomes[thread] = own;
}

static outcome work_together(block_queue *queue, team *crew, outcome result) {
    outcome outcomes[MAX_THREADS];
    for (int i = 0; i < crew->size; i++) {
        outcomes[i] = result;
    }
    crew->running = true;
    run_region(crew->size, take_blocks, &(joint_work){queue, crew, outcomes});
    for (int i = 0; i < crew->size; i++) {
        result = merge(result, outcomes[i]);
    }
    report_progress(queue, queue->call->count); /* the other threads may have taken every block */
    return result;
}

aelens_status run_job(const job *call) {
    block_queue queue = {call, (call->count + BLOCK_SIZE - 1) / BLOCK_SIZE, 0, 0, false};
    outcome result = {AELENS_OK, SIZE_MAX};
    team crew; /* an initialiser would clear every workspace's slot */
    crew.size = team_size(&queue);
    crew.running = false;
    crew.patience = call->options.threads > 0 ? SHORT_JOB : SHORT_JOB_BY_DEFAULT;
    for (int i = 0; i < crew.size; i++) {
        crew.work[i] = NULL;
    }
    if (crew.size == 1) {
        while (take_block(&queue, true, &crew, &result)) {
        }
    } else if (start_alone(&queue, &crew, &result)) {
        result = work_together(&queue, &crew, result);
    }
    for (int i = 0; i < crew.size; i++) {
        free(crew.work[i]);
    }
    return atomic_load(&queue.cancelled) ? AELENS_CANCELLED : result.status;
}
