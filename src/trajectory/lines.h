/* The lines and words of a text in memory: ASCII, UTF-8 or UTF-16, with any line ending. */
#ifndef AELENS_TRAJECTORY_LINES_H
#define AELENS_TRAJECTORY_LINES_H

#include <stdbool.h>
#include <stddef.h>

enum { LINE_CAPACITY = 4096, LINE_MAX_WORDS = 256 };

typedef struct {
    const unsigned char *bytes;
    size_t length, position;
    size_t width, low_byte; /* of one code unit */

    /* The current line, in lower case. Commas, semicolons, quotes and equals signs part words as
     * blanks do, and what is not printable ASCII becomes a question mark. */
    size_t number;
    bool too_long;
    size_t word_count;             /* at least 1 */
    char text[LINE_CAPACITY];      /* the words, parted by single blanks */
    size_t starts[LINE_MAX_WORDS]; /* of each word in `text` */
} line_reader;

void lines_open(line_reader *lines, const char *text, size_t length);

/* Moves to the next line that holds a word. False at the end. */
bool lines_next(line_reader *lines);

bool line_starts_with(const line_reader *lines, const char *prefix);
bool line_has(const line_reader *lines, const char *part);

/* These are false for a word past the last. */
bool word_is(const line_reader *lines, size_t word, const char *whole);
bool word_has(const line_reader *lines, size_t word, const char *part);
bool word_number(const line_reader *lines, size_t word, double *value);

/* The rest of the line from a word on; empty past the last. */
const char *word_text(const line_reader *lines, size_t word);

#endif
