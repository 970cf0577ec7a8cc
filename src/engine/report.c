#include "engine/report.h"

#include <stddef.h>

#define FIELD(name) offsetof(aelens_output, name)

static const size_t ROW_FIELDS[ROW_BY_LENS] = {
    [ROW_VALUE] = FIELD(magnification),
    [ROW_ERROR] = FIELD(error),
    [ROW_CENTROID_X] = FIELD(centroid_x),
    [ROW_CENTROID_Y] = FIELD(centroid_y),
    [ROW_BY_X] = FIELD(d_x),
    [ROW_BY_Y] = FIELD(d_y),
    [ROW_BY_RHO] = FIELD(d_rho),
    [ROW_SLOPE_ERROR] = FIELD(d_error),
    [ROW_BY_U1] = FIELD(d_u1),
    [ROW_BY_U2] = FIELD(d_u2),
};

/* What the chain rule writes. A call without a model has the first two from the rows, and 0 in the
 * others. */
static const size_t MODEL_FIELDS[] = {
    FIELD(d_s),      FIELD(d_q),    FIELD(d_t0),         FIELD(d_u0),    FIELD(d_tE),
    FIELD(d_alpha),  FIELD(d_piEN), FIELD(d_piEE),       FIELD(d_ds_dt), FIELD(d_dalpha_dt),
    FIELD(d_dsz_dt), FIELD(d_sz),   FIELD(d_semi_major),
};
enum { MODEL_FIELD_COUNT = sizeof MODEL_FIELDS / sizeof MODEL_FIELDS[0], LENS_FIELD_COUNT = 2 };

/* The output that holds several arrays, one after another: that of a model's further companions, or
 * of a lens's masses. Sets their number. */
static double *further_arrays(const job *call, int *count) {
    double *arrays = call->path ? call->output.d_companions : call->output.d_masses;
    *count =
        !arrays || call->mass_count == 0 ? 0 : PER_MASS * (call->mass_count - (call->path ? 2 : 0));
    return arrays;
}

static size_t array_length(const job *call) {
    return (size_t)call->settings.band_count * call->count;
}

static double *array_at(const aelens_output *output, size_t field) {
    return *(double *const *)((const char *)output + field);
}

/* One band's rows, and its entries in the caller's arrays. */
typedef struct {
    const job *call;
    selection entries;
    block_row *rows;
} band_report;

static const double *row_of(const band_report *band, row_kind kind) {
    return band->rows[band->call->rows.at[kind]];
}

static void put_statuses(aelens_status *array, const selection *entries,
                         const aelens_status *statuses) {
    for (int i = 0; array && i < entries->count; i++) {
        array[entry_of(entries, i)] = statuses[i];
    }
}

static void report_statuses(const band_report *band, team *crew) {
    const disc_settings *settings = &band->call->settings;
    const double *value = row_of(band, ROW_VALUE);
    const double *error = row_of(band, ROW_ERROR);
    aelens_status statuses[BLOCK_SIZE];
    aelens_status worst = AELENS_OK;
    for (int i = 0; i < band->entries.count; i++) {
        statuses[i] = meets_tolerance(settings, value[i], error[i]) ? AELENS_OK : AELENS_INACCURATE;
        worst |= statuses[i];
    }
    put_statuses(band->call->output.status, &band->entries, statuses);
    if (worst != AELENS_OK) {
        note_status(crew, band->entries.first, worst);
    }
}

static void report_slope_statuses(const band_report *band, const double *rho) {
    aelens_status statuses[BLOCK_SIZE];
    for (int i = 0; i < band->entries.count; i++) {
        double allowed =
            slope_tolerance(&band->call->settings, row_of(band, ROW_VALUE)[i],
                            row_of(band, ROW_BY_X)[i], row_of(band, ROW_BY_Y)[i], rho[i]);
        statuses[i] = row_of(band, ROW_SLOPE_ERROR)[i] <= allowed ? AELENS_OK : AELENS_INACCURATE;
    }
    put_statuses(band->call->output.d_status, &band->entries, statuses);
}

static void report_centroid_errors(const band_report *band, const double *rho) {
    block_row errors;
    for (int i = 0; i < band->entries.count; i++) {
        errors[i] = row_of(band, ROW_ERROR)[i] / row_of(band, ROW_VALUE)[i] * greater(rho[i], 1);
    }
    put_entries(band->call->output.centroid_error, &band->entries, errors);
}

static void run_chain(const band_report *band, const trajectory *path, size_t first,
                      const aelens_output *output, size_t offset, size_t stride) {
    const job *call = band->call;
    const double *by_x = row_of(band, ROW_BY_X);
    const double *by_y = row_of(band, ROW_BY_Y);
    size_t count = (size_t)band->entries.count;
    if (call->mass_count > 0) {
        trajectory_chain_masses(path, first, count, by_x, by_y,
                                band->rows + call->rows.at[ROW_BY_LENS], output, offset, stride);
        return;
    }
    trajectory_chain(path, first, count, by_x, by_y, row_of(band, ROW_BY_S), output, offset);
    put_entries(output->d_q, &(selection){offset, band->entries.count, NULL},
                row_of(band, ROW_BY_Q));
}

