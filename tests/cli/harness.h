/* Runs the command line inside a test, in a scratch folder. */
#ifndef AELENS_TESTS_CLI_HARNESS_H
#define AELENS_TESTS_CLI_HARNESS_H

#include <stdio.h>
#include <string.h>

#include "aelens/aelens.h"
#include "cli/cli.h"
#include "support/support.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A planetary event whose source crosses the caustic; sample_model() is the same. */
#define MODEL "--s 1.12 --q 0.0039 --rho 0.00096 --t0 2452848 --u0 0.133 --tE 61.5 --alpha 0.7645 "
#define PARALLAX "--piEN 0.2 --piEE -0.1 --coords '18:01:16 -28:53:42' --time-scale hjd_utc "

aelens_model sample_model(void);
aelens_parallax sample_parallax(void);

/* The texts last until the next run. */
typedef struct {
    int exit_code;
    const char *out, *err;
} run_result;

/* `command` is split at blanks outside single quotes. */
int run_with_streams(const char *command, int in, FILE *out, FILE *err);
run_result run(const char *command, const char *input);

/* The same, asserting exit code 0 and no message. Returns the output. */
const char *run_ok(const char *command, const char *input);

/* Asserts exit code 2, a message that holds `cause`, and no output. */
void assert_refused(const char *command, const char *input, const char *cause);

/* Fails the test if the stream did not open. */
FILE *opened(FILE *stream);

void write_file(const char *path, const char *text);

/* Rows are the lines that are neither empty nor comments. */
size_t count_rows(const char *text);

/* NaN if there is no such number. */
double cell(const char *text, size_t row, size_t column);

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part), "no \"%s\" in: %.900s", part, text)

void add_argument_tests(TCase *cases);
void add_chi2_tests(TCase *cases);
void add_curve_tests(TCase *cases);
void add_digit_tests(TCase *cases);
void add_effect_tests(TCase *cases);
void add_geometry_tests(TCase *cases);
void add_mag_tests(TCase *cases);
void add_mass_tests(TCase *cases);
void add_roots_tests(TCase *cases);
void add_sheet_tests(TCase *cases);

#endif
