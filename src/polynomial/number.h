/* Complex arithmetic in plain doubles. C's own operators guard against overflow at every step,
 * which this solver does once for a whole sum. */
#ifndef AELENS_POLYNOMIAL_NUMBER_H
#define AELENS_POLYNOMIAL_NUMBER_H

#include <math.h>
#include <stdbool.h>

#define FULL_TURN 6.283185307179586

typedef struct {
    double re, im;
} number;

static inline number plus(number a, number b) {
    return (number){a.re + b.re, a.im + b.im};
}

static inline number minus(number a, number b) {
    return (number){a.re - b.re, a.im - b.im};
}

static inline number times(number a, number b) {
    return (number){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline number scaled(number a, double factor) {
    return (number){a.re * factor, a.im * factor};
}

/* a 2^exponent */
static inline number shifted(number a, int exponent) {
    return (number){ldexp(a.re, exponent), ldexp(a.im, exponent)};
}

static inline double norm(number a) {
    return a.re * a.re + a.im * a.im;
}

/* Needs a norm that neither overflows nor underflows. */
static inline number inverse(number a) {
    return scaled((number){a.re, -a.im}, 1 / norm(a));
}

static inline double modulus(number a) {
    const double square = norm(a);
    return square > 1e-300 && square < 1e300 ? sqrt(square) : hypot(a.re, a.im);
}

static inline bool is_zero(number a) {
    return a.re == 0 && a.im == 0;
}

static inline bool is_finite(number a) {
    return isfinite(a.re) && isfinite(a.im);
}

/* The binary exponent of the larger part of a finite number, or 0 for zero. */
static inline int exponent_of(number a) {
    return is_zero(a) ? 0 : ilogb(fmax(fabs(a.re), fabs(a.im)));
}

static inline number polar(double radius, double angle) {
    return (number){radius * cos(angle), radius * sin(angle)};
}

#endif
