#include "api/prepare.h"

#include "api/structs.h"
#include "engine/report.h"

static aelens_status check_options(const aelens_options *options) {
    if (!(options->rel_tol >= 0 && options->rel_tol < INFINITY)) {
        return AELENS_INVALID_REL_TOL;
    }
    if (!(options->abs_tol >= 0 && options->abs_tol < INFINITY)) {
        return AELENS_INVALID_ABS_TOL;
    }
    if (options->rel_tol == 0 && options->abs_tol == 0) {
        return AELENS_INVALID_TOLERANCES;
    }
    if (!(options->u1 >= 0 && options->u1 <= 1)) {
        return AELENS_INVALID_U1;
    }
    if (options->band_count > AELENS_MAX_BANDS) {
        return AELENS_INVALID_BANDS;
    }
    if (options->band_count > 0 && !options->bands) {
        return AELENS_NULL_BANDS;
    }
    if (options->band_count > 0 && options->u1 != 0) {
        return AELENS_INVALID_U1_WITH_BANDS;
    }
    return options->threads < 0 ? AELENS_INVALID_THREADS : AELENS_OK;
}

static unsigned channels_wanted(const aelens_output *out) {
    bool centroid = out->centroid_x || out->centroid_y || out->centroid_error;
    bool by_position =
        out->d_x || out->d_y || out->d_s || out->d_q || out->d_rho || out->d_error || out->d_status;
    bool by_path =
        out->d_t0 || out->d_u0 || out->d_tE || out->d_alpha || out->d_piEN || out->d_piEE;
    bool by_orbit = out->d_ds_dt || out->d_dalpha_dt || out->d_dsz_dt || out->d_sz ||
                    out->d_semi_major || out->d_companions || out->d_masses;
    return (centroid ? WANT_CENTROID : 0) |
           (by_position || by_path || by_orbit ? WANT_DERIVATIVES : 0);
}

static aelens_status prepare_bands(const aelens_options *options, disc_settings *settings) {
    for (int b = 0; b < settings->band_count; b++) {
        aelens_darkening law = {.law = AELENS_LAW_LINEAR, .u1 = options->u1};
        aelens_status status =
            options->band_count > 0 ? read_darkening(options->bands, (size_t)b, &law) : AELENS_OK;
        if (status == AELENS_OK) {
            status = profile_prepare(&law, &settings->bands[b]);
        }
        if (status != AELENS_OK) {
            return status;
        }
        settings->darkened |= settings->bands[b].variation > 0;
    }
    return AELENS_OK;
}

aelens_status prepare_job(job *call, size_t count, const aelens_options *options,
                          const aelens_output *output) {
    disc_settings *settings = &call->settings;
    aelens_status status = read_output(output, &call->output);
    status = worse_status(status, read_options(options, &call->options));
    status = worse_status(status, check_options(&call->options));
    call->count = count;
    call->path = NULL;
    call->caustics = NULL;
    call->mass_count = 0;
    call->masses_move = false;
    call->kernels = kernels_for(call->options.isa);
    size_t bands = call->options.band_count;
    settings->band_count = bands >= 1 && bands <= AELENS_MAX_BANDS ? (int)bands : 1;
    settings->wanted = 0;
    settings->by_law = false;
    if (status != AELENS_OK) {
        return status;
    }
    if (!call->kernels) {
        return AELENS_INVALID_ISA;
    }
    if (!output || (count > 0 && !call->output.magnification)) {
        return AELENS_NULL_OUTPUT;
    }
    /* The error estimates hold for small errors, so a looser request is not taken up. */
    settings->rel_tol = lesser(call->options.rel_tol, 0.1);
    settings->abs_tol = call->options.abs_tol;
    settings->shortcut = call->options.shortcut != 0;
    settings->wanted = channels_wanted(&call->output);
    settings->darkened = settings->by_law = call->output.d_u1 || call->output.d_u2;
    lay_out_rows(settings, 0, &call->rows);
    return prepare_bands(&call->options, settings);
}

void use_masses(job *call, int count, const double *mass, const cplx *at) {
    const aelens_output *output = &call->output;
    bool by_mass = call->path ? output->d_q || output->d_companions : output->d_masses != NULL;
    call->mass_count = count;
    for (int k = 0; k < count; k++) {
        call->mass[k] = by_mass ? greater(mass[k], NEWBORN_MASS) : mass[k];
    }
    frame_masses(count, call->mass, at, &call->frame);
    lay_out_rows(&call->settings, count, &call->rows);
}

aelens_status fail_job(const job *call, aelens_status status) {
    for (size_t entry = 0; entry < call->count; entry++) {
        report_failure(call, entry, status);
    }
    return status;
}
