/* The short path for a uniform disc behind one mass. */
#ifndef AELENS_ENGINE_LONE_MASS_H
#define AELENS_ENGINE_LONE_MASS_H

#include "engine/sources.h"

/* Whether the job has one mass throughout, and wants nothing that the closed forms lack. */
bool is_lone_mass_job(const job *call);

/* Writes the block's results into the caller's arrays, or returns false if the closed forms do not
 * serve every source. */
bool compute_lone_mass(const job *call, const selection *chosen, source_block *sources);

#endif
