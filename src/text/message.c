#define _POSIX_C_SOURCE 200809L
#include "text/message.h"

#include <stdio.h>
#include <string.h>

#include "aelens/table.h"

void table_message(char *message, size_t capacity, const char *name, size_t line,
                   const char *cause) {
    if (!message || capacity == 0) {
        return;
    }
    /* A long path loses its start, so that the cause always fits. */
    const size_t length = strlen(name);
    const size_t excess = length > AELENS_MESSAGE_SIZE / 2 ? length - AELENS_MESSAGE_SIZE / 2 : 0;
    const char *ellipsis = excess ? "..." : "";
    if (line) {
        snprintf(message, capacity, "%s%s:%zu: %s", ellipsis, name + excess, line, cause);
    } else {
        snprintf(message, capacity, "%s%s: %s", ellipsis, name + excess, cause);
    }
}

void table_system_message(char *message, size_t capacity, const char *name, int error) {
    char cause[128];
    const int known = error != 0 && strerror_r(error, cause, sizeof cause) == 0;
    table_message(message, capacity, name, 0, known ? cause : "cannot be read");
}
