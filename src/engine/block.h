/* Takes one block of a job through every stage. */
#ifndef AELENS_ENGINE_BLOCK_H
#define AELENS_ENGINE_BLOCK_H

#include "engine/job.h"

/* One thread's scratch memory. */
typedef struct workspace workspace;

/* Computes the entries from `first` on, and returns their status. *work starts as null, is
 * allocated when a source first needs contours, and is released with free. */
aelens_status compute_block(const job *call, size_t first, workspace **work);

#endif
