#include "engine/block.h"

#include <stdlib.h>

#include "contours/centre.h"
#include "engine/limits.h"
#include "engine/report.h"

struct workspace {
    disc discs[BLOCK_SIZE];
    band_result results[BLOCK_SIZE * AELENS_MAX_BANDS];
    disc_workspace integration;
};

/* At q = 0, d_q is taken at this ratio, whose caustics are smaller than any source of the domain.
 */
#define NEWBORN_Q 1e-14

/* The sources of a block that have the same kind of lens. */
typedef struct {
    point_block points;
    int source_of[BLOCK_SIZE]; /* index in the block */
} point_set;

static workspace *create_workspace(const job *call) {
    workspace *work = malloc(sizeof *work);
    if (work) {
        ring_workspace *contours = &work->integration.contours;
        work->integration.settings = &call->settings;
        work->integration.task_count = 0;
        contours->integrate = call->kernels->integrate_panels;
        contours->wanted = call->settings.wanted;
        contours->caustics.solve = call->kernels->solve_critical_points;
        contours->caustics.current = call->caustics;
    }
    return work;
}

static void report_at_limit(block_report *report, int index) {
    const source_block *sources = report->sources;
    lens_frame frame = frame_of(sources->s[index], sources->q[index]);
    band_result results[AELENS_MAX_BANDS];
    expand_at_limit(&report->call->settings, &frame,
                    to_frame(&frame, sources->x[index], sources->y[index]), sources->rho[index],
                    results);
    report_results(report, index, results);
}

/* Gathers the sources with one kind of lens. Returns whether there are any of the other kind. */
static bool gather_points(block_report *report, bool single, point_set *set) {
    const source_block *sources = report->sources;
    bool others = false;
    int count = 0;
    lens_frame frame = {0};
    double s = NAN;
    double q = NAN;
    for (int i = 0; i < sources->count; i++) {
        if (sources->status[i] < 0) {
            continue;
        }
        if (sources->s[i] != s || sources->q[i] != q) {
            s = sources->s[i];
            q = sources->q[i];
            frame = frame_of(s, q);
        }
        source_position centre = to_frame(&frame, sources->x[i], sources->y[i]);
        if (is_single(&frame) != single) {
            others = true;
        } else if (is_at_limit(centre, sources->rho[i])) {
            report_at_limit(report, i);
        } else {
            set_point(&set->points, count, &frame, centre, sources->rho[i]);
            set->source_of[count++] = i;
        }
    }
    set->points.count = count;
    set->points.single = single;
    return others;
}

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

static bool multipole_suffices(const disc_settings *settings, const point_block *points, int k) {
    bool suffices = points->reach[k] < CLEAR_REACH && settings->shortcut;
    for (int b = 0; b < settings->band_count; b++) {
        const profile *band = &settings->bands[b];
        suffices &= meets_tolerance(settings, multipole_value(points, k, VALUE, band),
                                    multipole_error(points, k, band));
    }
    return suffices;
}

/* Reports the sources that need no contours. Lists the others in `hard`, and returns their number.
 */
static int take_shortcuts(block_report *report, const point_set *set, int *hard) {
    const disc_settings *settings = &report->call->settings;
    const point_block *points = &set->points;
    const profile *band = &settings->bands[0];
    bool plain = settings->band_count == 1 && !settings->wanted && !settings->by_law;
    int hard_count = 0;
    for (int k = 0; k < points->count; k++) {
        double value = multipole_value(points, k, VALUE, band);
        bool suffices = multipole_suffices(settings, points, k);
        if (suffices && plain) {
            report_value(report, set->source_of[k], 0, value, multipole_error(points, k, band),
                         AELENS_OK);
        } else if (!suffices && points->rho[k] > 0) {
            hard[hard_count++] = k;
        } else if (value >= 0.5 && value < INFINITY) {
            report_multipole(report, set, k);
        } else {
            report_at_limit(report, set->source_of[k]);
        }
    }
    return hard_count;
}

static void prepare_disc(const point_block *points, int k, disc *source) {
    take_centre(points, k, &source->centre);
    source->noise = points->noise[k];
    for (int channel = 0; channel < channels_for(points->wanted); channel++) {
        source->point[channel] = points->point[channel][k];
        source->quadrupole[channel] = points->quadrupole[channel][k];
    }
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
                           workspace **work) {
    const job *call = report->call;
    set->points.wanted = call->settings.wanted;
    set->points.unrest = unrest_for(&call->settings);
    call->kernels->solve_points(&set->points);
    int hard[BLOCK_SIZE];
    int count = take_shortcuts(report, set, hard);
    if (count > 0 && !*work) {
        *work = create_workspace(call);
    }
    if (!*work) {
        for (int i = 0; i < count; i++) {
            sources->status[set->source_of[hard[i]]] = AELENS_NO_MEMORY;
        }
        return;
    }
    disc *discs = (*work)->discs;
    for (int i = 0; i < count; i++) {
        prepare_disc(&set->points, hard[i], &discs[i]);
        discs[i].results = &(*work)->results[(size_t)i * (size_t)call->settings.band_count];
    }
    integrate_discs(&(*work)->integration, discs, count);
    for (int i = 0; i < count; i++) {
        report_disc(report, set, hard[i], &discs[i]);
    }
}

/* A single lens cannot tell what a companion would do. This writes every output for a lens that has
 * a very light one, and all but d_q are then overwritten. */
static void probe_companions(const job *call, source_block *sources, point_set *set,
                             workspace **work) {
    source_block probes = *sources;
    for (int i = 0; i < probes.count; i++) {
        probes.status[i] = has_companion(probes.q[i]) ? AELENS_CANCELLED : probes.status[i];
        probes.q[i] = NEWBORN_Q;
    }
    block_report report = {.call = call, .sources = &probes};
    gather_points(&report, false, set);
    compute_points(&report, &probes, set, work);
    for (int i = 0; i < probes.count; i++) {
        if (probes.status[i] == AELENS_NO_MEMORY) {
            sources->status[i] = AELENS_NO_MEMORY;
        }
    }
}

aelens_status compute_block(const job *call, size_t first, workspace **work) {
    source_block sources;
    load_sources(call, first, &sources);
    block_report report;
    report.call = call;
    report.sources = &sources;
    report.status = AELENS_OK;

    point_set set;
    bool has_single = gather_points(&report, false, &set);
    compute_points(&report, &sources, &set, work);
    if (has_single && call->output.d_q) {
        probe_companions(call, &sources, &set, work);
    }
    if (has_single) {
        gather_points(&report, true, &set);
        compute_points(&report, &sources, &set, work);
    }
    return finish_report(&report);
}
