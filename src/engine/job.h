/* One array call, checked and ready to run. Threads share it and never change it. */
#ifndef AELENS_ENGINE_JOB_H
#define AELENS_ENGINE_JOB_H

#include "aelens/magnification.h"
#include "engine/kernels.h"
#include "engine/rows.h"
#include "engine/targets.h"
#include "trajectory/trajectory.h"

/* An input array, or one value for all entries when `values` is null. */
typedef struct {
    const double *values;
    double constant;
} column;

typedef struct {
    size_t count;
    column s, q, x, y, rho;
    const trajectory *path; /* if not null, it gives s, x and y */

    /* 0 if s and q give the lens. Otherwise it has this many masses, at rest in `frame` unless the
     * path moves them. */
    int mass_count;
    bool masses_move;
    double mass[MAX_MASSES];
    lens_frame frame;

    const caustic *caustics; /* of an aelens_lens, or null */
    aelens_options options;
    aelens_output output; /* but for d_masses, its derivatives are among the targets */
    target_list targets;
    bool by_ratio; /* one of them is that by q */
    int law_slot;  /* of this source's u1 */
    const kernel_set *kernels;
    disc_settings settings;
    row_layout rows;
} job;

/* Of two entries' statuses, the one that a call returns. `earlier` wins between two failures. */
static inline aelens_status worse_status(aelens_status earlier, aelens_status later) {
    if (earlier < 0 || later < 0) {
        return earlier < 0 ? earlier : later;
    }
    return earlier > later ? earlier : later;
}

#endif
