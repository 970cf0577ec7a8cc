/* Sines and cosines of a block of angles. The C library's take one at a time, and are several times
 * slower. */
#ifndef AELENS_TRAJECTORY_SINES_H
#define AELENS_TRAJECTORY_SINES_H

#include <math.h>
#include <stddef.h>

#include "simd/unroll.h"

/* For |x| < 2^51: the sum has no room for a fraction. */
static inline double nearest_whole(double x) {
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* The Taylor series of the cosine if `first` is 0, or of sin(x) / x if it is 1, with z = x^2. It is
 * summed to rounding for |x| <= pi / 2. */
static inline double sine_series(double z, int first) {
    double term = 1;
    double terms[11];
    UNROLL(11)
    for (int k = 0; k < 11; k++) {
        terms[k] = term;
        term /= -(2.0 * k + first + 1) * (2.0 * k + first + 2);
    }
    /* Two short chains of operations are quicker than one long one. */
    double even = terms[10];
    double odd = terms[9];
    UNROLL(4)
    for (int k = 8; k > 0; k -= 2) {
        even = terms[k] + z * z * even;
        odd = terms[k - 1] + z * z * odd;
    }
    return 1 + z * (odd + z * even);
}

/* Each is within 1e-15, and does not depend on the other angles. */
static inline void find_sines(size_t count, const double *angle, double *cosine, double *sine) {
    /* The first part of pi has 33 bits, so its products with up to a million are exact. */
    const double pi_high = 0x1.921fb544p1;
    const double pi_low = 0x1.0b4611a626331p-33;
    const double largest_angle = 1e6;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < count; i++) {
        const double half_turns = nearest_whole(angle[i] * (1 / (pi_high + pi_low)));
        const double rest = (angle[i] - half_turns * pi_high) - half_turns * pi_low;
        const double sign = 1 - 2 * fabs(half_turns - 2 * nearest_whole(0.5 * half_turns));
        cosine[i] = sign * sine_series(rest * rest, 0);
        sine[i] = sign * rest * sine_series(rest * rest, 1);
        sum += fabs(angle[i]);
    }
    for (size_t i = 0; !(sum <= largest_angle) && i < count; i++) {
        if (fabs(angle[i]) > largest_angle) {
            cosine[i] = cos(angle[i]);
            sine[i] = sin(angle[i]);
        }
    }
}

#endif
