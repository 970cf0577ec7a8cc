/* Near a caustic the light curve is smooth only between the times at which the limb touches it. A
 * graze counts as a touch, so that the end of a piece lies on the bump that it may raise. */
#include "spans/survey.h"

/* In radii. Six knots are then close enough to see any step. */
#define LONGEST_PIECE 3.0

/* A touch further than this many of a piece's lengths no longer shapes it. */
#define TOUCH_RANGE 1.0

/* In radii: the longest passage, how far an epoch may stray from it, and how far the lens's change
 * of shape may move a caustic. Its bend is at most a share of its length. */
#define LONGEST_PASSAGE 2.5
#define PASSAGE_SLACK 0.002
#define LONGEST_DRIFT 0.5
#define GREATEST_BEND 0.1

enum { MAX_TOUCHES = 256 };

typedef struct {
    const run *path;
    const sample *const *samples;
    int count;
    double speed; /* the highest on any chord, in radii per unit of the clock */
    int touch_count;
    double touches[MAX_TOUCHES]; /* the clock at each, in the run's order */
} near_stretch;

static void add_touch(near_stretch *near, double time) {
    int at = near->touch_count++;
    for (; at > 0 && near->path->direction * (near->touches[at - 1] - time) > 0; at--) {
        near->touches[at] = near->touches[at - 1];
    }
    near->touches[at] = time;
}

/* The epoch through which the way between two others bends, and its share of the time. The share
 * is 0 if there is none near enough to the middle. */
static double find_bend(const run *path, uint32_t from, uint32_t to, uint32_t *through) {
    const double *clock = path->clock;
    *through = to - from > 1 && !path->straight ? epoch_half_way(path, from, to) : from;
    double share = (clock[*through] - clock[from]) / (clock[to] - clock[from]);
    return share > 0.1 && share < 0.9 ? share : 0;
}

bool is_one_passage(const run *path, const sample *from, const sample *to) {
    double length = distance_between(&from->at, &to->at);
    if (path->straight || !(length <= LONGEST_PASSAGE * path->rho)) {
        return length <= LONGEST_PASSAGE * path->rho;
    }
    uint32_t through = 0;
    double bend_at = find_bend(path, from->epoch, to->epoch, &through);
    source_block sources;
    selection chosen = select_range(path, through, 1);
    load_sources(path->call, &chosen, &sources);
    place step = from->at;
    place bend;
    find_place(path->call, &sources, 0, &bend);
    for (int axis = 0; axis < step.axes; axis++) {
        step.along[axis] = to->at.along[axis] - from->at.along[axis];
        double aside = bend.along[axis] - from->at.along[axis] - bend_at * step.along[axis];
        bend.along[axis] = bend_at > 0 ? aside / (bend_at * (bend_at - 1)) : 0;
    }
    if (!(reshaping_between(&from->at, &to->at) <= LONGEST_DRIFT * path->rho &&
          distance_between(&bend, &(place){0}) <= GREATEST_BEND * length)) {
        return false;
    }
    place expected = from->at;
    double per_time = 1 / (path->clock[to->epoch] - path->clock[from->epoch]);
    for (uint32_t first = from->epoch + 1; first < to->epoch; first += BLOCK_SIZE) {
        int count = to->epoch - first < BLOCK_SIZE ? (int)(to->epoch - first) : BLOCK_SIZE;
        chosen = select_range(path, first, count);
        load_sources(path->call, &chosen, &sources);
        for (int i = 0; i < count; i++) {
            double share = (path->clock[first + (uint32_t)i] - path->clock[from->epoch]) * per_time;
            for (int axis = 0; axis < step.axes; axis++) {
                expected.along[axis] = from->at.along[axis] +
                                       share * (step.along[axis] + (share - 1) * bend.along[axis]);
            }
            place actual;
            find_place(path->call, &sources, i, &actual);
            if (!(distance_between(&actual, &expected) <= PASSAGE_SLACK * path->rho)) {
                return false;
            }
        }
    }
    return true;
}

static bool search_passage(near_stretch *near, const sample *from, const sample *to) {
    const run *path = near->path;
    double start = path->clock[from->epoch];
    double time = path->clock[to->epoch] - start;
    near->speed =
        greater(distance_between(&from->at, &to->at) / (path->rho * fabs(time)), near->speed);
    uint32_t epochs[3] = {from->epoch, to->epoch};
    double bend_at = find_bend(path, from->epoch, to->epoch, &epochs[2]);
    uint32_t room[3];
    selection three = select_list(path, epochs, 3, room);
    double shares[MAX_TOUCHES];
    int count = find_touches_between(path->call, &three, bend_at, shares,
                                     MAX_TOUCHES - near->touch_count, path->crew);
    for (int i = 0; i < count; i++) {
        add_touch(near, start + shares[i] * time);
    }
    return count >= 0;
}

