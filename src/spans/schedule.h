/* Finds the paths among a job's entries, and computes them all. */
#ifndef AELENS_SPANS_SCHEDULE_H
#define AELENS_SPANS_SCHEDULE_H

#include "engine/job.h"

/* Computes every entry, on as many threads as pay. The results do not depend on their number. */
aelens_status run_job(const job *call);

#endif
