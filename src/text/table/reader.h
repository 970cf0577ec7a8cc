/* What the whole-file calls need from the row reader. */
#ifndef AELENS_TEXT_TABLE_READER_H
#define AELENS_TEXT_TABLE_READER_H

#include "text/lines.h"
#include "text/table/filters.h"
#include "text/table/layout.h"
#include "text/table/trends.h"

struct aelens_table_reader {
    line_reader lines;
    line_fields fields;
    column_list columns;
    table_layout layout;
    row_filter filter;
    table_trends trends;
    size_t rows; /* so far, whether kept or not */

    char decimal_mark; /* the first that was seen */
    bool commas_separate;
    bool text_leads;                    /* in the first row, text comes before a wanted column */
    size_t widest, gap_width, gap_line; /* see check_empty_cells */

    text_report report;
    bool skips_bad_rows;
    bool row_is_bad; /* the failure is that of one row, and the next could be read */
    char name[];     /* followed by the text of `columns` */
};

/* aelens_table_reader_create for any purpose. */
aelens_status create_reader(aelens_table_source source, void *context, const char *name,
                            const char *columns, table_purpose purpose,
                            aelens_table_reader **reader);

/* The end of a message about a row that could be skipped. */
const char *advice_on_bad_rows(const aelens_table_reader *reader);

#endif
