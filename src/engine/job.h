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

    /* Only such masses can have a sheet. */
    bool has_sheet;
    bool by_sheet;    /* its derivatives are wanted */
    bool shear_turns; /* with the path's lens; `masses_move` is then set too */
    lens_sheet sheet;

    const caustic *caustics; /* of an aelens_lens, or null */
    aelens_options options;
    aelens_output output; /* but for d_masses, its derivatives are among the targets */
    target_list targets;
    bool by_ratio; /* one of them is that by q */
    int law_slot;  /* of this source's u1 */
    const kernel_set *kernels;
    disc_settings settings;
    row_layout rows;
    disc_settings sheet_settings; /* the same tolerances in the frame of a sheet */
} job;

/* What the stages ask of a source, in the lens's frame. */
static inline const disc_settings *stage_settings(const job *call) {
    return call->has_sheet ? &call->sheet_settings : &call->settings;
}

/* How many times as far as a source its images can move, away from the masses; at least 1. */
static inline double image_pace(const job *call) {
    return call->has_sheet
               ? greater(1 / (1 - call->sheet.convergence - modulus(call->sheet.shear)), 1)
               : 1;
}

/* No source is fainter than this. */
static inline double least_magnification(const job *call) {
    return call->has_sheet ? sheet_gain(call->sheet) : 1;
}

/* Of two entries' statuses, the one that a call returns. `earlier` wins between two failures. */
static inline aelens_status worse_status(aelens_status earlier, aelens_status later) {
    if (earlier < 0 || later < 0) {
        return earlier < 0 ? earlier : later;
    }
    return earlier > later ? earlier : later;
}

#endif
