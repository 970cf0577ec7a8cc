#include "results.h"

#include <stdlib.h>

#include "digits.h"

void start_results(result_table *results, const cli_settings *settings) {
    const size_t bands = settings->options.band_count;
    *results = (result_table){.output = aelens_output_default(), .bands = bands ? bands : 1};
    add_column(results, "A", &results->output.magnification);
}

void add_column(result_table *results, const char *name, double **values) {
    results->columns[results->column_count++] =
        (result_column){.name = name, .values = values, .per_band = true};
}

void add_shared_column(result_table *results, const char *name, double **values) {
    results->columns[results->column_count++] = (result_column){.name = name, .values = values};
}

static void add_statuses(result_table *results, const char *name, aelens_status **statuses) {
    results->columns[results->column_count++] =
        (result_column){.name = name, .statuses = statuses, .per_band = true};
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

static void add_triples(result_table *results, const char *const names[3], size_t first_number,
                        size_t count, double **values) {
    for (size_t part = 0; part < 3 * count; part++) {
        results->columns[results->column_count++] =
            (result_column){.name = names[part % 3],
                            .values = values,
                            .per_band = true,
                            .part = part,
                            .parts = 3 * count,
                            .number = first_number + part / 3};
    }
}

void add_companion_derivatives(result_table *results, size_t companions) {
    static const char *const NAMES[] = {"d_s", "d_q", "d_psi"};
    add_triples(results, NAMES, 2, companions, &results->output.d_companions);
}

void add_mass_derivatives(result_table *results, size_t masses) {
    static const char *const NAMES[] = {"d_mass", "d_x", "d_y"};
    add_triples(results, NAMES, 1, masses, &results->output.d_masses);
}

bool allocate_results(cli_job *job, result_table *results, size_t rows) {
    bool ok = true;
    for (size_t i = 0; ok && i < results->column_count; i++) {
        const result_column *column = &results->columns[i];
        const size_t count = column->per_band ? results->bands * rows : rows;
        if (column->part > 0) {
            continue;
        }
        if (column->values) {
            *column->values =
                allocate(job, column->parts ? column->parts * count : count, sizeof(double));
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
        if (column->part == 0) {
            free(column->values ? (void *)*column->values : (void *)*column->statuses);
        }
    }
}

void print_result_names(FILE *out, const result_table *results) {
    for (size_t band = 0; band < results->bands; band++) {
        for (size_t i = 0; i < results->column_count; i++) {
            const result_column *column = &results->columns[i];
            if (band == 0 || column->per_band) {
                /* With a precision of 0, the number 0 prints as nothing. */
                fprintf(out, " %s%.0zu", column->name, column->number);
            }
            if (band > 0 && column->per_band) {
                fprintf(out, "_%zu", band + 1);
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
                const double *values = *column->values + column->part * results->bands * rows;
                print_number(out, band || i ? " " : "", values[entry]);
            }
        }
    }
    fputc('\n', out);
    return worst;
}
