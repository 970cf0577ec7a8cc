/* The term that Aberth and Ehrlich add to Newton's method. */
#ifndef AELENS_POLYNOMIAL_REPULSION_H
#define AELENS_POLYNOMIAL_REPULSION_H

#include <stddef.h>

#include "polynomial/number.h"

/* For a point so large or small that squared distances would leave the range of doubles. */
static inline number scaled_repulsion(number point, size_t count, const number *z, size_t skip) {
    const int shift = -exponent_of(point);
    const number mantissa = shifted(point, shift);
    number sum = {0, 0};
    for (size_t j = 0; j < count; j++) {
        const number gap = minus(mantissa, shifted(z[j], shift));
        if (j != skip && is_finite(gap)) {
            sum = plus(sum, inverse(gap));
        }
    }
    return times(sum, mantissa);
}

/* The sum of point / (point - z[j]) over j != skip. Not finite if the point is one of them. */
static inline number repulsion(number point, size_t count, const number *z, size_t skip) {
    if (!(norm(point) > 1e-200 && norm(point) < 1e200)) {
        return scaled_repulsion(point, count, z, skip);
    }
    number sum = {0, 0};
    for (size_t j = 0; j < count; j++) {
        if (j != skip) {
            sum = plus(sum, inverse(minus(point, z[j])));
        }
    }
    return times(sum, point);
}

#endif
