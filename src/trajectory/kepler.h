/* Kepler's equation in the universal anomaly of orbit.c. */
#ifndef AELENS_TRAJECTORY_KEPLER_H
#define AELENS_TRAJECTORY_KEPLER_H

#include "trajectory/orbit.h"

/* For 1 to ORBIT_BLOCK epochs. Each starts afresh, so its result does not depend on the others.
 * One that cannot be solved, such as an infinite time, gives NaN. */
void kepler_solve(const lens_orbit *motion, size_t count, const double *elapsed, double *anomaly);

#endif
