/* Double-double vectors: about 100 bits on every machine, where C's widest type may have only 53.
 *
 * The compiler is free to fuse any product into a sum. That changes nothing here, because the
 * products whose rounding would matter are of half-length factors, and so exact. */
#ifndef AELENS_SIMD_WIDE_H
#define AELENS_SIMD_WIDE_H

#include "simd/complex_vector.h"

/* The number high + low, with |low| at most half of high's last bit. */
typedef struct {
    vec high, low;
} wide_vec;

typedef struct {
    wide_vec re, im;
} wide_cvec;

/* Not for a product of the same function, which could still be fused into the sums below. */
INLINE wide_vec widen(vec v) {
    return (wide_vec){v, (vec){0}};
}

/* a + b exactly (Knuth). */
INLINE wide_vec exact_sum(vec a, vec b) {
    vec sum = a + b;
    vec from_b = sum - a;
    return (wide_vec){sum, (a - (sum - from_b)) + (b - from_b)};
}

/* v rounded to 26 bits, so that what is left fits 26 bits too. */
INLINE vec upper_half(vec v) {
    typedef uint64_t bits __attribute__((vector_size(sizeof(vec))));
    return (vec)(((bits)v + (UINT64_C(1) << 26)) >> 27 << 27);
}

INLINE wide_vec wide_negate(wide_vec a) {
    return (wide_vec){-a.high, -a.low};
}

INLINE wide_vec wide_choose(mask first, wide_vec a, wide_vec b) {
    return (wide_vec){choose(first, a.high, b.high), choose(first, a.low, b.low)};
}

/* The error is relative to the larger term, as that of any sum of rounded terms is. */
INLINE wide_vec wide_add(wide_vec a, wide_vec b) {
    wide_vec sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}

/* Dekker's product. */
RARELY_CALLED wide_vec wide_mul(wide_vec a, wide_vec b) {
    vec a_upper = upper_half(a.high);
    vec b_upper = upper_half(b.high);
    vec a_lower = a.high - a_upper;
    vec b_lower = b.high - b_upper;
    wide_vec product = exact_sum(a_upper * b_upper, a_upper * b_lower + a_lower * b_upper);
    return exact_sum(product.high,
                     product.low + a_lower * b_lower + (a.high * b.low + a.low * b.high));
}

INLINE wide_cvec wc_widen(cvec z) {
    return (wide_cvec){widen(z.re), widen(z.im)};
}

INLINE cvec wc_round(wide_cvec z) {
    return (cvec){z.re.high, z.im.high};
}

INLINE wide_cvec wc_conj(wide_cvec a) {
    return (wide_cvec){a.re, wide_negate(a.im)};
}

INLINE wide_cvec wc_add(wide_cvec a, wide_cvec b) {
    return (wide_cvec){wide_add(a.re, b.re), wide_add(a.im, b.im)};
}

INLINE wide_cvec wc_sub(wide_cvec a, wide_cvec b) {
    return (wide_cvec){wide_add(a.re, wide_negate(b.re)), wide_add(a.im, wide_negate(b.im))};
}

/* a - x for real x */
INLINE wide_cvec wc_less(wide_cvec a, wide_vec x) {
    return (wide_cvec){wide_add(a.re, wide_negate(x)), a.im};
}

/* x a for real x */
INLINE wide_cvec wc_scale(wide_vec x, wide_cvec a) {
    return (wide_cvec){wide_mul(x, a.re), wide_mul(x, a.im)};
}

RARELY_CALLED wide_cvec wc_mul(wide_cvec a, wide_cvec b) {
    return (wide_cvec){wide_add(wide_mul(a.re, b.re), wide_negate(wide_mul(a.im, b.im))),
                       wide_add(wide_mul(a.re, b.im), wide_mul(a.im, b.re))};
}

#endif
