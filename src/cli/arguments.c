#include "arguments.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Beyond this, a double cannot count. */
static const double MAX_SPAN_LENGTH = 0x1p53;

/* The library would take NaN there for a value that was not given. */
enum { GROUPS_WITHOUT_NAN = GROUP_EFFECTS | GROUP_FLUXES };

typedef struct {
    const char *const *next, *const *end;
} word_queue;

const char *scan_number(const char *text, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    return end == text ? NULL : end;
}

static bool parse_real(cli_job *job, flag_id flag, const char *text, double *value) {
    const char *rest = scan_number(text, value);
    if (rest && !*rest) {
        return true;
    }
    return refuse(job, "--%s: \"%s\" is not a number%s", describe_flag(flag).name, text,
                  rest && *rest == ',' ? "; write a decimal point" : "");
}

static bool parse_count(cli_job *job, flag_id flag, const char *text, double least, double most,
                        uint64_t *count) {
    double value = 0;
    const char *rest = scan_number(text, &value);
    if (!rest || *rest || !(value >= least && value <= most) || value != floor(value)) {
        return refuse(job, "--%s: \"%s\" is not a whole number from %.0f to %.0f",
                      describe_flag(flag).name, text, least, most);
    }
    *count = (uint64_t)value;
    return true;
}

static bool parse_seed(cli_job *job, const char *text, uint64_t *seed) {
    char *end = NULL;
    errno = 0;
    *seed = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end || errno) {
        return refuse(job, "--seed: \"%s\" is not a whole number from 0 to 2^64 - 1", text);
    }
    return true;
}

/* A flag is never a value, so a forgotten value is not mistaken for a bad one. */
static const char *take_value(word_queue *words) {
    return words->next < words->end && strncmp(*words->next, "--", 2) != 0 ? *words->next++ : NULL;
}

static bool parse_span(cli_job *job, word_queue *words, argument *span) {
    const char *last = take_value(words);
    const char *length = take_value(words);
    if (!last || !length) {
        return refuse(job, "--span needs three values: FIRST LAST N");
    }
    if (!parse_real(job, FLAG_SPAN, span->text, &span->number) ||
        !parse_real(job, FLAG_SPAN, last, &span->last) ||
        !parse_count(job, FLAG_SPAN, length, 1, MAX_SPAN_LENGTH, &span->count)) {
        return false;
    }
    return isfinite(span->last - span->number) ||
           refuse(job, "--span: FIRST, LAST and their difference must be finite");
}

static bool parse_value(cli_job *job, word_queue *words, argument *item) {
    const flag_spec flag = describe_flag(item->flag);
    if (flag.kind == TAKES_NOTHING) {
        return !item->text || refuse(job, "--%s takes no value", flag.name);
    }
    item->text = item->text ? item->text : take_value(words);
    if (!item->text || !*item->text) {
        return refuse(job, "--%s needs a value: --%s %s", flag.name, flag.name, flag.placeholder);
    }
    switch (flag.kind) {
    case TAKES_NUMBER:
        return parse_real(job, item->flag, item->text, &item->number) &&
               (!isnan(item->number) || !(flag.groups & GROUPS_WITHOUT_NAN) ||
                refuse(job, "--%s: \"%s\" is not a number", flag.name, item->text));
    case TAKES_COUNT:
        return parse_count(job, item->flag, item->text, 0, INT_MAX, &item->count);
    case TAKES_SEED:
        return parse_seed(job, item->text, &item->count);
    case TAKES_SPAN:
        return parse_span(job, words, item);
    default:
        return true;
    }
}

static bool parse_flag(cli_job *job, unsigned groups, word_queue *words, argument *item) {
    const char *word = *words->next++;
    const size_t dashes = word[1] == '-' ? 2 : 1;
    const size_t length = strcspn(word + dashes, "=");
    item->flag = flag_named(word + dashes, length, groups);
    if (item->flag == NO_FLAG && is_of_surplus_companion(word + dashes)) {
        return refuse(job, "there is no %s: a lens has at most %d masses", word, AELENS_MAX_MASSES);
    }
    if (item->flag == NO_FLAG) {
        return refuse(job, "unknown flag %s; see `aelens %s --help`", word, job->command);
    }
    const flag_spec flag = describe_flag(item->flag);
    if (dashes == 1) {
        return refuse(job, "unknown flag %s; write --%s", word, flag.name);
    }
    if (!(flag.groups & groups)) {
        return refuse(job, "--%s does not apply to this command; see `aelens %s --help`", flag.name,
                      job->command);
    }
    item->text = word[dashes + length] ? word + dashes + length + 1 : NULL;
    return parse_value(job, words, item);
}

