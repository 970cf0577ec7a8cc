#include "spans/run.h"

#include "engine/block.h"

selection select_list(const run *path, const uint32_t *epochs, int count, uint32_t *room) {
    bool consecutive = true;
    for (int i = 0; i < count; i++) {
        room[i] = path->order ? path->order[epochs[i]] : epochs[i];
        consecutive &= room[i] == room[0] + (uint32_t)i;
    }
    return consecutive && count > 0 ? (selection){path->first + room[0], count, NULL}
                                    : (selection){path->first, count, room};
}

static void sample_block(const run *path, sample *const *samples, int count, bool allow_contours) {
    const job *call = path->call;
    uint32_t offsets[BLOCK_SIZE];
    for (int i = 0; i < count; i++) {
        offsets[i] = (uint32_t)(entry_at(path, samples[i]->epoch) - path->first);
    }
    source_block sources;
    surroundings near[BLOCK_SIZE];
    block_row rows[call->rows.count];
    load_sources(call, &(selection){path->first, count, offsets}, &sources);
    solve_block(&(block_results){call, &sources, rows, near}, allow_contours, path->crew);
    for (int i = 0; i < count; i++) {
        samples[i]->rate = near[i].rate;
        samples[i]->overlap = near[i].overlap;
        find_place(call, &sources, i, &samples[i]->at);
        for (int row = 0; row < call->rows.count; row++) {
            samples[i]->rows[row] = rows[row][i];
        }
    }
}

void take_samples(const run *path, sample *const *samples, int count, bool allow_contours) {
    for (int first = 0; first < count; first += BLOCK_SIZE) {
        int left = count - first;
        sample_block(path, samples + first, left < BLOCK_SIZE ? left : BLOCK_SIZE, allow_contours);
    }
}

uint32_t epoch_reaching(const run *path, uint32_t low, uint32_t high, double time) {
    const double *clock = path->clock;
    double share = (time - clock[low]) / (clock[high] - clock[low]);
    /* An even cadence is found at once. Steps then double, and halve when they have passed it. */
    uint32_t at = low + (uint32_t)(lesser(greater(share, 0), 1) * (high - low));
    for (uint32_t step = 1; high - low > 1; step = step < high - low ? 2 * step : step) {
        at = at > low && at < high ? at : low + (high - low) / 2;
        if (path->direction * (clock[at] - time) >= 0) {
            high = at;
            at -= step;
        } else {
            low = at;
            at += step;
        }
    }
    return high;
}

uint32_t epoch_half_way(const run *path, uint32_t low, uint32_t high) {
    const double *clock = path->clock;
    double middle = 0.5 * clock[low] + 0.5 * clock[high];
    uint32_t after = epoch_reaching(path, low, high, middle);
    bool earlier = fabs(clock[after - 1] - middle) < fabs(clock[after] - middle);
    return after == high || (earlier && after - 1 > low) ? after - 1 : after;
}
