/* Numbers in a file that cannot be measurements. */
#ifndef AELENS_PHOTOMETRY_SUSPECTS_H
#define AELENS_PHOTOMETRY_SUSPECTS_H

#include "text/table/table.h"

enum { TIME_COLUMN, VALUE_COLUMN, ERROR_COLUMN, PHOTOMETRY_COLUMNS };

typedef struct {
    int kind;
    double least[PHOTOMETRY_COLUMNS], most[PHOTOMETRY_COLUMNS]; /* of all but the usual markers */
} photometry_ranges;

photometry_ranges find_ranges(const aelens_table *table, int kind);

/* Whether a row stands for a missing measurement, as magnitude 99.999 with error 9.999 does. */
bool is_placeholder(const photometry_ranges *ranges, const aelens_table *table, size_t row);

/* Fails the reader's report, or warns, if whole columns cannot be what they are taken for. */
void check_columns(aelens_table_reader *reader, const aelens_table *table,
                   const photometry_ranges *ranges);

#endif
