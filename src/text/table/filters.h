/* The filters and telescopes of a table's rows: choosing among them, and noticing a mixture. */
#ifndef AELENS_TEXT_TABLE_FILTERS_H
#define AELENS_TEXT_TABLE_FILTERS_H

#include "text/table/matching.h"

enum { MAX_LABELS = 32, LABEL_SIZE = 40 };

/* The distinct cells of one column. */
typedef struct {
    size_t position; /* SIZE_MAX if there is no such column */
    bool guessed;    /* from its first cell, for want of a name */
    size_t count, rows;
    char label[MAX_LABELS][LABEL_SIZE];
} label_tally;

typedef struct {
    size_t condition_count;
    size_t position[MAX_CONDITIONS]; /* SIZE_MAX: that of the filters or of the telescopes */
    label_tally filters, telescopes; /* of the rows that are kept */
    label_tally passed_over;         /* what stood in place of the value asked for */
} row_filter;

/* Finds the columns, at the first row. */
aelens_status start_filter(row_filter *filter, const column_list *columns,
                           const table_header *header, const column_match *match,
                           const line_fields *row, text_report *report);

bool keeps_row(row_filter *filter, const column_list *columns, const line_fields *row);

/* Fails the report if no row was kept, and warns if photometry is mixed. */
void finish_filter(const row_filter *filter, const column_list *columns, text_report *report);

#endif
