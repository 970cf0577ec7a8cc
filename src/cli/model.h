/* The model of `curve` and `chi2`, and the observer who sees it. */
#ifndef AELENS_CLI_MODEL_H
#define AELENS_CLI_MODEL_H

#include "arguments.h"

/* Must stay where it is, as the model points at the companions. */
typedef struct {
    aelens_model model;
    aelens_companion companions[MAX_COMPANIONS];
    bool has_parallax, has_orbit, has_two_sources;
    aelens_parallax parallax; /* for an observer at the Earth's centre */
} cli_model;

bool read_model(cli_job *job, const argument_list *arguments, cli_model *model);

/* Gives a model of two sources another ratio, or with NaN none. */
bool set_flux_ratio(cli_job *job, cli_model *model, double ratio);

/* Whether the flags give a value to a parameter of the library's table. */
bool has_parameter(const argument_list *arguments, const char *name);

/* An angle in radians, from whichever of its two flags is given; NaN if neither is. */
bool read_angle(cli_job *job, const argument_list *arguments, flag_id radians, flag_id degrees,
                double *angle);

/* Warns, and returns true, if `time` and t0 seem to be dates of different forms. `name` says where
 * the time came from. */
bool warn_of_date_offset(cli_job *job, const cli_model *model, const char *name, double time);
void warn_of_date_offsets(cli_job *job, const cli_model *model, const char *name,
                          const aelens_table *epochs);

#endif
