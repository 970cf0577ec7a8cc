/* A whole table in memory. */
#ifndef AELENS_TEXT_TABLE_TABLE_H
#define AELENS_TEXT_TABLE_TABLE_H

#include "text/table/reader.h"

typedef struct {
    size_t count, capacity;
    size_t *line;
} line_list;

struct aelens_table {
    size_t rows, capacity, columns;
    double *column[AELENS_TABLE_MAX_COLUMNS];
    size_t *line;
    line_list skipped;
    char first_fault[CAUSE_SIZE]; /* of the first row that was skipped */
    warning_list warnings;
};

/* False if memory runs out. */
bool append_line(line_list *list, size_t line);

/* Records that a row is left out, or fails the report for want of memory. */
void skip_row(aelens_table *table, size_t line, const char *cause, text_report *report);

typedef struct {
    const char *path, *columns;
    table_purpose purpose;
    const aelens_table_options *options; /* may be null */

    /* If set, it may change the rows, add warnings or fail the reader's report. */
    void (*inspect)(aelens_table_reader *reader, aelens_table *table, void *context);
    void *context;
} table_request;

/* As aelens_table_read_with. */
aelens_status load_table(const table_request *request, aelens_table **table, char *message,
                         size_t capacity);

/* Copies the caller's options over the defaults. Null gives the defaults. */
aelens_status read_table_options(const aelens_table_options *given, aelens_table_options *options);

/* A source whose context is a file descriptor. */
ptrdiff_t read_descriptor(void *context, char *buffer, size_t capacity);

#endif
