/* Takes some pieces of a run to their end. Their spans advance in rounds, so that their knots fill
 * the vector lanes together. */
#ifndef AELENS_SPANS_GROUP_H
#define AELENS_SPANS_GROUP_H

#include "spans/survey.h"

enum { MAX_GROUP_PIECES = 64 };

void compute_group(const run *path, const planned_piece *pieces, size_t count);

#endif
