/* The paper's method and starting points as printed, and Guggenheimer's as the paper gives them. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort.h>
#include <stdbool.h>

#include "baselines.h"

enum { MAX_SWEEPS = 1000 };

/* The paper's rule, a step below 1e-16, is not always reached; this stops as the others do. */
void plain_aberth(int degree, const cplx *c, cplx *z) {
    bool stopped[MAX_DEGREE] = {false};
    int moving = degree;
    for (int sweep = 0; sweep < MAX_SWEEPS && moving > 0; sweep++) {
        for (int i = 0; i < degree; i++) {
            if (stopped[i]) {
                continue;
            }
            const taylor at = expand(degree, c, z[i]);
            if (abs2(at.value) <= at.noise * at.noise) {
                stopped[i] = true;
                moving--;
                continue;
            }
            cplx beta = 0;
            for (int j = 0; j < degree; j++) {
                if (j != i) {
                    beta += conj(z[i] - z[j]) * (1 / abs2(z[i] - z[j]));
                }
            }
            z[i] -= quotient(at.value, at.first - product(at.value, beta));
        }
    }
}

static cplx at_random_angle(gsl_rng *rng, double radius) {
    double x = 0;
    double y = 0;
    gsl_ran_dir_2d(rng, &x, &y);
    return from_parts(radius * x, radius * y);
}

void paper_starts(int degree, const cplx *c, gsl_rng *rng, cplx *z) {
    double largest = 0;
    for (int k = 1; k <= degree; k++) {
        largest = abs2(c[k]) > largest ? abs2(c[k]) : largest;
    }
    const double upper = 1 + sqrt(largest / abs2(c[degree]));
    const double lower = 1 / (1 + sqrt(largest / abs2(c[0])));
    for (int k = 0; k < degree; k++) {
        const double offset = gsl_ran_gaussian_ziggurat(rng, 1.0 / 6);
        const double share = fabs(offset) < 0.5 ? 0.5 + offset : 0.5;
        z[k] = at_random_angle(rng, lower + (upper - lower) * share);
    }
}

/* The printed U and V bound the roots only if c_0 is the leading coefficient, so they are read
 * that way. No angles are given: these are random, as the paper's own are. */
void guggenheimer_starts(int degree, const cplx *c, gsl_rng *rng, cplx *z) {
    double upper[MAX_DEGREE];
    double lower[MAX_DEGREE];
    for (int k = 1; k <= degree; k++) {
        upper[k - 1] = 2 * pow(abs2(c[degree - k]) / abs2(c[degree]), 0.5 / k);
        lower[k - 1] = 0.5 * pow(abs2(c[0]) / abs2(c[k]), 0.5 / k);
    }
    gsl_sort(upper, 1, (size_t)degree);
    gsl_sort(lower, 1, (size_t)degree);
    /* Each start drops the largest U and the smallest V that are left; this runs backwards. */
    double sum = 0;
    for (int kept = 1; kept <= degree; kept++) {
        sum += upper[kept - 1] + lower[degree - kept];
        z[degree - kept] = at_random_angle(rng, sum / (2 * kept));
    }
}
