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
    if (settings->first.coefficients >= 1) {
        add_column(results, "d_u1", &results->output.d_u1);
    }
    if (settings->first.coefficients >= 2) {
        add_column(results, "d_u2", &results->output.d_u2);
    }
}

void add_mass_derivatives(result_table *results, size_t masses) {
    static const char *const NAMES[] = {"d_mass", "d_x", "d_y"};
    for (size_t part = 0; part < 3 * masses; part++) {
        results->columns[results->column_count++] =
            (result_column){.name = NAMES[part % 3],
                            .values = &results->output.d_masses,
                            .per_band = true,
                            .part = part,
                            .parts = 3 * masses,
                            .number = 1 + part / 3};
    }
}

void add_sky(result_table *results) {
    add_column(results, "north", &results->output.north);
    add_column(results, "east", &results->output.east);
    add_column(results, "images_north", &results->output.images_north);
    add_column(results, "images_east", &results->output.images_east);
    add_column(results, "lens_north", &results->output.lens_north);
    add_column(results, "lens_east", &results->output.lens_east);
    add_column(results, "sky_error", &results->output.sky_error);
}

void add_parameter_columns(result_table *results, const char *stem, double **values, size_t first,
                           size_t end) {
    if (first < end) {
        results->columns[results->column_count++] =
            (result_column){.name = stem,
                            .values = values,
                            .per_band = true,
                            .part = first,
                            .parts = results->output.by_count,
                            .end_of_parameters = end};
    }
}

void let_columns_trail(result_table *results, size_t first) {
    for (size_t i = first; i < results->column_count; i++) {
        results->columns[i].trails = true;
    }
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

static size_t end_of_parts(const result_column *column) {
    return column->end_of_parameters ? column->end_of_parameters : column->part + 1;
}

static bool is_printed(const result_column *column, size_t band, bool trailing) {
    return column->trails == trailing && (band == 0 || column->per_band);
}

static void print_names(FILE *out, const result_table *results, const char *prefix, bool trailing) {
    for (size_t band = 0; band < results->bands; band++) {
        const size_t suffix = band > 0 || (trailing && results->bands > 1) ? band + 1 : 0;
        for (size_t i = 0; i < results->column_count; i++) {
            const result_column *column = &results->columns[i];
            for (size_t part = column->part;
                 is_printed(column, band, trailing) && part < end_of_parts(column); part++) {
                const char *parameter = column->end_of_parameters
                                            ? aelens_parameter_name(results->output.by[part])
                                            : "";
                /* With a precision of 0, the number 0 prints as nothing. */
                fprintf(out, " %s%s%s%.0zu%s%.0zu", prefix, column->name, parameter, column->number,
                        suffix ? "_" : "", suffix);
            }
        }
    }
}

void print_result_names(FILE *out, const result_table *results) {
    for (const result_table *each = results; each; each = each->second_source) {
        print_names(out, each, each == results ? "" : "source2_", false);
        print_names(out, each, each == results ? "" : "source2_", true);
    }
    fputc('\n', out);
}

static void print_values(FILE *out, const result_table *results, size_t row, size_t rows,
                         bool trailing) {
    for (size_t band = 0; band < results->bands; band++) {
        const size_t entry = band * rows + row;
        for (size_t i = 0; i < results->column_count; i++) {
            const result_column *column = &results->columns[i];
            if (!is_printed(column, band, trailing)) {
                continue;
            }
            if (!column->values) {
                fprintf(out, " %s", aelens_status_name((*column->statuses)[entry]));
            }
            for (size_t part = column->part; column->values && part < end_of_parts(column);
                 part++) {
                print_number(out, band || i ? " " : "",
                             (*column->values)[part * results->bands * rows + entry]);
            }
        }
    }
}

aelens_status print_result_row(FILE *out, const result_table *results, size_t row, size_t rows) {
    aelens_status worst = AELENS_OK;
    for (const result_table *each = results; each; each = each->second_source) {
        print_values(out, each, row, rows, false);
        print_values(out, each, row, rows, true);
        for (size_t band = 0; band < each->bands; band++) {
            worst = worse_of(worst, each->output.status[band * rows + row]);
        }
        fputc(each->second_source ? ' ' : '\n', out);
    }
    return worst;
}
