#include "engine/report.h"

#include <stddef.h>

#define FIELD(name) offsetof(aelens_output, name)

/* The rows that go into the output as they are. */
static const struct {
    row_kind kind;
    size_t field;
} ROW_FIELDS[] = {
    {ROW_VALUE, FIELD(magnification)},   {ROW_ERROR, FIELD(error)},
    {ROW_CENTROID_X, FIELD(centroid_x)}, {ROW_CENTROID_Y, FIELD(centroid_y)},
    {ROW_SLOPE_ERROR, FIELD(d_error)},
};
enum { ROW_FIELD_COUNT = sizeof ROW_FIELDS / sizeof ROW_FIELDS[0] };

/* The number of arrays in d_masses. */
static int mass_arrays(const job *call) {
    return call->output.d_masses && !call->path ? PER_MASS * call->mass_count : 0;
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

/* A sum of doubles vectorises on every instruction set, which a row of statuses does not. */
static bool all_meet_tolerance(const band_report *band) {
    const disc_settings *settings = &band->call->settings;
    const double *value = row_of(band, ROW_VALUE);
    const double *error = row_of(band, ROW_ERROR);
    double misses = 0;
#pragma omp simd reduction(+ : misses)
    for (int i = 0; i < band->entries.count; i++) {
        misses += meets_tolerance(settings, value[i], error[i]) ? 0.0 : 1.0;
    }
    return misses == 0;
}

static void report_statuses(const band_report *band, team *crew) {
    static const aelens_status ALL_OK[BLOCK_SIZE] = {AELENS_OK};
    if (all_meet_tolerance(band)) {
        put_statuses(band->call->output.status, &band->entries, ALL_OK);
        return;
    }
    const disc_settings *settings = &band->call->settings;
    const double *value = row_of(band, ROW_VALUE);
    const double *error = row_of(band, ROW_ERROR);
    aelens_status statuses[BLOCK_SIZE];
    for (int i = 0; i < band->entries.count; i++) {
        statuses[i] = meets_tolerance(settings, value[i], error[i]) ? AELENS_OK : AELENS_INACCURATE;
    }
    put_statuses(band->call->output.status, &band->entries, statuses);
    note_status(crew, band->entries.first, AELENS_INACCURATE);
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

void report_centroid_errors(const job *call, const selection *entries, const double *value,
                            const double *error, const double *rho) {
    if (!call->output.centroid_error) {
        return;
    }
    block_row errors;
    for (int i = 0; i < entries->count; i++) {
        errors[i] = error[i] / value[i] * greater(rho[i], 1);
    }
    put_entries(call->output.centroid_error, entries, errors);
}

static void run_chain(const band_report *band, const selection *chosen, slope_rows *slopes) {
    const job *call = band->call;
    path_gradient gradient = {.x = row_of(band, ROW_BY_X), .y = row_of(band, ROW_BY_Y)};
    if (call->mass_count > 0) {
        gradient.masses = band->rows + call->rows.at[ROW_BY_LENS];
    } else {
        gradient.s = row_of(band, ROW_BY_S);
    }
    if (call->by_sheet) {
        gradient.sheet = band->rows + call->rows.at[first_sheet_row(call->mass_count)];
    }
    gathered_path room;
    const trajectory *path = chosen->offsets ? gather_path(call->path, chosen, &room) : call->path;
    trajectory_chain(path, chosen->offsets ? 0 : chosen->first, &gradient, slopes);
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
    for (int k = 0; k < mass_arrays(call); k++) {
        block_row row;
        for (int i = 0; i < band->entries.count; i++) {
            row[i] = row_of(band, ROW_BY_LENS + k)[i] - (k % PER_MASS == 0 ? mean[i] : 0);
        }
        put_entries(call->output.d_masses + (size_t)k * array_length(call), &band->entries, row);
    }
}

/* A lens that was made as a binary, but is computed as masses for their derivatives, still has
 * those by s and q. Any other has NaN for s, and they are 0. */
static void add_by_pair_of_masses(const band_report *band, slope_rows *slopes) {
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
    add_slopes(slopes, SLOT(s), by_s);
    add_slopes(slopes, SLOT(q), by_q);
}

static void find_slopes(const band_report *band, const selection *chosen, slope_rows *slopes) {
    const job *call = band->call;
    if (has_row(&call->rows, ROW_BY_U1)) {
        add_slopes(slopes, call->law_slot, row_of(band, ROW_BY_U1));
        add_slopes(slopes, call->law_slot + 1, row_of(band, ROW_BY_U2));
    }
    if (!(call->settings.wanted & WANT_DERIVATIVES)) {
        return;
    }
    add_slopes(slopes, SLOT_X, row_of(band, ROW_BY_X));
    add_slopes(slopes, SLOT_Y, row_of(band, ROW_BY_Y));
    add_slopes(slopes, call->path ? call->path->source.rho_slot : SLOT(rho),
               row_of(band, ROW_BY_RHO));
    if (call->mass_count == 0) {
        add_slopes(slopes, SLOT(q), row_of(band, ROW_BY_Q));
    }
    if (call->path) {
        run_chain(band, chosen, slopes);
    } else if (call->mass_count > 0) {
        add_by_pair_of_masses(band, slopes);
        for (int k = 0; call->by_sheet && k < SHEET_ROWS; k++) {
            add_slopes(slopes, SLOT(convergence) + k,
                       row_of(band, first_sheet_row(call->mass_count) + k));
        }
    } else {
        add_slopes(slopes, SLOT(s), row_of(band, ROW_BY_S));
    }
}

/* Consecutive entries are written in place. A parameter that nothing depends on gets zeros. */
static void report_targets(const band_report *band, const selection *chosen) {
    const target_list *targets = &band->call->targets;
    block_row scattered[chosen->offsets ? targets->count : 1];
    slope_rows slopes = {.count = (size_t)chosen->count};
    for (int k = 0; k < targets->count; k++) {
        slopes.row[targets->to[k].slot] =
            chosen->offsets ? scattered[k] : targets->to[k].array + band->entries.first;
    }
    find_slopes(band, chosen, &slopes);
    for (int k = 0; k < targets->count; k++) {
        const double *row = finished_slopes(&slopes, targets->to[k].slot);
        if (row != targets->to[k].array + band->entries.first) {
            put_entries(targets->to[k].array, &band->entries, row);
        }
    }
}

void report_rows(const job *call, const selection *chosen, block_row *rows, const double *rho,
                 team *crew) {
    band_report band = {call, *chosen, rows};
    for (int b = 0; b < call->settings.band_count; b++) {
        for (int k = 0; k < ROW_FIELD_COUNT; k++) {
            if (has_row(&call->rows, ROW_FIELDS[k].kind)) {
                put_entries(array_at(&call->output, ROW_FIELDS[k].field), &band.entries,
                            row_of(&band, ROW_FIELDS[k].kind));
            }
        }
        report_statuses(&band, crew);
        report_centroid_errors(call, &band.entries, row_of(&band, ROW_VALUE),
                               row_of(&band, ROW_ERROR), rho);
        if (call->output.d_status) {
            report_slope_statuses(&band, rho);
        }
        if (call->targets.count > 0) {
            report_targets(&band, chosen);
        }
        if (mass_arrays(call) > 0) {
            report_by_masses(&band);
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
        for (int k = 0; k < ROW_FIELD_COUNT; k++) {
            put_nan(array_at(output, ROW_FIELDS[k].field), one.first);
        }
        for (int k = 0; k < call->targets.count; k++) {
            put_nan(call->targets.to[k].array, one.first);
        }
        for (int k = 0; k < mass_arrays(call); k++) {
            put_nan(output->d_masses, (size_t)k * array_length(call) + one.first);
        }
        put_nan(output->centroid_error, one.first);
        put_statuses(output->status, &one, &status);
        put_statuses(output->d_status, &one, &status);
    }
}
