/* A table in a named file, or on the standard input. */
#ifndef AELENS_CLI_INPUT_H
#define AELENS_CLI_INPUT_H

#include "arguments.h"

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

/* The same, as the source of a call that takes options. */
bool open_source(cli_job *job, const char *path, table_input *input, aelens_table_options *options);

/* Adds --columns, --filter and --skip-bad-rows, where they are given. */
void add_table_options(const argument_list *arguments, aelens_table_options *options);

/* Reports the reader's failure, or else any note that it has. False on failure. */
bool accept_table(cli_job *job, aelens_status status, const char *message);

/* The same with the warnings of a table, which are never cut short. */
bool accept_whole_table(cli_job *job, aelens_status status, const char *message,
                        const aelens_table *table);

/* The whole table, or null after a report. `choices` is null if no flag applies to it. */
aelens_table *read_table(cli_job *job, const char *path, const char *columns,
                         const argument_list *choices);

/* How messages name a path. */
const char *input_name(const char *path);

#endif
