/* Light curves as seen from the Earth's centre, an observatory or a satellite. */
#ifndef AELENS_CLI_OBSERVER_H
#define AELENS_CLI_OBSERVER_H

#include "model.h"

typedef struct {
    aelens_ephemeris *satellite;
    aelens_parallax parallax; /* the model's, with this observer */
} cli_observer;

/* From --site and the --satellite flags. Free the observer whether or not this succeeds. */
bool read_observer(cli_job *job, const argument_list *arguments, const cli_model *model,
                   cli_observer *observer);
void free_observer(cli_observer *observer);

/* Fills `output` and, unless it is null, `second`. They must have statuses. False only if memory
 * ran out. */
bool observe(cli_job *job, const cli_model *model, const cli_observer *observer, size_t count,
             const double *t, const aelens_options *options, const aelens_output *output,
             const aelens_output *second);

#endif
