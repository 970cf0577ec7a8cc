/* Columns of numbers from text files; docs/input-files.md lists the forms that are accepted.
 *
 * `columns` names the leading columns, such as "s q x y rho"; further ones are ignored. Other
 * spellings follow a bar, as in "time|t|jd". A header that puts them elsewhere is followed. Columns
 * called time, mag, flux or error are also found by the names that surveys use, and their declared
 * units are converted to days and magnitudes. Trailing names in brackets, as in "real [imag]", are
 * columns that read as 0 where they are absent. "nan" and "inf" count as numbers. The locale has no
 * effect.
 */
#ifndef AELENS_TABLE_H
#define AELENS_TABLE_H

#include <stddef.h>

#include "aelens/status.h"

enum {
    AELENS_TABLE_MAX_LINE = 65536, /* bytes of UTF-8, without the line end */
    AELENS_TABLE_MAX_COLUMNS = 16, /* names in `columns` */
    AELENS_MESSAGE_SIZE = 1024,    /* holds any message, with its final null */
};

/* The usual spellings of a column of epochs. */
#define AELENS_TABLE_TIME "time|t|jd|hjd|bjd|mjd|bjd_tdb"

/* A whole file in memory. It never changes, so threads may share it. */
typedef struct aelens_table aelens_table;

/* Reads every row; there must be at least one. On failure *table is null.
 *
 * `message` may be null. It receives "file:line: cause" on failure. On success it is empty, or
 * holds as many of the table's warnings as fit, one on each line. */
AELENS_API aelens_status aelens_table_read(const char *path, const char *columns,
                                           aelens_table **table, char *message, size_t capacity);

/* Supplies bytes as POSIX read does: returns how many, 0 at the end, or -1 with errno set.
 * It is not called while a whole row is waiting, so a pipe's rows are seen as they arrive. */
typedef ptrdiff_t (*aelens_table_source)(void *context, char *buffer, size_t capacity);

/* What to take from a file. By default every field is 0 or null. */
typedef struct aelens_table_options {
    size_t size;

    /* Where each wanted column is, by its name in the header or its number from 1, as in
     * "HJD,I,I_err" or "3,1,2". An empty entry is found as usual. */
    const char *columns;

    /* Keeps the rows of one filter, as in "I", or those with given cells, as in "Tel=OGLE,4=I". */
    const char *filter;

    /* If not 0, a row that lacks a usable, finite value is left out, and a warning lists it. */
    int skip_bad_rows;

    /* If set, the bytes come from here, and the path only names them in messages. */
    aelens_table_source source;
    void *source_context;
} aelens_table_options;

AELENS_API aelens_status aelens_table_options_init(aelens_table_options *options, size_t size);

static inline aelens_table_options aelens_table_options_default(void) {
    aelens_table_options options;
    aelens_table_options_init(&options, sizeof options);
    return options;
}

/* aelens_table_read with options, which may be null. */
AELENS_API aelens_status aelens_table_read_with(const char *path, const char *columns,
                                                const aelens_table_options *options,
                                                aelens_table **table, char *message,
                                                size_t capacity);

/* A null table or an index past the end gives 0 or null. Arrays live until aelens_table_free. */
AELENS_API size_t aelens_table_rows(const aelens_table *table);
AELENS_API const double *aelens_table_column(const aelens_table *table, size_t column);

/* The line of the file, counted from 1, that a row came from. */
AELENS_API size_t aelens_table_line(const aelens_table *table, size_t row);

/* The warnings of the reading, in full, as "file:line: cause"; null past the last. */
AELENS_API const char *aelens_table_warning(const aelens_table *table, size_t index);

/* Null is allowed. */
AELENS_API void aelens_table_free(aelens_table *table);

/* Reads row by row in constant memory, for one thread at a time. */
typedef struct aelens_table_reader aelens_table_reader;

/* `name` stands for the file in messages. Both strings are copied. On failure *reader is null. */
AELENS_API aelens_status aelens_table_reader_create(aelens_table_source source, void *context,
                                                    const char *name, const char *columns,
                                                    aelens_table_reader **reader);

/* Writes one value for each name in `columns`. Returns AELENS_OK, AELENS_END_OF_TABLE or a
 * negative status; after the end or a failure, it returns the same again. */
AELENS_API aelens_status aelens_table_reader_next(aelens_table_reader *reader, double *values);

/* The remaining rows, as aelens_table_read gives them. */
AELENS_API aelens_status aelens_table_reader_rest(aelens_table_reader *reader,
                                                  aelens_table **table);

/* The latest row's line, and its number of fields, ignored ones included. */
AELENS_API size_t aelens_table_reader_line(const aelens_table_reader *reader);
AELENS_API size_t aelens_table_reader_fields(const aelens_table_reader *reader);

/* The message that aelens_table_read would give so far. Never null. */
AELENS_API const char *aelens_table_reader_message(const aelens_table_reader *reader);

/* Null is allowed. */
AELENS_API void aelens_table_reader_free(aelens_table_reader *reader);

/* Turns each control character of UTF-8 text into '?', as the library's messages have it, so that a
 * file's name cannot break a line or command a terminal. Null is allowed. */
AELENS_API void aelens_make_printable(char *text);

#endif
