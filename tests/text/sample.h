/* Five measurements, written out in any layout and read back. */
#ifndef AELENS_TESTS_TEXT_SAMPLE_H
#define AELENS_TESTS_TEXT_SAMPLE_H

#include "aelens/photometry.h"
#include "support/support.h"
#include "text/lines.h"
#include "text/span.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part), "no \"%s\" in: %s", part, text)

/* In `row`, $T is the time, $M the magnitude and $E its error, of widths 10, 6 and 5. $H is the
 * time in hours, $m and $e are in mmag, $F and $G are the flux and its error, and $N counts from 0.
 */
typedef struct {
    const char *header, *row;
    const char *message; /* part of the warning or the error; null if there is none */
    const char *columns, *filter;
    const char *after; /* follows the second row */
    int kind, skip;
} sample_file;

typedef struct {
    aelens_status status;
    aelens_table *table;
    char message[AELENS_MESSAGE_SIZE];
} sample_outcome;

/* Reads it as photometry, or as `wanted` if that is not null, and asserts its message. */
sample_outcome read_sample(const sample_file *file, const char *wanted);

/* Asserts that the table holds the sample's times, or all its values, and frees it. */
void assert_sample_times(sample_outcome outcome);
void assert_sample_photometry(sample_outcome outcome);

#endif
