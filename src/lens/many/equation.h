/* The lens polynomial of N masses, which is never expanded, as its coefficients would cancel.
 *
 * With f(z) the sum of m / (z - mass), the images are among the N^2 + 1 roots of
 *
 *     g(z) = z - y - sum of m / (conj(y - mass) + f(z))
 *
 * once its denominators are cleared. A sweep needs only p' / p, to which those add their
 * logarithmic derivatives.
 *
 * A shear G adds conj(G) z to f, and G (conj(y) + f) to the sum. It acts like a mass at infinity:
 * there are (N + 1)^2 roots, and as G vanishes N of them go to infinity and N to the masses. */
#ifndef AELENS_LENS_MANY_EQUATION_H
#define AELENS_LENS_MANY_EQUATION_H

#include <float.h>

#include "lens/aberth.h"

typedef struct {
    int count;
    bool sheared;
    vec mass[MOST_MASSES];
    cvec at[MOST_MASSES];
    vec extent, closest; /* see lens_frame */
    cvec y, eta;
    cvec shear;
    vec stretch, blur;
} lens_lanes;

INLINE int mass_count(const lens_lanes *p) {
    return MASSES ? MASSES : p->count;
}

INLINE bool has_shear(const lens_lanes *p) {
    return MASSES == 0 && p->sheared;
}

INLINE cvec sheet_shear(const lens_lanes *p) {
    return p->shear;
}

INLINE vec sheet_stretch(const lens_lanes *p) {
    return has_shear(p) ? p->stretch : splat(1);
}

/* The twin of unlensed_image in frame.h. */
INLINE cvec unlensed_images(const lens_lanes *p, cvec y) {
    return has_shear(p) ? cv_scale(1 / (1 - cv_norm(p->shear)), cv_mul_add(p->shear, cv_conj(y), y))
                        : y;
}

INLINE int root_count(const lens_lanes *p) {
    return roots_for(mass_count(p), has_shear(p));
}

INLINE int channel_count(const lens_lanes *p) {
    return first_shear_channel(mass_count(p)) + (has_shear(p) ? SHEAR_CHANNELS : 0);
}

/* Every lane must get a lens of as many masses and roots, and then finish_lanes. */
INLINE void set_lens_lane(lens_lanes *p, int lane, const lens_frame *frame) {
    p->count = frame->count;
    for (int k = 0; k < mass_count(p); k++) {
        p->mass[k][lane] = frame->mass[k];
        cv_set_lane(&p->at[k], lane, frame->at[k]);
    }
    p->extent[lane] = frame->extent;
    p->closest[lane] = frame->closest;
    p->blur[lane] = frame->blur;
    if (MASSES == 0) {
        p->sheared = is_sheared(frame);
        cv_set_lane(&p->shear, lane, frame->shear);
        p->stretch[lane] = frame->stretch;
    }
}

INLINE void finish_lanes(lens_lanes *p) {
    (void)p;
}

/* A source on a mass sends one root to infinity, so it is moved off. The heaviest is at the origin,
 * where that can be by less than any caustic's size; the others must clear their own rounding. */
#define LENS_CLEARANCE 1e-13
#define ROUNDING_CLEARANCE 1e-11

/* Returns how far each source was moved. */
INLINE vec place_source(lens_lanes *p, cvec y, cvec eta) {
    (void)eta; /* the same as y */
    vec moved = {0};
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        vec clearance = k > 0 ? ROUNDING_CLEARANCE * cv_size(p->at[k])
                              : LENS_CLEARANCE * p->mass[mass_count(p) - 1];
        moved = vmax(moved, where(cv_size(cv_sub(y, p->at[k])) < 0.5 * clearance, clearance));
    }
    p->y = p->eta = (cvec){y.re, y.im + moved};
    return moved;
}

INLINE cvec offset_from(cvec point, root z) {
    return cv_add(cv_sub(z.high, point), z.low);
}

/* Sums over the masses of u, m u and m u^2, where u is 1 over an offset from the mass. */
typedef struct {
    cvec poles, first, second;
    vec nearness; /* the sum of |u|^2 */
    vec terms;    /* the sum of the sizes of m u */
} mass_sums;

INLINE void add_mass(vec mass, cvec offset, mass_sums *sums) {
    vec nearness = 1 / cv_norm(offset);
    cvec u = cv_scale(nearness, cv_conj(offset));
    cvec weighted = cv_scale(mass, u);
    sums->poles = cv_add(sums->poles, u);
    sums->first = cv_add(sums->first, weighted);
    sums->second = cv_mul_add(weighted, u, sums->second);
    sums->nearness += nearness;
    sums->terms += cv_size(weighted);
}

