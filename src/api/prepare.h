/* Checks a call's options and output, and works out what they ask of the engine. */
#ifndef AELENS_API_PREPARE_H
#define AELENS_API_PREPARE_H

#include "engine/job.h"

/* Fills in all of a job but its inputs. Even on failure, the job can be given to fail_job. */
aelens_status prepare_job(job *call, size_t count, const aelens_options *options,
                          const aelens_output *output);

/* Marks every entry that can be written with `status`, and returns it. */
aelens_status fail_job(const job *call, aelens_status status);

/* Makes the job's lens these masses, in place of s and q. Its path must be set, if it has one. */
void use_masses(job *call, int count, const double *mass, const cplx *at);

#endif
