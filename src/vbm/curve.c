/* A light curve is computed in arrays of its own, since a caller's may overlap. */
#include <stdlib.h>
#include <string.h>

#include "light.h"
#include "observer.h"
#include "orbits.h"
#include "scene.h"

typedef struct {
    aelens_vbm *vbm;
    const curve_form *form;
    curve_values values;
    curve_scene scene;
    parallax_frame frame;

    size_t count;             /* of the finite epochs */
    double *t, *north, *east; /* the offsets are null without parallax */
    double *columns[COLUMN_COUNT];
    double *light_room;
    bool has_values; /* even if some of them have failed */
} curve_job;

enum { ROWS = COLUMN_COUNT + 3 + LIGHT_ROWS };

/* One source at some of the epochs. */
typedef struct {
    const curve_job *job;
    const aelens_model *model;
    size_t first, count;
    bool on_the_sky;
    aelens_output places;
} source_track;

static aelens_status follow_source(const void *context, const aelens_options *options,
                                   const light *into) {
    const source_track *track = context;
    const curve_job *job = track->job;
    const double *t = job->t + track->first;
    const double *north = job->north ? job->north + track->first : NULL;
    const double *east = job->east ? job->east + track->first : NULL;
    aelens_output output = track->places;
    output.magnification = into->magnification;
    output.error = into->error;
    if (track->on_the_sky) {
        output.images_north = into->centre[0];
        output.images_east = into->centre[1];
        return aelens_light_curve_sky(track->model, &job->frame.sky, track->count, t, north, east,
                                      options, &output);
    }
    output.centroid_x = into->centre[0];
    output.centroid_y = into->centre[1];
    return aelens_light_curve_parallax(track->model, track->count, t, north, east, options,
                                       &output);
}

static aelens_status sum_sources(const curve_job *job, size_t source_count, const shining *sources,
                                 size_t count, const light *total) {
    const int disc = job->values.has[RHO] ? AELENS_VBM_DARKENED : AELENS_VBM_EXACT;
    return vbm_sum_light(job->vbm, disc, job->vbm->Tol, source_count, sources, count, total,
                         job->light_room);
}

/* Writes only the positions, and spoils the magnifications. */
static aelens_status follow_dark_source(source_track track) {
    aelens_model model = *track.model;
    model.q = model.rho = 0;
    track.model = &model;
    track.on_the_sky = false;
    aelens_options options = aelens_options_default();
    options.threads = 1;
    const light unwanted = {.magnification = track.job->columns[MAGNIFICATION]};
    const aelens_status status = follow_source(&track, &options, &unwanted);
    return status < 0 ? status : AELENS_OK;
}

static aelens_status compute_light(const curve_job *job) {
    double *const *columns = job->columns;
    const curve_scene *scene = &job->scene;
    const bool on_the_sky = job->values.has[THETA_E];
    source_track tracks[2];
    for (size_t k = 0; k < LENGTH(tracks); k++) {
        tracks[k] = (source_track){job,        &scene->models[k], 0,
                                   job->count, on_the_sky,        aelens_output_default()};
    }
    tracks[0].places.x = columns[FIRST_X];
    tracks[0].places.y = columns[FIRST_Y];
    tracks[0].places.s = job->values.has[G1] ? columns[SEPARATION] : NULL;
    light total = {.magnification = columns[MAGNIFICATION]};
    if (on_the_sky) {
        tracks[0].places.lens_north = columns[LENS_NORTH];
        tracks[0].places.lens_east = columns[LENS_EAST];
        total.centre[0] = columns[IMAGES_NORTH];
        total.centre[1] = columns[IMAGES_EAST];
    }
    aelens_status status = AELENS_OK;
    const bool second_shines = scene->flux_ratio != 0;
    if (vbm_has_column(job->form, SECOND_X) || job->values.has[W1]) {
        tracks[1].places.x = columns[SECOND_X];
        tracks[1].places.y = columns[SECOND_Y];
        status = second_shines ? AELENS_OK : follow_dark_source(tracks[1]);
    }
    if (loses_all(status)) {
        return status;
    }
    const double first_share = 1 / (1 + scene->flux_ratio);
    const shining sources[] = {{follow_source, &tracks[0], first_share},
                               {follow_source, &tracks[1], 1 - first_share}};
    return aelens_vbm_worse(sum_sources(job, second_shines ? 2 : 1, sources, job->count, &total),
                            status);
}

