/* Writes a block's results into the caller's arrays, in the caller's frame. */
#ifndef AELENS_ENGINE_REPORT_H
#define AELENS_ENGINE_REPORT_H

#include "engine/sources.h"

typedef struct {
    const job *call;
    const source_block *sources;
    aelens_status status; /* the worst so far, among the entries that have a value */
    /* Kept for the chain rule, whether or not the caller wants them. */
    struct {
        block_row x, y, s;
    } slopes[AELENS_MAX_BANDS];
} block_report;

static inline size_t output_index(const block_report *report, int index, int band) {
    return (size_t)band * report->call->count + report->sources->first + (size_t)index;
}

/* All that there is to write when no other channel is wanted. */
static inline void report_value(block_report *report, int index, int band, double value,
                                double error, aelens_status status) {
    const aelens_output *output = &report->call->output;
    size_t at = output_index(report, index, band);
    output->magnification[at] = greater(value, 1); /* no lens dims a source */
    if (output->error) {
        output->error[at] = error;
    }
    if (output->status) {
        output->status[at] = status;
    }
}

/* Writes one result for each band. */
void report_results(block_report *report, int index, const band_result *results);

/* Writes the entries with a negative status, and what is left of the others.
 * Returns the block's status. */
aelens_status finish_report(block_report *report);

/* Gives every entry from `first` on a negative status. */
void report_failure(const job *call, size_t first, size_t count, aelens_status status);

#endif
