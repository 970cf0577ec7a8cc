/* Cuts a run into pieces, from the centres of a few of its epochs. */
#ifndef AELENS_SPANS_SURVEY_H
#define AELENS_SPANS_SURVEY_H

#include "spans/run.h"

/* The fewest epochs that are worth interpolating, if they need contours and if they do not. */
enum { FEWEST_DEAR = 8, FEWEST_CHEAP = 14 };

typedef struct {
    piece range;
    const sample *ends[2]; /* the survey's samples on either side */
} planned_piece;

typedef struct {
    sample *samples;
    size_t count, capacity;
    planned_piece *pieces; /* in order, and covering the run */
    bool out_of_memory;
} run_plan;

/* False if memory ran out. Either way the plan must be freed. */
bool survey_run(const run *path, run_plan *plan);

void free_plan(run_plan *plan);

/* Appends a piece to the plan. */
void plan_piece(run_plan *plan, piece range, const sample *first, const sample *last);

/* Whether the way between two samples is short and simple enough to find its touches at once. */
bool is_one_passage(const run *path, const sample *from, const sample *to);

/* Appends the pieces between `count` samples that such passages join. They end before `end`. */
void plan_near_pieces(const run *path, const sample *const *samples, int count, uint32_t end,
                      run_plan *plan);

#endif
