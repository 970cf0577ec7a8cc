#include "spans/stretch.h"

#include <stdlib.h>

#include "spans/order.h"

/* A survey costs as much as some 30 centres, so a short run gets one only if it is so dense that it
 * would gain on a caustic. A single lens's centres are several times cheaper. */
enum { SHORTEST_SPARSE_RUN = 200, SHORTEST_SINGLE_RUN = 600 };

/* Sorting costs about four interpolated epochs each, so it pays for runs shorter than this. Runs
 * with guides may be different observatories, and are kept apart unless they are very short. */
enum { SORTED_BELOW = 512, GUIDED_SORTED_BELOW = 48, SHORTEST_SORTED = 256 };

/* A model's clock is the time. For bare positions it is the coordinate that changes more. */
static void choose_columns(run *path, bool along_y) {
    const job *call = path->call;
    const trajectory *motion = call->path;
    size_t first = path->first;
    path->guide_count = 0;
    path->straight = motion && motion->straight;
    path->smooth_time = motion ? motion->smooth_time : INFINITY;
    path->wobble = motion ? motion->wobble : 0;
    path->wobble_time = motion ? motion->wobble_time : INFINITY;
    path->rho = call->rho.values ? call->rho.values[first] : call->rho.constant;
    if (!motion) {
        path->clock = (along_y ? call->y : call->x).values + first;
        const double *other = (along_y ? call->x : call->y).values + first;
        path->guides[path->guide_count++] = (guide){other, 1, ROW_BY_X};
        if (call->s.values) {
            path->guides[path->guide_count++] = (guide){call->s.values + first, 1, ROW_BY_S};
        }
        return;
    }
    path->clock = motion->t + first;
    if (motion->north) {
        double parallax = hypot(motion->model.piEN, motion->model.piEE);
        path->guides[path->guide_count++] = (guide){motion->north + first, parallax, ROW_BY_X};
        path->guides[path->guide_count++] = (guide){motion->east + first, parallax, ROW_BY_X};
    }
}

static bool moves_more_in_y(const job *call, size_t from, size_t to) {
    return !call->path && fabs(call->y.values[to] - call->y.values[from]) >
                              fabs(call->x.values[to] - call->x.values[from]);
}

static uint32_t count_equal(column input, size_t first, uint32_t count) {
    for (uint32_t i = 0; input.values && i < count; i++) {
        if (input.values[first + i] != input.values[first]) {
            return i;
        }
    }
    return count;
}

static uint32_t count_alike(const job *call, size_t first, uint32_t count) {
    return count_equal(call->rho, first, count_equal(call->q, first, count));
}

/* Shortens a run to the epochs that are in order, and have one mass ratio and one radius. */
static void trim_run(run *path) {
    const double *clock = path->clock;
    path->direction = clock[SHORTEST_RUN - 1] < clock[0] ? -1 : 1;
    /* Looking ahead in growing steps keeps the many short runs of a long stretch cheap. */
    uint32_t count = 0;
    for (uint32_t limit = SHORTEST_RUN;; limit *= 8) {
        limit = limit < path->count ? limit : path->count;
        uint32_t from = count > 0 ? count - 1 : 0;
        count = from + (uint32_t)path->call->kernels->count_in_order(clock + from, limit - from,
                                                                     path->direction);
        count =
            path->order ? count : from + count_alike(path->call, path->first + from, count - from);
        if (count < limit || count == path->count) {
            break;
        }
    }
    path->count = count > 0 && isfinite(clock[count - 1] - clock[0]) ? count : 0;
}

static bool is_worth_following(const run *path) {
    const job *call = path->call;
    double q = call->q.values ? call->q.values[path->first] : call->q.constant;
    bool single = call->mass_count == 0 && !has_companion(q);
    if (path->count < SHORTEST_RUN || call->mass_count > 2 || call->has_sheet ||
        path->count >= (single ? SHORTEST_SINGLE_RUN : SHORTEST_SPARSE_RUN)) {
        return path->count >= SHORTEST_RUN;
    }
    uint32_t room[2];
    selection ends = select_list(path, (const uint32_t[]){0, path->count - 1}, 2, room);
    source_block sources;
    load_sources(path->call, &ends, &sources);
    place first;
    place last;
    find_place(path->call, &sources, 0, &first);
    find_place(path->call, &sources, 1, &last);
    return 3 * distance_between(&first, &last) < path->count * path->rho;
}

