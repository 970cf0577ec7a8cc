/* The words on each line of a text in memory. */
#ifndef AELENS_TEXT_WORDS_H
#define AELENS_TEXT_WORDS_H

#include <stdbool.h>
#include <stddef.h>

#include "text/lines.h"
#include "text/span.h"

/* Too large for a thread's stack. */
typedef struct {
    text_span unread;
    line_reader decoder;
    bool broken; /* reading stopped at a line that is too long or is not text */

    /* The current line, in lower case, with single blanks between its words. Commas, semicolons,
     * quotes and equals signs part words too. */
    size_t number;
    size_t word_count;
    char text[AELENS_TABLE_MAX_LINE + 1];
    unsigned starts[AELENS_TABLE_MAX_LINE / 2]; /* of each word in `text` */
    unsigned cells[AELENS_TABLE_MAX_LINE / 2];  /* how many commas or semicolons come before it */
} word_reader;

/* Null if memory runs out. Release it with free. */
word_reader *words_open(const char *text, size_t length);

/* Moves to the next line that holds a word. False at the end. */
bool words_next_line(word_reader *lines);

bool line_starts_with(const word_reader *lines, const char *prefix);
bool line_has(const word_reader *lines, const char *part);

/* These are false for a word past the last. */
bool word_is(const word_reader *lines, size_t word, const char *whole);
bool word_has(const word_reader *lines, size_t word, const char *part);
bool word_number(const word_reader *lines, size_t word, double *value);

/* Past the last word if the cell is empty. */
size_t first_word_of_cell(const word_reader *lines, size_t cell);

/* The rest of the line from a word on; empty past the last. */
const char *word_text(const word_reader *lines, size_t word);

#endif
