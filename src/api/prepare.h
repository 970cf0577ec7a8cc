/* Checks a call's options and output, and works out what they ask of the engine. */
#ifndef AELENS_API_PREPARE_H
#define AELENS_API_PREPARE_H

#include "engine/job.h"

/* Fills in all of a job but its inputs and its aim. Even on failure, the job can be given to
 * fail_job. */
aelens_status prepare_job(job *call, size_t count, const aelens_options *options,
                          const aelens_output *output);

static inline bool wants_centroid(const aelens_output *output) {
    return output->centroid_x || output->centroid_y || output->centroid_error;
}

/* Gives a prepared job the darkening of the first source, as it has at the start, or the second's.
 */
aelens_status choose_darkening(job *call, bool of_second);

/* Adds the output's derivatives by the sheet to a prepared job's targets, if its lens can have one.
 */
void list_sheet_targets(job *call);

/* Works out what a prepared job's output and targets ask of the engine. `moment` is 0, OF_MOMENT_X
 * or OF_MOMENT_Y. */
void aim_job(job *call, unsigned moment);

/* Marks every entry that can be written with `status`, and returns it. */
aelens_status fail_job(const job *call, aelens_status status);

/* Makes an aimed job's lens these masses, in place of s and q. Its path must be set, if it has one.
 */
void use_masses(job *call, int count, const double *mass, const cplx *at);

#endif
