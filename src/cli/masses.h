/* Lenses of more than two masses: further companions from flags, or any masses from a file. */
#ifndef AELENS_CLI_MASSES_H
#define AELENS_CLI_MASSES_H

#include "arguments.h"

/* Fills `companions`, which has room for MAX_COMPANIONS, and points the model at it. */
bool read_companions(cli_job *job, const argument_list *arguments, aelens_companion *companions,
                     aelens_model *model);

/* The lens of --masses, or null after a report. `total` is the sum of the masses in the file. */
aelens_lens *read_masses(cli_job *job, const char *path, double *total);

/* The lens of --masses, or else of --s, --q and the companions. Null after a report. */
aelens_lens *read_lens(cli_job *job, const argument_list *arguments);

#endif
