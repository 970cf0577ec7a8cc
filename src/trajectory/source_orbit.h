/* The constants of a source's orbit; see effects/xallarap.c. */
#ifndef AELENS_TRAJECTORY_SOURCE_ORBIT_H
#define AELENS_TRAJECTORY_SOURCE_ORBIT_H

/* A step in tau and beta. */
typedef struct {
    double x, y;
} path_step;

/* The first source's place on an orbit of unit size, and its derivatives. That by `mean` is by the
 * mean anomaly; the others hold xi_phase, and so the place at t0_xi, as it is. */
typedef struct {
    path_step at, mean, inclination, eccentricity, periapsis;
} orbit_place;

typedef struct {
    double since;               /* t0_xi, never NaN */
    double rate;                /* of the mean anomaly */
    double eccentricity, minor; /* the minor axis over the major */
    double share;               /* this source's place over the first one's */

    /* The images of unit steps towards periapsis and at right angles to that, in the orbit. */
    path_step toward, sideways;
    path_step tilted_toward, tilted_sideways; /* their derivatives by the inclination */

    double mean_start; /* the mean anomaly at t0_xi */
    double mean_by_phase, mean_by_eccentricity;
    orbit_place start;
} source_orbit;

#endif
