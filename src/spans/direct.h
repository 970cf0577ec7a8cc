/* Computes epochs of a run each by itself. Of the run, it needs only the job, the team and the
 * entries. */
#ifndef AELENS_SPANS_DIRECT_H
#define AELENS_SPANS_DIRECT_H

#include "spans/run.h"

/* The epochs from `first` to before `end`, in blocks that threads share. */
void compute_range(const run *path, uint32_t first, uint32_t end);

/* Gathers short ranges into whole blocks. */
typedef struct {
    const run *path;
    int count;
    uint32_t epochs[BLOCK_SIZE];
} direct_queue;

void queue_direct(direct_queue *queue, uint32_t first, uint32_t end);

/* Computes what is still queued. */
void flush_direct(direct_queue *queue);

#endif
