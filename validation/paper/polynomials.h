/* Sets of polynomials, and how good a set of roots is. */
#ifndef PAPER_POLYNOMIALS_H
#define PAPER_POLYNOMIALS_H

#include "baselines.h"

typedef struct {
    int degree, count;
    int track_length; /* runs of this many are neighbours, and can warm-start each other */
    cplx *coefficients;
} polynomial_set;

typedef enum { COMPLEX_GAUSSIAN, REAL_GAUSSIAN, UNIT_SQUARE } distribution;

/* Zeroed memory, or the end of the program. */
void *allocate(int count, size_t size);

/* Free `coefficients` after use. */
polynomial_set empty_set(int degree, int count);
polynomial_set random_set(int degree, int count, distribution kind);

static inline cplx *member(const polynomial_set *set, int index) {
    return set->coefficients + (size_t)index * (size_t)(set->degree + 1);
}

/* Multiplies a polynomial, which has room for one more coefficient, by z - root. */
void add_root(int degree, cplx *c, cplx root);

/* The largest |p(z)| / sum |c[k]| |z|^k, in long double. Infinite if a root is not a number. */
double backward_error(int degree, const cplx *c, const cplx *z);

/* The largest relative distance from an expected root to the nearest found one not yet taken. */
double matching_error(int degree, const cplx *expected, const cplx *found);

/* The simple root near z, by Newton's method in long double. */
long double complex refined_root(int degree, const cplx *c, cplx z);

#endif