/* VBMicrolensing leaves the centroid of the last source that it has computed. */
static void keep_last_centroid(const curve_job *job) {
    const aelens_model *model = &job->scene.models[job->scene.flux_ratio != 0];
    const source_track track = {job, model, job->count - 1, 1, false, aelens_output_default()};
    double value = NAN;
    double x = NAN;
    double y = NAN;
    sum_sources(job, 1, &(shining){follow_source, &track, 1}, 1, &(light){&value, NULL, {&x, &y}});
    job->vbm->astrox1 = job->values.has[S] ? x : hypot(x, y);
    job->vbm->astrox2 = job->values.has[S] ? y : job->vbm->astrox2;
}

static void keep_masses(aelens_vbm *vbm, size_t count, const double *masses) {
    vbm->curve_mass_count = count;
    memcpy(vbm->curve_masses, masses, 3 * count * sizeof *masses);
}

static void keep_triple(const curve_job *job) {
    const double *of = job->values.of;
    double *const *columns = job->columns;
    const bool moved = job->values.has[G1] && job->count > 0;
    const size_t last = job->count - 1;
    const double s = moved ? columns[SEPARATION][last] : of[S];
    const double first = -s * of[Q] / (1 + of[Q]);
    const planar third =
        first + (moved ? columns[THIRD_SEPARATION][last] * unit_at(columns[THIRD_ANGLE][last])
                       : of[S2] * unit_at(of[PSI]));
    const double masses[] = {first, 0, 1, first + s, 0, of[Q], creal(third), cimag(third), of[Q2]};
    keep_masses(job->vbm, 3, masses);
}

/* Writes the third mass's place, and moves the lens's light from the first mass to its centre. */
static void place_companions(const curve_job *job) {
    const curve_values *values = &job->values;
    const aelens_model *model = &job->scene.models[0];
    double *const *columns = job->columns;
    ellipse orbits[2];
    vbm_companion_orbits(values, job->vbm->block_tertiary_lens, orbits);
    const double fluxes[] = {vbm_lens_flux(job->vbm, values, Q),
                             vbm_lens_flux(job->vbm, values, Q2)};
    const planar to_sky = model->thetaE / (1 + fluxes[0] + fluxes[1]) *
                          unit_at(atan2(model->piEE, model->piEN) - model->alpha);
    const planar to_start = unit_at(-values->of[PSI]);
    for (size_t i = 0; i < job->count; i++) {
        const planar second = vbm_ellipse_at(&orbits[0], job->t[i] - model->t0);
        const planar third = vbm_ellipse_at(&orbits[1], job->t[i] - model->t0);
        if (values->has[G1]) {
            columns[THIRD_SEPARATION][i] = sqrt(creal(third * conj(third)));
            columns[THIRD_ANGLE][i] = values->of[PSI] + carg(third * conj(second) * to_start);
        }
        if (values->has[THETA_E]) {
            const planar shift = to_sky * (fluxes[0] * second + fluxes[1] * third);
            columns[LENS_NORTH][i] += creal(shift);
            columns[LENS_EAST][i] += cimag(shift);
        }
    }
}

static void complete_columns(const curve_job *job) {
    const bool *has = job->values.has;
    double *const *columns = job->columns;
    if (has[S2] && (has[G1] || has[THETA_E])) {
        place_companions(job);
    }
    if (has[S2]) {
        keep_triple(job);
    }
    for (size_t i = 0; has[W1] && i < job->count; i++) {
        columns[SEPARATION][i] = hypot(columns[SECOND_X][i] - columns[FIRST_X][i],
                                       columns[SECOND_Y][i] - columns[FIRST_Y][i]);
    }
    if (job->count > 0) {
        job->vbm->y_1 = columns[FIRST_X][job->count - 1];
        job->vbm->y_2 = columns[FIRST_Y][job->count - 1];
    }
    if (job->count > 0 && job->vbm->astrometry) {
        keep_last_centroid(job);
    }
}

