/* Integrates the sources of a block that need contours, in parts that threads can share. */
#ifndef AELENS_ENGINE_DISCS_H
#define AELENS_ENGINE_DISCS_H

#include "engine/job.h"
#include "engine/team.h"
#include "multipole/points.h"

/* The parts are fixed, so that results do not depend on who computes them. A darkened disc has tens
 * of rings, so a few fill the lanes, and small parts keep a second thread busy. */
enum { DARKENED_PART = 3, UNIFORM_PART = RINGS_AT_ONCE };

/* Returns a finished disc for each of the `count` points listed, which lasts until this thread's
 * next call, or null if memory ran out or the call was cancelled. */
const disc *integrate_points(const job *call, const point_block *points, const int *listed,
                             int count, team *crew);

/* Typical seconds for a source that needs no contours, and for a disc on a caustic, from the
 * benchmark curves. */
static inline double centre_seconds(const job *call) {
    double masses = call->mass_count > 2 ? call->mass_count : 2;
    masses += call->has_sheet;
    return 1e-7 * (masses * masses * masses / 8);
}

static inline double disc_seconds(const job *call) {
    return (call->settings.darkened ? 300 : 40) * centre_seconds(call);
}

#endif
