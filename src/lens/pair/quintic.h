/* The binary lens's polynomial, in factors that do not cancel near either caustic.
 *
 * With D = z (z - a), the deflection is conj(L / D), where L = z - m2 a, and
 *
 *     p(z) = P S + m2 a D^2
 *     P = conj(y) D + L
 *     S = (z - y) (conj(eta) D - m2 a) - eta z
 *
 * Both terms of S are small near a planet's central caustic, where the usual form cancels. */
#ifndef AELENS_LENS_PAIR_QUINTIC_H
#define AELENS_LENS_PAIR_QUINTIC_H

#include <float.h>

#include "lens/aberth.h"

typedef struct {
    vec mass[2], a, m2a;
    cvec y, eta;
} lens_lanes;

INLINE int mass_count(const lens_lanes *p) {
    (void)p;
    return 2;
}

INLINE int root_count(const lens_lanes *p) {
    (void)p;
    return PAIR_ROOTS;
}

INLINE int channel_count(const lens_lanes *p) {
    (void)p;
    return PAIR_CHANNELS;
}

/* A pair has no sheet. */
INLINE bool has_shear(const lens_lanes *p) {
    (void)p;
    return false;
}

INLINE cvec sheet_shear(const lens_lanes *p) {
    (void)p;
    return (cvec){0};
}

INLINE vec sheet_stretch(const lens_lanes *p) {
    (void)p;
    return splat(1);
}

INLINE cvec unlensed_images(const lens_lanes *p, cvec y) {
    (void)p;
    return y;
}

/* Every lane must get a lens, and then finish_lanes. */
INLINE void set_lens_lane(lens_lanes *p, int lane, const lens_frame *frame) {
    p->a[lane] = heavier_at(frame);
    p->mass[0][lane] = frame->mass[0];
    p->mass[1][lane] = frame->mass[1];
}

INLINE void finish_lanes(lens_lanes *p) {
    p->m2a = p->mass[1] * p->a;
}

/* A source on a mass sends one root to infinity, so it is moved off by this much: far enough for
 * a few sweeps to reach that root, and well below any caustic's size. */
#define LENS_CLEARANCE 1e-13

INLINE mask is_on_mass(cvec offset, vec clearance) {
    return cv_norm(offset) < 0.25 * clearance * clearance;
}

/* Returns how far each source was moved. */
INLINE vec place_source(lens_lanes *p, cvec y, cvec eta) {
    vec clearance = LENS_CLEARANCE * p->mass[1];
    vec moved = where(is_on_mass(y, splat(LENS_CLEARANCE)), splat(LENS_CLEARANCE));
    moved = vmax(moved, where(is_on_mass(eta, clearance), clearance));
    p->y = (cvec){y.re, y.im + moved};
    p->eta = (cvec){eta.re, eta.im + moved};
    return moved;
}

typedef struct {
    cvec D, L, from_source, H, P, S;
} quintic_factors;

INLINE quintic_factors factors_at(const lens_lanes *p, cvec z) {
    quintic_factors f;
    f.D = cv_mul(z, cv_shift(z, -p->a));
    f.L = cv_shift(z, -p->m2a);
    f.from_source = cv_sub(z, p->y);
    f.H = cv_mul(cv_conj(p->eta), f.from_source);
    f.P = cv_mul_add(cv_conj(p->y), f.D, f.L);
    f.S = cv_mul_add(f.H, f.D, cv_mul_sub(p->eta, z, cv_scale(-p->m2a, f.from_source)));
    return f;
}

INLINE evaluation evaluate_lens(const void *polynomial, cvec z) {
    const lens_lanes *p = polynomial;
    quintic_factors f = factors_at(p, z);
    cvec dD = cv_shift(cv_add(z, z), -p->a);
    cvec dP = cv_shift(cv_mul(cv_conj(p->y), dD), splat(1));
    cvec dS = cv_mul_add(f.H, dD, cv_sub(cv_mul(cv_conj(p->eta), f.D), cv_shift(p->eta, p->m2a)));
    cvec E = cv_scale(p->m2a, f.D);
    return (evaluation){cv_mul_add(f.P, f.S, cv_mul(E, f.D)),
                        cv_mul_add(dP, f.S, cv_mul_add(f.P, dS, cv_mul(cv_add(E, E), dD)))};
}

