/* Complex arithmetic for the baselines, as bare as the library's: C's own product, quotient and
 * square root guard against overflow, which would make the race unfair. */
#ifndef PAPER_ARITHMETIC_H
#define PAPER_ARITHMETIC_H

#include <complex.h>
#include <float.h>
#include <math.h>

#define TWO_PI 6.283185307179586

typedef double complex cplx;

static inline cplx from_parts(double re, double im) {
    const union {
        double parts[2];
        cplx value;
    } both = {{re, im}};
    return both.value;
}

static inline double abs2(cplx a) {
    return creal(a) * creal(a) + cimag(a) * cimag(a);
}

static inline cplx product(cplx a, cplx b) {
    return from_parts(creal(a) * creal(b) - cimag(a) * cimag(b),
                      creal(a) * cimag(b) + cimag(a) * creal(b));
}

static inline cplx quotient(cplx a, cplx b) {
    return product(a, conj(b)) * (1 / abs2(b));
}

/* Either of the two. */
static inline cplx square_root(cplx a) {
    const double larger = sqrt((sqrt(abs2(a)) + fabs(creal(a))) / 2);
    const double smaller = larger > 0 ? cimag(a) / (2 * larger) : 0;
    return creal(a) >= 0 ? from_parts(larger, smaller) : from_parts(smaller, larger);
}

/* p(z), its derivative, half its second derivative, and the rounding error of p(z). */
typedef struct {
    cplx value, first, half_second;
    double noise;
} taylor;

/* What a caller does not use, the compiler leaves out. The noise is Adams's running bound, with
 * |re| + |im| for the modulus to save a square root. */
static inline taylor expand(int degree, const cplx *c, cplx z) {
    const double radius = sqrt(abs2(z));
    taylor at = {c[degree], 0, 0, fabs(creal(c[degree])) + fabs(cimag(c[degree]))};
    for (int k = degree - 1; k >= 0; k--) {
        at.half_second = product(at.half_second, z) + at.first;
        at.first = product(at.first, z) + at.value;
        at.value = product(at.value, z) + c[k];
        at.noise = at.noise * radius + fabs(creal(at.value)) + fabs(cimag(at.value));
    }
    at.noise *= 2 * DBL_EPSILON;
    return at;
}

#endif
