/* The sources of one block of a job, in the caller's terms. */
#ifndef AELENS_ENGINE_SOURCES_H
#define AELENS_ENGINE_SOURCES_H

#include "engine/job.h"

typedef struct {
    size_t first;
    int count;
    block_row s, q, x, y, rho;
    aelens_status status[BLOCK_SIZE]; /* negative where an input is invalid */
} source_block;

aelens_status check_lens(double s, double q);
aelens_status check_source(double x, double y, double rho);

void load_sources(const job *call, size_t first, source_block *sources);

#endif
