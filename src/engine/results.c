#include "engine/results.h"

static void store(const block_results *results, int index, int band, row_kind kind, double value) {
    results->rows[row_index(&results->call->rows, band, kind)][index] = value;
}

static void store_centroid(const block_results *results, int index, int band,
                           const lens_frame *frame, const double *sum) {
    const source_block *sources = results->sources;
    double scale = 1 / sum[VALUE];
    store(results, index, band, ROW_CENTROID_X,
          sources->x[index] + frame->mirror * scale * sum[MOMENT_X]);
    store(results, index, band, ROW_CENTROID_Y, sources->y[index] + scale * sum[MOMENT_Y]);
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
 * and has no other to trade weight with. */
static void store_by_masses(const block_results *results, int index, int band,
                            const lens_frame *frame, const double *sum) {
    const job *call = results->call;
    const double lone[PER_MASS] = {0, -sum[BY_X], -sum[BY_Y]};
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

void store_bands(const block_results *results, int index, const lens_frame *frame,
                 const band_result *bands) {
    const disc_settings *settings = &results->call->settings;
    for (int band = 0; band < settings->band_count; band++) {
        const band_result *result = &bands[band];
        /* No lens dims a source. */
        store(results, index, band, ROW_VALUE, greater(result->sum[VALUE], 1));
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