/* The epochs of a stretch from `start` on. */
static run part_of(const run *whole, uint32_t start, uint32_t count) {
    run path = *whole;
    path.count = count;
    if (whole->order) {
        path.order += start;
        path.clock += start;
        for (int g = 0; g < path.guide_count; g++) {
            path.guides[g].values += start;
        }
    } else if (count >= SHORTEST_RUN) {
        path.first += start;
        choose_columns(&path,
                       moves_more_in_y(path.call, path.first, path.first + SHORTEST_RUN - 1));
    } else {
        path.first += start;
    }
    return path;
}

static void list_runs(stretch *entries) {
    entries->count = entries->breaks = 0;
    for (uint32_t start = 0; start < entries->whole.count; entries->breaks++) {
        uint32_t count = entries->whole.count - start;
        bool followed = false;
        if (count >= SHORTEST_RUN && entries->count + 2 < MAX_RUNS) {
            run path = part_of(&entries->whole, start, count);
            trim_run(&path);
            followed = is_worth_following(&path);
            /* Where the order is broken at once, it is likely to stay so for a while. */
            uint32_t skipped = count < 2 * SHORTEST_RUN ? count : 2 * SHORTEST_RUN;
            count = path.count >= SHORTEST_RUN ? path.count : skipped;
        }
        if (followed || entries->count == 0 || entries->runs[entries->count - 1].followed) {
            entries->runs[entries->count].start = start;
            entries->runs[entries->count].count = 0;
            entries->runs[entries->count++].followed = followed;
        }
        entries->runs[entries->count - 1].count += count;
        start += count;
    }
}

/* Whether shuffled positions lie along a path rather than over an area, judging by a few. */
static bool lie_on_a_path(const run *whole, bool *along_y) {
    enum { FEW = 16 };
    const job *call = whole->call;
    double at[2][FEW];
    double extent[2];
    for (int axis = 0; axis < 2; axis++) {
        const double *values = (axis ? call->y : call->x).values + whole->first;
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t i = 0; i < FEW; i++) {
            at[axis][i] = values[i * (whole->count / FEW - 1)];
            low = lesser(at[axis][i], low);
            high = greater(at[axis][i], high);
        }
        extent[axis] = high - low;
    }
    *along_y = extent[1] > extent[0];
    uint64_t scratch[2 * FEW];
    uint32_t order[FEW];
    if (!sort_indices(at[*along_y], FEW, scratch, order)) {
        return false;
    }
    double sideways = 0;
    for (int i = 0; i + 1 < FEW; i++) {
        sideways += fabs(at[!*along_y][order[i + 1]] - at[!*along_y][order[i]]);
    }
    return sideways <= 2 * extent[!*along_y] &&
           count_alike(call, whole->first, whole->count) == whole->count;
}

static const double *reorder(const double *values, const run *whole, double *room) {
    for (uint32_t i = 0; i < whole->count; i++) {
        room[i] = values[whole->order[i]];
    }
    return room;
}

/* Puts a stretch in the order of its clock if that pays. Returns the memory that this took. */
static void *sort_stretch(stretch *entries) {
    run *whole = &entries->whole;
    const trajectory *motion = whole->call->path;
    uint32_t sorted_below = motion && !motion->north ? SORTED_BELOW : GUIDED_SORTED_BELOW;
    bool along_y = false;
    if (whole->count < SHORTEST_SORTED || entries->breaks < 2 ||
        whole->count / entries->breaks >= sorted_below ||
        !(motion || lie_on_a_path(whole, &along_y))) {
        return NULL;
    }
    choose_columns(whole, along_y);
    size_t count = whole->count;
    size_t columns = 2 + (whole->guide_count == MAX_GUIDES); /* the sort itself needs two */
    char *memory = malloc(count * (columns * sizeof(double) + sizeof(uint32_t)));
    uint32_t *order = memory ? (uint32_t *)(memory + count * columns * sizeof(double)) : NULL;
    if (memory && sort_indices(whole->clock, whole->count, (uint64_t *)memory, order)) {
        double *room = (double *)memory;
        whole->order = order;
        whole->clock = reorder(whole->clock, whole, room);
        for (int g = 0; g < whole->guide_count; g++) {
            whole->guides[g].values = reorder(whole->guides[g].values, whole, room += count);
        }
        list_runs(entries);
    }
    return memory;
}

void find_runs(stretch *entries) {
    list_runs(entries);
    entries->memory = sort_stretch(entries);
}

run nth_run(const stretch *entries, size_t index) {
    run path = part_of(&entries->whole, entries->runs[index].start, entries->runs[index].count);
    if (entries->runs[index].followed) {
        path.direction = path.clock[path.count - 1] < path.clock[0] ? -1 : 1;
    }
    return path;
}
