#include "trajectory/stumpff.h"

#include <math.h>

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

static void fill_from_sines(stumpff_table *table, size_t i, double z) {
    const double angle = sqrt(z);
    const double inverse = 1 / z;
    table->c[0][i] = cos(angle);
    table->c[1][i] = sin(angle) * angle * inverse;
    table->c[2][i] = (1 - table->c[0][i]) * inverse;
    table->c[3][i] = (1 - table->c[1][i]) * inverse;
    table->c[4][i] = (0.5 - table->c[2][i]) * inverse;
    table->c[5][i] = (1 / 6.0 - table->c[3][i]) * inverse;
}

/* A lens seldom turns by a radian during an event, so the series, which vectorises, comes first. */
void stumpff_fill(stumpff_table *table, size_t count, double factor, const double *x) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double z = factor * x[i] * x[i];
        table->c[5][i] = series_c5(z);
        table->c[4][i] = series_c4(z);
        table->c[3][i] = 1 / 6.0 - z * table->c[5][i];
        table->c[2][i] = 0.5 - z * table->c[4][i];
        table->c[1][i] = 1 - z * table->c[3][i];
        table->c[0][i] = 1 - z * table->c[2][i];
    }
    for (size_t i = 0; i < count; i++) {
        const double z = factor * x[i] * x[i];
        if (z > SERIES_LIMIT) {
            fill_from_sines(table, i, z);
        }
    }
}
