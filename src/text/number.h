/* Text to numbers, whatever the locale. */
#ifndef AELENS_TEXT_NUMBER_H
#define AELENS_TEXT_NUMBER_H

#include "text/span.h"

typedef struct {
    bool valid;
    bool out_of_range; /* well formed, but beyond a double */
    char mark;         /* '.' or ',', or 0 if there is no decimal mark */
    double value;
} parsed_number;

/* Takes a decimal point or comma, an exponent after E or Fortran's D, and NaN and infinity. */
parsed_number parse_number(text_span text);

/* Reads a finite number, such as -1.5E+07, and returns the text after it, or
 * null if there is none. "-0" keeps its sign. */
const char *decimal_scan(const char *text, double *value);

/* Joins whole units, minutes and seconds; the sign is that of the units. False if the parts are
 * out of range. */
bool decimal_from_sexagesimal(const double parts[3], double *value);

#endif
