/* Seeded dense light curves, each of which passes through one hard position. */
#ifndef AELENS_TESTS_SPANS_SCENES_H
#define AELENS_TESTS_SPANS_SCENES_H

#include "engine/helpers.h"

enum { MOST_EPOCHS = 2400 };

typedef struct {
    aelens_model model;
    size_t count;
    bool has_offsets;
    double t[MOST_EPOCHS], north[MOST_EPOCHS], east[MOST_EPOCHS];
    const char *cadence, *order, *motion; /* what was drawn, for messages */
} scene;

typedef enum {
    ANY_HARD_POSITION,
    SMALL_PLANET, /* a whole event, whose planet of q from 1e-9 to 1e-4 shows in very few epochs */
} scene_kind;

/* The same seed gives the same scene, of at most `most_epochs`. */
void draw_scene(unsigned long seed, scene_kind kind, size_t most_epochs, scene *drawn);

aelens_status compute_scene(const scene *curve, const aelens_options *options,
                            const aelens_output *output);

#endif
