/* Complex numbers, one to a lane, with real and imaginary parts in separate vectors. */
#ifndef AELENS_SIMD_COMPLEX_VECTOR_H
#define AELENS_SIMD_COMPLEX_VECTOR_H

#include "simd/scalar.h"
#include "simd/vector.h"

typedef struct {
    vec re, im;
} cvec;

INLINE cvec cv_splat(cplx z) {
    return (cvec){splat(creal(z)), splat(cimag(z))};
}

INLINE cplx cv_lane(const cvec *z, int lane) {
    return make_complex(z->re[lane], z->im[lane]);
}

INLINE void cv_set_lane(cvec *z, int lane, cplx value) {
    z->re[lane] = creal(value);
    z->im[lane] = cimag(value);
}

INLINE cvec cv_choose(mask first, cvec a, cvec b) {
    return (cvec){choose(first, a.re, b.re), choose(first, a.im, b.im)};
}

INLINE cvec cv_where(mask keep, cvec a) {
    return (cvec){where(keep, a.re), where(keep, a.im)};
}

INLINE cvec cv_conj(cvec a) {
    return (cvec){a.re, -a.im};
}

INLINE cvec cv_add(cvec a, cvec b) {
    return (cvec){a.re + b.re, a.im + b.im};
}

INLINE cvec cv_sub(cvec a, cvec b) {
    return (cvec){a.re - b.re, a.im - b.im};
}

/* a + x for real x */
INLINE cvec cv_shift(cvec a, vec x) {
    return (cvec){a.re + x, a.im};
}

/* x a for real x */
INLINE cvec cv_scale(vec x, cvec a) {
    return (cvec){x * a.re, x * a.im};
}

/* x a + b for real x */
INLINE cvec cv_scale_add(vec x, cvec a, cvec b) {
    return (cvec){x * a.re + b.re, x * a.im + b.im};
}

INLINE cvec cv_mul(cvec a, cvec b) {
    return (cvec){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* a b + c */
INLINE cvec cv_mul_add(cvec a, cvec b, cvec c) {
    return (cvec){a.re * b.re + (c.re - a.im * b.im), a.re * b.im + (c.im + a.im * b.re)};
}

/* c - a b */
INLINE cvec cv_mul_sub(cvec a, cvec b, cvec c) {
    return (cvec){(c.re + a.im * b.im) - a.re * b.re, (c.im - a.im * b.re) - a.re * b.im};
}

/* Re(conj(a) b) */
INLINE vec cv_dot(cvec a, cvec b) {
    return a.re * b.re + a.im * b.im;
}

/* |a|^2 */
INLINE vec cv_norm(cvec a) {
    return cv_dot(a, a);
}

/* |re| + |im|: from |a| to 1.42 |a|, without a square root. */
INLINE vec cv_size(cvec a) {
    return vabs(a.re) + vabs(a.im);
}

INLINE cvec cv_inverse(cvec a) {
    return cv_scale(1 / cv_norm(a), cv_conj(a));
}

/* One of the two square roots. */
INLINE cvec cv_sqrt(cvec a) {
    vec larger = vsqrt(0.5 * (vsqrt(cv_norm(a)) + vabs(a.re)));
    vec smaller = 0.5 * a.im / larger;
    return cv_choose(a.re > 0, (cvec){larger, smaller}, (cvec){smaller, larger});
}

/* exp(i angle) for |angle| <= 2 pi, to 1e-15: Taylor series at a quarter of the angle. */
INLINE cvec cv_phase(vec angle) {
    vec x = 0.25 * angle;
    vec square = x * x;
    vec cosine = splat(1);
    vec sine = splat(1);
    UNROLLED
    for (int n = 20; n > 0; n -= 2) {
        cosine = 1 - (square * (1.0 / (n * (n - 1)))) * cosine;
        sine = 1 - (square * (1.0 / (n * (n + 1)))) * sine;
    }
    cvec quarter = {cosine, x * sine};
    cvec half = cv_mul(quarter, quarter);
    return cv_mul(half, half);
}

#endif
