#include "spans/group.h"

#include <stdlib.h>

#include "spans/direct.h"
#include "spans/fill.h"

enum { MAX_ACTIVE = 16, MAX_WAITING = 4 * MAX_GROUP_PIECES };

/* A path that is still rough over so few epochs is left alone: each try costs some ten of them. */
enum { FEWEST_ROUGH = 256 };

/* glibc gives idle memory back to the system once there is twice the largest block yet freed, and
 * the next call faults it in again: that made a point source's curve four times as slow. A block of
 * this many bytes outweighs a call's other ones, and its untouched pages cost nothing. */
enum { LEAST_BLOCK = 1 << 21 };

typedef struct {
    piece range;
    double steepness;
    const sample *ends[2];
} waiting_span;

typedef struct {
    const run *path;
    int active_count, waiting_count;
    span *active[MAX_ACTIVE]; /* those in use, and then the others */
    waiting_span waiting[MAX_WAITING];
    direct_queue direct;
} group;

/* The samples are results like any other, so giving up wastes nothing. */
static void give_up(group *work, span *part) {
    const sample *known[MAX_SAMPLES];
    int count = 0;
    for (int i = 0; i < part->sample_count && part->range.dear; i++) {
        const sample *taken = sample_at(work->path, part->samples, i);
        if (is_whole(taken) && taken->epoch < part->range.end) {
            insert_by_epoch(known, count++, taken);
        }
    }
    uint32_t next = part->range.first;
    for (int i = 0; i < count; i++) {
        queue_direct(&work->direct, next, known[i]->epoch);
        next = known[i]->epoch + 1;
    }
    queue_direct(&work->direct, next, part->range.end);
    if (count > 0) {
        fill_samples(work->path, known, count);
    }
}

/* A known epoch near the middle, which both halves can then use. */
static uint32_t choose_cut(const run *path, const span *part) {
    const double *clock = path->clock;
    const piece *range = &part->range;
    double middle = 0.5 * clock[range->first] + 0.5 * clock[range->last];
    double nearest = 0.2 * fabs(clock[range->last] - clock[range->first]);
    uint32_t cut = epoch_half_way(path, range->first, range->last);
    for (int i = 0; i < part->sample_count; i++) {
        uint32_t epoch = sample_at(path, part->samples, i)->epoch;
        /* Where the ends' clocks are neighbouring doubles, the middle rounds to one of them. */
        bool inside = epoch > range->first && epoch < range->last;
        if (inside && fabs(clock[epoch] - middle) < nearest) {
            nearest = fabs(clock[epoch] - middle);
            cut = epoch;
        }
    }
    return cut;
}

static void become_part(const run *path, const span *whole, int sample_count, const piece *range,
                        span *part) {
    reset_span(part, range, whole->steepness);
    for (int i = 0; i < sample_count; i++) {
        hand_sample(path, sample_at(path, whole->samples, i), part);
    }
}

/* Leaves the first half in `part`, with no knots. Returns false if it gave the span up instead. */
static bool split_span(group *work, span *part, uint32_t fewest) {
    const run *path = work->path;
    piece first = part->range;
    if (first.last - first.first < fewest || path->clock[first.first] == path->clock[first.last] ||
        work->waiting_count == MAX_WAITING || is_cancelled(path->crew)) {
        give_up(work, part);
        return false;
    }
    piece second = first;
    first.last = first.end = second.first = choose_cut(path, part);
    first.after = second.before = NAN;
    if (work->active_count < MAX_ACTIVE) {
        become_part(path, part, part->sample_count, &second, work->active[work->active_count++]);
    } else {
        work->waiting[work->waiting_count++] = (waiting_span){second, part->steepness, {0}};
    }
    become_part(path, part, part->sample_count, &first, part);
    return true;
}

static uint32_t fewest_for(const piece *range) {
    return range->dear ? FEWEST_DEAR : FEWEST_CHEAP;
}

