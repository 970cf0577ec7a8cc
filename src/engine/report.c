#include "engine/report.h"

#include <stddef.h>

#define FIELD(name) offsetof(aelens_output, name)

static const size_t ROW_FIELDS[ROW_KINDS] = {
    [ROW_VALUE] = FIELD(magnification),
    [ROW_ERROR] = FIELD(error),
    [ROW_CENTROID_X] = FIELD(centroid_x),
    [ROW_CENTROID_Y] = FIELD(centroid_y),
    [ROW_BY_X] = FIELD(d_x),
    [ROW_BY_Y] = FIELD(d_y),
    [ROW_BY_S] = FIELD(d_s),
    [ROW_BY_Q] = FIELD(d_q),
    [ROW_BY_RHO] = FIELD(d_rho),
    [ROW_SLOPE_ERROR] = FIELD(d_error),
    [ROW_BY_U1] = FIELD(d_u1),
    [ROW_BY_U2] = FIELD(d_u2),
};

/* What the chain rule writes. A call without a model has d_s from the rows, and 0 in the others. */
static const size_t MODEL_FIELDS[] = {
    FIELD(d_s),         FIELD(d_t0),     FIELD(d_u0),   FIELD(d_tE),
    FIELD(d_alpha),     FIELD(d_piEN),   FIELD(d_piEE), FIELD(d_ds_dt),
    FIELD(d_dalpha_dt), FIELD(d_dsz_dt), FIELD(d_sz),   FIELD(d_semi_major),
};
enum { MODEL_FIELD_COUNT = sizeof MODEL_FIELDS / sizeof MODEL_FIELDS[0] };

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

static void report_chain(const band_report *band, const selection *chosen) {
    const job *call = band->call;
    const double *by_x = row_of(band, ROW_BY_X);
    const double *by_y = row_of(band, ROW_BY_Y);
    const double *by_s = row_of(band, ROW_BY_S);
    size_t count = (size_t)chosen->count;
    if (!chosen->offsets) {
        trajectory_chain(call->path, chosen->first, count, by_x, by_y, by_s, &call->output,
                         band->entries.first);
        return;
    }
    block_row results[MODEL_FIELD_COUNT];
    aelens_output scratch = call->output;
    for (int k = 0; k < MODEL_FIELD_COUNT; k++) {
        double **array = (double **)((char *)&scratch + MODEL_FIELDS[k]);
        *array = *array ? results[k] : NULL;
    }
    gathered_path room;
    trajectory_chain(gather_path(call->path, chosen, &room), 0, count, by_x, by_y, by_s, &scratch,
                     0);
    for (int k = 0; k < MODEL_FIELD_COUNT; k++) {
        put_entries(array_at(&call->output, MODEL_FIELDS[k]), &band->entries, results[k]);
    }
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
    for (int k = 1; k < MODEL_FIELD_COUNT; k++) {
        put_entries(array_at(output, MODEL_FIELDS[k]), &band->entries, ZEROS);
    }
}

void report_rows(const job *call, const selection *chosen, block_row *rows, const double *rho,
                 team *crew) {
    band_report band = {call, *chosen, rows};
    for (int b = 0; b < call->settings.band_count; b++) {
        for (int kind = 0; kind < ROW_KINDS; kind++) {
            if (has_row(&call->rows, kind) && !(kind == ROW_BY_S && call->path)) {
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
    put_nan(output->x, entry);
    put_nan(output->y, entry);
    put_nan(output->s, entry);
    for (int band = 0; band < call->settings.band_count; band++) {
        const selection one = {(size_t)band * call->count + entry, 1, NULL};
        for (int kind = 0; kind < ROW_KINDS; kind++) {
            put_nan(array_at(output, ROW_FIELDS[kind]), one.first);
        }
        for (int k = 0; k < MODEL_FIELD_COUNT; k++) {
            put_nan(array_at(output, MODEL_FIELDS[k]), one.first);
        }
        put_nan(output->centroid_error, one.first);
        put_statuses(output->status, &one, &status);
        put_statuses(output->d_status, &one, &status);
    }
}
