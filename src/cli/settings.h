/* The library's options, from the flags for accuracy and limb darkening. */
#ifndef AELENS_CLI_SETTINGS_H
#define AELENS_CLI_SETTINGS_H

#include "arguments.h"

/* One source's laws. */
typedef struct {
    size_t count; /* of those from --band; without any, bands[0] is from --law, --u1 and --u2 */
    aelens_darkening bands[AELENS_MAX_BANDS];
    aelens_table *profiles[AELENS_MAX_BANDS];
    int coefficients; /* the most that any band's law has; 0 if no law was asked for */
} cli_darkening;

/* Must stay where it is, as `options` points into it. */
typedef struct {
    aelens_options options;
    cli_darkening first, second;
} cli_settings;

/* The --band and --band-2 flags are taken from `bands`. Free the settings whether or not this
 * succeeds. */
bool read_settings(cli_job *job, const argument_list *arguments, const argument_list *bands,
                   cli_settings *settings);
void free_settings(cli_settings *settings);

/* Refuses --band together with the flags that it would override everywhere. */
bool check_one_way_of_darkening(cli_job *job, const argument_list *arguments);

#endif
