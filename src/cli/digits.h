/* Doubles as text that reads back to the same bits. */
#ifndef AELENS_CLI_DIGITS_H
#define AELENS_CLI_DIGITS_H

#include <stdio.h>

enum { NUMBER_SIZE = 32 };

/* What "%.17g" gives, but never "-nan". */
void format_number(double value, char text[NUMBER_SIZE]);

void print_number(FILE *out, const char *before, double value);

/* Slower, but a value such as 0.1 stays as it was typed. */
void print_short_number(FILE *out, const char *before, double value);

#endif
