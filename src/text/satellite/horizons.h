/* A satellite's path as JPL Horizons writes it. */
#ifndef AELENS_TEXT_SATELLITE_HORIZONS_H
#define AELENS_TEXT_SATELLITE_HORIZONS_H

#include "aelens/parallax.h"
#include "text/span.h"

/* Whether the text has the markers or the header of such a table, sound or not. */
bool is_horizons(text_span text);

/* *ephemeris starts as null, and *line as 0. */
aelens_status read_horizons(text_span text, int center, aelens_ephemeris **ephemeris, size_t *line);

#endif
