/* Horner's rule, in doubles and in pairs of doubles. */
#include "polynomial/evaluate.h"

#include <stdint.h>

/* Sums between these keep all their digits, with room for the derivative's factor of degree^2. */
static const double SMALLEST_SUM = 1e-280;
static const double LARGEST_SUM = 1e280;

polynomial polynomial_make(size_t degree, const number *coefficients, double *moduli) {
    bool moderate = true;
    for (size_t k = 0; k <= degree; k++) {
        moduli[k] = modulus(coefficients[k]);
        moderate = moderate && moduli[k] < LARGEST_SUM;
    }
    return (polynomial){degree, coefficients, moduli, moderate && moduli[degree] > SMALLEST_SUM};
}

evaluation polynomial_evaluate(const polynomial *p, number z) {
    const double radius = modulus(z);
    number value = p->coefficients[p->degree];
    number derivative = {0, 0};
    double sum = p->moduli[p->degree];
    for (size_t k = p->degree; k-- > 0;) {
        derivative = plus(times(derivative, z), value);
        value = plus(times(value, z), p->coefficients[k]);
        sum = sum * radius + p->moduli[k];
    }
    if (p->moderate && sum > SMALLEST_SUM && sum < LARGEST_SUM) {
        return (evaluation){scaled(value, 1 / sum), scaled(times(derivative, z), 1 / sum)};
    }
    return polynomial_evaluate_precisely(p, z);
}

/* The number high + low, where low holds what rounding took from high. */
typedef struct {
    number high, low;
} wide_number;

/* Knuth's error-free sum. */
static inline wide_number exact_sum(number a, number b) {
    const number sum = plus(a, b);
    const number from_b = minus(sum, a);
    return (wide_number){sum, plus(minus(a, minus(sum, from_b)), minus(b, from_b))};
}

static inline wide_number exact_multiple(number a, double factor) {
    const number product = scaled(a, factor);
    return (wide_number){product, {fma(a.re, factor, -product.re), fma(a.im, factor, -product.im)}};
}

static inline wide_number wide_plus(wide_number a, wide_number b) {
    const wide_number sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, plus(sum.low, plus(a.low, b.low)));
}

static inline wide_number wide_times(wide_number a, number z) {
    wide_number along = exact_multiple(a.high, z.re);
    along.low = plus(along.low, times(a.low, z));
    return wide_plus(along, exact_multiple((number){-a.high.im, a.high.re}, z.im));
}

/* Horner's running sums, in units of 2^exponent. */
typedef struct {
    wide_number value, slope;
    double sum;
    int64_t exponent;
} running_sums;

/* A shift that fits an int, and still takes any double to zero if the true one does. */
static int clamped(int64_t shift) {
    enum { PAST_ALL_DOUBLES = 4 * DBL_MAX_EXP };
    if (shift < -PAST_ALL_DOUBLES) {
        return -PAST_ALL_DOUBLES;
    }
    return shift > PAST_ALL_DOUBLES ? PAST_ALL_DOUBLES : (int)shift;
}

static void change_unit(running_sums *sums, int64_t exponent) {
    const int shift = clamped(sums->exponent - exponent);
    sums->value = (wide_number){shifted(sums->value.high, shift), shifted(sums->value.low, shift)};
    sums->slope = (wide_number){shifted(sums->slope.high, shift), shifted(sums->slope.low, shift)};
    sums->sum = ldexp(sums->sum, shift);
    sums->exponent = exponent;
}

/* The sum starts at 1 or more and never falls, so only its growth needs a change of unit. */
static void add_coefficient(running_sums *sums, number coefficient) {
    const double too_large = 1e100;
    number term = shifted(coefficient, clamped(-sums->exponent));
    if (!(fabs(term.re) + fabs(term.im) < too_large)) {
        change_unit(sums, exponent_of(coefficient));
        term = shifted(coefficient, clamped(-sums->exponent));
    }
    sums->value = wide_plus(sums->value, (wide_number){term, {0, 0}});
    sums->sum += sqrt(norm(term));
    if (sums->sum > too_large) {
        change_unit(sums, sums->exponent + ilogb(sums->sum));
    }
}

evaluation polynomial_evaluate_precisely(const polynomial *p, number z) {
    const int z_exponent = exponent_of(z);
    const number mantissa = shifted(z, -z_exponent);
    const double radius = modulus(mantissa);
    running_sums sums = {.exponent = exponent_of(p->coefficients[p->degree])};
    add_coefficient(&sums, p->coefficients[p->degree]);
    for (size_t k = p->degree; k-- > 0;) {
        sums.value = wide_times(sums.value, mantissa);
        sums.slope = wide_plus(wide_times(sums.slope, mantissa), sums.value);
        sums.sum *= radius;
        sums.exponent += z_exponent;
        add_coefficient(&sums, p->coefficients[k]);
    }
    return (evaluation){scaled(sums.value.high, 1 / sums.sum),
                        scaled(sums.slope.high, 1 / sums.sum)};
}
