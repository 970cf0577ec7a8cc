/* Tells the lines above a table from its first row, and then cuts each row into cells. */
#ifndef AELENS_TEXT_TABLE_LAYOUT_H
#define AELENS_TEXT_TABLE_LAYOUT_H

#include "text/table/candidates.h"
#include "text/table/declared.h"

/* Starts zeroed. */
typedef struct {
    declaration declared;
    candidate_list candidates;
    bool after_title;      /* of a journal's table, whose indented lines continue it */
    bool title_has_commas; /* the last, which may then be a header of unknown names */
    size_t title_line;     /* the first with digits, which could be a damaged row */

    /* These hold from the first row on. */
    bool settled;
    table_header header;
    header_verdict verdict;
    double divisor[AELENS_TABLE_MAX_COLUMNS];
} table_layout;

/* Splits a line, which it may change, and tells whether it is a row. The first row settles the
 * layout, or fails the report. */
bool split_row(table_layout *layout, const column_list *columns, char *line, size_t number,
               line_fields *fields, text_report *report);

#endif
