#include "report.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { REPORTED_BAD_ROWS = 10 };

static const double PROGRESS_INTERVAL = 0.25; /* seconds */

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

cli_job start_job(int in, FILE *out, FILE *err) {
    return (cli_job){.in = in,
                     .out = out,
                     .err = err,
                     .err_is_terminal = isatty(fileno(err)),
                     .out_is_terminal = isatty(fileno(out)),
                     .next_progress = seconds_now() + PROGRESS_INTERVAL};
}

static void erase_progress(cli_job *job) {
    if (job->progress_shown) {
        fputs("\r\033[K", job->err);
        fflush(job->err);
        job->progress_shown = false;
    }
}

int show_progress(void *context, size_t done, size_t total) {
    (void)total;
    cli_job *job = context;
    if (!job->err_is_terminal || seconds_now() < job->next_progress) {
        return 0;
    }
    done += job->done;
    fprintf(job->err, "\r\033[Kaelens %s: %zu", job->command, done);
    if (job->total) {
        fprintf(job->err, " of %zu (%.0f%%)", job->total, floor(100.0 * done / job->total));
    } else {
        fputs(" rows", job->err);
    }
    fflush(job->err);
    job->progress_shown = true;
    job->next_progress = seconds_now() + PROGRESS_INTERVAL;
    return 0;
}

/* A text too long for the stack is cut short only if memory has run out. */
static void print_list(FILE *out, const char *format, va_list arguments) {
    char brief[AELENS_MESSAGE_SIZE];
    va_list again;
    va_copy(again, arguments);
    const size_t size = (size_t)vsnprintf(brief, sizeof brief, format, arguments) + 1;
    char *whole = size > sizeof brief ? malloc(size) : NULL;
    if (whole) {
        vsnprintf(whole, size, format, again);
    }
    va_end(again);
    aelens_make_printable(whole ? whole : brief);
    fputs(whole ? whole : brief, out);
    free(whole);
}

void print_printable(FILE *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_list(out, format, arguments);
    va_end(arguments);
}

static void say(cli_job *job, const char *kind, const char *format, va_list arguments) {
    erase_progress(job);
    fprintf(job->err, "aelens%s%s: %s", job->command ? " " : "", job->command ? job->command : "",
            kind);
    print_list(job->err, format, arguments);
    fputc('\n', job->err);
    fflush(job->err);
}

void raise_exit_code(cli_job *job, int code) {
    job->exit_code = code > job->exit_code ? code : job->exit_code;
}

void warn(cli_job *job, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(job, "warning: ", format, arguments);
    va_end(arguments);
}

bool refuse(cli_job *job, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(job, "", format, arguments);
    va_end(arguments);
    raise_exit_code(job, EXIT_BAD_INPUT);
    return false;
}

static int exit_code_of(aelens_status failure) {
    return failure == AELENS_NO_MEMORY ? EXIT_SYSTEM : EXIT_BAD_INPUT;
}

bool accept_status(cli_job *job, aelens_status status, const char *message) {
    if (status >= 0) {
        return true;
    }
    raise_exit_code(job, exit_code_of(status));
    return refuse(job, "%s", message && *message ? message : aelens_status_message(status));
}

void tally_status(cli_job *job, aelens_status status, const char *name, size_t line) {
    job->inaccurate += status > 0;
    if (status >= 0) {
        return;
    }
    raise_exit_code(job, exit_code_of(status));
    if (++job->bad_rows > REPORTED_BAD_ROWS) {
        return;
    }
    if (line) {
        refuse(job, "%s:%zu: %s", name, line, aelens_status_message(status));
    } else {
        refuse(job, "%s: %s", name, aelens_status_message(status));
    }
}

void *allocate(cli_job *job, size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    accept_status(job, memory ? AELENS_OK : AELENS_NO_MEMORY, NULL);
    return memory;
}

void prepare_output(cli_job *job) {
    if (job->out_is_terminal) {
        erase_progress(job);
    }
}

bool flush_output(cli_job *job) {
    if (fflush(job->out) == 0 && !ferror(job->out)) {
        return true;
    }
    if (job->exit_code != EXIT_SYSTEM) {
        refuse(job, "cannot write the output: %s", strerror(errno));
        raise_exit_code(job, EXIT_SYSTEM);
    }
    return false;
}

int finish_job(cli_job *job) {
    erase_progress(job);
    flush_output(job);
    if (job->bad_rows > REPORTED_BAD_ROWS) {
        refuse(job, "%zu rows in all have no value", job->bad_rows);
    }
    if (job->inaccurate) {
        warn(job, "the tolerance was not met in %zu row%s", job->inaccurate,
             job->inaccurate == 1 ? "" : "s");
        raise_exit_code(job, EXIT_INACCURATE);
    }
    return job->exit_code;
}