static void report_chain(const band_report *band, const selection *chosen) {
    const job *call = band->call;
    if (!chosen->offsets) {
        run_chain(band, call->path, chosen->first, &call->output, band->entries.first,
                  array_length(call));
        return;
    }
    block_row results[MODEL_FIELD_COUNT];
    block_row further[PER_MASS * MAX_MASSES];
    aelens_output scratch = call->output;
    for (int k = 0; k < MODEL_FIELD_COUNT; k++) {
        double **array = (double **)((char *)&scratch + MODEL_FIELDS[k]);
        *array = *array ? results[k] : NULL;
    }
    scratch.d_companions = scratch.d_companions ? (double *)further : NULL;
    gathered_path room;
    run_chain(band, gather_path(call->path, chosen, &room), 0, &scratch, 0, BLOCK_SIZE);
    for (int k = 0; k < MODEL_FIELD_COUNT; k++) {
        put_entries(array_at(&call->output, MODEL_FIELDS[k]), &band->entries, results[k]);
    }
    int count = 0;
    double *arrays = further_arrays(call, &count);
    for (int k = 0; k < count; k++) {
        put_entries(arrays + (size_t)k * array_length(call), &band->entries, further[k]);
    }
}

/* Adding to one mass takes from all, when they are divided by their sum again. */
static void report_by_masses(const band_report *band) {
    const job *call = band->call;
    block_row mean = {0};
    for (int k = 0; k < call->mass_count; k++) {
        for (int i = 0; i < band->entries.count; i++) {
            mean[i] += call->mass[k] * row_of(band, ROW_BY_LENS + PER_MASS * k)[i];
        }
    }
    int count = 0;
    double *arrays = further_arrays(call, &count);
    for (int k = 0; k < count; k++) {
        block_row row;
        for (int i = 0; i < band->entries.count; i++) {
            row[i] = row_of(band, ROW_BY_LENS + k)[i] - (k % PER_MASS == 0 ? mean[i] : 0);
        }
        put_entries(arrays + (size_t)k * array_length(call), &band->entries, row);
    }
}

/* A lens that was made as a binary, but is computed as masses for their derivatives, still has
 * those by s and q. Any other has NaN for s, and they are 0. */
static void report_by_pair_of_masses(const band_report *band) {
    const job *call = band->call;
    block_row by_s = {0};
    block_row by_q = {0};
    for (int i = 0; call->s.constant > 0 && i < band->entries.count; i++) {
        double first_x = row_of(band, ROW_BY_LENS + 1)[i];
        double second_x = row_of(band, ROW_BY_LENS + PER_MASS + 1)[i];
        double trade = row_of(band, ROW_BY_LENS + PER_MASS)[i] - row_of(band, ROW_BY_LENS)[i];
        by_s[i] = call->mass[0] * second_x - call->mass[1] * first_x;
        by_q[i] = (trade - call->s.constant * (first_x + second_x)) * call->mass[0] * call->mass[0];
    }
    put_entries(call->output.d_s, &band->entries, by_s);
    put_entries(call->output.d_q, &band->entries, by_q);
}

static void report_derivatives(const band_report *band, const selection *chosen,
                               const double *rho) {
    static const block_row ZEROS = {0};
    const aelens_output *output = &band->call->output;
    if (output->d_status) {
        report_slope_statuses(band, rho);
    }
    if (band->call->path) {
        report_chain(band, chosen);
        return;
    }
    if (band->call->mass_count > 0) {
        report_by_masses(band);
        report_by_pair_of_masses(band);
    } else {
        put_entries(output->d_s, &band->entries, row_of(band, ROW_BY_S));
        put_entries(output->d_q, &band->entries, row_of(band, ROW_BY_Q));
    }
    for (int k = LENS_FIELD_COUNT; k < MODEL_FIELD_COUNT; k++) {
        put_entries(array_at(output, MODEL_FIELDS[k]), &band->entries, ZEROS);
    }
}

void report_rows(const job *call, const selection *chosen, block_row *rows, const double *rho,
                 team *crew) {
    band_report band = {call, *chosen, rows};
    for (int b = 0; b < call->settings.band_count; b++) {
        for (int kind = 0; kind < ROW_BY_LENS; kind++) {
            if (has_row(&call->rows, kind)) {
                put_entries(array_at(&call->output, ROW_FIELDS[kind]), &band.entries,
                            row_of(&band, kind));
            }
        }
        report_statuses(&band, crew);
        if (call->output.centroid_error) {
            report_centroid_errors(&band, rho);
        }
        if (call->settings.wanted & WANT_DERIVATIVES) {
            report_derivatives(&band, chosen, rho);
        }
        band.entries.first += call->count;
        band.rows += call->rows.per_band;
    }
}

void report_sources(const job *call, const selection *chosen, const source_block *sources,
                    team *crew) {
    put_entries(call->output.x, chosen, sources->x);
    put_entries(call->output.y, chosen, sources->y);
    put_entries(call->output.s, chosen, sources->s);
    for (int i = 0; i < chosen->count; i++) {
        if (sources->status[i] < 0) {
            report_failure(call, entry_of(chosen, i), sources->status[i]);
            note_status(crew, entry_of(chosen, i), sources->status[i]);
        }
    }
}

static void put_nan(double *array, size_t at) {
    if (array) {
        array[at] = NAN;
    }
}

void report_failure(const job *call, size_t entry, aelens_status status) {
    const aelens_output *output = &call->output;
    int further_count = 0;
    double *further = further_arrays(call, &further_count);
    put_nan(output->x, entry);
    put_nan(output->y, entry);
    put_nan(output->s, entry);
    for (int band = 0; band < call->settings.band_count; band++) {
        const selection one = {(size_t)band * call->count + entry, 1, NULL};
        for (int kind = 0; kind < ROW_BY_LENS; kind++) {
            put_nan(array_at(output, ROW_FIELDS[kind]), one.first);
        }
        for (int k = 0; k < MODEL_FIELD_COUNT; k++) {
            put_nan(array_at(output, MODEL_FIELDS[k]), one.first);
        }
        for (int k = 0; k < further_count; k++) {
            put_nan(further, (size_t)k * array_length(call) + one.first);
        }
        put_nan(output->centroid_error, one.first);
        put_statuses(output->status, &one, &status);
        put_statuses(output->d_status, &one, &status);
    }
}
