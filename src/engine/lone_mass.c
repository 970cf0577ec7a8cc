#include "engine/lone_mass.h"

#include "engine/report.h"

static bool wants_plain_values(const job *call) {
    const disc_settings *settings = &call->settings;
    return call->mass_count == 0 && settings->band_count == 1 && !settings->darkened &&
           !(settings->wanted & ~WANT_CENTROID) && call->targets.count == 0 && settings->shortcut;
}

bool is_lone_mass_job(const job *call) {
    return wants_plain_values(call) && !call->q.values && call->q.constant == 0;
}

static bool all_are_alone(const job *call, const source_block *sources) {
    bool alone = sources->q[0] == 0;
    for (int i = 1; alone && call->q.values && i < sources->count; i++) {
        alone = sources->q[i] == 0;
    }
    aelens_status faults = AELENS_OK;
    for (int i = 0; alone && i < sources->count; i++) {
        faults |= sources->status[i];
    }
    return alone && faults == AELENS_OK;
}

bool compute_lone_mass(const job *call, const selection *chosen, source_block *sources) {
    if (!wants_plain_values(call) || !all_are_alone(call, sources)) {
        return false;
    }
    block_row value;
    block_row error;
    block_row centroid[2];
    const bool with_centroid = call->settings.wanted & WANT_CENTROID;
    const lone_mass_block block = {.count = sources->count,
                                   .rel_tol = call->settings.rel_tol,
                                   .abs_tol = call->settings.abs_tol,
                                   .x = sources->x,
                                   .y = sources->y,
                                   .rho = sources->rho,
                                   .value = value,
                                   .error = error,
                                   .centroid_x = with_centroid ? centroid[0] : NULL,
                                   .centroid_y = with_centroid ? centroid[1] : NULL};
    if (!call->kernels->magnify_lone_mass(&block)) {
        return false;
    }
    const aelens_output *output = &call->output;
    put_entries(output->magnification, chosen, value);
    put_entries(output->error, chosen, error);
    if (with_centroid) {
        put_entries(output->centroid_x, chosen, centroid[0]);
        put_entries(output->centroid_y, chosen, centroid[1]);
        report_centroid_errors(call, chosen, value, error, sources->rho);
    }
    put_entries(output->x, chosen, sources->x);
    put_entries(output->y, chosen, sources->y);
    put_entries(output->s, chosen, sources->s);
    for (int i = 0; output->status && i < chosen->count; i++) {
        output->status[entry_of(chosen, i)] = AELENS_OK;
    }
    return true;
}
