#ifndef AELENS_VALIDATION_SEEDS_H
#define AELENS_VALIDATION_SEEDS_H

#include <stdbool.h>

#include "scene.h"

enum { MAX_SEEDS = 8192 };

/* The angles of the first spokes, rising from -pi to pi. */
typedef struct {
    int count;
    double angle[MAX_SEEDS];
} seed_list;

/* False if there are too many. */
bool find_seeds(const scene *view, seed_list *seeds);

#endif
