/* Bytes in UTF-8 or UTF-16, with any line ends, to lines of UTF-8. */
#ifndef AELENS_TEXT_LINES_H
#define AELENS_TEXT_LINES_H

#include <stdbool.h>

#include "aelens/table.h"

typedef enum { LINE_READ, LINE_END, LINE_TOO_LONG, LINE_NOT_TEXT, LINE_UNREADABLE } line_result;

typedef enum { ENCODING_UNKNOWN, ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE } encoding;

/* Starts zeroed, except for `source` and `context`. */
typedef struct {
    aelens_table_source source;
    void *context;
    unsigned char bytes[1 << 16];
    size_t next, filled;
    bool drained, unreadable;
    int error; /* errno, when unreadable */
    encoding encoding;
    bool after_return, started;
    const char *other_format; /* advice, if the file starts like a format that is not read */

    size_t number;
    char text[AELENS_TABLE_MAX_LINE + 4]; /* room for one more character, or the null */
} line_reader;

/* Leaves the line in `text`, with typographic blanks, signs and digits made plain. */
line_result line_reader_next(line_reader *lines);

/* A source whose context is a text_span, which it uses up. */
ptrdiff_t read_memory(void *context, char *buffer, size_t capacity);

#endif
