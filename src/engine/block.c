#include "engine/block.h"

#include <float.h>

#include "engine/discs.h"
#include "engine/gather.h"
#include "engine/lone_mass.h"
#include "engine/report.h"
#include "engine/workspace.h"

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

static void store_multipole(const block_results *results, const point_set *set, int k) {
    const disc_settings *settings = &results->call->settings;
    const point_block *points = &set->points;
    band_result bands[AELENS_MAX_BANDS];
    for (int b = 0; b < settings->band_count; b++) {
        const profile *band = &settings->bands[b];
        for (int channel = 0; channel < channels_for(settings->wanted, points->lens[k]);
             channel++) {
            bands[b].sum[channel] = multipole_value(points, k, channel, band);
        }
        for (int term = 0; term < PROFILE_TERMS; term++) {
            bands[b].by_law[term] = band->weight[0].term[term] *
                                    points->quadrupole[differentiated_channel(settings->wanted)][k];
        }
        bands[b].error = lesser(multipole_error(points, k, band), INFINITY);
        /* Beside a cusp, the terms of the gradient cancel. */
        double rounding = 16 * DBL_EPSILON * points->point[VALUE][k] * points->point[VALUE][k];
        bands[b].slope_error =
            expansion_slope_error(bands[b].error + rounding, points->rho[k], points->rate[k]);
    }
    store_bands(results, set->source_of[k], points->lens[k], bands);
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

/* Stores the sources that need no contours. Lists the others in `hard`, and counts them. */
static int take_shortcuts(const block_results *results, const point_set *set, int *hard) {
    const point_block *points = &set->points;
    const row_layout *layout = &results->call->rows;
    bool plain = layout->count == 2 && !results->call->has_sheet;
    block_row value = {0};
    block_row error = {0};
    block_row margin;
    judge_multipoles(stage_settings(results->call), points, value, error, margin);
    int hard_count = 0;
    for (int k = 0; k < points->count; k++) {
        bool suffices = margin[k] >= 0;
        if (suffices && plain) {
            results->rows[ROW_VALUE][set->source_of[k]] = greater(value[k], 1);
            results->rows[ROW_ERROR][set->source_of[k]] = error[k];
        } else if (!suffices && points->rho[k] > 0) {
            hard[hard_count++] = k;
        } else if (value[k] >= 0.5 && value[k] < INFINITY) {
            store_multipole(results, set, k);
        } else {
            store_at_limit(results, set->source_of[k], set->points.lens[k]);
        }
    }
    return hard_count;
}

/* Far outside the domain, rounding can leave the contours worse than a simpler estimate. */
static void store_disc(const block_results *results, const point_set *set, int k,
                       const disc *source) {
    const disc_settings *settings = stage_settings(results->call);
    const band_result *first = source->results;
    if (results->near) {
        results->near[set->source_of[k]].overlap = source->limb.overlap;
    }
    double simpler = multipole_error(&set->points, k, settings->bands);
    if (settings->shortcut && source->centre.reach < CLEAR_REACH && isfinite(simpler) &&
        !meets_tolerance(settings, first->sum[VALUE], first->error) && !(first->error < simpler)) {
        store_multipole(results, set, k);
    } else if (first->error < first->sum[VALUE] && first->sum[VALUE] < INFINITY) {
        store_bands(results, set->source_of[k], set->points.lens[k], source->results);
    } else {
        store_at_limit(results, set->source_of[k], set->points.lens[k]);
    }
}

static void fail_points(const block_results *results, const point_set *set, const int *listed,
                        int count, aelens_status status) {
    for (int i = 0; i < count; i++) {
        results->sources->status[set->source_of[listed ? listed[i] : i]] = status;
    }
}

static void compute_points(const block_results *results, point_set *set, bool allow_contours,
                           team *crew) {
    point_block *points = &set->points;
    if (points->count == 0) {
        return;
    }
    lens_family family = points->lens[0]->family;
    root_rows pair_roots[PAIR_ROOTS];
    const workspace *work = family == PAIR_FAMILY ? NULL : own_workspace(results->call, crew);
    if (family != PAIR_FAMILY && !work) {
        fail_points(results, set, NULL, points->count, AELENS_NO_MEMORY);
        return;
    }
    points->roots = work ? work->roots : pair_roots;
    points->wanted = results->call->settings.wanted;
    points->unrest = unrest_for(stage_settings(results->call));
    results->call->kernels->solve_points[family](points);
    for (int k = 0; results->near && k < points->count; k++) {
        bool solved = points->noise[k] < INFINITY;
        store_rate(results, set->source_of[k],
                   solved ? points->lens[k]->zoom * points->rate[k] : INFINITY);
    }
    int hard[BLOCK_SIZE];
    int count = take_shortcuts(results, set, hard);
    const disc *discs = count > 0 && allow_contours
                            ? integrate_points(results->call, points, hard, count, crew)
                            : NULL;
    points->roots = NULL;
    for (int i = 0; discs && i < count; i++) {
        store_disc(results, set, hard[i], &discs[i]);
    }
    if (!discs) {
        bool skipped = !allow_contours || is_cancelled(crew);
        fail_points(results, set, hard, count, skipped ? AELENS_CANCELLED : AELENS_NO_MEMORY);
    }
}

/* A single lens cannot tell what a companion would do. This stores every row for a lens that has a
 * very light one, and all but that of d_q are then overwritten. */
static void probe_companions(const block_results *results, point_set *set, bool allow_contours,
                             team *crew) {
    source_block probes = *results->sources;
    for (int i = 0; i < probes.count; i++) {
        probes.status[i] = has_companion(probes.q[i]) ? AELENS_CANCELLED : probes.status[i];
        probes.q[i] = NEWBORN_MASS;
    }
    block_results probed = *results;
    probed.sources = &probes;
    gather_points(&probed, 2, set);
    compute_points(&probed, set, allow_contours, crew);
    for (int i = 0; i < probes.count; i++) {
        if (!has_companion(results->sources->q[i])) {
            results->sources->status[i] = probes.status[i];
        }
    }
}

void solve_block(const block_results *results, bool allow_contours, team *crew) {
    const source_block *sources = results->sources;
    for (int i = 0; results->near && i < sources->count; i++) {
        results->near[i] = (surroundings){sources->status[i] < 0 ? INFINITY : 0, 0};
    }
    point_set set;
    const job *call = results->call;
    int masses = call->mass_count ? call->frame.count : 2;
    kind_set left = gather_points(results, masses, &set);
    compute_points(results, &set, allow_contours, crew);
    if ((left & kind_bit(1)) && call->mass_count == 0 && call->by_ratio) {
        probe_companions(results, &set, allow_contours, crew);
    }
    for (masses = 1; left >= kind_bit(masses); masses++) {
        if (left & kind_bit(masses)) {
            gather_points(results, masses, &set);
            compute_points(results, &set, allow_contours, crew);
        }
    }
    for (int i = 0; i < sources->count; i++) {
        if (sources->status[i] < 0) {
            store_nothing(results, i);
        }
    }
}

void compute_block(const job *call, const selection *chosen, team *crew) {
    if (is_cancelled(crew)) {
        for (int i = 0; i < chosen->count; i++) {
            report_failure(call, entry_of(chosen, i), AELENS_CANCELLED);
        }
        return;
    }
    source_block sources;
    block_row rows[call->rows.count];
    load_sources(call, chosen, &sources);
    if (!compute_lone_mass(call, chosen, &sources)) {
        solve_block(&(block_results){call, &sources, rows, NULL}, true, crew);
        report_rows(call, chosen, rows, sources.rho, crew);
        report_sources(call, chosen, &sources, crew);
    }
    note_progress(crew, (size_t)chosen->count);
}
