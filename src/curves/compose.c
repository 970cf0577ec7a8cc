#include "curves/compose.h"

#include <stdlib.h>

#include "curves/light.h"

/* Where errors add up, the engine first gets this share of the tolerance. Two that are mixed, or
 * lights that lie up to an Einstein radius apart, need no less. */
#define FIRST_SHARE 0.5

typedef struct {
    const curve *light;
    light_arrays arrays;
    job run;            /* that of the engine's present run */
    size_t runs, begun; /* for the caller's progress */
    size_t reported;
} composition;

/* A second attempt starts again, but the caller never sees the count fall. */
static int pass_on_progress(void *context, size_t done, size_t total) {
    composition *work = context;
    const aelens_options *options = &work->light->call.options;
    const size_t overall = ((work->begun - 1) * total + done) / work->runs;
    work->reported = overall > work->reported ? overall : work->reported;
    return options->progress(options->progress_context, work->reported, total);
}

static aelens_status run_next(composition *work, const trajectory *path, unsigned moment) {
    work->begun++;
    return run_source(&work->run, path, moment);
}

/* Such a status leaves entries unwritten that another run has, or will have, computed. */
static bool stops_all(aelens_status status) {
    return status == AELENS_CANCELLED || status == AELENS_NO_MEMORY;
}

static aelens_status run_moment(composition *work, const trajectory *path,
                                const source_light *source, unsigned moment) {
    const curve *light = work->light;
    const aelens_output *own = &source->output;
    double *jacobian = moment == OF_MOMENT_X ? own->centroid_x_jacobian : own->centroid_y_jacobian;
    work->run.output =
        (aelens_output){.magnification = work->arrays.spare, .d_status = work->arrays.spare_status};
    work->run.targets.count = 0;
    for (int k = 0; k < light->by_count; k++) {
        add_target(&work->run.targets, light->by_slots[k],
                   jacobian + (size_t)k * curve_length(light));
    }
    const aelens_status status = run_next(work, path, moment);
    for (size_t i = 0; own->d_status && i < curve_length(light); i++) {
        own->d_status[i] = worse_status(own->d_status[i], work->arrays.spare_status[i]);
    }
    return status;
}

static aelens_status measure_source(composition *work, int index) {
    const trajectory *path = &work->light->paths[index];
    const source_light *source = &work->arrays.sources[index];
    work->run.output = source->output;
    work->run.targets = source->targets;
    const aelens_status status = run_next(work, path, 0);
    if (stops_all(status) || !source->output.centroid_x_jacobian || work->light->by_count == 0) {
        return status;
    }
    for (unsigned moment = OF_MOMENT_X; moment <= OF_MOMENT_Y; moment <<= 1) {
        const aelens_status own = run_moment(work, path, source, moment);
        if (stops_all(own)) {
            return own;
        }
    }
    finish_centroid_slopes(work->light, path, source);
    return status;
}

static aelens_status compose_at(composition *work, double share) {
    const curve *light = work->light;
    const source_light *sources = work->arrays.sources;
    work->run.settings.rel_tol = share * light->call.settings.rel_tol;
    work->run.settings.abs_tol = share * light->call.settings.abs_tol;
    work->begun = 0;
    aelens_status status = measure_source(work, 0);
    if (stops_all(status)) {
        return status;
    }
    if (light->source_count == 2) {
        const aelens_status second = measure_source(work, 1);
        if (stops_all(second)) {
            return second;
        }
        status = worse_status(status, second);
        blend_sources(light, &sources[0], &sources[1]);
    }
    if (wants_sky(&light->call.output)) {
        place_on_sky(light, sources);
    }
    return status;
}

/* Whether sources that each meet the tolerance may miss it together. */
static bool errors_add_up(const curve *light) {
    const aelens_output *wanted = &light->call.output;
    const bool positions =
        wants_centroid(wanted) || wants_position_slopes(wanted) || wants_sky(wanted);
    const bool mixed = light->call.settings.rel_tol > 0 && light->call.settings.abs_tol > 0;
    return (light->source_count == 2 && (positions || mixed)) ||
           (wants_sky(wanted) && light->paths->model.blend_ratio > 0);
}

/* Sets the statuses from the errors and the caller's own tolerance. Returns by what factor the
 * worst entry misses it, among those for which the engine could do better. */
static double judge(const curve *light, const aelens_output *own, aelens_status *worst) {
    double size = 1;
    for (int k = 0; k < light->source_count; k++) {
        size = greater(light->paths[k].source.rho, size);
    }
    double shortfall = 0;
    *worst = *worst < 0 ? *worst : AELENS_OK;
    for (size_t i = 0; i < curve_length(light); i++) {
        if (own->status[i] < 0) {
            continue;
        }
        const double value = own->magnification[i];
        const double astray = own->sky_error        ? own->sky_error[i] / light->paths->model.thetaE
                              : own->centroid_error ? own->centroid_error[i]
                                                    : 0;
        const double used = greater(astray * value / size, own->error[i]) /
                            tolerance_at(&light->call.settings, greater(value - own->error[i], 0));
        shortfall = own->status[i] == AELENS_OK ? greater(used, shortfall) : shortfall;
        own->status[i] = used <= 1 ? AELENS_OK : AELENS_INACCURATE;
        *worst = worse_status(*worst, own->status[i]);
    }
    return shortfall;
}

static aelens_status compose_and_judge(composition *work) {
    const aelens_output *own = &work->arrays.sources->output;
    aelens_status status = compose_at(work, FIRST_SHARE);
    const double shortfall = stops_all(status) ? 0 : judge(work->light, own, &status);
    if (shortfall > 1) {
        /* Errors that were well within the first share need a lower one before they fall. */
        const double lowest = 1e-4;
        status = compose_at(work, greater(0.05 * FIRST_SHARE / shortfall, lowest));
        if (!stops_all(status)) {
            judge(work->light, own, &status);
        }
    }
    return status;
}

/* An entry fails if either source does, in any band. */
static void fail_entries(const curve *light, const aelens_output *own, aelens_status status) {
    for (size_t entry = 0; status < 0 && entry < light->call.count; entry++) {
        if (isnan(own->magnification[entry])) {
            fail_entry(light, entry, own->status ? own->status[entry] : status);
        }
    }
}

bool compose_curve(const curve *light, aelens_status *status) {
    composition work; /* an initialiser would clear the targets */
    const bool judged = errors_add_up(light);
    if (!lay_out_light(light, judged, &work.arrays)) {
        *status = AELENS_NO_MEMORY;
        return false;
    }
    work.light = light;
    work.run = light->call;
    work.runs = (size_t)light->source_count * (wants_position_slopes(&light->call.output) ? 3 : 1);
    work.reported = 0;
    if (light->call.options.progress) {
        work.run.options.progress = pass_on_progress;
        work.run.options.progress_context = &work;
    }
    *status = judged ? compose_and_judge(&work) : compose_at(&work, 1);
    if (!stops_all(*status)) {
        fail_entries(light, &work.arrays.sources->output, *status);
    }
    free(work.arrays.memory);
    return !stops_all(*status);
}
