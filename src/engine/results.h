/* Turns what the stages give for one source into a column of the block's rows. */
#ifndef AELENS_ENGINE_RESULTS_H
#define AELENS_ENGINE_RESULTS_H

#include "engine/sources.h"

/* How a source lies among the caustics. */
typedef struct {
    double rate; /* see point_block */
    int overlap; /* see ring */
} surroundings;

typedef struct {
    const job *call;
    source_block *sources;
    block_row *rows;    /* as call->rows lays them out */
    surroundings *near; /* null, or receives each source's */
} block_results;

/* One result for each band. */
void store_bands(const block_results *results, int index, const lens_frame *frame,
                 const band_result *bands);

/* NaN in every row. */
void store_nothing(const block_results *results, int index);

/* A source that is solved for two lenses keeps the higher rate. */
static inline void store_rate(const block_results *results, int index, double rate) {
    if (results->near) {
        results->near[index].rate = greater(results->near[index].rate, lesser(rate, INFINITY));
    }
}

#endif
