/* The sources of one block of a job, in the caller's terms. */
#ifndef AELENS_ENGINE_SOURCES_H
#define AELENS_ENGINE_SOURCES_H

#include "engine/job.h"
#include "engine/selection.h"

typedef struct {
    int count;
    block_row s, q, x, y, rho;
    aelens_status status[BLOCK_SIZE];                 /* negative where an input is invalid */
    block_row mass_x[MAX_MASSES], mass_y[MAX_MASSES]; /* only if the masses move */
    cplx shear[BLOCK_SIZE];                           /* only if it turns */
} source_block;

/* The lens of a source with a valid status: the job's own, or else `room`. */
const lens_frame *lens_of_source(const job *call, const source_block *sources, int index,
                                 lens_frame *room);

aelens_status check_lens(double s, double q);
aelens_status check_source(double x, double y, double rho);

void load_sources(const job *call, const selection *chosen, source_block *sources);

/* The trajectory of scattered epochs, which then start at 0. */
typedef struct {
    trajectory path;
    block_row t, north, east;
} gathered_path;

const trajectory *gather_path(const trajectory *path, const selection *chosen, gathered_path *room);

#endif