/* Wild parameters or exponents may overflow there, and leave the magnification sound. */
static aelens_status check_sky(const curve_job *job) {
    for (column which = IMAGES_NORTH; job->values.has[THETA_E] && which <= LENS_EAST; which++) {
        for (size_t i = 0; i < job->count; i++) {
            if (!isfinite(job->columns[which][i])) {
                return vbm_explain(job->vbm, AELENS_INACCURATE,
                                   "a position on the sky is not finite");
            }
        }
    }
    return AELENS_OK;
}

static aelens_status compute_model(curve_job *job, aelens_vbm_observer *observer,
                                   const char *name) {
    aelens_vbm *vbm = job->vbm;
    const bool *has = job->values.has;
    vbm_build_scene(vbm, &job->values, strcmp(name, "BinaryLightCurveW") == 0, &job->scene);
    aelens_status status = AELENS_OK;
    if (has[PIEN]) {
        status = vbm_find_frame(vbm, observer, job->scene.t0, has[THETA_E], &job->frame);
        if (status < 0) {
            return status;
        }
        vbm_delay_scene(&job->scene, job->frame.t0_delay);
        status = aelens_vbm_worse(status, vbm_find_offsets(vbm, observer, &job->frame, job->count,
                                                           job->t, job->north, job->east));
    } else {
        job->north = job->east = NULL;
    }
    if (has[XI1] && !vbm->t0_par_fixed) {
        vbm->t0_par = job->scene.t0;
    }
    if (isnan(job->scene.flux_ratio)) {
        return vbm_explain(vbm, AELENS_INVALID_VBM_ARGUMENTS,
                           "mass_luminosity_exponent must be a number");
    }
    const aelens_status outcome = compute_light(job);
    job->has_values = !loses_all(outcome);
    status = aelens_vbm_worse(status, outcome);
    if (job->has_values) {
        complete_columns(job);
    }
    return status < 0 ? status : aelens_vbm_worse(status, check_sky(job));
}

/* LightCurve: the first mass is on the y axis, and the source runs along the x axis. */
static aelens_status compute_among_masses(curve_job *job) {
    const curve_values *values = &job->values;
    const size_t count = 1 + values->rest_count / 3;
    if (count > AELENS_MAX_MASSES) {
        return AELENS_INVALID_MASS_COUNT;
    }
    double masses[3 * AELENS_MAX_MASSES] = {0, values->of[Y1], 1};
    memcpy(masses + 3, values->rest, 3 * (count - 1) * sizeof *masses);
    aelens_lens *lens = NULL;
    aelens_status status = aelens_vbm_lens_create(job->vbm, count, masses, &lens);
    if (status < 0) {
        return status;
    }
    keep_masses(job->vbm, count, masses);
    for (size_t i = 0; i < job->count; i++) {
        job->columns[FIRST_X][i] = (values->of[T0] - job->t[i]) / values->of[TE];
        job->columns[FIRST_Y][i] = 0;
    }
    const aelens_vbm_sources sources = {.size = sizeof sources,
                                        .count = job->count,
                                        .y1 = job->columns[FIRST_X],
                                        .y2 = job->columns[FIRST_Y],
                                        .rho = values->of[RHO],
                                        .disc = AELENS_VBM_DARKENED,
                                        .accuracy = job->vbm->Tol,
                                        .kind = AELENS_VBM_MULTIPLE,
                                        .lens = lens};
    status = aelens_vbm_magnifications(job->vbm, &sources, job->columns[MAGNIFICATION]);
    job->has_values = true;
    aelens_lens_free(lens);
    return status;
}

