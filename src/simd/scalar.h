/* Plain real and complex helpers, without the special-case handling that slows libm's. */
#ifndef AELENS_SIMD_SCALAR_H
#define AELENS_SIMD_SCALAR_H

#include <complex.h>
#include <math.h>

#define PI 3.14159265358979323846

typedef double complex cplx;

/* Both give b if either is NaN. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline cplx make_complex(double re, double im) {
    return __builtin_complex(re, im);
}

/* Re(conj(a) b) */
static inline double dot(cplx a, cplx b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

/* Im(conj(a) b) */
static inline double cross(cplx a, cplx b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

/* |a|^2 */
static inline double norm(cplx a) {
    return dot(a, a);
}

static inline double modulus(cplx a) {
    return sqrt(norm(a));
}

/* a b, without the check for infinities that C's own product makes. */
static inline cplx product(cplx a, cplx b) {
    return make_complex(creal(a) * creal(b) - cimag(a) * cimag(b),
                        creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline cplx inverse(cplx a) {
    return conj(a) * (1 / norm(a));
}

#endif
