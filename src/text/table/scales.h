/* From the units that a header gives to days, magnitudes and au. */
#ifndef AELENS_TEXT_TABLE_SCALES_H
#define AELENS_TEXT_TABLE_SCALES_H

#include "text/table/columns.h"
#include "text/table/header.h"

/* Writes what to divide each wanted column by, or fails the report. Fluxes keep their unit, and
 * their errors are brought to it. */
aelens_status find_divisors(const column_list *columns, const table_header *header,
                            const size_t *position, double *divisor, text_report *report);

#endif
