/* The Aberth-Ehrlich sweep, for a polynomial of at most MOST_ROOTS roots in each lane. */
#ifndef AELENS_LENS_ABERTH_H
#define AELENS_LENS_ABERTH_H

#include "lens/root.h"

/* p and p', or the two divided by anything that they share. */
typedef struct {
    cvec value, slope;
} evaluation;

typedef evaluation evaluator(const void *polynomial, root z);

typedef struct {
    cvec slope[MOST_ROOTS];   /* approaches the evaluator's slope */
    vec step[MOST_ROOTS];     /* squared length of the step */
    vec crowding[MOST_ROOTS]; /* sum of 1 / distance^2 to the other roots */
    /* Sum of step * crowding. Convergence is cubic: once this is small, the error left in a root
     * is about unrest^1.5 times the distance to its nearest neighbour. */
    vec unrest;
} sweep_report;

/* In straight-line code, starting each division well before its result is used saves a fifth of the
 * time. In a loop the processor does that by itself. */
enum { DIVIDES_EARLY = MASSES == 2, EARLY_ROOTS = DIVIDES_EARLY ? MOST_ROOTS : 1 };

/* Moves all roots at once. `evaluate` must be a constant, so that it is inlined. */
INLINE void aberth_sweep(int degree, evaluator *evaluate, const void *polynomial, root *z,
                         sweep_report *report) {
    evaluation p[MOST_ROOTS];
    vec early[EARLY_ROOTS][EARLY_ROOTS];
    cvec repulsion[MOST_ROOTS];
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < degree; i++) {
        // NOLINTBEGIN(clang-analyzer-deadcode.DeadStores): the loop runs only for a pair
        UNROLLED_OVER_ROOTS
        for (int j = i + 1; DIVIDES_EARLY && j < degree; j++) {
            early[i][j] = fair_inverse(cv_norm(root_gap(z[i], z[j])));
        }
        // NOLINTEND(clang-analyzer-deadcode.DeadStores)
        p[i] = evaluate(polynomial, z[i]);
        /* Adding to -0 is exact, so the compiler drops the first addition. */
        repulsion[i] = (cvec){splat(-0.0), splat(-0.0)};
        report->crowding[i] = splat(-0.0);
    }
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < degree; i++) {
        root own = z[i];
        cvec pushed = repulsion[i];
        vec crowding = report->crowding[i];
        UNROLLED_OVER_ROOTS
        for (int j = i + 1; j < degree; j++) {
            cvec gap = root_gap(own, z[j]);
            vec nearness = DIVIDES_EARLY ? early[i][j] : fair_inverse(cv_norm(gap));
            cvec push = cv_scale(nearness, cv_conj(gap));
            pushed = cv_add(pushed, push);
            repulsion[j] = cv_sub(repulsion[j], push);
            crowding += nearness;
            report->crowding[j] += nearness;
        }
        repulsion[i] = pushed;
        report->crowding[i] = crowding;
    }
    vec scale[MOST_ROOTS];
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < degree; i++) {
        report->slope[i] = cv_mul_sub(p[i].value, repulsion[i], p[i].slope);
        scale[i] = fair_inverse(cv_norm(report->slope[i]));
    }
    vec unrest = splat(-0.0);
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < degree; i++) {
        cvec step = cv_scale(-scale[i], cv_mul(p[i].value, cv_conj(report->slope[i])));
        z[i] = root_moved(z[i], step);
        report->step[i] = cv_norm(step);
        unrest += report->step[i] * report->crowding[i];
    }
    report->unrest = unrest;
}

#endif
