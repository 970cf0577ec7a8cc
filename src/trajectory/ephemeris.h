/* A satellite's table of positions. */
#ifndef AELENS_TRAJECTORY_EPHEMERIS_H
#define AELENS_TRAJECTORY_EPHEMERIS_H

#include <stdbool.h>

#include "aelens/parallax.h"

/* No spacecraft is this many au away, and a position in km is always beyond it. */
enum { SATELLITE_REACH = 1000 };

bool satellite_position_is_valid(const double position[3]);

/* Adds a later row to *ephemeris, which starts as null. */
aelens_status ephemeris_append(aelens_ephemeris **ephemeris, double date, int time_scale,
                               int center, const double position[3]);

/* As aelens_ephemeris_create_about. *row receives the row at fault, or `count` if it is no one. */
aelens_status ephemeris_from_rows(size_t count, const double *t, const double *positions,
                                  int time_scale, int center, aelens_ephemeris **ephemeris,
                                  size_t *row);

/* Ends the appending, which gave `status`. On any fault, frees *ephemeris and makes it null. */
aelens_status ephemeris_finish(aelens_ephemeris **ephemeris, aelens_status status);

/* The position at a date in TDB. False outside the table. */
bool ephemeris_position(const aelens_ephemeris *ephemeris, double date, double position[3]);

#endif
