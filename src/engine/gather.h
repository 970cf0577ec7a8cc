/* Sorts a block's sources by their kind of lens, into the kernels' frame. */
#ifndef AELENS_ENGINE_GATHER_H
#define AELENS_ENGINE_GATHER_H

#include "engine/results.h"

/* The sources of a block that have the same kind of lens. */
typedef struct {
    point_block points;
    int source_of[BLOCK_SIZE];     /* index in the block */
    lens_frame lenses[BLOCK_SIZE]; /* room for those that the points refer to */
} point_set;

/* One kernel call takes lenses of one kind, which is their number of masses. */
typedef unsigned kind_set;

static inline kind_set kind_bit(int masses) {
    return 1U << masses;
}

/* Gathers the sources whose lens has this many masses, and stores those that are too remote or too
 * large to need a kernel. Returns the other kinds that it met. */
kind_set gather_points(const block_results *results, int masses, point_set *set);

/* Stores a source from the limits in limits.h. */
void store_at_limit(const block_results *results, int index, const lens_frame *frame);

#endif