/* Gives a span its first knots, halving it until it has them. False if it was given up. */
static bool open_span(group *work, span *part) {
    const piece *range = &part->range;
    while (range->last - range->first + 1 >= fewest_for(range) && !is_cancelled(work->path->crew)) {
        if (begin_span(work->path, part)) {
            return true;
        }
        bool rough = part->misfit != 0;
        if (!split_span(work, part, rough && !range->dear ? FEWEST_ROUGH : 2 * fewest_for(range))) {
            return false;
        }
    }
    give_up(work, part);
    return false;
}

/* Fills a span, grows it or splits it. False if it is done with. */
static bool advance_span(group *work, span *part) {
    const run *path = work->path;
    coefficient_row coefficients[path->call->rows.count];
    verdict result = review_span(path, part, coefficients);
    bool may_grow = result.grade == ADEQUATE || result.grade == COARSE;
    if (may_grow && !is_cancelled(path->crew) && grow_span(path, part)) {
        return true;
    }
    if (result.grade == SOUND || result.grade == ADEQUATE) {
        fill_span(path, part, coefficients, &result);
        return false;
    }
    if (result.grade == HOPELESS) {
        give_up(work, part);
        return false;
    }
    return split_span(work, part, 2 * fewest_for(&part->range));
}

static void retire(group *work, int index) {
    span *done = work->active[index];
    work->active_count--;
    for (int i = index; i < work->active_count; i++) {
        work->active[i] = work->active[i + 1];
    }
    work->active[work->active_count] = done;
}

static void admit_waiting(group *work) {
    while (work->waiting_count > 0 && work->active_count < MAX_ACTIVE * 3 / 4) {
        const waiting_span *next = &work->waiting[--work->waiting_count];
        span *part = work->active[work->active_count++];
        reset_span(part, &next->range, next->steepness);
        for (int end = 0; end < 2 && next->ends[end]; end++) {
            hand_sample(work->path, next->ends[end], part);
        }
    }
}

static void run_round(group *work) {
    sample *missing[MAX_ACTIVE * MAX_KNOTS];
    int missing_count = 0;
    admit_waiting(work);
    for (int i = 0; i < work->active_count;) {
        span *part = work->active[i];
        if (part->knots.count > 0 || open_span(work, part)) {
            missing_count += list_missing_samples(work->path, part, missing + missing_count);
            i++;
        } else {
            retire(work, i);
        }
    }
    take_samples(work->path, missing, missing_count, true);
    offer_to_cancel(work->path->crew);
    for (int i = 0; i < work->active_count;) {
        span *part = work->active[i];
        if (part->knots.count == 0 || advance_span(work, part)) {
            i++;
        } else {
            retire(work, i);
        }
    }
}

/* False if memory ran out. */
static bool interpolate_waiting(group *work) {
    size_t stride = sizeof(span) + MAX_SAMPLES * sample_size(work->path);
    char *memory = malloc(MAX_ACTIVE * stride > LEAST_BLOCK ? MAX_ACTIVE * stride : LEAST_BLOCK);
    for (size_t i = 0; memory && i < MAX_ACTIVE; i++) {
        work->active[i] = (span *)(memory + i * stride);
        work->active[i]->samples = (sample *)(work->active[i] + 1);
    }
    while (memory && work->active_count + work->waiting_count > 0) {
        run_round(work);
    }
    free(memory);
    return work->waiting_count == 0;
}

void compute_group(const run *path, const planned_piece *pieces, size_t count) {
    group work; /* an initialiser would clear the lists */
    work.path = work.direct.path = path;
    work.active_count = work.waiting_count = work.direct.count = 0;
    for (size_t i = count; i-- > 0;) {
        if (pieces[i].range.kind != DIRECT) {
            work.waiting[work.waiting_count++] =
                (waiting_span){pieces[i].range, 0, {pieces[i].ends[0], pieces[i].ends[1]}};
        }
    }
    bool interpolated = work.waiting_count == 0 || interpolate_waiting(&work);
    for (size_t i = 0; i < count; i++) {
        if (pieces[i].range.kind == DIRECT || !interpolated) {
            queue_direct(&work.direct, pieces[i].range.first, pieces[i].range.end);
        }
    }
    flush_direct(&work.direct);
}
