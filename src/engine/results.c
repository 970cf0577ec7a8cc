#include "engine/results.h"

#include "engine/sheet.h"

static void store(const block_results *results, int index, int band, row_kind kind, double value) {
    results->rows[row_index(&results->call->rows, band, kind)][index] = value;
}

static void store_centroid(const block_results *results, int index, int band,
                           const lens_frame *frame, const double *sum) {
    const source_block *sources = results->sources;
    cplx pivot = make_complex(sources->x[index], sources->y[index]);
    if (results->call->has_sheet) {
        pivot =
            from_frame(frame, unlensed_image(frame, to_frame(frame, creal(pivot), cimag(pivot)).y));
    }
    double scale = 1 / sum[VALUE];
    store(results, index, band, ROW_CENTROID_X,
          creal(pivot) + frame->mirror * scale * sum[MOMENT_X]);
    store(results, index, band, ROW_CENTROID_Y, cimag(pivot) + scale * sum[MOMENT_Y]);
}

/* The engine holds the heavier mass fixed; the caller holds the centre of mass. */
static void store_by_pair(const block_results *results, int index, int band,
                          const lens_frame *frame, const double *sum) {
    const double *mass = frame->mass;
    store(results, index, band, ROW_BY_S, sum[BY_SEPARATION] + mass[1] * sum[BY_X]);
    /* For a single lens, probe_companions has stored it. */
    if (has_companion(results->sources->q[index]) || !results->call->by_ratio) {
        double m2_by_q = frame->mirror > 0 ? mass[0] * mass[0] : -mass[1] * mass[1];
        store(results, index, band, ROW_BY_Q,
              m2_by_q * (sum[BY_MASS] - heavier_at(frame) * sum[BY_X]));
    }
}

/* Masses that went into one share its motion by their weight. A lone mass moves against the source,
 * less the sheet's convergence, and has no other to trade weight with. */
static void store_by_masses(const block_results *results, int index, int band,
                            const lens_frame *frame, const double *sum) {
    const job *call = results->call;
    double focus = 1 - call->sheet.convergence;
    const double lone[PER_MASS] = {0, -focus * sum[BY_X], -focus * sum[BY_Y]};
    for (int k = 0; k < call->mass_count; k++) {
        int slot = frame->slot[k];
        const double *by = is_single(frame) || slot < 0 ? lone : &sum[BY_LENS + PER_MASS * slot];
        double share = slot < 0 ? 0 : call->mass[k] / frame->mass[slot];
        for (int j = 0; j < PER_MASS; j++) {
            store(results, index, band, ROW_BY_LENS + PER_MASS * k + j, j ? share * by[j] : by[j]);
        }
    }
}

static void store_derivatives(const block_results *results, int index, int band,
                              const lens_frame *frame, const band_result *result) {
    const double *sum = result->sum;
    double rho = results->sources->rho[index];
    store(results, index, band, ROW_BY_X, frame->mirror * sum[BY_X]);
    store(results, index, band, ROW_BY_Y, sum[BY_Y]);
    store(results, index, band, ROW_BY_RHO, rho > 0 ? sum[BY_LOG_RADIUS] / rho : 0);
    store(results, index, band, ROW_SLOPE_ERROR, lesser(result->slope_error, INFINITY));
    (results->call->mass_count ? store_by_masses : store_by_pair)(results, index, band, frame, sum);
}

/* A mirror turns the moment along x round, and so all its derivatives. */
static void mirror_derivatives(const block_results *results, int index, int band) {
    const job *call = results->call;
    for (row_kind kind = ROW_BY_X; kind < call->rows.kinds; kind++) {
        if (has_row(&call->rows, kind) && !is_error_row(kind)) {
            results->rows[row_index(&call->rows, band, kind)][index] *= -1;
        }
    }
}

/* Stores the rows by the sheet, and returns the result in the caller's units, in `room`. */
static const band_result *leave_sheet(const block_results *results, int index, int band,
                                      const lens_frame *frame, const band_result *result,
                                      band_result *room) {
    const job *call = results->call;
    if (call->by_sheet) {
        double by_sheet[SHEET_ROWS];
        source_position centre =
            to_frame(frame, results->sources->x[index], results->sources->y[index]);
        find_sheet_derivatives(frame, centre.y, call->settings.wanted, result->sum, by_sheet);
        for (int k = 0; k < SHEET_ROWS; k++) {
            store(results, index, band, first_sheet_row(call->mass_count) + k, by_sheet[k]);
        }
    }
    scale_from_sheet(call, frame, result, room);
    return room;
}

void store_bands(const block_results *results, int index, const lens_frame *frame,
                 const band_result *bands) {
    const job *call = results->call;
    const disc_settings *settings = &call->settings;
    for (int band = 0; band < settings->band_count; band++) {
        const band_result *result = &bands[band];
        band_result scaled;
        if (call->has_sheet) {
            result = leave_sheet(results, index, band, frame, result, &scaled);
        }
        store(results, index, band, ROW_VALUE,
              greater(result->sum[VALUE], least_magnification(call)));
        store(results, index, band, ROW_ERROR, result->error);
        if (settings->by_law) {
            store(results, index, band, ROW_BY_U1, result->by_law[0]);
            store(results, index, band, ROW_BY_U2, result->by_law[1]);
        }
        if (settings->wanted & WANT_CENTROID) {
            store_centroid(results, index, band, frame, result->sum);
        }
        if (settings->wanted & WANT_DERIVATIVES) {
            store_derivatives(results, index, band, frame, result);
        }
        if (frame->mirror < 0 && (settings->wanted & OF_MOMENT_X)) {
            mirror_derivatives(results, index, band);
        }
    }
}

void store_nothing(const block_results *results, int index) {
    for (int row = 0; row < results->call->rows.count; row++) {
        results->rows[row][index] = NAN;
    }
}
