/* An effect is one step on the way from a model's parameters to positions.
 *
 * To add one, append its fields to aelens_model, write its file in effects/, and enter it in the
 * table of effects.c. The Python package and the command line find its parameters there. */
#ifndef AELENS_TRAJECTORY_EFFECT_H
#define AELENS_TRAJECTORY_EFFECT_H

#include <math.h>

#include "aelens/parameters.h"
#include "trajectory/trajectory.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* See aelens/parameters.h. */
typedef struct {
    const char *name;
    size_t offset; /* in aelens_model; for any other parameter, that of its slot */
    int traits;
    const char *unit, *summary;
} parameter;

#define FIELD_PARAMETER(field, traits, unit, summary)                                              \
    { #field, offsetof(aelens_model, field), AELENS_TRAIT_FIELD | (traits), unit, summary }
#define OTHER_PARAMETER(name, slot, traits, unit, summary)                                         \
    { name, (size_t)(slot) * sizeof(double), traits, unit, summary }

static inline int slot_of(const parameter *named) {
    return (int)(named->offset / sizeof(double));
}

/* The inputs of one call, from its first epoch on. A block is never empty. */
typedef struct {
    size_t count;
    const double *t, *north, *east;
} epoch_block;

static inline epoch_block select_epochs(const trajectory *path, size_t first, size_t count) {
    return (epoch_block){count, path->t + first, path->north ? path->north + first : NULL,
                         path->east ? path->east + first : NULL};
}

enum { NOTE_ROWS = 2 };

/* What one effect hands to the next. Until the direction is applied, x and y are tau and beta. */
typedef struct {
    double *x, *y;
    double *s;           /* starts as the model's */
    block_values *notes; /* room for NOTE_ROWS, which an effect's chain can read again */
} scene;

/* For an effect that leaves the source where it is. */
static inline void pass_on(const epoch_block *epochs, scene from, scene to) {
    for (size_t i = 0; to.x != from.x && i < epochs->count; i++) {
        to.x[i] = from.x[i];
        to.y[i] = from.y[i];
    }
}

/* The way back: each effect turns the gradient by its output into that by its input. */
typedef struct {
    const trajectory *path;
    epoch_block epochs;
    path_gradient gradient;
    slope_rows *rows;
    block_values room_x, room_y, room_s, room_turn; /* for a gradient that an effect changes */

    int current; /* among the path's effects */
    int replayed;
    block_values (*inputs)[2 + NOTE_ROWS]; /* of each effect, and then the last one's output */
    block_values unused_s;
} chain;

/* What the current effect was given, and what it made. They are worked out only on request. */
scene input_scene(chain *back);
scene output_scene(chain *back);

/* An effect that takes part needs `place` and `chain`. Otherwise any function may be null. */
struct effect {
    const char *name;
    const parameter *parameters;
    int parameter_count;
    bool shapes_lens;

    /* Judges the fields in path->model. Every effect is checked before any is prepared. */
    aelens_status (*check)(const trajectory *path);

    /* Works out its constants, and calls take_part if it acts on this model. */
    aelens_status (*prepare)(trajectory *path);

    /* `from` and `to` may be the same arrays. */
    void (*place)(const trajectory *path, const epoch_block *epochs, scene from, scene to);
    aelens_status fault; /* of an epoch that it cannot place, if there can be one */

    void (*chain)(chain *back);
};

/* In the order in which they act, and then null. */
extern const effect *const EFFECTS[];

extern const effect LINE, SECOND_SOURCE, PARALLAX, XALLARAP, DIRECTION, ORIGIN, LENS_MOTION,
    COMPANIONS, SHEET, ASTROMETRY;

/* Null for a number that is no parameter's. `owner` may be null. */
const parameter *find_parameter(int number, const effect **owner);

static inline void take_part(trajectory *path, const effect *acting) {
    path->effects[path->effect_count++] = acting;
}

/* For an effect that bends the path, and may turn by a radian in this time. */
static inline void bend_path(trajectory *path, double smooth_time) {
    path->straight = false;
    path->smooth_time = smooth_time < path->smooth_time ? smooth_time : path->smooth_time;
}

typedef struct {
    bool holds;
    aelens_status otherwise;
} rule;

static inline aelens_status first_broken(const rule *rules, int count) {
    for (int i = 0; i < count; i++) {
        if (!rules[i].holds) {
            return rules[i].otherwise;
        }
    }
    return AELENS_OK;
}

static inline bool is_positive(double value) {
    return value > 0 && value < INFINITY;
}

static inline bool is_not_negative(double value) {
    return value >= 0 && value < INFINITY;
}

static inline void find_elapsed(const epoch_block *epochs, double since, double *elapsed) {
    size_t i = 0;
    do {
        elapsed[i] = epochs->t[i] - since;
    } while (++i < epochs->count);
}

#endif
