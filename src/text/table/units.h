/* The units that tables declare. */
#ifndef AELENS_TEXT_TABLE_UNITS_H
#define AELENS_TEXT_TABLE_UNITS_H

#include "text/span.h"

typedef enum {
    UNIT_NONE, /* blank, or a dash */
    UNIT_UNKNOWN,
    UNIT_TIME,     /* to days */
    UNIT_YEAR,     /* a date or a duration: there is no telling */
    UNIT_MAG,      /* to magnitudes */
    UNIT_JANSKY,   /* to janskys */
    UNIT_COUNTS,   /* any other flux */
    UNIT_FRACTION, /* per cent or per million */
    UNIT_LENGTH,   /* to au */
} unit_kind;

typedef struct {
    unit_kind kind;
    double divisor; /* of the table's numbers; a division keeps 15 mmag equal to 0.015 */
} table_unit;

/* Takes a factor in front, as in "0.001 mag" and the CDS's "10-3mag". */
table_unit parse_unit(text_span text);

#endif
