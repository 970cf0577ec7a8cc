/* Takes one block of a job through every stage. */
#ifndef AELENS_ENGINE_BLOCK_H
#define AELENS_ENGINE_BLOCK_H

#include "engine/job.h"
#include "engine/team.h"

/* Computes the entries from `first` on, and returns their status. */
aelens_status compute_block(const job *call, size_t first, team *crew);

#endif
