/* The calls for sources at given positions. Each describes its inputs as a job for the engine. */
#include "api/lens.h"
#include "api/prepare.h"
#include "engine/sheet.h"
#include "spans/schedule.h"

/* `missing` if an array that should hold entries is null. */
static aelens_status require(size_t count, const double *array, aelens_status missing) {
    return count > 0 && !array ? missing : AELENS_OK;
}

static aelens_status run_or_fail(const job *call, aelens_status status) {
    return status == AELENS_OK ? run_job(call) : fail_job(call, status);
}

static void use_lens(job *call, const aelens_lens *lens) {
    call->s = (column){NULL, lens->s};
    call->q = (column){NULL, lens->q};
    call->caustics = &lens->caustics;
    use_sheet(call, lens->sheet);
    if (isnan(lens->s) || call->output.d_masses || call->has_sheet) {
        use_masses(call, lens->count, lens->mass, lens->at);
    }
}

static aelens_status start_job(job *call, size_t count, const aelens_options *options,
                               const aelens_output *output) {
    const aelens_status status = prepare_job(call, count, options, output);
    if (status == AELENS_OK) {
        aim_job(call, 0);
    }
    return status;
}

aelens_status aelens_magnifications(size_t count, const double *s, const double *q, const double *x,
                                    const double *y, const double *rho,
                                    const aelens_options *options, const aelens_output *output) {
    job call;
    aelens_status status = start_job(&call, count, options, output);
    status = worse_status(status, require(count, s, AELENS_NULL_S));
    status = worse_status(status, require(count, q, AELENS_NULL_Q));
    status = worse_status(status, require(count, x, AELENS_NULL_X));
    status = worse_status(status, require(count, y, AELENS_NULL_Y));
    status = worse_status(status, require(count, rho, AELENS_NULL_RHO));
    call.s = (column){s, 0};
    call.q = (column){q, 0};
    call.x = (column){x, 0};
    call.y = (column){y, 0};
    call.rho = (column){rho, 0};
    return run_or_fail(&call, status);
}

aelens_status aelens_lens_magnifications(const aelens_lens *lens, size_t count, const double *x,
                                         const double *y, double rho, const aelens_options *options,
                                         const aelens_output *output) {
    job call;
    aelens_status status = prepare_job(&call, count, options, output);
    list_sheet_targets(&call);
    if (!lens) {
        return fail_job(&call, AELENS_NULL_LENS);
    }
    if (status == AELENS_OK) {
        aim_job(&call, 0);
    }
    status = worse_status(status, require(count, x, AELENS_NULL_X));
    status = worse_status(status, require(count, y, AELENS_NULL_Y));
    use_lens(&call, lens);
    call.x = (column){x, 0};
    call.y = (column){y, 0};
    call.rho = (column){NULL, rho};
    return run_or_fail(&call, status);
}

/* `lens` may be null. */
static aelens_result magnify_one(const aelens_lens *lens, double s, double q, double x, double y,
                                 double rho, const aelens_options *options) {
    aelens_result result = {NAN, NAN, AELENS_OK};
    aelens_output output = {
        .size = sizeof output, .magnification = &result.magnification, .error = &result.error};
    job call;
    result.status = start_job(&call, 1, options, &output);
    if (call.settings.band_count > 1) {
        result.status = AELENS_INVALID_BANDS;
    }
    if (result.status == AELENS_OK) {
        call.s = (column){NULL, s};
        call.q = (column){NULL, q};
        if (lens) {
            use_lens(&call, lens);
        }
        call.x = (column){NULL, x};
        call.y = (column){NULL, y};
        call.rho = (column){NULL, rho};
        call.options.progress = NULL;
        result.status = run_job(&call);
    }
    return result;
}

aelens_result aelens_magnification(double s, double q, double x, double y, double rho,
                                   const aelens_options *options) {
    return magnify_one(NULL, s, q, x, y, rho, options);
}

aelens_result aelens_lens_magnification(const aelens_lens *lens, double x, double y, double rho,
                                        const aelens_options *options) {
    if (!lens) {
        return (aelens_result){NAN, NAN, AELENS_NULL_LENS};
    }
    return magnify_one(lens, lens->s, lens->q, x, y, rho, options);
}
