/* The failure or the warnings of one file, in the form "file:line: cause". */
#ifndef AELENS_TEXT_REPORT_H
#define AELENS_TEXT_REPORT_H

#include "aelens/table.h"
#include "text/span.h"

enum {
    MAX_WARNINGS = 8, /* more than there are kinds, each of which is given once */
    CAUSE_SIZE = 480, /* leaves half of a message for the name */
};

typedef struct {
    size_t count;
    char *text[MAX_WARNINGS];
} warning_list;

/* Starts zeroed, except for `name`. */
typedef struct {
    const char *name;
    aelens_status status;
    char failure[AELENS_MESSAGE_SIZE];
    size_t cause; /* where it starts in `failure` */
    warning_list warnings;
    char summary[AELENS_MESSAGE_SIZE]; /* the warnings that fit, one on each line */
} text_report;

/* Sets the status, and returns it. Line 0 stands for the whole file. */
__attribute__((format(printf, 4, 5))) aelens_status
report_fault(text_report *report, aelens_status status, size_t line, const char *format, ...);

/* The same with the status's own message, or with the system's words for an errno. */
aelens_status report_status(text_report *report, aelens_status status, size_t line);
aelens_status report_errno(text_report *report, aelens_status status, int error);

/* Of any length. Fails the report if memory runs out. */
__attribute__((format(printf, 3, 4))) void report_warning(text_report *report, size_t line,
                                                          const char *format, ...);

/* The failure, or else the summary. */
const char *report_message(const text_report *report);

/* Copies that to `message`, if not null, frees the warnings and returns the status. */
aelens_status close_report(text_report *report, char *message, size_t capacity);

/* The same for a call whose arguments are at fault. `name` may be null. */
aelens_status refuse_call(const char *name, aelens_status status, char *message, size_t capacity);

void free_warnings(warning_list *warnings);

/* Rising lines as "line 4" or "lines 4, 7-9", for the caller to free. Null if memory runs out. */
char *list_lines(size_t count, const size_t *lines);

/* Adds an item to a list with commas, which ends in "..." once it is full. */
void append_item(char *list, size_t capacity, text_span item);

/* The arguments of "%.*s" for as much of a text as a message shows. */
#define SHOWN(text) shown_length(text), (text).length ? (text).start : ""
int shown_length(text_span text);

#endif
