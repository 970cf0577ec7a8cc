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
    if (!isnan(options->u1_2) && !(options->u1_2 >= 0 && options->u1_2 <= 1 && !options->bands_2)) {
        return AELENS_INVALID_U1_2;
    }
    return options->threads < 0 ? AELENS_INVALID_THREADS : AELENS_OK;
}

static void list_targets(const aelens_output *out, target_list *targets) {
    targets->count = 0;
    add_target(targets, SLOT_X, out->d_x);
    add_target(targets, SLOT_Y, out->d_y);
    add_target(targets, SLOT_U1, out->d_u1);
    add_target(targets, SLOT_U2, out->d_u2);
#define LIST(field) add_target(targets, SLOT(field), out->d_##field)
    LIST(s);
    LIST(q);
    LIST(rho);
    LIST(t0);
    LIST(u0);
    LIST(tE);
    LIST(alpha);
    LIST(piEN);
    LIST(piEE);
    LIST(ds_dt);
    LIST(dalpha_dt);
    LIST(dsz_dt);
    LIST(sz);
    LIST(semi_major);
#undef LIST
}

void list_sheet_targets(job *call) {
    add_target(&call->targets, SLOT(convergence), call->output.d_convergence);
    add_target(&call->targets, SLOT(shear_re), call->output.d_shear_re);
    add_target(&call->targets, SLOT(shear_im), call->output.d_shear_im);
}

void aim_job(job *call, unsigned moment) {
    const aelens_output *out = &call->output;
    disc_settings *settings = &call->settings;
    bool slopes = moment || out->d_error || out->d_status || (out->d_masses && !call->path);
    call->by_ratio = settings->by_law = false;
    for (int k = 0; k < call->targets.count; k++) {
        const int slot = call->targets.to[k].slot;
        slopes |= slot < SLOT_U1 || slot > SLOT_U2_2;
        settings->by_law |= slot == call->law_slot || slot == call->law_slot + 1;
        call->by_ratio |= slot == SLOT(q);
    }
    settings->wanted = moment | (moment || wants_centroid(out) ? WANT_CENTROID : 0) |
                       (slopes ? WANT_DERIVATIVES : 0);
    settings->darkened = settings->by_law;
    for (int b = 0; b < settings->band_count; b++) {
        settings->darkened |= settings->bands[b].variation > 0;
    }
    lay_out_rows(settings, 0, false, &call->rows);
}

/* `bands` is null for one linear law. */
static aelens_status prepare_bands(double u1, const aelens_darkening *bands,
                                   disc_settings *settings) {
    aelens_status status = AELENS_OK;
    for (int b = 0; b < settings->band_count && status == AELENS_OK; b++) {
        aelens_darkening law = {.law = AELENS_LAW_LINEAR, .u1 = u1};
        status = bands ? read_darkening(bands, (size_t)b, &law) : AELENS_OK;
        if (status == AELENS_OK) {
            status = profile_prepare(&law, &settings->bands[b]);
        }
    }
    return status;
}

static aelens_status use_first_darkening(job *call) {
    const aelens_options *options = &call->options;
    call->law_slot = SLOT_U1;
    return prepare_bands(options->u1, options->band_count > 0 ? options->bands : NULL,
                         &call->settings);
}

aelens_status choose_darkening(job *call, bool of_second) {
    const aelens_options *options = &call->options;
    if (!of_second || (isnan(options->u1_2) && !options->bands_2)) {
        return call->law_slot == SLOT_U1 ? AELENS_OK : use_first_darkening(call);
    }
    call->law_slot = SLOT_U1_2;
    const aelens_status status = prepare_bands(options->u1_2, options->bands_2, &call->settings);
    return status == AELENS_OK ? status : AELENS_INVALID_BANDS_2;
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
    call->settings.wanted = 0;
    call->by_ratio = call->settings.by_law = false;
    call->mass_count = 0;
    call->masses_move = call->has_sheet = call->by_sheet = call->shear_turns = false;
    call->kernels = kernels_for(call->options.isa);
    size_t bands = call->options.band_count;
    settings->band_count = bands >= 1 && bands <= AELENS_MAX_BANDS ? (int)bands : 1;
    list_targets(&call->output, &call->targets);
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
    return use_first_darkening(call);
}

void use_masses(job *call, int count, const double *mass, const cplx *at) {
    bool by_mass = call->path ? call->by_ratio || aims_at_companions(&call->targets)
                              : call->output.d_masses || (call->by_ratio && call->s.constant > 0);
    call->mass_count = count;
    for (int k = 0; k < count; k++) {
        call->mass[k] = by_mass ? greater(mass[k], NEWBORN_MASS) : mass[k];
    }
    frame_masses(count, call->mass, at, call->sheet, &call->frame);
    lay_out_rows(&call->settings, count, call->by_sheet, &call->rows);
}

aelens_status fail_job(const job *call, aelens_status status) {
    for (size_t entry = 0; entry < call->count; entry++) {
        report_failure(call, entry, status);
    }
    return status;
}
