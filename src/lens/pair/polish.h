/* Beside a caustic, the quintic's rounding moves a root up to hundreds of times as far as that of
 * the source's position does. Steps in double-double arithmetic remove it. */
#ifndef AELENS_LENS_PAIR_POLISH_H
#define AELENS_LENS_PAIR_POLISH_H

#include "lens/pair/images.h"
#include "simd/wide.h"

/* Each step squares a relative error that starts below 1e-2. */
enum { POLISHING_STEPS = 3 };

/* For a source `outward` from p's. The two offsets of that are rounded apart, so the longer is
 * derived from the shorter. */
RARELY_CALLED cvec evaluate_widely(const lens_lanes *p, const cvec *outward, const root *at) {
    wide_vec a = widen(p->a);
    wide_vec m2a = wide_mul(a, widen(p->mass[1]));
    wide_cvec y = wc_widen(p->y);
    wide_cvec eta = wc_widen(p->eta);
    mask y_is_shorter = vabs(p->y.re) < vabs(p->eta.re);
    y.re = wide_choose(y_is_shorter, y.re, exact_sum(p->eta.re, p->a));
    eta.re = wide_choose(y_is_shorter, exact_sum(p->y.re, -p->a), eta.re);
    y = wc_add(y, wc_widen(*outward));
    eta = wc_add(eta, wc_widen(*outward));

    wide_cvec z = wc_widen(*at);
    wide_cvec D = wc_mul(z, wc_less(z, a));
    wide_cvec P = wc_add(wc_mul(wc_conj(y), D), wc_less(z, m2a));
    wide_cvec S =
        wc_sub(wc_mul(wc_sub(z, y), wc_less(wc_mul(wc_conj(eta), D), m2a)), wc_mul(eta, z));
    return wc_round(wc_add(wc_mul(P, S), wc_mul(wc_scale(m2a, D), D)));
}

/* p's source is the rounded sum of the centre's and `outward`; the roots become those of the exact
 * sum. */
RARELY_CALLED void polish_roots(const lens_lanes *p, const lens_lanes *centre, const cvec *outward,
                                mask lanes, root_set *roots) {
    for (int step = 0; step < POLISHING_STEPS; step++) {
        cvec slopes[PAIR_ROOTS];
        inverse_slopes(p, roots->z, slopes);
        for (int i = 0; i < PAIR_ROOTS; i++) {
            cvec *z = &roots->z[i];
            *z = cv_choose(lanes, cv_mul_sub(evaluate_widely(centre, outward, z), slopes[i], *z),
                           *z);
        }
    }
}

#endif
