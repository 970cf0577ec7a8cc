/* The program `aelens`, as a function. */
#ifndef AELENS_CLI_CLI_H
#define AELENS_CLI_CLI_H

#include <stdio.h>

/* When several apply, the largest is returned. */
enum { EXIT_OK = 0, EXIT_INACCURATE = 1, EXIT_BAD_INPUT = 2, EXIT_SYSTEM = 3 };

/* `in` is the file descriptor of the standard input. Returns the exit code. */
int cli_main(int argc, const char *const *argv, int in, FILE *out, FILE *err);

#endif
