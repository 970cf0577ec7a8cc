/* Times solvers, checks their roots, and prints each measurement as one line of JSON. */
#ifndef PAPER_MEASURE_H
#define PAPER_MEASURE_H

#include "polynomials.h"
#include "solvers.h"

/* CPU time of this thread, which other programs disturb less than the wall clock. */
double cpu_seconds(void);

/* Opens a record, to which the caller adds fields and a closing brace. */
void begin_record(const char *study, const char *name, int degree);

/* Adds a field that holds an array. */
void print_numbers(const char *field, int count, const double *values);

/* Prints the first `count` polynomials, for solvers that run outside this program. */
void print_polynomials(const char *study, const polynomial_set *set, int count);

/* Runs the solvers in turn, `rounds` times, and prints each one's best time. `names` ends in null.
 * Returns the number that failed: the library's must keep its promise, and a baseline must find
 * the same roots, or its time would mean nothing. */
int race(const char *study, const polynomial_set *set, const char *const *names, int rounds);

/* The same for steps that do not give roots, with no check. */
void time_only(const char *study, const polynomial_set *set, const char *const *names, int rounds);

/* Returns 1, and says why on stderr, unless value <= limit. */
int check_at_most(double value, double limit, const char *what, const char *name, int degree);

#endif
