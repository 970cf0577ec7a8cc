/* A polynomial's value at a point, in a form that cannot overflow. */
#ifndef AELENS_POLYNOMIAL_EVALUATE_H
#define AELENS_POLYNOMIAL_EVALUATE_H

#include <float.h>
#include <stddef.h>

#include "polynomial/number.h"

/* Its degree is at least 1, and neither its first nor its last coefficient is zero. */
typedef struct {
    size_t degree;
    const number *coefficients;
    const double *moduli;
    bool moderate; /* the coefficients are of a size that plain doubles can sum */
} polynomial;

/* Both are divided by sum |c[k]| |z|^k, so |value| is the backward error of z as a root, and
 * 1 / |slope| is its condition number. */
typedef struct {
    number value; /* p(z) */
    number slope; /* z p'(z) */
} evaluation;

/* Keeps both arrays, and fills `moduli`. */
polynomial polynomial_make(size_t degree, const number *coefficients, double *moduli);

/* In doubles where their range allows. z must be finite and not zero, as below. */
evaluation polynomial_evaluate(const polynomial *p, number z);

/* With twice the digits and an unlimited exponent, at many times the cost. */
evaluation polynomial_evaluate_precisely(const polynomial *p, number z);

/* Bounds on the rounding error of `value` from each of the two. */
static inline double plain_noise(const polynomial *p) {
    return 4 * (double)(p->degree + 1) * DBL_EPSILON;
}

static inline double precise_noise(const polynomial *p) {
    return plain_noise(p) * DBL_EPSILON;
}

#endif
