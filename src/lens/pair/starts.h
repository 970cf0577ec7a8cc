/* Starting points for the quintic's roots, where no neighbour predicts them. */
#ifndef AELENS_LENS_PAIR_STARTS_H
#define AELENS_LENS_PAIR_STARTS_H

#include "lens/pair/quintic.h"
#include "quadrature/rules.h"

/* The roots in the limit of a light companion; a fair start for any mass ratio. */
INLINE void guess_roots(const lens_lanes *p, cvec z[PAIR_ROOTS]) {
    single_lens_images(p->eta, p->mass[0], &z[0], &z[1]);
    z[2] = cv_scale(-p->mass[0], cv_inverse(cv_conj(p->y)));
    /* The companion's image, and the ghost that the lens map sends to z[2]. */
    cvec ghost_seen = cv_shift(cv_sub(z[2], p->eta), p->mass[0] / p->a);
    cvec unused;
    single_lens_images(cv_shift(p->y, -p->mass[0] / p->a), p->mass[1], &unused, &z[3]);
    z[4] = cv_scale(p->mass[1], cv_inverse(cv_conj(ghost_seen)));
    for (int i = 0; i < 3; i++) {
        z[i].re += p->a;
    }
    /* Roots that all start on the axis could never leave it. */
    z[4] = cv_mul(z[4], cv_splat(make_complex(1, 1e-3)));
}

/* Replaces the last two roots by those of the quadratic that is left when the first three are
 * divided out. Sweeps are slow to turn a pair of images into ghosts; this does it in one step. */
INLINE void resolve_last_pair(const lens_lanes *p, cvec z[PAIR_ROOTS]) {
    cvec middle = cv_scale(splat(0.5), cv_add(z[3], z[4]));
    cvec divisor = leading_coefficient(p);
    cvec divisor_slope = {0};
    for (int i = 0; i < 3; i++) {
        cvec gap = cv_sub(middle, z[i]);
        divisor_slope = cv_mul_add(divisor_slope, gap, divisor);
        divisor = cv_mul(divisor, gap);
    }
    evaluation at = evaluate_lens(p, middle);
    cvec scale = cv_inverse(divisor);
    cvec constant = cv_mul(at.value, scale);
    cvec shift = cv_mul(cv_mul_sub(constant, divisor_slope, at.slope), cv_scale(splat(0.5), scale));
    cvec half_gap = cv_sqrt(cv_sub(cv_mul(shift, shift), constant));
    middle = cv_sub(middle, shift);
    z[3] = cv_add(middle, half_gap);
    z[4] = cv_sub(middle, half_gap);
}

/* Seeded points between the bounds of Fatheddin & Sajadian (2022), with Cauchy's upper bound.
 * The bounds can be decades apart, so the radii are spread evenly in the logarithm. */
RARELY_CALLED void cold_start(const lens_lanes *p, mask lanes, int attempt, cvec z[PAIR_ROOTS]) {
    cvec c[PAIR_ROOTS + 1];
    expand_quintic(p, c);
    vec inner = {0};
    for (int k = 1; k < PAIR_ROOTS; k++) {
        inner = vmax(inner, cv_size(c[k]));
    }
    vec first = cv_size(c[0]);
    vec last = cv_size(c[PAIR_ROOTS]);
    vec upper = 1 + vmax(first, inner) / last;
    vec lower = first / (first + vmax(last, inner));
    for (int lane = 0; lane < LANES; lane++) {
        for (int i = 0; lanes[lane] && i < PAIR_ROOTS; i++) {
            const double *random = &RANDOM_UNIFORM[2 * (attempt * PAIR_ROOTS + i) % RANDOM_COUNT];
            double radius = lower[lane] * pow(upper[lane] / lower[lane], (i + random[0]) / 5);
            cv_set_lane(&z[i], lane, radius * cexp(make_complex(0, 2 * PI * random[1])));
        }
    }
}

#endif
