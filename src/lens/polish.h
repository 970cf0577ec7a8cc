/* Beside a caustic, the quintic's rounding moves a root up to hundreds of times as far as that of
 * the source's position does. Steps in extended precision remove it. */
#ifndef AELENS_LENS_POLISH_H
#define AELENS_LENS_POLISH_H

#include "lens/solver.h"

/* Each step squares a relative error that starts below SETTLED. */
enum { POLISHING_STEPS = 3 };

typedef long double complex wide_cplx;

/* The two offsets of the source are rounded apart, so the longer is derived from the shorter. */
static inline cplx evaluate_widely(const quintic *p, int lane, wide_cplx z) {
    long double a = p->a[lane];
    long double m2a = a * p->m2[lane];
    wide_cplx y = cv_lane(&p->y, lane);
    wide_cplx eta = cv_lane(&p->eta, lane);
    if (fabsl(creall(y)) < fabsl(creall(eta))) {
        eta = y - a;
    } else {
        y = eta + a;
    }
    wide_cplx D = z * (z - a);
    wide_cplx P = conjl(y) * D + (z - m2a);
    wide_cplx S = (z - y) * (conjl(eta) * D - m2a) - eta * z;
    return (cplx)(P * S + m2a * D * D);
}

RARELY_CALLED void polish_roots(const quintic *p, mask lanes, root_set *roots) {
    for (int step = 0; step < POLISHING_STEPS; step++) {
        cvec slopes[ROOT_COUNT];
        inverse_slopes(p, roots->z, slopes);
        for (int lane = 0; lane < LANES; lane++) {
            for (int i = 0; lanes[lane] && i < ROOT_COUNT; i++) {
                cplx z = cv_lane(&roots->z[i], lane);
                cplx move = evaluate_widely(p, lane, z) * cv_lane(&slopes[i], lane);
                cv_set_lane(&roots->z[i], lane, z - move);
            }
        }
    }
}

#endif
