/* Messages of the form "file:line: cause". */
#ifndef AELENS_TEXT_MESSAGE_H
#define AELENS_TEXT_MESSAGE_H

#include <stddef.h>

/* Line 0 stands for the whole file. A null `message` is left alone. */
void table_message(char *message, size_t capacity, const char *name, size_t line,
                   const char *cause);

/* The same, with the system's words for an errno as the cause. */
void table_system_message(char *message, size_t capacity, const char *name, int error);

#endif
