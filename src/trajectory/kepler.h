/* Kepler's equation, for the lens's orbit and the source's. */
#ifndef AELENS_TRAJECTORY_KEPLER_H
#define AELENS_TRAJECTORY_KEPLER_H

#include "trajectory/orbit.h"

#define FULL_TURN 6.283185307179586477

/* The universal anomaly of orbit.c, for 1 to ORBIT_BLOCK epochs. Each starts afresh, so its result
 * does not depend on the others. One that cannot be solved, such as an infinite time, gives NaN. */
void kepler_solve(const lens_orbit *motion, size_t count, const double *elapsed, double *anomaly);

/* Likewise the cosine and sine of the eccentric anomaly, from the mean one. A mean anomaly so large
 * that rounding hides its phase gives NaN. */
void kepler_solve_ellipse(double eccentricity, size_t count, const double *mean, double *cosine,
                          double *sine);

#endif