/* All rows are in one block, which the allocator then keeps from one call to the next. */
static void lay_out(curve_job *job, size_t count, const double *t, double *room) {
    for (size_t k = 0; k < COLUMN_COUNT; k++) {
        job->columns[k] = room + k * count;
    }
    job->t = room + COLUMN_COUNT * count;
    job->north = job->t + count;
    job->east = job->north + count;
    job->light_room = job->east + count;
    double zero_if_finite = 0;
#pragma omp simd reduction(+ : zero_if_finite)
    for (size_t i = 0; i < count; i++) {
        job->t[i] = t[i];
        zero_if_finite += 0 * t[i];
    }
    job->count = zero_if_finite == 0 ? count : 0;
    for (size_t i = 0; zero_if_finite != 0 && i < count; i++) {
        job->t[job->count] = t[i];
        job->count += isfinite(t[i]) ? 1 : 0;
    }
}

/* Moves the values of the finite epochs to their places among all. */
static void open_gaps(const curve_job *job, size_t count, const double *t) {
    for (column which = 0; which < COLUMN_COUNT; which++) {
        double *values = job->columns[which];
        const double gap = which == MAGNIFICATION ? 1 : NAN;
        size_t left = job->count;
        for (size_t i = count; vbm_has_column(job->form, which) && i-- > 0;) {
            values[i] = isfinite(t[i]) ? values[--left] : gap;
        }
    }
}

static void deliver(const curve_job *job, bool any_failed, size_t count, double *const *columns) {
    for (size_t i = 0; job->has_values && any_failed && i < count; i++) {
        double *value = &job->columns[MAGNIFICATION][i];
        *value = isnan(*value) ? FAILED_MAGNIFICATION : *value;
    }
    for (column which = 0; which < COLUMN_COUNT; which++) {
        double *target = vbm_has_column(job->form, which) ? *columns++ : NULL;
        if (target && job->has_values) {
            memcpy(target, job->columns[which], count * sizeof *target);
        } else {
            vbm_fill(count, target, which == MAGNIFICATION ? FAILED_MAGNIFICATION : NAN);
        }
    }
}

aelens_status aelens_vbm_curve(aelens_vbm *vbm, aelens_vbm_observer *observer, const char *curve,
                               size_t parameter_count, const double *parameters, size_t count,
                               const double *t, double *const *columns) {
    aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    vbm->curve_mass_count = 0;
    curve_job job = {.vbm = vbm, .form = vbm_find_curve(curve)};
    if (!job.form || !columns) {
        return vbm_end(vbm, job.form ? AELENS_INVALID_POINTER : AELENS_INVALID_VBM_ARGUMENTS);
    }
    status = vbm_read_vector(vbm, job.form, parameter_count, parameters, &job.values);
    if (!t && count > 0) {
        status = AELENS_NULL_T;
    }
    double *room = status == AELENS_OK ? malloc((ROWS * count + 1) * sizeof *room) : NULL;
    if (room) {
        lay_out(&job, count, t, room);
        status =
            job.values.has[Y1] ? compute_among_masses(&job) : compute_model(&job, observer, curve);
    }
    if (job.has_values && job.count < count) {
        open_gaps(&job, count, t);
        status = aelens_vbm_worse(status, AELENS_VBM_NOT_FINITE);
    }
    deliver(&job, status < 0, count, columns);
    status = aelens_vbm_worse(status, room ? AELENS_OK : AELENS_NO_MEMORY);
    free(room);
    return vbm_end(vbm, status);
}

aelens_status aelens_vbm_combine_centroids(size_t count, const double *const *columns, double blend,
                                           double *north, double *east) {
    bool whole = columns && north && east;
    for (column which = 0; whole && which <= LENS_EAST; which++) {
        whole = columns[which];
    }
    for (size_t i = 0; whole && i < count; i++) {
        const double value = columns[MAGNIFICATION][i];
        const planar images = planar_at(columns[IMAGES_NORTH][i], columns[IMAGES_EAST][i]);
        const planar lens = planar_at(columns[LENS_NORTH][i], columns[LENS_EAST][i]);
        const planar centre = (value * images + blend * lens) / (value + blend);
        north[i] = creal(centre);
        east[i] = cimag(centre);
    }
    return whole || count == 0 ? AELENS_OK : AELENS_INVALID_POINTER;
}
