/* The columns and rows that a caller wants. */
#ifndef AELENS_TEXT_TABLE_COLUMNS_H
#define AELENS_TEXT_TABLE_COLUMNS_H

#include "text/fields.h"
#include "text/report.h"
#include "text/table/names.h"

enum { MAX_CONDITIONS = 4 };

typedef enum { TABLE_OF_NUMBERS, TABLE_OF_PHOTOMETRY, TABLE_OF_POSITIONS } table_purpose;

typedef struct {
    text_span spellings; /* joined by bars */
    text_span choice;    /* the file's column, by name or number; empty if it is to be found */
    column_role role;
    brightness_kind kind;
} wanted_column;

typedef struct {
    text_span column; /* empty for that of the filters */
    text_span value;
} row_condition;

typedef struct {
    table_purpose purpose;
    size_t count, required;
    wanted_column column[AELENS_TABLE_MAX_COLUMNS];
    size_t condition_count;
    row_condition condition[MAX_CONDITIONS];
    bool offers_options; /* so that messages may point to them */
} column_list;

/* The list points into `text`. False if that is malformed. */
bool parse_columns(const char *text, table_purpose purpose, column_list *columns);

/* Adds the options `columns` and `filter`, into which the list then points too. */
aelens_status parse_choices(const aelens_table_options *options, column_list *columns,
                            text_report *report);

/* The first spelling. */
text_span column_name(const column_list *columns, size_t column);

/* The one that holds magnitudes or fluxes, or else the last. */
size_t value_column(const column_list *columns);

bool is_spelling(const wanted_column *column, text_span name);

/* What to do when the columns cannot be found. */
const char *advice_on_columns(const column_list *columns);

/* Whether a line above the first row is itself a row, sound or broken, rather than a title. */
bool looks_like_row(const column_list *columns, const size_t *position, const line_fields *fields);

#endif
