#define _POSIX_C_SOURCE 200809L

#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

bool is_close(double actual, double expected, double rel_tol, double abs_tol) {
    return isfinite(actual) && isfinite(expected) &&
           fabs(actual - expected) <= fmax(abs_tol, rel_tol * fabs(expected));
}

void check_within(double actual, double expected, double rel_tol, double abs_tol,
                  const char *expression, const char *file, int line) {
    /* Check writes to a file at every assertion that passes, which would dominate a long loop. */
    if (!is_close(actual, expected, rel_tol, abs_tol)) {
        ck_abort_msg("%s:%d: %s is %.17g, not %.17g (off by %.3g; rel_tol %g, abs_tol %g)", file,
                     line, expression, actual, expected, actual - expected, rel_tol, abs_tol);
    }
}

gsl_rng *seeded_rng(unsigned long seed) {
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, seed);
    return rng;
}

double draw_uniform(gsl_rng *rng, double low, double high) {
    return low + (high - low) * gsl_rng_uniform(rng);
}

double draw_log_uniform(gsl_rng *rng, double low, double high) {
    return exp(draw_uniform(rng, log(low), log(high)));
}

bool find_shared(const char *name, char path[PATH_CAPACITY]) {
    int length = snprintf(path, PATH_CAPACITY, "%s/%s", SHARED_FOLDER, name);
    ck_assert_int_lt(length, PATH_CAPACITY);
    if (access(path, R_OK) == 0) {
        return true;
    }
    printf("SKIPPED: a check needs ../shared/%s, which is not there\n", name);
    fflush(stdout);
    return false;
}
