/* What every Check suite shares. */
#ifndef AELENS_TESTS_SUPPORT_H
#define AELENS_TESTS_SUPPORT_H

#include <check.h>
#include <gsl/gsl_rng.h>
#include <stdbool.h>
#include <stddef.h>

/* Each test program defines this, and the shared main runs it. */
Suite *test_suite(void);

/* |actual - expected| <= max(abs_tol, rel_tol |expected|). False if either is NaN or infinite. */
bool is_close(double actual, double expected, double rel_tol, double abs_tol);

#define assert_within(actual, expected, rel_tol, abs_tol)                                          \
    check_within(actual, expected, rel_tol, abs_tol, #actual, __FILE__, __LINE__)
#define assert_close(actual, expected, rel_tol) assert_within(actual, expected, rel_tol, 0)
#define assert_near(actual, expected, abs_tol) assert_within(actual, expected, 0, abs_tol)

void check_within(double actual, double expected, double rel_tol, double abs_tol,
                  const char *expression, const char *file, int line);

/* Gives the same numbers on every machine. Free it with gsl_rng_free. */
gsl_rng *seeded_rng(unsigned long seed);
double draw_uniform(gsl_rng *rng, double low, double high);
double draw_log_uniform(gsl_rng *rng, double low, double high);

enum { PATH_CAPACITY = 4096 };

/* Writes the path of `name` in ../shared, the reference data beside the checkout.
 * If it is not there, prints that the check is skipped and returns false. */
bool find_shared(const char *name, char path[PATH_CAPACITY]);

#endif
