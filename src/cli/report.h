/* One run of the program: its streams, messages, progress and exit code. */
#ifndef AELENS_CLI_REPORT_H
#define AELENS_CLI_REPORT_H

#include <stdbool.h>

#include "aelens/aelens.h"
#include "cli.h"

typedef struct {
    int in;
    FILE *out, *err;
    const char *command;
    int exit_code;
    size_t bad_rows, inaccurate;

    size_t done, total; /* items before the current call, and in all; 0 if unknown */
    bool err_is_terminal, out_is_terminal, progress_shown;
    double next_progress;
} cli_job;

cli_job start_job(int in, FILE *out, FILE *err);

/* Flushes the output, sums up what went wrong, and returns the exit code. */
int finish_job(cli_job *job);

void raise_exit_code(cli_job *job, int code);

/* As fprintf, without the control characters that a name may hold. Messages are printed so too. */
__attribute__((format(printf, 2, 3))) void print_printable(FILE *out, const char *format, ...);

__attribute__((format(printf, 2, 3))) void warn(cli_job *job, const char *format, ...);

/* Reports bad input. Returns false, for the caller to pass on. */
__attribute__((format(printf, 2, 3))) bool refuse(cli_job *job, const char *format, ...);

/* Reports a negative status, with `message` or else the status's own, and then returns false. */
bool accept_status(cli_job *job, aelens_status status, const char *message);

/* The first of the two that is negative, or else the larger. */
static inline aelens_status worse_of(aelens_status first, aelens_status second) {
    return first >= 0 && (second < 0 || second > first) ? second : first;
}

/* Counts one result, and reports the first few that are bad. Line 0 stands for no line. */
void tally_status(cli_job *job, aelens_status status, const char *name, size_t line);

/* Zeroed memory, or null after a report. */
void *allocate(cli_job *job, size_t count, size_t size);

/* An aelens_progress whose context is the job. It draws only on a terminal. */
int show_progress(void *context, size_t done, size_t total);

/* Call these around each burst of output. flush_output is false once writing has failed. */
void prepare_output(cli_job *job);
bool flush_output(cli_job *job);

#endif
