#include "polynomials.h"

#include <gsl/gsl_randist.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

void *allocate(int count, size_t size) {
    void *memory = calloc((size_t)count, size);
    if (!memory) {
        perror("paper_results");
        abort();
    }
    return memory;
}

polynomial_set empty_set(int degree, int count) {
    return (polynomial_set){degree, count, 1, allocate(count * (degree + 1), sizeof(cplx))};
}

static cplx draw_coefficient(gsl_rng *rng, distribution kind) {
    double parts[2] = {0, 0};
    for (int k = 0; k < (kind == REAL_GAUSSIAN ? 1 : 2); k++) {
        parts[k] = kind == UNIT_SQUARE ? gsl_rng_uniform_pos(rng) : gsl_ran_ugaussian(rng);
    }
    return from_parts(parts[0], parts[1]);
}

polynomial_set random_set(int degree, int count, distribution kind) {
    const polynomial_set set = empty_set(degree, count);
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, (unsigned long)degree);
    for (int k = 0; k < count * (degree + 1); k++) {
        set.coefficients[k] = draw_coefficient(rng, kind);
    }
    gsl_rng_free(rng);
    return set;
}

void add_root(int degree, cplx *c, cplx root) {
    c[degree + 1] = 0;
    for (int k = degree + 1; k > 0; k--) {
        c[k] = c[k - 1] - root * c[k];
    }
    c[0] *= -root;
}

double backward_error(int degree, const cplx *c, const cplx *z) {
    double worst = 0;
    for (int i = 0; i < degree; i++) {
        const long double radius = cabs(z[i]);
        long double complex value = 0;
        long double sum = 0;
        for (int k = degree; k >= 0; k--) {
            value = value * z[i] + c[k];
            sum = sum * radius + sqrt(abs2(c[k]));
        }
        const double error = (double)(cabsl(value) / sum);
        worst = isnan(error) ? INFINITY : fmax(worst, error);
    }
    return worst;
}

double matching_error(int degree, const cplx *expected, const cplx *found) {
    bool taken[MAX_DEGREE] = {false};
    double worst = 0;
    for (int i = 0; i < degree; i++) {
        int best = 0;
        double nearest = INFINITY;
        for (int j = 0; j < degree; j++) {
            if (!taken[j] && abs2(found[j] - expected[i]) < nearest) {
                nearest = abs2(found[j] - expected[i]);
                best = j;
            }
        }
        taken[best] = true;
        worst = fmax(worst, sqrt(nearest / abs2(expected[i])));
    }
    return worst;
}

long double complex refined_root(int degree, const cplx *c, cplx z) {
    long double complex root = z;
    for (int step = 0; step < 3; step++) {
        long double complex value = 0;
        long double complex derivative = 0;
        for (int k = degree; k >= 0; k--) {
            derivative = derivative * root + value;
            value = value * root + c[k];
        }
        root -= value / derivative;
    }
    return root;
}
