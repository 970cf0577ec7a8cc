#define _POSIX_C_SOURCE 200809L
#include "text/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { QUOTED_LENGTH = 40, NAME_LENGTH = AELENS_MESSAGE_SIZE / 2 };

static bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/* In bytes; 1 where the text is not UTF-8. */
static size_t character_length(const char *text) {
    const unsigned char lead = (unsigned char)text[0];
    const size_t length = lead < 0xC2 || lead > 0xF4 ? 1 : 2 + (lead >= 0xE0) + (lead >= 0xF0);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(text[i])) {
            return 1;
        }
    }
    return length;
}

static bool is_control(const unsigned char *text, size_t length) {
    if (length == 3) { /* line separators, and marks that reverse the direction of writing */
        return text[0] == 0xE2 && ((text[1] == 0x80 && text[2] >= 0xA8 && text[2] <= 0xAE) ||
                                   (text[1] == 0x81 && text[2] >= 0xA6 && text[2] <= 0xA9));
    }
    const unsigned char last = text[length - 1];
    return (length == 1 || text[0] == 0xC2) && (last < ' ' || (last >= 0x7F && last < 0xA0));
}

void aelens_make_printable(char *text) {
    if (!text) {
        return;
    }
    for (const char *in = text; *in;) {
        const size_t length = character_length(in);
        if (is_control((const unsigned char *)in, length)) {
            *text++ = '?';
        } else {
            memmove(text, in, length);
            text += length;
        }
        in += length;
    }
    *text = '\0';
}

int shown_length(text_span text) {
    size_t length = text.length < QUOTED_LENGTH ? text.length : QUOTED_LENGTH;
    while (length && length < text.length && is_continuation(text.start[length])) {
        length--;
    }
    return (int)length;
}

/* `text` has room for AELENS_MESSAGE_SIZE bytes or more. Returns where the cause starts. */
__attribute__((format(printf, 5, 0))) static size_t compose(char *text, size_t capacity,
                                                            const char *name, size_t line,
                                                            const char *format, va_list arguments) {
    /* A long path loses its start, so that the cause always fits. */
    const size_t length = strlen(name);
    const size_t excess = length > NAME_LENGTH ? length - NAME_LENGTH : 0;
    const char *ellipsis = excess ? "..." : "";
    if (line) {
        snprintf(text, capacity, "%s%s:%zu: ", ellipsis, name + excess, line);
    } else {
        snprintf(text, capacity, "%s%s: ", ellipsis, name + excess);
    }
    aelens_make_printable(text);
    const size_t used = strlen(text);
    vsnprintf(text + used, capacity - used, format, arguments);
    aelens_make_printable(text + used);
    return used;
}

aelens_status report_fault(text_report *report, aelens_status status, size_t line,
                           const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report->cause =
        compose(report->failure, sizeof report->failure, report->name, line, format, arguments);
    va_end(arguments);
    report->status = status;
    return status;
}

aelens_status report_status(text_report *report, aelens_status status, size_t line) {
    return report_fault(report, status, line, "%s", aelens_status_message(status));
}

aelens_status report_errno(text_report *report, aelens_status status, int error) {
    char cause[128];
    const bool known = error != 0 && strerror_r(error, cause, sizeof cause) == 0;
    return report_fault(report, status, 0, "%s", known ? cause : "cannot be read");
}

static void add_to_summary(text_report *report, const char *warning) {
    char *summary = report->summary;
    const size_t used = strlen(summary);
    const size_t room = sizeof report->summary - used;
    if ((size_t)snprintf(summary + used, room, "%s%s", used ? "\n" : "", warning) >= room) {
        memcpy(summary + sizeof report->summary - sizeof "...", "...", sizeof "...");
    }
}

void report_warning(text_report *report, size_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t capacity = AELENS_MESSAGE_SIZE + (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = report->warnings.count < MAX_WARNINGS ? malloc(capacity) : NULL;
    if (!text) {
        report_status(report, AELENS_NO_MEMORY, 0);
        return;
    }
    va_start(arguments, format);
    compose(text, capacity, report->name, line, format, arguments);
    va_end(arguments);
    report->warnings.text[report->warnings.count++] = text;
    add_to_summary(report, text);
}

const char *report_message(const text_report *report) {
    return report->status < 0 ? report->failure : report->summary;
}

void free_warnings(warning_list *warnings) {
    while (warnings->count) {
        free(warnings->text[--warnings->count]);
    }
}

aelens_status close_report(text_report *report, char *message, size_t capacity) {
    if (message) {
        snprintf(message, capacity, "%s", report_message(report));
    }
    free_warnings(&report->warnings);
    return report->status < 0 ? report->status : AELENS_OK;
}

aelens_status refuse_call(const char *name, aelens_status status, char *message, size_t capacity) {
    text_report report = {.name = name ? name : "path"};
    report_status(&report, status, 0);
    return close_report(&report, message, capacity);
}

char *list_lines(size_t count, const size_t *lines) {
    const size_t capacity = (count + 1) * sizeof ", 18446744073709551615";
    char *list = malloc(capacity);
    if (!list) {
        return NULL;
    }
    size_t used = (size_t)snprintf(list, capacity, count == 1 ? "line" : "lines");
    for (size_t i = 0; i < count; i++) {
        const bool follows = i > 0 && lines[i] == lines[i - 1] + 1;
        if (!follows || i + 1 == count || lines[i + 1] != lines[i] + 1) {
            const char *joint = follows ? "-" : i ? ", " : " ";
            used += (size_t)snprintf(list + used, capacity - used, "%s%zu", joint, lines[i]);
        }
    }
    return list;
}

void append_item(char *list, size_t capacity, text_span item) {
    const size_t used = strlen(list);
    if (used >= 3 && strcmp(list + used - 3, "...") == 0) {
        return;
    }
    if (used + (size_t)shown_length(item) + sizeof ", , ..." > capacity) {
        item = span_of("...");
    }
    snprintf(list + used, capacity - used, "%s%.*s", used ? ", " : "", SHOWN(item));
}