/* "-" stands for the standard input, and "-1" and "-j" are coefficients. */
static bool is_flag(const char *word) {
    double unused = 0;
    return word[0] == '-' && word[1] && !scan_number(word, &unused) && strcmp(word, "-i") != 0 &&
           strcmp(word, "-j") != 0;
}

bool parse_arguments(cli_job *job, unsigned groups, size_t count, const char *const *words,
                     argument_list *arguments) {
    *arguments = (argument_list){0, allocate(job, count, sizeof(argument))};
    word_queue queue = {words, words + count};
    bool flags_ended = false;
    bool ok = arguments->items != NULL;
    while (ok && queue.next < queue.end) {
        const char *word = *queue.next;
        if (!flags_ended && strcmp(word, "--") == 0) {
            flags_ended = true;
            queue.next++;
        } else if (!flags_ended && is_flag(word)) {
            ok = parse_flag(job, groups, &queue, &arguments->items[arguments->count++]);
        } else if (groups & GROUP_OPERANDS) {
            arguments->items[arguments->count++] = (argument){.flag = OPERAND, .text = word};
            queue.next++;
        } else {
            ok = refuse(job, "\"%s\" belongs to no flag; see `aelens %s --help`", word,
                        job->command);
        }
    }
    return ok;
}

void free_arguments(argument_list *arguments) {
    free(arguments->items);
}

const argument *find_flag(const argument_list *arguments, flag_id flag) {
    for (size_t i = arguments->count; i-- > 0;) {
        if (arguments->items[i].flag == flag) {
            return &arguments->items[i];
        }
    }
    return NULL;
}

size_t count_flag(const argument_list *arguments, flag_id flag) {
    size_t count = 0;
    for (size_t i = 0; i < arguments->count; i++) {
        count += arguments->items[i].flag == flag;
    }
    return count;
}

bool has_group(const argument_list *arguments, unsigned group) {
    for (size_t i = 0; i < arguments->count; i++) {
        if (describe_flag(arguments->items[i].flag).groups & group) {
            return true;
        }
    }
    return false;
}

double number_or(const argument_list *arguments, flag_id flag, double fallback) {
    const argument *found = find_flag(arguments, flag);
    return found ? found->number : fallback;
}

static void append_name(char *list, size_t capacity, const char *prefix, const char *name) {
    const size_t used = strlen(list);
    snprintf(list + used, capacity - used, "%s%s%s", used ? ", " : "", prefix, name);
}

bool require_flags(cli_job *job, const argument_list *arguments, size_t count,
                   const flag_id *flags) {
    char missing[256] = "";
    for (size_t i = 0; i < count; i++) {
        if (!find_flag(arguments, flags[i])) {
            append_name(missing, sizeof missing, "--", describe_flag(flags[i]).name);
        }
    }
    return !missing[0] || refuse(job, "missing %s; see `aelens %s --help`", missing, job->command);
}

bool choose_name(cli_job *job, flag_id flag, const char *text, size_t length,
                 const char *(*name_of)(int), int first, int *choice) {
    char known[256] = "";
    for (int i = first; name_of(i); i++) {
        if (spells(text, length, name_of(i))) {
            *choice = i;
            return true;
        }
        append_name(known, sizeof known, "", name_of(i));
    }
    return refuse(job, "--%s: \"%.*s\" is not one of %s", describe_flag(flag).name, (int)length,
                  text, known);
}

bool choose_for_flag(cli_job *job, const argument_list *arguments, flag_id flag,
                     const char *(*name_of)(int), int first, int *choice) {
    const argument *found = find_flag(arguments, flag);
    return !found ||
           choose_name(job, flag, found->text, strlen(found->text), name_of, first, choice);
}
