#include "spans/fill.h"

#include "engine/report.h"

/* Values are written this many at a time, and stay in the nearest cache for their errors. */
enum { VALUE_TILE = 1024 };

static void report_positions(const run *path, const selection *chosen) {
    const aelens_output *output = &path->call->output;
    if (output->x || output->y || output->s) {
        source_block sources;
        load_sources(path->call, chosen, &sources);
        report_sources(path->call, chosen, &sources, path->crew);
    }
}

// NOLINTBEGIN(clang-analyzer-core.CallAndMessage): the kernels fill the rows, out of its sight
static void fill_errors(const disc_settings *settings, double share, const double *values,
                        size_t count, double *errors) {
    const disc_settings own = {.rel_tol = settings->rel_tol, .abs_tol = settings->abs_tol};
    for (size_t i = 0; i < count; i++) {
        errors[i] = share * span_tolerance(&own, values[i]);
    }
}

/* The common call wants values alone, which go straight into its arrays. */
static void fill_values(const run *path, const span *part, coefficient_row *coefficients,
                        double share) {
    const job *call = path->call;
    const aelens_output *output = &call->output;
    for (uint32_t epoch = part->range.first; epoch < part->range.end; epoch += VALUE_TILE) {
        size_t count = part->range.end - epoch < VALUE_TILE ? part->range.end - epoch : VALUE_TILE;
        double room[VALUE_TILE];
        const double *u = variable_at(path, &part->range, epoch, count, room);
        for (int band = 0; band < call->settings.band_count; band++) {
            size_t at = (size_t)band * call->count + path->first + epoch;
            newton_form form =
                form_of(&part->knots, coefficients[row_index(&call->rows, band, ROW_VALUE)]);
            call->kernels->evaluate_newton(&form, u, count, least_magnification(call),
                                           output->magnification + at);
            if (output->error) {
                fill_errors(&call->settings, share, output->magnification + at, count,
                            output->error + at);
            }
            for (size_t i = 0; output->status && i < count; i++) {
                output->status[at + i] = AELENS_OK;
            }
        }
    }
}

static void fill_band(const run *path, const span *part, coefficient_row *coefficients,
                      const verdict *errors, const double *u, size_t count, block_row *rows) {
    const job *call = path->call;
    const int *at = call->rows.at;
    for (int kind = 0; kind < call->rows.kinds; kind++) {
        if (at[kind] != NO_ROW && !is_error_row(kind)) {
            newton_form form = form_of(&part->knots, coefficients[at[kind]]);
            call->kernels->evaluate_newton(
                &form, u, count, kind == ROW_VALUE ? least_magnification(call) : -INFINITY,
                rows[at[kind]]);
        }
    }
    fill_errors(&call->settings, errors->share, rows[ROW_VALUE], count, rows[ROW_ERROR]);
    for (size_t i = 0; (call->output.d_error || call->output.d_status) && i < count; i++) {
        rows[at[ROW_SLOPE_ERROR]][i] =
            errors->slope_share * slope_tolerance(&call->settings, rows[ROW_VALUE][i],
                                                  rows[at[ROW_BY_X]][i], rows[at[ROW_BY_Y]][i],
                                                  path->rho);
    }
}

// NOLINTEND(clang-analyzer-core.CallAndMessage)

static void fill_radii(const run *path, block_row rho) {
    for (int i = 0; i < BLOCK_SIZE; i++) {
        rho[i] = path->rho;
    }
}

static void fill_rows(const run *path, const span *part, coefficient_row *coefficients,
                      const verdict *errors) {
    const job *call = path->call;
    block_row rows[call->rows.count];
    block_row rho;
    fill_radii(path, rho);
    for (uint32_t epoch = part->range.first; epoch < part->range.end; epoch += BLOCK_SIZE) {
        size_t count = part->range.end - epoch < BLOCK_SIZE ? part->range.end - epoch : BLOCK_SIZE;
        block_row room;
        const double *u = variable_at(path, &part->range, epoch, count, room);
        for (int row = 0; row < call->rows.count; row += call->rows.per_band) {
            fill_band(path, part, coefficients + row, errors, u, count, rows + row);
        }
        selection chosen = select_range(path, epoch, (int)count);
        report_rows(call, &chosen, rows, rho, path->crew);
        report_positions(path, &chosen);
    }
}

void fill_span(const run *path, const span *part, coefficient_row *coefficients,
               const verdict *errors) {
    const job *call = path->call;
    bool positions = call->output.x || call->output.y || call->output.s;
    if (call->rows.per_band == ROW_ERROR + 1 && !path->order && !positions) {
        fill_values(path, part, coefficients, errors->share);
    } else {
        fill_rows(path, part, coefficients, errors);
    }
    note_progress(path->crew, part->range.end - part->range.first);
}

void fill_samples(const run *path, const sample *const *samples, int count) {
    const job *call = path->call;
    block_row rows[call->rows.count];
    block_row rho;
    uint32_t epochs[BLOCK_SIZE];
    uint32_t room[BLOCK_SIZE];
    fill_radii(path, rho);
    for (int i = 0; i < count; i++) {
        epochs[i] = samples[i]->epoch;
        for (int row = 0; row < call->rows.count; row++) {
            rows[row][i] = samples[i]->rows[row];
        }
    }
    selection chosen = select_list(path, epochs, count, room);
    report_rows(call, &chosen, rows, rho, path->crew);
    report_positions(path, &chosen);
    note_progress(path->crew, (size_t)count);
}
