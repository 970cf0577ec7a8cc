/* A further companion's circle round the first mass, in the plane of the first companion's orbit
 * and at the rate that Kepler's third law gives for that orbit's mass.
 *
 * With the axes of t0_kep, its place on the sky after a time t is
 *
 *     start cos(rate t) + velocity sin(rate t) / rate
 */
#ifndef AELENS_TRAJECTORY_CIRCLING_H
#define AELENS_TRAJECTORY_CIRCLING_H

#include "aelens/model.h"

typedef struct {
    double x, y;
    double dx_dt, dy_dt;
    double rate2; /* the square of the rate */
} circling;

/* What a circle depends on: the model's orbit, and the companion's own s and psi. */
typedef enum {
    CIRCLING_S,
    CIRCLING_DS_DT,
    CIRCLING_DALPHA_DT,
    CIRCLING_DSZ_DT,
    CIRCLING_SZ,
    CIRCLING_SEMI_MAJOR,
    CIRCLING_OWN_S,
    CIRCLING_OWN_PSI,
    CIRCLING_INPUTS
} circling_input;

/* Both take valid fields. A companion at rest has a circle too, with no velocity and no rate. */
circling circling_of(const aelens_model *model, const aelens_companion *companion);
circling circling_derivative(const aelens_model *model, const aelens_companion *companion,
                             circling_input input);

#endif
