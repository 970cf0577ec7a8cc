/* The words of a command line, to flags with checked values. */
#ifndef AELENS_CLI_ARGUMENTS_H
#define AELENS_CLI_ARGUMENTS_H

#include <stdint.h>

#include "flags.h"
#include "report.h"

typedef struct {
    flag_id flag;
    const char *text; /* the value as it was typed */
    double number;    /* for a span, its first epoch */
    double last;      /* of a span */
    uint64_t count;   /* a count, a seed or the length of a span */
} argument;

/* In the order in which they were typed. */
typedef struct {
    size_t count;
    argument *items;
} argument_list;

/* Free the list whether or not this succeeds. */
bool parse_arguments(cli_job *job, unsigned groups, size_t count, const char *const *words,
                     argument_list *arguments);
void free_arguments(argument_list *arguments);

/* The last use of a flag, which overrides the earlier ones, or null. */
const argument *find_flag(const argument_list *arguments, flag_id flag);
size_t count_flag(const argument_list *arguments, flag_id flag);
bool has_group(const argument_list *arguments, unsigned group);
double number_or(const argument_list *arguments, flag_id flag, double fallback);

/* Names every one of `flags` that is missing. */
bool require_flags(cli_job *job, const argument_list *arguments, size_t count,
                   const flag_id *flags);
#define REQUIRE_FLAGS(job, arguments, ...)                                                         \
    require_flags(job, arguments, sizeof(flag_id[]){__VA_ARGS__} / sizeof(flag_id),                \
                  (flag_id[]){__VA_ARGS__})

/* Which of the names name_of(first), name_of(first + 1), ... the text spells; the list ends at a
 * null. `flag` is for the message. */
bool choose_name(cli_job *job, flag_id flag, const char *text, size_t length,
                 const char *(*name_of)(int), int first, int *choice);

/* The same for a flag's value. Leaves *choice alone if the flag was not given. */
bool choose_for_flag(cli_job *job, const argument_list *arguments, flag_id flag,
                     const char *(*name_of)(int), int first, int *choice);

/* Reads the number that starts `text`. Returns what follows it, or null if there is none. */
const char *scan_number(const char *text, double *value);

#endif
