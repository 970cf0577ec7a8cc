/* Halves the run until the rates at the ends of each interval say what it is. The lengths here only
 * guess what will pay: review.c certifies. They gave the least work on the benchmark curves. */
#include "spans/survey.h"

#include <stdlib.h>

#include "spans/span.h"

/* Above this reach, clear spans would be shorter than the spans between touches. */
#define NEAR_REACH 0.18

/* The longest clear span: times the rate, at three digits, and over the clearance. */
#define CLEAR_LENGTH 2.0
#define CLEARANCES 6.5

/* A path that needs more samples has too much structure to gain from them. */
enum { MAX_SURVEY = 1024, OPEN = -1, LAST = -1 };

/* Each sample starts an interval, which ends at sample `next`. */
typedef struct {
    const run *path;
    sample *samples;
    int count, capacity;
    int next[MAX_SURVEY];
    int kind[MAX_SURVEY];
} survey;

static sample *nth(const survey *s, int index) {
    return sample_at(s->path, s->samples, index);
}

static int classify(const run *path, const sample *from, const sample *to) {
    uint32_t steps = to->epoch - from->epoch;
    double time = fabs(path->clock[to->epoch] - path->clock[from->epoch]);
    double length = distance_between(&from->at, &to->at);
    double highest = greater(from->rate, to->rate);
    double lowest = lesser(from->rate, to->rate);
    bool near = highest * path->rho > NEAR_REACH;
    bool dear = !is_whole(from) || !is_whole(to);
    if (time == 0 || !(lowest < INFINITY)) {
        return DIRECT;
    }
    double longest = CLEAR_LENGTH * lesser(3 / path->digits, 1) / highest;
    longest = lesser(longest, CLEARANCES * (CLEAR_REACH / highest - path->rho));
    double steepness = dear || time <= path->wobble_time
                           ? INFINITY
                           : greater(steepness_at(path, near, from), steepness_at(path, near, to));
    bool smooth = may_last(path, time, steepness);
    if (smooth && near && is_one_passage(path, from, to)) {
        return NEAR;
    }
    if (smooth && !near && length <= longest) {
        return steps >= (dear ? FEWEST_DEAR : FEWEST_CHEAP) ? CLEAR : DIRECT;
    }
    /* A source that moves by more than a third of its radius gains nothing on a caustic. */
    bool dense = 3 * length < steps * path->rho;
    if (steps < (dense && dear ? 4 : 2 * FEWEST_CHEAP)) {
        return DIRECT;
    }
    bool sparse_at_both_ends = lowest * length * FEWEST_CHEAP > 1.5 * CLEAR_LENGTH * steps;
    return !dense && sparse_at_both_ends && steps < 256 ? DIRECT : OPEN;
}

static void insert_sample(survey *s, int before, uint32_t epoch) {
    int added = s->count++;
    nth(s, added)->epoch = epoch;
    s->kind[added] = OPEN;
    s->next[added] = s->next[before];
    s->next[before] = added;
}

/* A wide gap in the middle gets a sample on either side. */
static void halve_interval(survey *s, int index) {
    const double *clock = s->path->clock;
    uint32_t low = nth(s, index)->epoch;
    uint32_t high = nth(s, s->next[index])->epoch;
    uint32_t middle = epoch_half_way(s->path, low, high);
    double wide = 0.2 * fabs(clock[high] - clock[low]);
    if (middle + 1 < high && fabs(clock[middle + 1] - clock[middle]) > wide) {
        insert_sample(s, index, middle + 1);
    }
    insert_sample(s, index, middle);
    if (middle - 1 > low && fabs(clock[middle] - clock[middle - 1]) > wide) {
        insert_sample(s, index, middle - 1);
    }
}

static void sample_from(survey *s, int first) {
    sample *added[MAX_SURVEY];
    for (int i = first; i < s->count; i++) {
        added[i - first] = nth(s, i);
    }
    take_samples(s->path, added, s->count - first, false);
}

static void refine(survey *s) {
    for (int sampled = 0; sampled < s->count;) {
        sample_from(s, sampled);
        sampled = s->count;
        for (int i = 0; i < sampled; i++) {
            if (s->kind[i] == OPEN && s->next[i] != LAST) {
                s->kind[i] = classify(s->path, nth(s, i), nth(s, s->next[i]));
                if (s->kind[i] == OPEN && s->count + 3 <= s->capacity) {
                    halve_interval(s, i);
                } else if (s->kind[i] == OPEN) {
                    s->kind[i] = DIRECT;
                }
            }
        }
    }
}

void plan_piece(run_plan *plan, piece range, const sample *first, const sample *last) {
    if (plan->count == plan->capacity) {
        size_t capacity = 2 * plan->capacity + 64;
        planned_piece *pieces = realloc(plan->pieces, capacity * sizeof *pieces);
        if (!pieces) {
            plan->out_of_memory = true;
            return;
        }
        plan->pieces = pieces;
        plan->capacity = capacity;
    }
    plan->pieces[plan->count++] = (planned_piece){range, {first, last}};
}

static void list_pieces(const survey *s, run_plan *plan) {
    const sample *chain[MAX_SURVEY];
    for (int i = 0; s->next[i] != LAST;) {
        int kind = s->kind[i];
        int count = 0;
        chain[count++] = nth(s, i);
        do {
            i = s->next[i];
            chain[count++] = nth(s, i);
        } while (kind == NEAR && s->kind[i] == NEAR);
        const sample *last = chain[count - 1];
        uint32_t end = last->epoch + (s->next[i] == LAST);
        if (kind == NEAR) {
            plan_near_pieces(s->path, chain, count, end, plan);
        } else {
            bool dear = !is_whole(chain[0]) || !is_whole(last);
            plan_piece(plan, (piece){chain[0]->epoch, last->epoch, end, kind, dear, NAN, NAN},
                       chain[0], last);
        }
    }
}

bool survey_run(const run *path, run_plan *plan) {
    survey s; /* an initialiser would clear the lists */
    s.path = path;
    s.capacity = path->count < MAX_SURVEY ? (int)path->count : MAX_SURVEY;
    s.samples = malloc((size_t)s.capacity * sample_size(path));
    *plan = (run_plan){.samples = s.samples};
    if (!s.samples) {
        return false;
    }
    s.count = 1;
    s.samples->epoch = 0;
    s.kind[0] = OPEN;
    s.next[0] = LAST;
    insert_sample(&s, 0, path->count - 1);
    refine(&s);
    list_pieces(&s, plan);
    return !plan->out_of_memory;
}

void free_plan(run_plan *plan) {
    free(plan->samples);
    free(plan->pieces);
}