INLINE void add_sheet(cvec shear, cvec z, mass_sums *sums) {
    cvec bend = cv_mul(shear, z);
    sums->first = cv_add(sums->first, bend);
    sums->second = cv_sub(sums->second, shear);
    sums->terms += cv_size(bend);
}

/* f and the shear at a root. */
INLINE mass_sums sums_at_root(const lens_lanes *p, root z) {
    mass_sums sums = {0};
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        add_mass(p->mass[k], offset_from(p->at[k], z), &sums);
    }
    if (has_shear(p)) {
        add_sheet(cv_conj(p->shear), root_value(z), &sums);
    }
    return sums;
}

/* Their conjugates at the root's partner, y + conj(f). That is rounded once for all the masses, so
 * that its error acts as a shift of the source even where their shears cancel. */
INLINE mass_sums sums_at_partner(const lens_lanes *p, cvec f) {
    cvec partner = cv_add(cv_conj(p->y), f);
    mass_sums sums = {0};
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        cvec offset = cv_sub(partner, cv_conj(p->at[k]));
        /* Below any rounding, this keeps an offset that rounds to exactly 0 from dividing by it. */
        offset.re += vmin(1e-8 * p->mass[k], splat(1e-19));
        add_mass(p->mass[k], offset, &sums);
    }
    if (has_shear(p)) {
        add_sheet(p->shear, partner, &sums);
    }
    return sums;
}

/* g' = 1 - the product of the two shears. */
INLINE cvec equation_slope(const mass_sums *own, const mass_sums *partner) {
    return cv_mul_sub(own->second, partner->second, cv_splat(1));
}

INLINE evaluation evaluate_lens(const void *polynomial, root z) {
    const lens_lanes *p = polynomial;
    mass_sums own = sums_at_root(p, z);
    mass_sums partner = sums_at_partner(p, own.first);
    cvec g = cv_sub(offset_from(p->y, z), partner.first);
    vec order = splat(mass_count(p) + has_shear(p)); /* of each mass in the denominators */
    cvec cleared = cv_mul_sub(own.second, partner.poles, cv_scale(order, own.poles));
    return (evaluation){g, cv_mul_add(g, cleared, equation_slope(&own, &partner))};
}

/* No place needs another form. */
INLINE bool needs_care(const lens_lanes *p) {
    (void)p;
    return false;
}

INLINE evaluation evaluate_carefully(const void *polynomial, root z) {
    return evaluate_lens(polynomial, z);
}

/* Lanes in which g is zero to within the rounding of its terms, or the root's last digit is set. */
INLINE mask vanishes_at(const lens_lanes *p, root z) {
    mass_sums own = sums_at_root(p, z);
    mass_sums partner = sums_at_partner(p, own.first);
    cvec from_source = offset_from(p->y, z);
    vec terms = cv_size(from_source) + partner.terms +
                cv_size(partner.second) * (cv_size(p->y) + own.terms);
    evaluation at = evaluate_lens(p, z);
    vec reach = 1 / vsqrt(own.nearness);
    return cv_size(at.value) <= 4 * DBL_EPSILON * (terms + reach * cv_size(at.slope));
}

/* Rounding acts as a shift of the source by at most this. */
INLINE vec rounding_shift(const lens_lanes *p) {
    return 4 * DBL_EPSILON * ((1 + 2 * cv_size(p->y)) * sheet_stretch(p) + p->blur);
}

/* A length over which the masses lie. */
INLINE vec lens_span(const lens_lanes *p) {
    return p->extent;
}

/* No image is further than this from the source's unlensed image. */
INLINE vec farthest_image(const lens_lanes *p) {
    return (2 + cv_size(p->y)) * sheet_stretch(p) + p->extent;
}

/* The squared length by which the lens has changed, for a prediction. Roots beside a mass go with
 * it, which no prediction foresees, so any change counts as infinite. */
INLINE vec lens_change(const lens_lanes *next, const lens_lanes *last) {
    mask same = splat(0) == 0;
    for (int k = 0; k < mass_count(next); k++) {
        same &= (next->mass[k] == last->mass[k]) & (next->at[k].re == last->at[k].re) &
                (next->at[k].im == last->at[k].im);
    }
    if (has_shear(next)) {
        same &= (next->shear.re == last->shear.re) & (next->shear.im == last->shear.im);
    }
    return where(~same, splat(INFINITY));
}

#endif
