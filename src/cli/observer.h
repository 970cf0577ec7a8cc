/* Light curves as seen from the Earth or a satellite. */
#ifndef AELENS_CLI_OBSERVER_H
#define AELENS_CLI_OBSERVER_H

#include "model.h"

/* From --satellite or --satellite-xyz; null if there is neither. */
bool read_satellite(cli_job *job, const argument_list *arguments, aelens_ephemeris **satellite);

/* Fills `output`, which must have statuses. False only if memory ran out. */
bool observe(cli_job *job, const cli_model *model, const aelens_ephemeris *satellite, size_t count,
             const double *t, const aelens_options *options, const aelens_output *output);

#endif
