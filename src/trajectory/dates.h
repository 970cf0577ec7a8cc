/* Julian dates and their time scales. */
#ifndef AELENS_TRAJECTORY_DATES_H
#define AELENS_TRAJECTORY_DATES_H

#include <stdbool.h>

/* The years 1900 to 2100, for which ERFA's Earth is made. Truncated dates fall far outside. */
bool date_is_supported(double date);

/* Whether two dates differ by about 2400000 or 2450000, give or take 68 years. */
bool one_date_is_truncated(double date, double other);

/* Days to add to a supported date in `time_scale` to reach TDB. TT counts as TDB. */
double date_lag_behind_tdb(double date, int time_scale);

#endif
