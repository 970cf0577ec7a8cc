/* VBMicrolensing's circular orbits, as they are seen on the sky. */
#ifndef AELENS_VBM_ORBITS_H
#define AELENS_VBM_ORBITS_H

#include "vectors.h"

/* After a time t it is at start cos(rate t) + velocity sin(rate t) / rate. */
typedef struct {
    planar start, velocity;
    double rate;
} ellipse;

/* The circle in space through `start` on the sky, with this velocity on the sky and in depth. */
ellipse vbm_circle(planar start, planar velocity, double depth_rate);

ellipse vbm_scaled(ellipse orbit, planar factor);

planar vbm_ellipse_at(const ellipse *orbit, double elapsed);

/* The paths of the second and the third mass about the first, along the lens's axes at t0. */
void vbm_companion_orbits(const curve_values *values, bool third_rests, ellipse orbits[2]);

/* Sets the xi_ fields of a model whose tau + i beta has the orbit added to it, less its start. */
void vbm_set_xallarap(const ellipse *orbit, double reference_time, aelens_model *model);

#endif
