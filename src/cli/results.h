/* The columns that `mag` and `curve` print, and the arrays behind them. */
#ifndef AELENS_CLI_RESULTS_H
#define AELENS_CLI_RESULTS_H

#include "settings.h"

/* Rows in one call: enough to occupy many threads, few enough to stay in cache and to stream. */
enum { BATCH_ROWS = 8192 };

enum { MAX_RESULT_COLUMNS = 32 + 3 * AELENS_MAX_MASSES };

typedef struct {
    const char *name;
    double **values; /* the field of the output: one of these two */
    aelens_status **statuses;
    bool per_band;

    /* Where one field holds several arrays: which this is, of how many, and the number that ends
     * its name. */
    size_t part, parts, number;
} result_column;

/* Must stay where it is, as the columns point into it. */
typedef struct {
    aelens_output output;
    size_t bands, column_count;
    result_column columns[MAX_RESULT_COLUMNS];
} result_table;

void start_results(result_table *results, const cli_settings *settings);

/* `values` is a field of results->output. */
void add_column(result_table *results, const char *name, double **values);
void add_shared_column(result_table *results, const char *name, double **values);
void add_error_and_status(result_table *results);
void add_derivatives_status(result_table *results);
void add_centroid(result_table *results);
void add_darkening_derivatives(result_table *results, const cli_settings *settings);
void add_companion_derivatives(result_table *results, size_t companions);
void add_mass_derivatives(result_table *results, size_t masses);

/* Free the results whether or not this succeeds. */
bool allocate_results(cli_job *job, result_table *results, size_t rows);
void free_results(result_table *results);

/* The first band has every column; each further one repeats those that differ, as A_2 and so on. */
void print_result_names(FILE *out, const result_table *results);

/* Row `row` of a call that had `rows`. Ends the line, and returns the worst of its statuses. */
aelens_status print_result_row(FILE *out, const result_table *results, size_t row, size_t rows);

#endif
