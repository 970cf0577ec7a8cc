/* A satellite's path as rows of time, x, y and z. */
#ifndef AELENS_TEXT_SATELLITE_POSITIONS_H
#define AELENS_TEXT_SATELLITE_POSITIONS_H

#include "aelens/parallax.h"
#include "text/span.h"

/* As aelens_ephemeris_read_with, from the file's bytes. *ephemeris starts as null. */
aelens_status read_positions(const char *name, text_span text, int center,
                             aelens_table_options options, aelens_ephemeris **ephemeris,
                             char *message, size_t capacity);

#endif
