/* One call for a light curve, checked, and a run of the engine for one of its sources. */
#ifndef AELENS_CURVES_CURVE_H
#define AELENS_CURVES_CURVE_H

#include "aelens/astrometry.h"
#include "engine/job.h"

typedef struct {
    job call; /* with the caller's output and targets */
    int source_count;
    trajectory paths[2];
    aelens_sky_frame frame; /* only if positions on the sky are wanted */

    /* The output's `by`. If it has a jacobian, these are also the job's last targets. */
    int by_count;
    int by_slots[SLOT_COUNT];
} curve;

/* The length of an array that has a value for each band. */
static inline size_t curve_length(const curve *light) {
    return (size_t)light->call.settings.band_count * light->call.count;
}

static inline bool wants_sky_slopes(const aelens_output *output) {
    return output->north_jacobian || output->east_jacobian;
}

static inline bool wants_position_slopes(const aelens_output *output) {
    return output->centroid_x_jacobian || output->centroid_y_jacobian || wants_sky_slopes(output);
}

static inline bool wants_sky(const aelens_output *output) {
    return output->images_north || output->images_east || output->lens_north || output->lens_east ||
           output->north || output->east || output->sky_error || wants_sky_slopes(output);
}

/* `light->call` must have been through prepare_job. Even on failure, the curve can be given to
 * fail_entry. */
aelens_status prepare_curve(curve *light, const aelens_model *model, const aelens_sky_frame *frame,
                            const double *t, const double *north, const double *east);

/* Makes an entry NaN in every array of the caller's. */
void fail_entry(const curve *light, size_t entry, aelens_status status);

/* Runs a job, which has the output and the targets that are wanted, for one source. `moment` is 0,
 * or the bit that makes the derivatives those of a moment. */
aelens_status run_source(job *call, const trajectory *path, unsigned moment);

#endif
