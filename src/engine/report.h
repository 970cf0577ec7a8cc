/* Writes results into the caller's arrays. */
#ifndef AELENS_ENGINE_REPORT_H
#define AELENS_ENGINE_REPORT_H

#include "engine/sources.h"
#include "engine/team.h"

/* Writes all that follows from the rows: statuses, the centroid's error and the chain rule too.
 * `rho` holds each source's radius. */
void report_rows(const job *call, const selection *chosen, block_row *rows, const double *rho,
                 team *crew);

/* Does nothing unless the caller has asked for them. */
void report_centroid_errors(const job *call, const selection *entries, const double *value,
                            const double *error, const double *rho);

/* Writes x, y and s, and then overwrites the entries whose status is negative. */
void report_sources(const job *call, const selection *chosen, const source_block *sources,
                    team *crew);

/* Gives an entry a negative status, and NaN in every array. */
void report_failure(const job *call, size_t entry, aelens_status status);

#endif
