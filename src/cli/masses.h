/* Lenses beyond two masses: further companions from flags, any masses from a file, and a sheet. */
#ifndef AELENS_CLI_MASSES_H
#define AELENS_CLI_MASSES_H

#include "arguments.h"

/* Fills `companions`, which has room for MAX_COMPANIONS, and points the model at it. */
bool read_companions(cli_job *job, const argument_list *arguments, aelens_companion *companions,
                     aelens_model *model);

/* The lens of --masses, or null after a report. `total` is the sum of the masses in the file. */
aelens_lens *read_masses(cli_job *job, const char *path, double *total);

/* Puts a lens in the sheet of the flags, if they give one. On failure it is freed, and null. */
aelens_status add_sheet(const argument_list *arguments, aelens_lens **lens);

/* The lens of --masses, or else of --s, --q and the companions, in any sheet. Null after a report.
 */
aelens_lens *read_lens(cli_job *job, const argument_list *arguments);

#endif
