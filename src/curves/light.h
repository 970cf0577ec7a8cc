/* The arrays that hold one source's light while a curve is composed. The first source's are the
 * caller's own where it has them, and the blend of two then takes their place. */
#ifndef AELENS_CURVES_LIGHT_H
#define AELENS_CURVES_LIGHT_H

#include "api/prepare.h"
#include "curves/curve.h"

typedef struct {
    aelens_output output; /* with both or neither of the centroid's jacobians */
    target_list targets;  /* if it has those, the last are by the curve's `by` */
} source_light;

typedef struct {
    source_light sources[2];
    double *spare;               /* for the magnifications of a run that is after a moment */
    aelens_status *spare_status; /* and its d_status, if that is wanted */
    void *memory;
} light_arrays;

/* `judged` says that statuses are to be worked out from the errors. False without the memory;
 * otherwise release arrays->memory with free. */
bool lay_out_light(const curve *light, bool judged, light_arrays *arrays);

/* The derivatives of the magnification by parameter k of `by`. */
static inline double *value_slopes(const curve *light, const source_light *source, int k) {
    return source->targets.to[source->targets.count - light->by_count + k].array;
}

/* A block of one band's entries. */
typedef struct {
    size_t first, count; /* epochs */
    size_t at;           /* the first one's place in an array of all the bands */
} entry_block;

/* The blocks of every band come in turn, starting from one of zeros. False after the last. */
static inline bool next_block(const curve *light, entry_block *block) {
    block->at += block->count;
    if (block->at == curve_length(light)) {
        return false;
    }
    block->first = block->at % light->call.count;
    const size_t left = light->call.count - block->first;
    block->count = left < TRAJECTORY_BLOCK ? left : TRAJECTORY_BLOCK;
    return true;
}

/* What a trajectory gives at each epoch. */
typedef enum { PATH_X, PATH_Y, PATH_S, PATH_TURN } path_quantity;

/* Writes a row of its derivatives for each parameter of `by`. */
void differentiate_path(const curve *light, const trajectory *path, const entry_block *block,
                        path_quantity which, block_values *slopes);

/* The centroid's jacobians hold the derivatives of its moments. Turns them into its own. */
void finish_centroid_slopes(const curve *light, const trajectory *path, const source_light *source);

/* Makes the first source's light that of both. */
void blend_sources(const curve *light, const source_light *first, const source_light *second);

/* Writes the caller's positions on the sky. */
void place_on_sky(const curve *light, const source_light *source);

#endif
