#include "sample.h"

#include <math.h>
#include <stdio.h>

enum { ROWS = 5, CAPACITY = 4096 };

static const double TIME[ROWS] = {9300.12345, 9306.34045, 9312.55745, 9318.77445, 9324.99145};
static const double MAG[ROWS] = {17.947, 17.636, 16.372, 16.339, 17.172};
static const double MAG_ERROR[ROWS] = {0.015, 0.016, 0.017, 0.018, 0.019};

static double flux_of(size_t row) {
    return pow(10, 0.4 * (22 - MAG[row]));
}

static double flux_error_of(size_t row) {
    return 0.4 * log(10) * flux_of(row) * MAG_ERROR[row];
}

static size_t write_row(char *text, const char *pattern, size_t row) {
    static const char CODES[] = "TMEHmeFGN";
    static const int DECIMALS[] = {5, 3, 3, 4, 0, 0, 12, 14, 0};
    const double values[] = {TIME[row],      MAG[row],           MAG_ERROR[row],
                             24 * TIME[row], 1e3 * MAG[row],     1e3 * MAG_ERROR[row],
                             flux_of(row),   flux_error_of(row), (double)row};
    size_t used = 0;
    for (; *pattern; pattern++) {
        if (*pattern == '$') {
            const ptrdiff_t code = strchr(CODES, *++pattern) - CODES;
            used += (size_t)snprintf(text + used, 32, "%.*f", DECIMALS[code], values[code]);
        } else {
            text[used++] = *pattern;
        }
    }
    text[used] = '\n';
    return used + 1;
}

sample_outcome read_sample(const sample_file *file, const char *wanted) {
    char text[CAPACITY];
    size_t used = (size_t)snprintf(text, CAPACITY, "%s%s", file->header, *file->header ? "\n" : "");
    for (size_t row = 0; row < ROWS; row++) {
        used += write_row(text + used, file->row, row);
        used += row == 1 && file->after ? write_row(text + used, file->after, row) : 0;
    }
    text_span unread = {text, used};
    aelens_table_options options = aelens_table_options_default();
    options.columns = file->columns;
    options.filter = file->filter;
    options.skip_bad_rows = file->skip;
    options.source = read_memory;
    options.source_context = &unread;
    sample_outcome outcome;
    outcome.status = wanted ? aelens_table_read_with("f", wanted, &options, &outcome.table,
                                                     outcome.message, sizeof outcome.message)
                            : aelens_photometry_read_with("f", file->kind, &options, &outcome.table,
                                                          outcome.message, sizeof outcome.message);
    if (file->message) {
        assert_contains(outcome.message, file->message);
    } else {
        ck_assert_msg(!outcome.message[0], "%s: %s", file->header, outcome.message);
    }
    return outcome;
}

static void assert_columns(sample_outcome outcome, size_t count) {
    ck_assert_msg(outcome.status == AELENS_OK, "%s", outcome.message);
    ck_assert_uint_eq(aelens_table_rows(outcome.table), ROWS);
    for (size_t row = 0; row < ROWS; row++) {
        const double expected[] = {TIME[row], flux_of(row), flux_error_of(row)};
        for (size_t i = 0; i < count; i++) {
            assert_close(aelens_table_column(outcome.table, i)[row], expected[i], 1e-12);
        }
    }
    aelens_table_free(outcome.table);
}

void assert_sample_times(sample_outcome outcome) {
    assert_columns(outcome, 1);
}

void assert_sample_photometry(sample_outcome outcome) {
    assert_columns(outcome, 3);
}
