/* Positions about the barycentre or the Sun, and telling them from geocentric ones. */
#ifndef AELENS_TRAJECTORY_CENTERS_H
#define AELENS_TRAJECTORY_CENTERS_H

#include "aelens/parallax.h"

/* From the ecliptic of J2000, which Horizons defines by the IAU 1976 obliquity. */
void make_equatorial(double position[3]);

/* `date` is a supported one, in TDB. */
void make_geocentric(double date, int center, double position[3]);

/* Whether at least two valid rows can be equatorial x, y, z about `center`. */
aelens_status check_path(size_t count, const double *t, const double *positions, int center);

#endif
