/* Sorts a block's sources by their kind of lens, into the kernels' frame. */
#ifndef AELENS_ENGINE_GATHER_H
#define AELENS_ENGINE_GATHER_H

#include "engine/results.h"

/* The sources of a block that have the same kind of lens. */
typedef struct {
    point_block points;
    int source_of[BLOCK_SIZE]; /* index in the block */
} point_set;

/* Gathers the sources with one kind of lens, and stores those that are too remote or too large to
 * need a kernel. Returns whether there are any of the other kind. */
bool gather_points(const block_results *results, bool single, point_set *set);

/* Stores a source from the limits in limits.h. */
void store_at_limit(const block_results *results, int index);

#endif
