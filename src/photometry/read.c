/* Files of photometry to fluxes. */
#include <math.h>
#include <stdlib.h>

#include "aelens/photometry.h"
#include "photometry/flux.h"
#include "photometry/suspects.h"

/* Writes the row as fluxes at `target`, which is not after it. */
static aelens_status convert_row(aelens_table *table, size_t row, size_t target, int kind) {
    for (size_t i = 0; i < PHOTOMETRY_COLUMNS; i++) {
        table->column[i][target] = table->column[i][row];
    }
    table->line[target] = table->line[row];
    double *value = &table->column[VALUE_COLUMN][target];
    double *error = &table->column[ERROR_COLUMN][target];
    if (!isfinite(table->column[TIME_COLUMN][target])) {
        return AELENS_INVALID_T;
    }
    return kind == AELENS_PHOTOMETRY_MAG ? aelens_mag_to_flux(1, value, error, value, error)
                                         : check_flux(*value, *error);
}

static void warn_of_placeholders(aelens_table_reader *reader, const aelens_table *table,
                                 const photometry_ranges *ranges) {
    line_list found = {0};
    size_t first = 0;
    bool has_memory = true;
    for (size_t row = 0; has_memory && row < table->rows; row++) {
        if (is_placeholder(ranges, table, row)) {
            first = found.count ? first : row;
            has_memory = append_line(&found, table->line[row]);
        }
    }
    char *lines = has_memory ? list_lines(found.count, found.line) : NULL;
    if (!lines) {
        report_status(&reader->report, AELENS_NO_MEMORY, 0);
    } else if (found.count) {
        report_warning(&reader->report, table->line[first],
                       "time %.12g, %s %.12g, error %.12g looks like a placeholder, but counts as "
                       "a measurement (%zu in all, on %s)%s",
                       table->column[TIME_COLUMN][first],
                       ranges->kind == AELENS_PHOTOMETRY_MAG ? "magnitude" : "flux",
                       table->column[VALUE_COLUMN][first], table->column[ERROR_COLUMN][first],
                       found.count, lines, advice_on_bad_rows(reader));
    }
    free(lines);
    free(found.line);
}

static void convert_table(aelens_table_reader *reader, aelens_table *table, void *context) {
    const int kind = *(const int *)context;
    text_report *report = &reader->report;
    const photometry_ranges ranges = find_ranges(table, kind);
    check_columns(reader, table, &ranges);
    if (report->status >= 0 && !reader->skips_bad_rows) {
        warn_of_placeholders(reader, table, &ranges);
    }
    size_t kept = 0;
    for (size_t row = 0; report->status >= 0 && row < table->rows; row++) {
        const size_t line = table->line[row];
        if (reader->skips_bad_rows && is_placeholder(&ranges, table, row)) {
            skip_row(table, line, "a placeholder", report);
            continue;
        }
        const aelens_status status = convert_row(table, row, kept, kind);
        if (status == AELENS_OK) {
            kept++;
        } else if (reader->skips_bad_rows) {
            skip_row(table, line, aelens_status_message(status), report);
        } else {
            report_fault(report, status, line, "%s%s", aelens_status_message(status),
                         advice_on_bad_rows(reader));
        }
    }
    table->rows = kept;
}

aelens_status aelens_photometry_read_with(const char *path, int kind,
                                          const aelens_table_options *options, aelens_table **table,
                                          char *message, size_t capacity) {
    if (table && kind != AELENS_PHOTOMETRY_MAG && kind != AELENS_PHOTOMETRY_FLUX) {
        *table = NULL;
        return refuse_call(path, AELENS_INVALID_KIND, message, capacity);
    }
    const char *columns = kind == AELENS_PHOTOMETRY_MAG ? AELENS_TABLE_TIME " mag error"
                                                        : AELENS_TABLE_TIME " flux error";
    const table_request request = {path,    columns,       TABLE_OF_PHOTOMETRY,
                                   options, convert_table, &kind};
    return load_table(&request, table, message, capacity);
}

aelens_status aelens_photometry_read(const char *path, int kind, aelens_table **table,
                                     char *message, size_t capacity) {
    return aelens_photometry_read_with(path, kind, NULL, table, message, capacity);
}
