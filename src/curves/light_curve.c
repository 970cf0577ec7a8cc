/* The calls for light curves. Most need one run of the engine, which writes into their arrays. */
#include "api/prepare.h"
#include "curves/compose.h"

static aelens_status fail_curve(const curve *light, aelens_status status) {
    for (size_t entry = 0; entry < light->call.count; entry++) {
        fail_entry(light, entry, status);
    }
    return status;
}

aelens_status aelens_light_curve_sky(const aelens_model *model, const aelens_sky_frame *frame,
                                     size_t count, const double *t, const double *north,
                                     const double *east, const aelens_options *options,
                                     const aelens_output *output) {
    curve light;
    aelens_status status = prepare_job(&light.call, count, options, output);
    status = worse_status(status, prepare_curve(&light, model, frame, t, north, east));
    if (status != AELENS_OK) {
        return fail_curve(&light, status);
    }
    const aelens_output *wanted = &light.call.output;
    if (light.source_count == 1 && !wants_sky(wanted) && !wants_position_slopes(wanted)) {
        return run_source(&light.call, light.paths, 0);
    }
    return compose_curve(&light, &status) ? status : fail_curve(&light, status);
}

aelens_status aelens_light_curve_parallax(const aelens_model *model, size_t count, const double *t,
                                          const double *north, const double *east,
                                          const aelens_options *options,
                                          const aelens_output *output) {
    return aelens_light_curve_sky(model, NULL, count, t, north, east, options, output);
}

aelens_status aelens_light_curve(const aelens_model *model, size_t count, const double *t,
                                 const aelens_options *options, const aelens_output *output) {
    return aelens_light_curve_sky(model, NULL, count, t, NULL, NULL, options, output);
}
