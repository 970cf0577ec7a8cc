/* The columns that a caller wants, and where a file's header says that they are. */
#ifndef AELENS_TEXT_TABLE_COLUMNS_H
#define AELENS_TEXT_TABLE_COLUMNS_H

#include "aelens/table.h"
#include "text/fields.h"

typedef struct {
    size_t count, required;
    text_span spellings[AELENS_TABLE_MAX_COLUMNS]; /* joined by bars */
} column_list;

typedef struct {
    size_t line; /* 0 if there is no header */
    size_t width, tabs;
    char separator;
    bool commented;
    size_t named;                              /* how many of the wanted columns it names */
    size_t position[AELENS_TABLE_MAX_COLUMNS]; /* SIZE_MAX for the others */
} table_header;

/* The list points into `text`. False if that is malformed. */
bool parse_columns(const char *text, column_list *columns);

/* The first spelling. */
text_span column_name(const column_list *columns, size_t column);

table_header match_header(const column_list *columns, const line_fields *fields);

/* Whether a line above the first row is itself a row, sound or broken, rather than a title. */
bool looks_like_row(const column_list *columns, const size_t *position, const line_fields *fields);

#endif
