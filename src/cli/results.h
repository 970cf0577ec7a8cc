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
    bool trails; /* stands after the others of every band, so that it moves none of them */

    /* Where one field holds several arrays: which this is, of how many, and the number that ends
     * its name. */
    size_t part, parts, number;

    /* If not 0, it stands for a column by each parameter of output.by from `part` up to this. */
    size_t end_of_parameters;
} result_column;

/* Must stay where it is, as the columns point into it. */
typedef struct result_table {
    aelens_output output;
    size_t bands, column_count;
    result_column columns[MAX_RESULT_COLUMNS];
    const struct result_table *second_source; /* whose columns end each line, if not null */
} result_table;

void start_results(result_table *results, const cli_settings *settings);

/* `values` is a field of results->output. */
void add_column(result_table *results, const char *name, double **values);
void add_shared_column(result_table *results, const char *name, double **values);
void add_error_and_status(result_table *results);
void add_derivatives_status(result_table *results);
void add_centroid(result_table *results);
void add_darkening_derivatives(result_table *results, const cli_settings *settings);
void add_mass_derivatives(result_table *results, size_t masses);
void add_sky(result_table *results);

/* For the parameters of output.by from `first` up to `end`. Each one's name follows `stem`. */
void add_parameter_columns(result_table *results, const char *stem, double **values, size_t first,
                           size_t end);

/* Makes the columns from number `first` on trail. */
void let_columns_trail(result_table *results, size_t first);

/* Free the results whether or not this succeeds. */
bool allocate_results(cli_job *job, result_table *results, size_t rows);
void free_results(result_table *results);

/* The first band has every column; each further one repeats those that differ, as A_2 and so on.
 * Columns that trail name even the first of several bands, as d_t0_2 is d_t0 in the second. */
void print_result_names(FILE *out, const result_table *results);

/* Row `row` of a call that had `rows`. Ends the line, and returns the worst of its statuses. */
aelens_status print_result_row(FILE *out, const result_table *results, size_t row, size_t rows);

#endif
