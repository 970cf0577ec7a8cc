/* One line to its fields. */
#ifndef AELENS_TEXT_FIELDS_H
#define AELENS_TEXT_FIELDS_H

#include "text/number.h"

enum { KEPT_FIELDS = 256 };

typedef struct {
    char separator;   /* ' ' for runs of blanks and tabs, or one of , ; | and tab */
    size_t tabs;      /* before the last field; all of them, if they separate */
    size_t count;     /* up to the last that is not empty */
    size_t first_gap; /* the first field that follows an empty cell between tabs, or SIZE_MAX */
    text_span field[KEPT_FIELDS];
} line_fields;

/* Removes the comment from `line`, and returns its text if it was the whole line, or else null. */
char *strip_comment(char *line);

/* Fields lose their blanks and quotes, and point into `line`. */
void split_fields(const char *line, line_fields *fields);

/* The same with a known separator. */
void split_fields_at(const char *line, char separator, line_fields *fields);

/* For a format that cuts its own cells, in rising order. */
void clear_fields(line_fields *fields, char separator);
void keep_field(line_fields *fields, size_t index, text_span text);

/* Empty past the last one that is kept. */
text_span field_at(const line_fields *fields, size_t index);

#endif
