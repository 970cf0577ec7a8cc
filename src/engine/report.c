#include "engine/report.h"

#include <string.h>

static void put(double *array, size_t at, double value) {
    if (array) {
        array[at] = value;
    }
}

static void put_model_derivatives(const aelens_output *output, size_t at, double value) {
    double *const arrays[] = {output->d_t0,    output->d_u0,        output->d_tE,
                              output->d_alpha, output->d_piEN,      output->d_piEE,
                              output->d_ds_dt, output->d_dalpha_dt, output->d_dsz_dt,
                              output->d_sz,    output->d_semi_major};
    for (size_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++) {
        put(arrays[i], at, value);
    }
}

static void put_failure(const aelens_output *output, size_t at, aelens_status status) {
    double *const arrays[] = {output->magnification,
                              output->error,
                              output->centroid_x,
                              output->centroid_y,
                              output->centroid_error,
                              output->d_x,
                              output->d_y,
                              output->d_s,
                              output->d_q,
                              output->d_rho,
                              output->d_u1,
                              output->d_u2};
    for (size_t i = 0; i < sizeof arrays / sizeof arrays[0]; i++) {
        put(arrays[i], at, NAN);
    }
    put_model_derivatives(output, at, NAN);
    if (output->status) {
        output->status[at] = status;
    }
}

void report_failure(const job *call, size_t first, size_t count, aelens_status status) {
    for (size_t at = first; at < first + count; at++) {
        put(call->output.x, at, NAN);
        put(call->output.y, at, NAN);
        put(call->output.s, at, NAN);
        for (int band = 0; band < call->settings.band_count; band++) {
            put_failure(&call->output, (size_t)band * call->count + at, status);
        }
    }
}

static void report_centroid(const block_report *report, int index, int band,
                            const lens_frame *frame, const band_result *result) {
    const aelens_output *output = &report->call->output;
    const source_block *sources = report->sources;
    size_t at = output_index(report, index, band);
    double scale = 1 / result->sum[VALUE];
    put(output->centroid_x, at, sources->x[index] + frame->mirror * scale * result->sum[MOMENT_X]);
    put(output->centroid_y, at, sources->y[index] + scale * result->sum[MOMENT_Y]);
    put(output->centroid_error, at, scale * result->error * greater(sources->rho[index], 1));
}

/* The engine holds the heavier mass fixed; the caller holds the centre of mass. */
static void report_derivatives(block_report *report, int index, int band, const lens_frame *frame,
                               const band_result *result) {
    const aelens_output *output = &report->call->output;
    const double *sum = result->sum;
    size_t at = output_index(report, index, band);
    double rho = report->sources->rho[index];
    double by_x = frame->mirror * sum[BY_X];
    double by_s = sum[BY_SEPARATION] + frame->m2 * sum[BY_X];
    double m2_by_q = frame->mirror > 0 ? frame->m1 * frame->m1 : -frame->m2 * frame->m2;
    report->slopes[band].x[index] = by_x;
    report->slopes[band].y[index] = sum[BY_Y];
    report->slopes[band].s[index] = by_s;
    put(output->d_x, at, by_x);
    put(output->d_y, at, sum[BY_Y]);
    put(output->d_s, at, by_s);
    if (has_companion(report->sources->q[index])) { /* otherwise see probe_companions */
        put(output->d_q, at, m2_by_q * (sum[BY_MASS] - frame->a * sum[BY_X]));
    }
    put(output->d_rho, at, rho > 0 ? sum[BY_LOG_RADIUS] / rho : 0);
    if (!report->call->path) {
        put_model_derivatives(output, at, 0);
    }
}

void report_results(block_report *report, int index, const band_result *results) {
    const disc_settings *settings = &report->call->settings;
    for (int band = 0; band < settings->band_count; band++) {
        const band_result *result = &results[band];
        bool met = meets_tolerance(settings, result->sum[VALUE], result->error);
        aelens_status status = met ? AELENS_OK : AELENS_INACCURATE;
        report->status = worse_status(report->status, status);
        report_value(report, index, band, result->sum[VALUE], result->error, status);
        put(report->call->output.d_u1, output_index(report, index, band), result->by_law[0]);
        put(report->call->output.d_u2, output_index(report, index, band), result->by_law[1]);
        if (!settings->wanted) {
            continue;
        }
        lens_frame frame = frame_of(report->sources->s[index], report->sources->q[index]);
        if (settings->wanted & WANT_CENTROID) {
            report_centroid(report, index, band, &frame, result);
        }
        if (settings->wanted & WANT_DERIVATIVES) {
            report_derivatives(report, index, band, &frame, result);
        }
    }
}

static void copy_row(double *array, const source_block *sources, const double *row) {
    if (array) {
        memcpy(array + sources->first, row, (size_t)sources->count * sizeof *row);
    }
}

aelens_status finish_report(block_report *report) {
    const job *call = report->call;
    const source_block *sources = report->sources;
    copy_row(call->output.x, sources, sources->x);
    copy_row(call->output.y, sources, sources->y);
    copy_row(call->output.s, sources, sources->s);

    aelens_status status = AELENS_OK;
    for (int i = 0; i < sources->count; i++) {
        if (sources->status[i] < 0) {
            status = worse_status(status, sources->status[i]);
            report_failure(call, sources->first + (size_t)i, 1, sources->status[i]);
            for (int band = 0; band < call->settings.band_count; band++) {
                report->slopes[band].x[i] = report->slopes[band].y[i] = NAN;
                report->slopes[band].s[i] = NAN;
            }
        }
    }
    bool chain = call->path && (call->settings.wanted & WANT_DERIVATIVES);
    for (int band = 0; chain && band < call->settings.band_count; band++) {
        trajectory_chain(call->path, sources->first, (size_t)sources->count, report->slopes[band].x,
                         report->slopes[band].y, report->slopes[band].s, &call->output,
                         output_index(report, 0, band));
    }
    return worse_status(status, report->status);
}
