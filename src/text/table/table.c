#define _POSIX_C_SOURCE 200809L
#include "text/table/table.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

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

bool append_line(line_list *list, size_t line) {
    if (list->count == list->capacity) {
        const size_t capacity = list->capacity ? 2 * list->capacity : 16;
        size_t *grown = realloc(list->line, capacity * sizeof *grown);
        if (!grown) {
            return false;
        }
        list->line = grown;
        list->capacity = capacity;
    }
    list->line[list->count++] = line;
    return true;
}

void skip_row(aelens_table *table, size_t line, const char *cause, text_report *report) {
    if (table->skipped.count == 0) {
        snprintf(table->first_fault, sizeof table->first_fault, "line %zu: %.400s", line, cause);
    }
    report->status = AELENS_OK;
    if (!append_line(&table->skipped, line)) {
        report_status(report, AELENS_NO_MEMORY, 0);
    }
}

static void append_rows(aelens_table_reader *reader, aelens_table *table) {
    text_report *report = &reader->report;
    double values[AELENS_TABLE_MAX_COLUMNS];
    while (report->status == AELENS_OK) {
        const aelens_status status = aelens_table_reader_next(reader, values);
        if (status < 0 && reader->row_is_bad && reader->skips_bad_rows) {
            skip_row(table, reader->lines.number, report->failure + report->cause, report);
        } else if (status == AELENS_OK && table->rows == table->capacity && !grow(table)) {
            report_status(report, AELENS_NO_MEMORY, 0);
        } else if (status == AELENS_OK) {
            for (size_t i = 0; i < table->columns; i++) {
                table->column[i][table->rows] = values[i];
            }
            table->line[table->rows++] = reader->lines.number;
        }
    }
}

static int compare_lines(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

static void report_losses(const aelens_table_reader *reader, aelens_table *table,
                          text_report *report) {
    const size_t skipped = table->skipped.count;
    if (table->rows == 0 && skipped) {
        report_fault(report, AELENS_INVALID_TABLE, 0, "every row is bad, such as %s",
                     table->first_fault);
    } else if (table->rows == 0 && reader->layout.title_line) {
        report_fault(report, AELENS_INVALID_TABLE, 0,
                     "no rows of numbers in the leading columns; %s",
                     advice_on_columns(&reader->columns));
    } else if (table->rows == 0) {
        report_fault(report, AELENS_INVALID_TABLE, 0, "no rows of numbers");
    } else if (skipped) {
        qsort(table->skipped.line, skipped, sizeof *table->skipped.line, compare_lines);
        char *lines = list_lines(skipped, table->skipped.line);
        if (lines) {
            report_warning(report, 0, "skipped %zu bad row%s of %zu, on %s (%s)", skipped,
                           skipped == 1 ? "" : "s", skipped + table->rows, lines,
                           table->first_fault);
        } else {
            report_status(report, AELENS_NO_MEMORY, 0);
        }
        free(lines);
    }
}

static aelens_status collect_rows(aelens_table_reader *reader, const table_request *request,
                                  aelens_table **table) {
    text_report *report = &reader->report;
    aelens_table *rest = calloc(1, sizeof *rest);
    if (!rest) {
        return report_status(report, AELENS_NO_MEMORY, 0);
    }
    rest->columns = reader->columns.count;
    append_rows(reader, rest);
    if (report->status >= 0 && request->inspect) {
        request->inspect(reader, rest, request->context);
    }
    if (report->status >= 0) {
        report_losses(reader, rest, report);
    }
    if (report->status < 0) {
        aelens_table_free(rest);
        return report->status;
    }
    rest->warnings = report->warnings;
    report->warnings.count = 0;
    *table = rest;
    return AELENS_OK;
}

aelens_status aelens_table_reader_rest(aelens_table_reader *reader, aelens_table **table) {
    if (table) {
        *table = NULL;
    }
    return reader && table ? collect_rows(reader, &(table_request){0}, table)
                           : AELENS_INVALID_POINTER;
}

ptrdiff_t read_descriptor(void *context, char *buffer, size_t capacity) {
    ptrdiff_t count = -1;
    do {
        count = read(*(const int *)context, buffer, capacity);
    } while (count < 0 && errno == EINTR);
    return count;
}

aelens_status aelens_table_options_init(aelens_table_options *options, size_t size) {
    if (!options) {
        return AELENS_INVALID_POINTER;
    }
    if (size == sizeof *options) {
        *options = (aelens_table_options){0};
    }
    if (size >= sizeof size) { /* so that a call with this struct fails in the same way */
        options->size = size;
    }
    return size == sizeof *options ? AELENS_OK : AELENS_INVALID_SIZE;
}

aelens_status read_table_options(const aelens_table_options *given, aelens_table_options *options) {
    const bool usable = given && given->size == sizeof *given;
    *options = usable ? *given : aelens_table_options_default();
    return usable || !given ? AELENS_OK : AELENS_INVALID_SIZE;
}

static void read_file(aelens_table_reader *reader, const table_request *request,
                      aelens_table **table) {
    int descriptor = open(request->path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        report_errno(&reader->report, AELENS_UNREADABLE_FILE, errno);
        return;
    }
    reader->lines.context = &descriptor;
    collect_rows(reader, request, table);
    reader->lines.context = NULL;
    close(descriptor);
}

aelens_status load_table(const table_request *request, aelens_table **table, char *message,
                         size_t capacity) {
    if (table) {
        *table = NULL;
    }
    aelens_table_options options;
    aelens_table_reader *reader = NULL;
    aelens_status status =
        table ? read_table_options(request->options, &options) : AELENS_INVALID_POINTER;
    if (status == AELENS_OK) {
        status =
            create_reader(options.source ? options.source : read_descriptor, options.source_context,
                          request->path, request->columns, request->purpose, &reader);
    }
    if (status != AELENS_OK) {
        return refuse_call(request->path, status, message, capacity);
    }
    reader->columns.offers_options = request->options && request->purpose != TABLE_OF_POSITIONS;
    reader->skips_bad_rows = options.skip_bad_rows != 0;
    status = parse_choices(&options, &reader->columns, &reader->report);
    if (status == AELENS_OK && options.source) {
        collect_rows(reader, request, table);
    } else if (status == AELENS_OK) {
        read_file(reader, request, table);
    }
    status = close_report(&reader->report, message, capacity);
    aelens_table_reader_free(reader);
    return status;
}

aelens_status aelens_table_read_with(const char *path, const char *columns,
                                     const aelens_table_options *options, aelens_table **table,
                                     char *message, size_t capacity) {
    const table_request request = {.path = path, .columns = columns, .options = options};
    return load_table(&request, table, message, capacity);
}

aelens_status aelens_table_read(const char *path, const char *columns, aelens_table **table,
                                char *message, size_t capacity) {
    return aelens_table_read_with(path, columns, NULL, table, message, capacity);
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

const char *aelens_table_warning(const aelens_table *table, size_t index) {
    return table && index < table->warnings.count ? table->warnings.text[index] : NULL;
}

void aelens_table_free(aelens_table *table) {
    if (!table) {
        return;
    }
    for (size_t i = 0; i < table->columns; i++) {
        free(table->column[i]);
    }
    free(table->line);
    free(table->skipped.line);
    free_warnings(&table->warnings);
    free(table);
}
