#include "engine/block.h"

#include "engine/discs.h"
#include "engine/gather.h"

/* At q = 0, d_q is taken at this ratio, whose caustics are smaller than any source. */
#define NEWBORN_Q 1e-14

/* The roots' error stays far below the tolerance, so that a fitter sees a smooth curve. */
static double unrest_for(const disc_settings *settings) {
    double tolerance = settings->rel_tol > 0 ? settings->rel_tol : 1e-3 * settings->abs_tol;
    if (tolerance < 1e-8) {
        return 1e-10;
    }
    return tolerance < 5e-5 || settings->wanted ? 1e-7 : 1e-5;
}

static double multipole_value(const point_block *points, int k, int channel, const profile *band) {
    return points->point[channel][k] + band->weight[0].whole * points->quadrupole[channel][k];
}

static double multipole_error(const point_block *points, int k, const profile *band) {
    return greater(band->weight[1].whole, 0.5) * points->next_term[k] + points->noise[k];
}

static void report_multipole(block_report *report, const point_set *set, int k) {
    const disc_settings *settings = &report->call->settings;
    const point_block *points = &set->points;
    band_result results[AELENS_MAX_BANDS];
    for (int b = 0; b < settings->band_count; b++) {
        const profile *band = &settings->bands[b];
        for (int channel = 0; channel < channels_for(settings->wanted); channel++) {
            results[b].sum[channel] = multipole_value(points, k, channel, band);
        }
        for (int term = 0; term < PROFILE_TERMS; term++) {
            results[b].by_law[term] = band->weight[0].term[term] * points->quadrupole[VALUE][k];
        }
        results[b].error = lesser(multipole_error(points, k, band), INFINITY);
    }
    report_results(report, set->source_of[k], results);
}

/* Fills in the first band's values and errors, and by how much the worst band is within its
 * tolerance. A disc that is not clear of the caustics has a negative margin. */
static void judge_multipoles(const disc_settings *restrict settings,
                             const point_block *restrict points, double *restrict value,
                             double *restrict error, double *restrict margin) {
    double clear = settings->shortcut ? CLEAR_REACH : -1;
    for (int k = 0; k < points->count; k++) {
        margin[k] = points->reach[k] < clear ? 1 : -1;
    }
    for (int b = settings->band_count - 1; b >= 0; b--) {
        for (int k = 0; k < points->count; k++) {
            value[k] = multipole_value(points, k, VALUE, &settings->bands[b]);
            error[k] = multipole_error(points, k, &settings->bands[b]);
            double spare = tolerance_at(settings, value[k] - error[k]) - error[k];
            margin[k] = lesser(greater(spare, -1), margin[k]);
        }
    }
}

/* Reports the sources that need no contours. Lists the others in `hard`, and counts them. */
static int take_shortcuts(block_report *report, const point_set *set, int *hard) {
    const disc_settings *settings = &report->call->settings;
    const point_block *points = &set->points;
    bool plain = settings->band_count == 1 && !settings->wanted && !settings->by_law;
    block_row value = {0};
    block_row error = {0};
    block_row margin;
    judge_multipoles(settings, points, value, error, margin);
    int hard_count = 0;
    for (int k = 0; k < points->count; k++) {
        bool suffices = margin[k] >= 0;
        if (suffices && plain) {
            report_value(report, set->source_of[k], 0, value[k], error[k], AELENS_OK);
        } else if (!suffices && points->rho[k] > 0) {
            hard[hard_count++] = k;
        } else if (value[k] >= 0.5 && value[k] < INFINITY) {
            report_multipole(report, set, k);
        } else {
            report_at_limit(report, set->source_of[k]);
        }
    }
    return hard_count;
}

/* Far outside the domain, rounding can leave the contours worse than a simpler estimate. */
static void report_disc(block_report *report, const point_set *set, int k, const disc *source) {
    const disc_settings *settings = &report->call->settings;
    const band_result *first = source->results;
    double simpler = multipole_error(&set->points, k, settings->bands);
    if (settings->shortcut && source->centre.reach < CLEAR_REACH && isfinite(simpler) &&
        !meets_tolerance(settings, first->sum[VALUE], first->error) && !(first->error < simpler)) {
        report_multipole(report, set, k);
    } else if (first->error < first->sum[VALUE] && first->sum[VALUE] < INFINITY) {
        report_results(report, set->source_of[k], source->results);
    } else {
        report_at_limit(report, set->source_of[k]);
    }
}

static void compute_points(block_report *report, source_block *sources, point_set *set,
                           team *crew) {
    const job *call = report->call;
    set->points.wanted = call->settings.wanted;
    set->points.unrest = unrest_for(&call->settings);
    call->kernels->solve_points(&set->points);
    int hard[BLOCK_SIZE];
    int count = take_shortcuts(report, set, hard);
    const disc *discs = count > 0 ? integrate_points(call, &set->points, hard, count, crew) : NULL;
    for (int i = 0; i < count; i++) {
        if (discs) {
            report_disc(report, set, hard[i], &discs[i]);
        } else {
            sources->status[set->source_of[hard[i]]] = AELENS_NO_MEMORY;
        }
    }
}

/* A single lens cannot tell what a companion would do. This writes every output for a lens that has
 * a very light one, and all but d_q are then overwritten. */
static void probe_companions(const job *call, source_block *sources, point_set *set, team *crew) {
    source_block probes = *sources;
    for (int i = 0; i < probes.count; i++) {
        probes.status[i] = has_companion(probes.q[i]) ? AELENS_CANCELLED : probes.status[i];
        probes.q[i] = NEWBORN_Q;
    }
    block_report report = {.call = call, .sources = &probes};
    gather_points(&report, false, set);
    compute_points(&report, &probes, set, crew);
    for (int i = 0; i < probes.count; i++) {
        if (probes.status[i] == AELENS_NO_MEMORY) {
            sources->status[i] = AELENS_NO_MEMORY;
        }
    }
}

aelens_status compute_block(const job *call, size_t first, team *crew) {
    source_block sources;
    load_sources(call, first, &sources);
    block_report report;
    report.call = call;
    report.sources = &sources;
    report.status = AELENS_OK;

    point_set set;
    bool has_single = gather_points(&report, false, &set);
    compute_points(&report, &sources, &set, crew);
    if (has_single && call->output.d_q) {
        probe_companions(call, &sources, &set, crew);
    }
    if (has_single) {
        gather_points(&report, true, &set);
        compute_points(&report, &sources, &set, crew);
    }
    return finish_report(&report);
}