/* Lanes whose source may be near the small triangular caustics of a very close binary. */
INLINE mask is_near_triangles(const lens_lanes *p) {
    vec a2 = p->a * p->a;
    return (a2 < 0.04) & (vabs(a2 * cv_norm(p->eta) - 1) < 0.5);
}

INLINE bool needs_care(const lens_lanes *p) {
    return any(is_near_triangles(p));
}

/* Near those triangles the two masses' shears, each about 1 / a^2, cancel. Rounding cancels with
 * them only if S is made from the same rounded P, as (z - y) (P - a D) - D. */
INLINE evaluation evaluate_carefully(const void *polynomial, cvec z) {
    const lens_lanes *p = polynomial;
    quintic_factors f = factors_at(p, z);
    evaluation at = evaluate_lens(p, z);
    cvec S = cv_sub(cv_mul(f.from_source, cv_scale_add(-p->a, f.D, f.P)), f.D);
    cvec value = cv_mul_add(f.P, S, cv_mul(cv_scale(p->m2a, f.D), f.D));
    at.value = cv_choose(is_near_triangles(p), value, at.value);
    return at;
}

/* Lanes in which p(z) is zero to within the rounding of its terms. */
INLINE mask vanishes_at(const lens_lanes *p, cvec z) {
    quintic_factors f = factors_at(p, z);
    evaluation at = evaluate_carefully(p, z);
    vec D = cv_size(f.D);
    vec m2a = vabs(p->m2a);
    vec P_terms = cv_size(p->y) * D + cv_size(z) + m2a;
    vec S_terms = cv_size(f.H) * D + cv_size(p->eta) * cv_size(z) + m2a * cv_size(f.from_source);
    vec apart = P_terms * cv_size(f.S) + cv_size(f.P) * S_terms;
    vec together = P_terms * cv_size(cv_mul_add(f.P, f.from_source, f.S)) + cv_size(f.P) * D;
    vec terms = choose(is_near_triangles(p), together, apart) + m2a * D * D +
                cv_size(z) * cv_size(at.slope);
    return cv_size(at.value) <= 4 * DBL_EPSILON * terms;
}

INLINE cvec leading_coefficient(const lens_lanes *p) {
    return cv_conj(cv_mul(p->y, p->eta));
}

/* The expanded coefficients, constant term first. Good enough for bounds, not for roots. */
INLINE void expand_quintic(const lens_lanes *p, cvec c[PAIR_ROOTS + 1]) {
    vec zero = {0};
    cvec y = cv_conj(p->y);
    cvec eta = cv_conj(p->eta);
    cvec P[] = {{-p->m2a, zero}, cv_shift(cv_scale(-p->a, y), splat(1)), y};
    cvec S[] = {cv_scale(p->m2a, p->y),
                cv_sub(cv_scale(p->a, cv_mul(p->y, eta)), cv_shift(p->eta, p->m2a)),
                cv_mul(eta, cv_scale(splat(-1), cv_shift(p->y, p->a))), eta};
    vec D2[] = {zero, zero, p->a * p->a, -2 * p->a, splat(1), zero};
    for (int k = 0; k <= PAIR_ROOTS; k++) {
        c[k] = (cvec){p->m2a * D2[k], zero};
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 4; j++) {
            c[i + j] = cv_mul_add(P[i], S[j], c[i + j]);
        }
    }
}

/* Rounding acts as a shift of the source. Against 70-digit values it stayed below this. */
INLINE vec rounding_shift(const lens_lanes *p) {
    return 3 * DBL_EPSILON * (vmin(cv_size(p->eta), 1 + cv_size(p->y)) - p->m2a);
}

/* A length over which the masses lie. */
INLINE vec lens_span(const lens_lanes *p) {
    return -p->a;
}

/* No image is further than this from the source. */
INLINE vec farthest_image(const lens_lanes *p) {
    return 2 + vmax(cv_size(p->y), cv_size(p->eta));
}

/* The squared length by which the lens has changed, for a prediction; infinite for other masses. */
INLINE vec lens_change(const lens_lanes *next, const lens_lanes *last) {
    vec stretch = next->a - last->a;
    mask alike = vabs(next->mass[1] - last->mass[1]) < 0.1 * next->mass[1];
    return choose(alike, stretch * stretch, splat(INFINITY));
}

#endif
