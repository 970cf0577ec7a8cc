#include "text/table/trends.h"

#include <math.h>

#include "text/table/candidates.h"

enum { WATCHED_ROWS = 200 }; /* enough for noise to show, and no cost to a long table */

void watch_row(table_trends *trends, const line_fields *row) {
    if (trends->rows == WATCHED_ROWS) {
        return;
    }
    for (size_t i = 0; i < WATCHED_COLUMNS; i++) {
        column_trend *trend = &trends->column[i];
        const parsed_number number = parse_number(field_at(row, i));
        const double step = number.value - trend->last;
        trend->undated = trend->undated || !number.valid || !(number.value >= LEAST_DATE);
        trend->fractional = trend->fractional || number.value != floor(number.value);
        if (trends->rows > 0) {
            trend->rose = trend->rose || step > 0;
            trend->fell = trend->fell || step < 0;
            trend->skipped = trend->skipped || step != 1;
        }
        trend->last = number.value;
    }
    trends->rows++;
}

size_t find_likelier_time(const table_trends *trends) {
    const column_trend *first = &trends->column[0];
    const bool counts_rows = !first->skipped && !first->fractional;
    const bool in_order = first->rose != first->fell && (first->rose || !first->undated);
    if (trends->rows < 3 || (in_order && !counts_rows)) {
        return 0;
    }
    for (size_t i = 1; i < WATCHED_COLUMNS; i++) {
        const column_trend *trend = &trends->column[i];
        /* Without a date in the first column, a full Julian date elsewhere needs no order. */
        const bool julian = first->undated && trend->last > 2.4e6 && trend->last < 2.5e6;
        if (!trend->undated && trend->fractional && (julian || (trend->rose && !trend->fell))) {
            return i;
        }
    }
    return 0;
}
