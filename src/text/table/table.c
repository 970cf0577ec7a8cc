#define _POSIX_C_SOURCE 200809L
#include "text/table/table.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "text/message.h"
#include "text/table/reader.h"

static bool grow(aelens_table *table) {
    if (table->capacity > SIZE_MAX / 2 / sizeof(double)) {
        return false;
    }
    const size_t capacity = table->capacity ? 2 * table->capacity : 256;
    for (size_t i = 0; i < table->columns; i++) {
        double *column = realloc(table->column[i], capacity * sizeof *column);
        if (!column) {
            return false;
        }
        table->column[i] = column;
    }
    size_t *line = realloc(table->line, capacity * sizeof *line);
    if (!line) {
        return false;
    }
    table->line = line;
    table->capacity = capacity;
    return true;
}

static aelens_status append_rows(aelens_table_reader *reader, aelens_table *table) {
    double values[AELENS_TABLE_MAX_COLUMNS];
    aelens_status status = aelens_table_reader_next(reader, values);
    for (; status == AELENS_OK; status = aelens_table_reader_next(reader, values)) {
        if (table->rows == table->capacity && !grow(table)) {
            return reader_fail(reader, AELENS_NO_MEMORY, 0, "out of memory");
        }
        for (size_t i = 0; i < table->columns; i++) {
            table->column[i][table->rows] = values[i];
        }
        table->line[table->rows++] = aelens_table_reader_line(reader);
    }
    if (status == AELENS_END_OF_TABLE && table->rows == 0) {
        return reader_fail(reader, AELENS_INVALID_TABLE, 0, "no rows of numbers");
    }
    return status == AELENS_END_OF_TABLE ? AELENS_OK : status;
}

aelens_status aelens_table_reader_rest(aelens_table_reader *reader, aelens_table **table) {
    if (table) {
        *table = NULL;
    }
    if (!reader || !table) {
        return AELENS_INVALID_POINTER;
    }
    aelens_table *rest = calloc(1, sizeof *rest);
    if (!rest) {
        return reader_fail(reader, AELENS_NO_MEMORY, 0, "out of memory");
    }
    rest->columns = reader_column_count(reader);
    const aelens_status status = append_rows(reader, rest);
    if (status == AELENS_OK) {
        *table = rest;
    } else {
        aelens_table_free(rest);
    }
    return status;
}

static ptrdiff_t read_descriptor(void *context, char *buffer, size_t capacity) {
    ptrdiff_t count = -1;
    do {
        count = read(*(const int *)context, buffer, capacity);
    } while (count < 0 && errno == EINTR);
    return count;
}

aelens_status aelens_table_read(const char *path, const char *columns, aelens_table **table,
                                char *message, size_t capacity) {
    if (table) {
        *table = NULL;
    }
    int descriptor = -1;
    aelens_table_reader *reader = NULL;
    aelens_status status =
        table ? aelens_table_reader_create(read_descriptor, &descriptor, path, columns, &reader)
              : AELENS_INVALID_POINTER;
    if (status != AELENS_OK) {
        table_message(message, capacity, path ? path : "path", 0, aelens_status_message(status));
        return status;
    }
    descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        table_system_message(message, capacity, path, errno);
        status = AELENS_UNREADABLE_FILE;
    } else {
        status = aelens_table_reader_rest(reader, table);
        close(descriptor);
        if (message) {
            snprintf(message, capacity, "%s", aelens_table_reader_message(reader));
        }
    }
    aelens_table_reader_free(reader);
    return status;
}

size_t aelens_table_rows(const aelens_table *table) {
    return table ? table->rows : 0;
}

const double *aelens_table_column(const aelens_table *table, size_t column) {
    return table && column < table->columns ? table->column[column] : NULL;
}

size_t aelens_table_line(const aelens_table *table, size_t row) {
    return table && row < table->rows ? table->line[row] : 0;
}

void aelens_table_free(aelens_table *table) {
    if (!table) {
        return;
    }
    for (size_t i = 0; i < table->columns; i++) {
        free(table->column[i]);
    }
    free(table->line);
    free(table);
}
