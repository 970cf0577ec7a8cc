#include "spans/direct.h"

#include "engine/block.h"
#include "engine/discs.h"

typedef struct {
    const run *path;
    uint32_t first, end;
} block_list;

static void compute_nth_block(void *context, size_t index) {
    const block_list *blocks = context;
    uint32_t first = blocks->first + (uint32_t)index * BLOCK_SIZE;
    uint32_t left = blocks->end - first;
    selection chosen =
        select_range(blocks->path, first, left < BLOCK_SIZE ? (int)left : BLOCK_SIZE);
    compute_block(blocks->path->call, &chosen, blocks->path->crew);
}

void compute_range(const run *path, uint32_t first, uint32_t end) {
    share_parts(path->crew, (end - first + BLOCK_SIZE - 1) / BLOCK_SIZE,
                0.5 * centre_seconds(path->call) * (end - first), compute_nth_block,
                &(block_list){path, first, end});
}

void flush_direct(direct_queue *queue) {
    if (queue->count > 0) {
        uint32_t room[BLOCK_SIZE];
        selection chosen = select_list(queue->path, queue->epochs, queue->count, room);
        compute_block(queue->path->call, &chosen, queue->path->crew);
        queue->count = 0;
    }
}

void queue_direct(direct_queue *queue, uint32_t first, uint32_t end) {
    if (end - first > 4 * BLOCK_SIZE) {
        compute_range(queue->path, first, end);
        return;
    }
    for (uint32_t epoch = first; epoch < end; epoch++) {
        queue->epochs[queue->count++] = epoch;
        if (queue->count == BLOCK_SIZE) {
            flush_direct(queue);
        }
    }
}
