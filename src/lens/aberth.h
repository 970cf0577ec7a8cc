/* The Aberth-Ehrlich sweep, for a polynomial of low degree in each lane. */
#ifndef AELENS_LENS_ABERTH_H
#define AELENS_LENS_ABERTH_H

#include "lens/frame.h"
#include "simd/complex_vector.h"

typedef struct {
    cvec value, slope;
} evaluation;

typedef evaluation evaluator(const void *polynomial, cvec z);

typedef struct {
    cvec slope[ROOT_COUNT];   /* approaches p'(z) */
    vec step[ROOT_COUNT];     /* squared length of the step */
    vec crowding[ROOT_COUNT]; /* sum of 1 / distance^2 to the other roots */
    /* Sum of step * crowding. Convergence is cubic: once this is small, the error left in a root
     * is about unrest^1.5 times the distance to its nearest neighbour. */
    vec unrest;
} sweep_report;

/* Moves all roots at once. `degree` and `evaluate` must be constants, so that this unrolls.
 * Each division is started well before its result is used, which saves a fifth of the time. */
INLINE void aberth_sweep(int degree, evaluator *evaluate, const void *polynomial, cvec *z,
                         sweep_report *report) {
    evaluation p[ROOT_COUNT];
    vec nearness[ROOT_COUNT][ROOT_COUNT];
    cvec repulsion[ROOT_COUNT];
    UNROLLED
    for (int i = 0; i < degree; i++) {
        UNROLLED
        for (int j = i + 1; j < degree; j++) {
            nearness[i][j] = fair_inverse(cv_norm(cv_sub(z[i], z[j])));
        }
        p[i] = evaluate(polynomial, z[i]);
        /* Adding to -0 is exact, so the compiler drops the first addition. */
        repulsion[i] = (cvec){splat(-0.0), splat(-0.0)};
        report->crowding[i] = splat(-0.0);
    }
    UNROLLED
    for (int i = 0; i < degree; i++) {
        UNROLLED
        for (int j = i + 1; j < degree; j++) {
            cvec push = cv_scale(nearness[i][j], cv_conj(cv_sub(z[i], z[j])));
            repulsion[i] = cv_add(repulsion[i], push);
            repulsion[j] = cv_sub(repulsion[j], push);
            report->crowding[i] += nearness[i][j];
            report->crowding[j] += nearness[i][j];
        }
    }
    vec scale[ROOT_COUNT];
    UNROLLED
    for (int i = 0; i < degree; i++) {
        report->slope[i] = cv_mul_sub(p[i].value, repulsion[i], p[i].slope);
        scale[i] = fair_inverse(cv_norm(report->slope[i]));
    }
    vec unrest = splat(-0.0);
    UNROLLED
    for (int i = 0; i < degree; i++) {
        cvec step = cv_scale(scale[i], cv_mul(p[i].value, cv_conj(report->slope[i])));
        z[i] = cv_sub(z[i], step);
        report->step[i] = cv_norm(step);
        unrest += report->step[i] * report->crowding[i];
    }
    report->unrest = unrest;
}

#endif
