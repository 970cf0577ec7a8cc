#include "curves/curve.h"

#include "api/prepare.h"
#include "api/structs.h"
#include "engine/report.h"
#include "engine/sheet.h"
#include "spans/schedule.h"
#include "trajectory/dates.h"
#include "trajectory/effect.h"

static aelens_status list_parameters(curve *light) {
    const aelens_output *output = &light->call.output;
    if (output->by_count > SLOT_COUNT || (output->by_count > 0 && !output->by)) {
        return AELENS_INVALID_BY;
    }
    aelens_status status = AELENS_OK;
    light->by_count = (int)output->by_count;
    for (size_t k = 0; k < output->by_count; k++) {
        const parameter *named = find_parameter(output->by[k], NULL);
        if (!named || (named->traits & AELENS_TRAIT_REFERENCE)) {
            status = AELENS_INVALID_BY;
        }
        light->by_slots[k] = named ? slot_of(named) : 0;
        if (output->jacobian) {
            add_target(&light->call.targets, light->by_slots[k],
                       output->jacobian + k * curve_length(light));
        }
    }
    return status;
}

static void list_companions(curve *light, const aelens_model *model) {
    double *arrays = light->call.output.d_companions;
    const size_t count = model->companion_count <= MAX_MASSES - 2 ? model->companion_count : 0;
    for (size_t k = 0; arrays && k < PER_COMPANION * count; k++) {
        add_target(&light->call.targets, COMPANION_SLOTS + (int)k,
                   arrays + k * curve_length(light));
    }
}

static aelens_status prepare_sources(curve *light, const aelens_model *model, const double *t,
                                     const double *north, const double *east) {
    const int source = light->call.output.source;
    const rule rules[] = {
        {light->call.count == 0 || t, AELENS_NULL_T},
        {check_lens(model->s, model->q) == AELENS_OK, check_lens(model->s, model->q)},
        {is_not_negative(model->rho), AELENS_INVALID_RHO},
        {!north == !east, AELENS_INVALID_POINTER},
        {source >= 0 && source <= 2, AELENS_INVALID_SOURCE},
    };
    aelens_status status = first_broken(rules, COUNT_OF(rules));
    light->source_count = source == 0 && has_second_source(model) ? 2 : 1;
    for (int k = 0; k < light->source_count && status == AELENS_OK; k++) {
        status = trajectory_prepare(&light->paths[k], model, k == 1 || source == 2, t, north, east);
    }
    const bool lacks_ratio = light->source_count == 2 && isnan(model->flux_ratio);
    return status == AELENS_OK && lacks_ratio ? AELENS_NO_FLUX_RATIO : status;
}

static aelens_status prepare_sky(curve *light, const aelens_sky_frame *frame) {
    const aelens_status status = read_sky_frame(frame, &light->frame);
    if (status != AELENS_OK) {
        return status;
    }
    const aelens_model *model = &light->paths->model;
    const aelens_sky_frame *own = &light->frame;
    const rule rules[] = {
        {isfinite(own->t0_par + own->velocity_north + own->velocity_east),
         AELENS_INVALID_SKY_FRAME},
        {!one_date_is_truncated(own->t0_par, model->t0), AELENS_INVALID_T0_PAR},
        {!isnan(model->thetaE), AELENS_INVALID_THETAE},
        {model->piEN != 0 || model->piEE != 0, AELENS_NO_DIRECTION},
    };
    return first_broken(rules, COUNT_OF(rules));
}

aelens_status prepare_curve(curve *light, const aelens_model *model, const aelens_sky_frame *frame,
                            const double *t, const double *north, const double *east) {
    aelens_model checked;
    aelens_status status = read_model(model, &checked);
    if (status == AELENS_OK) {
        list_companions(light, &checked);
    }
    list_sheet_targets(&light->call);
    light->by_count = 0;
    status = worse_status(status, list_parameters(light));
    if (status == AELENS_OK) {
        status = prepare_sources(light, &checked, t, north, east);
    }
    return status == AELENS_OK && wants_sky(&light->call.output) ? prepare_sky(light, frame)
                                                                 : status;
}

/* Each of `count` arrays that follow each other, in every band. */
static void fail_arrays(const curve *light, double *arrays, int count, size_t entry) {
    for (int k = 0; arrays && k < count * light->call.settings.band_count; k++) {
        arrays[(size_t)k * light->call.count + entry] = NAN;
    }
}

void fail_entry(const curve *light, size_t entry, aelens_status status) {
    const aelens_output *out = &light->call.output;
    double *const positions[] = {out->images_north, out->images_east, out->lens_north,
                                 out->lens_east,    out->north,       out->east,
                                 out->sky_error};
    double *const jacobians[] = {out->centroid_x_jacobian, out->centroid_y_jacobian,
                                 out->north_jacobian, out->east_jacobian};
    report_failure(&light->call, entry, status);
    for (int k = 0; k < COUNT_OF(positions); k++) {
        fail_arrays(light, positions[k], 1, entry);
    }
    for (int k = 0; k < COUNT_OF(jacobians); k++) {
        fail_arrays(light, jacobians[k], light->by_count, entry);
    }
}

/* Further companions that weigh nothing leave a pair, unless their derivatives are wanted or there
 * is a sheet. */
static void use_companions(job *call) {
    const trajectory *path = call->path;
    bool needed = call->has_sheet || (path->mass_count > 2 && aims_at_companions(&call->targets));
    for (int k = 2; k < path->mass_count; k++) {
        needed |= path->mass[k] > 0;
    }
    call->mass_count = 0;
    call->masses_move = needed && (path->masses_move || call->shear_turns);
    if (needed && call->count > 0) {
        double x[MAX_MASSES];
        double y[MAX_MASSES];
        cplx at[MAX_MASSES];
        trajectory_first_masses(path, x, y);
        for (int k = 0; k < path->mass_count; k++) {
            at[k] = make_complex(x[k], y[k]);
        }
        use_masses(call, path->mass_count, path->mass, at);
    }
}

aelens_status run_source(job *call, const trajectory *path, unsigned moment) {
    const aelens_status status = choose_darkening(call, path->is_second);
    if (status != AELENS_OK) {
        return fail_job(call, status);
    }
    call->path = path;
    call->q = (column){NULL, path->model.q};
    call->rho = (column){NULL, path->source.rho};
    aim_job(call, moment);
    use_sheet(call, sheet_of(&path->model));
    use_companions(call);
    return run_job(call);
}
