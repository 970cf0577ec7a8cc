/* What the header of a JPL Horizons file says about its table. */
#ifndef AELENS_TEXT_SATELLITE_HORIZONS_HEADER_H
#define AELENS_TEXT_SATELLITE_HORIZONS_HEADER_H

#include "aelens/parallax.h"
#include "text/words.h"

/* An angle fills one word of a row in degrees, or three in sexagesimal. */
typedef struct {
    bool present;
    size_t words, angles; /* that come before it */
    size_t cell;          /* where commas part the columns */
} horizons_column;

typedef struct {
    horizons_column julian_date, calendar_date; /* one or both */
    horizons_column ra, dec, range;             /* in an observer table */
    horizons_column x;                          /* in a vector table; y and z follow it */
    horizons_column end;                        /* of the row */
    size_t lines_per_row; /* above 1 in a vector table without commas: the date, X Y Z, the rest */
    bool has_commas;
    int time_scale, center;
    double au_per_unit; /* of a vector table */
    bool ecliptic;      /* likewise */
} horizons_layout;

/* Reads up to $$SOE. On a fault, *fault_line is its line or 0. */
aelens_status horizons_read_header(word_reader *lines, horizons_layout *layout, size_t *fault_line);

#endif
