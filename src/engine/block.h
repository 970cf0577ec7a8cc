/* Takes one block of a job through every stage. */
#ifndef AELENS_ENGINE_BLOCK_H
#define AELENS_ENGINE_BLOCK_H

#include "engine/results.h"
#include "engine/team.h"

/* Fills in the rows and the surroundings of loaded sources. A source with a negative status gets
 * NaN, and so does one that needs contours if they are not allowed. */
void solve_block(const block_results *results, bool allow_contours, team *crew);

/* Computes the entries and writes them for the caller, or marks them as cancelled. */
void compute_block(const job *call, const selection *chosen, team *crew);

#endif
