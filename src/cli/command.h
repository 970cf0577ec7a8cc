/* The commands. */
#ifndef AELENS_CLI_COMMAND_H
#define AELENS_CLI_COMMAND_H

#include "arguments.h"

typedef struct {
    const char *name;
    const char *summary;
    const char *usage; /* what follows the name */
    const char *description;
    const char *example;
    unsigned flag_groups;
    void (*run)(cli_job *job, const argument_list *arguments);
} cli_command;

extern const cli_command MAG_COMMAND, CURVE_COMMAND, CHI2_COMMAND, IMAGES_COMMAND, CAUSTICS_COMMAND,
    ROOTS_COMMAND;

#endif
