/* Notices when a column that nothing names as the time is not it, by how the columns run. */
#ifndef AELENS_TEXT_TABLE_TRENDS_H
#define AELENS_TEXT_TABLE_TRENDS_H

#include "text/fields.h"

enum { WATCHED_COLUMNS = 8 };

typedef struct {
    double last;
    bool rose, fell, skipped; /* skipped: a step other than +1 */
    bool undated;             /* a cell that cannot be a date */
    bool fractional;
} column_trend;

/* Starts zeroed. */
typedef struct {
    size_t rows;
    column_trend column[WATCHED_COLUMNS];
} table_trends;

void watch_row(table_trends *trends, const line_fields *row);

/* A column that runs as dates do, if the first does not; otherwise 0. */
size_t find_likelier_time(const table_trends *trends);

#endif
