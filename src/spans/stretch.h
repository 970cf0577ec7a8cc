/* Finds the runs among consecutive entries of a job. */
#ifndef AELENS_SPANS_STRETCH_H
#define AELENS_SPANS_STRETCH_H

#include "spans/run.h"

enum { SHORTEST_RUN = 16, MAX_RUNS = 1024 };

/* Entries in the caller's order or in that of their clock, cut into runs. */
typedef struct {
    run whole;
    size_t count;
    void *memory;    /* of the sorted order, or null; released with free */
    uint32_t breaks; /* how often the order is broken */
    struct {
        uint32_t start, count;
        bool followed;
    } runs[MAX_RUNS];
} stretch;

/* Of `whole`, the job, the team, the digits, the first entry and the count must be set. */
void find_runs(stretch *entries);

run nth_run(const stretch *entries, size_t index);

#endif
