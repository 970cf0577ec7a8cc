/* The model of `curve` and `chi2`, and the observer who sees it. */
#ifndef AELENS_CLI_MODEL_H
#define AELENS_CLI_MODEL_H

#include "arguments.h"

/* Must stay where it is, as the model points at the companions. */
typedef struct {
    aelens_model model;
    aelens_companion companions[MAX_COMPANIONS];
    bool has_parallax, has_orbit;
    aelens_parallax parallax; /* for an observer on the Earth */
} cli_model;

bool read_model(cli_job *job, const argument_list *arguments, cli_model *model);

/* An angle in radians, from whichever of its two flags is given; NaN if neither is. */
bool read_angle(cli_job *job, const argument_list *arguments, flag_id radians, flag_id degrees,
                double *angle);

/* Warns, and returns true, if `time` and t0 seem to be dates of different forms. `name` says where
 * the time came from. */
bool warn_of_date_offset(cli_job *job, const cli_model *model, const char *name, double time);
void warn_of_date_offsets(cli_job *job, const cli_model *model, const char *name,
                          const aelens_table *epochs);

#endif