static bool find_touches(near_stretch *near) {
    int stride = near->path->straight ? near->count - 1 : 1;
    for (int i = 0; i + stride < near->count; i += stride) {
        if (!search_passage(near, near->samples[i], near->samples[i + stride])) {
            return false;
        }
    }
    return true;
}

static void add_piece(const near_stretch *near, piece range, run_plan *plan) {
    const double *clock = near->path->clock;
    double reach = TOUCH_RANGE * fabs(clock[range.last] - clock[range.first]);
    range.before = fabs(clock[range.first] - range.before) <= reach ? range.before : NAN;
    range.after = fabs(range.after - clock[range.last]) <= reach ? range.after : NAN;
    range.kind = range.last - range.first + 1 >= FEWEST_DEAR ? NEAR : DIRECT;
    plan_piece(plan, range, near->samples[0], near->samples[near->count - 1]);
}

/* Cuts the epochs between two touches into pieces of equal time. */
static void add_even_pieces(const near_stretch *near, piece whole, run_plan *plan) {
    const double *clock = near->path->clock;
    piece range = whole;
    while (range.first < whole.end) {
        double time = clock[whole.last] - clock[range.first];
        double pieces = ceil(fabs(time) * near->speed / LONGEST_PIECE);
        range.last = whole.last;
        range.end = whole.end;
        if (pieces > 1) {
            range.end = epoch_reaching(near->path, range.first, whole.last,
                                       clock[range.first] + time / pieces);
            range.last = range.end - 1;
        }
        add_piece(near, range, plan);
        range.first = range.end;
    }
}

static void add_direct(const near_stretch *near, uint32_t first, uint32_t end, run_plan *plan) {
    if (first < end) {
        plan_piece(plan, (piece){first, end - 1, end, DIRECT, true, NAN, NAN}, near->samples[0],
                   near->samples[near->count - 1]);
    }
}

/* On a curved path a touch is known only to within the passage's slack. An end knot that lay just
 * beyond it could miss its mark on the light curve, so the epochs that close are computed. */
static void add_pieces(const near_stretch *near, piece whole, run_plan *plan) {
    const double *clock = near->path->clock;
    double doubt = near->path->straight ? 0 : PASSAGE_SLACK / near->speed;
    piece sure = whole;
    while (sure.first < whole.last && fabs(clock[sure.first] - whole.before) < doubt) {
        sure.first++;
    }
    while (sure.last > sure.first && fabs(clock[sure.last] - whole.after) < doubt) {
        sure.end = sure.last--;
    }
    add_direct(near, whole.first, sure.first, plan);
    add_even_pieces(near, sure, plan);
    add_direct(near, sure.end, whole.end, plan);
}

/* Each step in a table of brightness is a limb of its own, whose touches are not searched for. */
static bool has_inner_limbs(const disc_settings *settings) {
    bool found = false;
    for (int b = 0; b < settings->band_count; b++) {
        found |= settings->bands[b].law.law == AELENS_LAW_TABLE;
    }
    return found;
}

void plan_near_pieces(const run *path, const sample *const *samples, int count, uint32_t end,
                      run_plan *plan) {
    near_stretch near = {.path = path, .samples = samples, .count = count};
    uint32_t last = samples[count - 1]->epoch;
    piece range = {samples[0]->epoch, last, end, DIRECT, true, NAN, NAN};
    if (last - range.first < FEWEST_DEAR || has_inner_limbs(&path->call->settings) ||
        !find_touches(&near)) {
        plan_piece(plan, range, samples[0], samples[count - 1]);
        return;
    }
    for (int i = 0; i <= near.touch_count && range.first < end; i++) {
        range.after = i < near.touch_count ? near.touches[i] : NAN;
        if (path->direction * (range.after - path->clock[range.first]) <= 0) {
            range.before = range.after;
            continue;
        }
        range.last = last;
        range.end = end;
        if (path->direction * (range.after - path->clock[last]) <= 0) {
            range.end = epoch_reaching(path, range.first, last, range.after);
            range.last = range.end - 1;
        }
        add_pieces(&near, range, plan);
        range.first = range.end;
        range.before = range.after;
    }
}
