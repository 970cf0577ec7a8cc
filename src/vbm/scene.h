/* A parameter vector as models of aelens: one for each source. */
#ifndef AELENS_VBM_SCENE_H
#define AELENS_VBM_SCENE_H

#include "vectors.h"

/* The models point at `third`, so a scene is never copied. */
typedef struct {
    size_t source_count;
    aelens_model models[2];
    double flux_ratio; /* 0 if the second source is dark */
    aelens_companion third;
    double t0; /* what t0_par becomes, unless it is fixed */
} curve_scene;

/* With `from_wide_caustic`, t0 and u0 refer to the second mass's caustic if s > 1. */
void vbm_build_scene(const aelens_vbm *vbm, const curve_values *values, bool from_wide_caustic,
                     curve_scene *scene);

/* Adds a time to every date in the models. */
void vbm_delay_scene(curve_scene *scene, double delay);

/* A companion's flux over that of the first mass, from their ratio of masses. */
double vbm_lens_flux(const aelens_vbm *vbm, const curve_values *values, parameter ratio);

#endif
