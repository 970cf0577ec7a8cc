/* Numbers within dates and angles. */
#ifndef AELENS_TRAJECTORY_DECIMAL_H
#define AELENS_TRAJECTORY_DECIMAL_H

#include <stdbool.h>

/* Reads a finite number, such as -1.5E+07, and returns the text after it, or
 * null if there is none. "-0" keeps its sign. */
const char *decimal_scan(const char *text, double *value);

/* Joins whole units, minutes and seconds; the sign is that of the units. False if the parts are
 * out of range. */
bool decimal_from_sexagesimal(const double parts[3], double *value);

#endif
