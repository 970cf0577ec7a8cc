#ifndef AELENS_VALIDATION_SEEDS_H
#define AELENS_VALIDATION_SEEDS_H

#include <stdbool.h>

#include "native.h"
#include "scene.h"

enum { MAX_SEEDS = 1024 };

/* The angles of the first spokes, rising from -pi to pi. */
typedef struct {
    int count;
    double angle[MAX_SEEDS];
} seed_list;

bool find_seeds(const position *source, const scene *view, seed_list *seeds);

#endif
