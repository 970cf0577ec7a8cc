/* One thread's scratch memory, sized for its job's lens and allocated when it is first needed. */
#ifndef AELENS_ENGINE_WORKSPACE_H
#define AELENS_ENGINE_WORKSPACE_H

#include "engine/job.h"
#include "engine/team.h"

struct workspace {
    root_rows *roots; /* for a block of a lens other than a pair */
    disc discs[BLOCK_SIZE];
    band_result results[BLOCK_SIZE * AELENS_MAX_BANDS];
    disc_workspace integration;
};

/* Null if memory ran out. */
workspace *own_workspace(const job *call, team *crew);

/* This thread's caustics of a lens, which last until its next contour. Null if memory ran out. */
const caustic *own_caustics(const job *call, const lens_frame *frame, team *crew);

#endif
