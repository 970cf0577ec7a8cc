/* Columns of numbers from text files; docs/input-files.md lists the forms that are accepted.
 *
 * `columns` names the leading columns, such as "s q x y rho"; further ones are ignored. Other
 * spellings follow a bar, as in "time|t|jd". A header that gives all the names in another order
 * is followed. Trailing names in brackets, as in "real [imag]", are columns that read as 0 where
 * they are absent. "nan" and "inf" count as numbers. The locale has no effect.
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
 * names a line with digits that was taken as a title. */
AELENS_API aelens_status aelens_table_read(const char *path, const char *columns,
                                           aelens_table **table, char *message, size_t capacity);

/* A null table or an index past the end gives 0 or null. Arrays live until aelens_table_free. */
AELENS_API size_t aelens_table_rows(const aelens_table *table);
AELENS_API const double *aelens_table_column(const aelens_table *table, size_t column);

/* The line of the file, counted from 1, that a row came from. */
AELENS_API size_t aelens_table_line(const aelens_table *table, size_t row);

/* Null is allowed. */
AELENS_API void aelens_table_free(aelens_table *table);

/* Reads row by row in constant memory, for one thread at a time. */
typedef struct aelens_table_reader aelens_table_reader;

/* Supplies bytes as POSIX read does: returns how many, 0 at the end, or -1 with errno set.
 * It is not called while a whole row is waiting, so a pipe's rows are seen as they arrive. */
typedef ptrdiff_t (*aelens_table_source)(void *context, char *buffer, size_t capacity);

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

#endif
