/* Sweeps and time against degree, for each kind of start and each solver. */
#include <stdlib.h>

#include "measure.h"
#include "studies.h"

static int race_random(const char *study, int degree, int count, distribution kind,
                       const char *const *names, int rounds) {
    const polynomial_set set = random_set(degree, count, kind);
    const int failures = race(study, &set, names, rounds);
    free(set.coefficients);
    return failures;
}

int study_sweeps(void) {
    static const int DEGREES[] = {3, 4, 5, 6, 7, 8, 9, 10, 50, 100, 200, 300};
    static const char *const STARTS[] = {"aelens", "aelens_paper", "aelens_guggenheimer", NULL};
    static const char *const PAPER[] = {"aelens_paper", NULL};
    static const char *const STARTS_ALONE[] = {"paper_starts", "guggenheimer_starts", NULL};
    int failures = 0;
    for (size_t k = 0; k < sizeof DEGREES / sizeof DEGREES[0]; k++) {
        const int degree = DEGREES[k];
        const int count = 6000 / degree;
        const polynomial_set set = random_set(degree, count, COMPLEX_GAUSSIAN);
        failures += race("sweeps", &set, STARTS, degree <= 10 ? 5 : 1);
        time_only("sweeps", &set, STARTS_ALONE, 5);
        free(set.coefficients);
        failures += race_random("sweeps_uniform", degree, count, UNIT_SQUARE, PAPER, 1);
    }
    return failures;
}

int study_times(void) {
    static const char *const LOW[] = {"aelens", "plain", "newton", "laguerre", "sg", NULL};
    int failures = 0;
    for (int degree = 3; degree <= 15; degree++) {
        failures += race_random("times", degree, 1000, COMPLEX_GAUSSIAN, LOW, 3);
    }
    return failures;
}

int study_peers(void) {
    static const char *const REAL[] = {"aelens", "gsl", NULL};
    static const int REAL_DEGREES[] = {3, 5, 10, 15, 50, 100, 300};
    int failures = 0;
    for (size_t k = 0; k < sizeof REAL_DEGREES / sizeof REAL_DEGREES[0]; k++) {
        const int degree = REAL_DEGREES[k];
        const polynomial_set set = random_set(degree, 1500 / degree, REAL_GAUSSIAN);
        failures += race("real", &set, REAL, 3);
        print_polynomials("real", &set, set.count);
        free(set.coefficients);
    }
    return failures;
}
