#ifndef AELENS_VALIDATION_SPOKE_H
#define AELENS_VALIDATION_SPOKE_H

#include <gsl/gsl_integration.h>

#include "native.h"
#include "scene.h"

typedef struct {
    scene view;
    const profile_table *profiles;
    const gsl_integration_glfixed_table *gauss;
    double inner, outer; /* every image lies between these radii */
    long rays;
} shooter;

/* Leaves `gauss` to the caller. */
shooter aim_shooter(scene view, const profile_table *profiles);

typedef struct {
    image_light of[MAX_PROFILES];
} light_sums;

/* The light per radian along the spoke at `angle`. */
light_sums shoot_spoke(shooter *gun, double angle);

static inline void add_light(light_sums *total, double weight, const light_sums *part, int count) {
    for (int i = 0; i < count; i++) {
        total->of[i].flux += weight * part->of[i].flux;
        total->of[i].moment_x += weight * part->of[i].moment_x;
        total->of[i].moment_y += weight * part->of[i].moment_y;
    }
}

#endif
