/* A table in a named file, or on the standard input. */
#ifndef AELENS_CLI_INPUT_H
#define AELENS_CLI_INPUT_H

#include "report.h"

/* Must stay where it is while it is open. */
typedef struct {
    cli_job *job;
    const char *name;
    int descriptor;
    aelens_table_reader *reader;

    /* If set, it is called when the writer at the other end of a pipe pauses. */
    void (*on_pause)(void *context);
    void *context;
    bool writer_is_slow;
} table_input;

/* The path "-" is the standard input. Close it whether or not this succeeds. */
bool open_input(cli_job *job, const char *path, const char *columns, table_input *input);
void close_input(table_input *input);

/* Reports the reader's failure, or else any note that it has. False on failure. */
bool accept_table(cli_job *job, aelens_status status, const char *message);

/* The whole table, or null after a report. */
aelens_table *read_table(cli_job *job, const char *path, const char *columns);

/* How messages name a path. */
const char *input_name(const char *path);

#endif
