#include "results.h"

#include <stdlib.h>

#include "digits.h"

void start_results(result_table *results, const cli_settings *settings) {
    const size_t bands = settings->options.band_count;
    *results = (result_table){.output = aelens_output_default(), .bands = bands ? bands : 1};
    add_column(results, "A", &results->output.magnification);
}

void add_column(result_table *results, const char *name, double **values) {
    results->columns[results->column_count++] = (result_column){name, values, NULL, true};
}

void add_shared_column(result_table *results, const char *name, double **values) {
    results->columns[results->column_count++] = (result_column){name, values, NULL, false};
}

static void add_statuses(result_table *results, const char *name, aelens_status **statuses) {
    results->columns[results->column_count++] = (result_column){name, NULL, statuses, true};
}

void add_error_and_status(result_table *results) {
    add_column(results, "error", &results->output.error);
    add_statuses(results, "status", &results->output.status);
}

void add_derivatives_status(result_table *results) {
    add_column(results, "d_error", &results->output.d_error);
    add_statuses(results, "d_status", &results->output.d_status);
}

void add_centroid(result_table *results) {
    add_column(results, "centroid_x", &results->output.centroid_x);
    add_column(results, "centroid_y", &results->output.centroid_y);
    add_column(results, "centroid_error", &results->output.centroid_error);
}

void add_darkening_derivatives(result_table *results, const cli_settings *settings) {
    if (settings->coefficients >= 1) {
        add_column(results, "d_u1", &results->output.d_u1);
    }
    if (settings->coefficients >= 2) {
        add_column(results, "d_u2", &results->output.d_u2);
    }
}

bool allocate_results(cli_job *job, result_table *results, size_t rows) {
    bool ok = true;
    for (size_t i = 0; ok && i < results->column_count; i++) {
        const result_column *column = &results->columns[i];
        const size_t count = column->per_band ? results->bands * rows : rows;
        if (column->values) {
            *column->values = allocate(job, count, sizeof(double));
            ok = *column->values != NULL;
        } else {
            *column->statuses = allocate(job, count, sizeof(aelens_status));
            ok = *column->statuses != NULL;
        }
    }
    return ok;
}

void free_results(result_table *results) {
    for (size_t i = 0; i < results->column_count; i++) {
        const result_column *column = &results->columns[i];
        free(column->values ? (void *)*column->values : (void *)*column->statuses);
    }
}

void print_result_names(FILE *out, const result_table *results) {
    for (size_t band = 0; band < results->bands; band++) {
        for (size_t i = 0; i < results->column_count; i++) {
            if (band == 0) {
                fprintf(out, " %s", results->columns[i].name);
            } else if (results->columns[i].per_band) {
                fprintf(out, " %s_%zu", results->columns[i].name, band + 1);
            }
        }
    }
    fputc('\n', out);
}

aelens_status print_result_row(FILE *out, const result_table *results, size_t row, size_t rows) {
    aelens_status worst = AELENS_OK;
    for (size_t band = 0; band < results->bands; band++) {
        const size_t entry = band * rows + row;
        const aelens_status status = results->output.status[entry];
        worst = worst >= 0 && (status < 0 || status > worst) ? status : worst;
        for (size_t i = 0; i < results->column_count; i++) {
            const result_column *column = &results->columns[i];
            if (!column->values) {
                fprintf(out, " %s", aelens_status_name((*column->statuses)[entry]));
            } else if (band == 0 || column->per_band) {
                print_number(out, band || i ? " " : "", (*column->values)[entry]);
            }
        }
    }
    fputc('\n', out);
    return worst;
}
