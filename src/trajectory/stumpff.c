#include "trajectory/stumpff.h"

#include <math.h>

#include "trajectory/sines.h"

/* Up to here, eight terms of c_4 and c_5 give c_0 to c_3 to rounding. */
static const double SERIES_LIMIT = 1.0;

static inline double series_c4(double z) {
    double sum = 1 / 20922789888000.0 - z * (1 / 6402373705728000.0);
    sum = 1 / 87178291200.0 - z * sum;
    sum = 1 / 479001600.0 - z * sum;
    sum = 1 / 3628800.0 - z * sum;
    sum = 1 / 40320.0 - z * sum;
    sum = 1 / 720.0 - z * sum;
    return 1 / 24.0 - z * sum;
}

static inline double series_c5(double z) {
    double sum = 1 / 355687428096000.0 - z * (1 / 121645100408832000.0);
    sum = 1 / 1307674368000.0 - z * sum;
    sum = 1 / 6227020800.0 - z * sum;
    sum = 1 / 39916800.0 - z * sum;
    sum = 1 / 362880.0 - z * sum;
    sum = 1 / 5040.0 - z * sum;
    return 1 / 120.0 - z * sum;
}

static void fill_from_series(stumpff_table *table, size_t count, const double *z) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        table->c[5][i] = series_c5(z[i]);
        table->c[4][i] = series_c4(z[i]);
        table->c[3][i] = 1 / 6.0 - z[i] * table->c[5][i];
        table->c[2][i] = 0.5 - z[i] * table->c[4][i];
        table->c[1][i] = 1 - z[i] * table->c[3][i];
        table->c[0][i] = 1 - z[i] * table->c[2][i];
    }
}

static void fill_from_sines(stumpff_table *table, size_t count, const double *z) {
    double angle[STUMPFF_BLOCK];
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        angle[i] = sqrt(z[i]);
    }
    find_sines(count, angle, table->c[0], table->c[1]);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double inverse = 1 / z[i];
        table->c[1][i] *= angle[i] * inverse;
        table->c[2][i] = (1 - table->c[0][i]) * inverse;
        table->c[3][i] = (1 - table->c[1][i]) * inverse;
        table->c[4][i] = (0.5 - table->c[2][i]) * inverse;
        table->c[5][i] = (1 / 6.0 - table->c[3][i]) * inverse;
    }
}

/* Both ways vectorise. Neighbouring epochs seldom need both. */
void stumpff_fill(stumpff_table *table, size_t count, double factor, const double *x) {
    double z[STUMPFF_BLOCK];
    size_t beyond = 0;
    for (size_t i = 0; i < count; i++) {
        z[i] = factor * x[i] * x[i];
        beyond += z[i] > SERIES_LIMIT;
    }
    if (beyond == 0 || beyond == count) {
        (beyond ? fill_from_sines : fill_from_series)(table, count, z);
        return;
    }
    stumpff_table far;
    fill_from_series(table, count, z);
    fill_from_sines(&far, count, z);
    for (size_t i = 0; i < count; i++) {
        for (int n = 0; z[i] > SERIES_LIMIT && n < 6; n++) {
            table->c[n][i] = far.c[n][i];
        }
    }
}
