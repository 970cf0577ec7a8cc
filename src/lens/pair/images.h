/* Which roots of a pair are images, and how they respond to the source and the lens. */
#ifndef AELENS_LENS_PAIR_IMAGES_H
#define AELENS_LENS_PAIR_IMAGES_H

#include "lens/pair/quintic.h"

/* Checks each root in the lens equation. The residual, taken back to the image plane, is an
 * image's error; for a ghost it is as large as the distance to the nearest root or mass. Returns
 * the lanes whose parities add up to -1, as they must. */
INLINE mask classify(const lens_lanes *p, const sweep_report *report, vec limit, root_set *roots) {
    vec total = splat(1);
    vec count = {0};
    UNROLLED
    for (int i = 0; i < PAIR_ROOTS; i++) {
        cvec z = roots->z[i];
        cvec w = cv_shift(z, -p->a);
        cvec D = cv_mul(z, w);
        cvec residual = cv_sub(cv_mul(cv_conj(cv_sub(z, p->y)), D), cv_shift(z, -p->m2a));
        cvec shear = cv_shift(cv_mul(z, cv_shift(z, -2 * p->m2a)), p->m2a * p->a);
        vec z2 = cv_norm(z);
        vec w2 = cv_norm(w);
        vec D2 = z2 * w2;
        mask image = cv_norm(residual) * (D2 * report->crowding[i] + z2 + w2) <
                     limit * (D2 * D2 + cv_norm(shear));
        /* An image's signed magnification is D |D|^2 / p'. */
        roots->parity[i] = where(image, vsign(cv_dot(D, report->slope[i])));
        total += roots->parity[i];
        count += where(image, splat(1));
    }
    return (total == 0) & (count >= 3);
}

/* 1 / p' at each root, from the gaps between the roots. */
INLINE void inverse_slopes(const lens_lanes *p, const cvec z[PAIR_ROOTS], cvec result[PAIR_ROOTS]) {
    cvec leading = leading_coefficient(p);
    UNROLLED
    for (int i = 0; i < PAIR_ROOTS; i++) {
        cvec product = i % 2 ? cv_scale(splat(-1), leading) : leading;
        UNROLLED
        for (int j = 0; j < PAIR_ROOTS; j++) {
            if (j != i) { /* the lower index first, so that each gap is computed once */
                product = cv_mul(product, j < i ? cv_sub(z[j], z[i]) : cv_sub(z[i], z[j]));
            }
        }
        result[i] = cv_inverse(product);
    }
}

/* A root's signed magnification dz/dy, which is complex for a ghost. Unlike 1 / (1 - |shear|^2)
 * it keeps its precision when it is large. */
INLINE cvec magnification_at(const lens_lanes *p, const quintic_factors *f, cvec inverse_slope) {
    cvec Q = cv_mul_add(cv_conj(p->eta), f->D, f->L);
    return cv_mul(cv_mul(f->P, Q), inverse_slope);
}

INLINE void find_motions(const lens_lanes *p, const root_set *roots, root_motion *motions) {
    cvec slopes[PAIR_ROOTS];
    inverse_slopes(p, roots->z, slopes);
    UNROLLED
    for (int i = 0; i < PAIR_ROOTS; i++) {
        quintic_factors f = factors_at(p, roots->z[i]);
        cvec by_conjugate = cv_mul(f.D, cv_mul_add(f.P, f.from_source, f.S));
        motions[i] = (root_motion){magnification_at(p, &f, slopes[i]),
                                   cv_mul(by_conjugate, cv_scale(splat(-1), slopes[i]))};
    }
}

/* Signed, and only of the images. */
INLINE void find_magnifications(const lens_lanes *p, const root_set *roots, vec *magnifications) {
    cvec slopes[PAIR_ROOTS];
    inverse_slopes(p, roots->z, slopes);
    UNROLLED
    for (int i = 0; i < PAIR_ROOTS; i++) {
        cvec D = cv_mul(roots->z[i], cv_shift(roots->z[i], -p->a));
        magnifications[i] = cv_norm(D) * cv_mul(D, slopes[i]).re;
    }
}

/* On a caustic, to within rounding, the two brightest roots merge and cancel. Takes them for
 * ghosts, and their gap for the error. */
RARELY_CALLED void cancel_merging_pair(const lens_lanes *p, mask lanes, root_set *roots) {
    cvec slopes[PAIR_ROOTS];
    inverse_slopes(p, roots->z, slopes);
    double brightness[LANES][PAIR_ROOTS];
    double jacobian[LANES][PAIR_ROOTS];
    for (int i = 0; i < PAIR_ROOTS; i++) {
        cvec z = roots->z[i];
        quintic_factors f = factors_at(p, z);
        vec size = cv_size(magnification_at(p, &f, slopes[i]));
        cvec shear = cv_shift(cv_mul(z, cv_shift(z, -2 * p->m2a)), p->m2a * p->a);
        vec J = 1 - cv_norm(shear) / cv_norm(cv_mul(f.D, f.D));
        for (int lane = 0; lane < LANES; lane++) {
            brightness[lane][i] = lesser(size[lane], DBL_MAX);
            jacobian[lane][i] = J[lane];
        }
    }
    for (int lane = 0; lane < LANES; lane++) {
        if (!lanes[lane]) {
            continue;
        }
        int first = largest_of(PAIR_ROOTS, brightness[lane], -1, -1);
        int second = largest_of(PAIR_ROOTS, brightness[lane], first, -1);
        /* At a cusp the third is lost in rounding too, so the faintest two decide its parity. */
        int third = largest_of(PAIR_ROOTS, brightness[lane], first, second);
        jacobian[lane][third] = -INFINITY;
        int positive = largest_of(PAIR_ROOTS, jacobian[lane], first, second);
        positive = jacobian[lane][positive] > 0 ? positive : third;
        for (int i = 0; i < PAIR_ROOTS; i++) {
            roots->parity[i][lane] = i == first || i == second ? 0 : -1;
        }
        roots->parity[positive][lane] = 1;
        roots->unrest[lane] = INFINITY;
        roots->variance[lane] =
            norm(cv_lane(&roots->z[first], lane) - cv_lane(&roots->z[second], lane));
    }
}

/* 1 / (z - mass) for each mass. */
INLINE void invert_offsets(const lens_lanes *p, root z, cvec *inverses) {
    cvec w = cv_shift(z, -p->a);
    vec z2 = cv_norm(z);
    vec w2 = cv_norm(w);
    vec scale = 1 / (z2 * w2);
    inverses[0] = cv_scale(scale * z2, cv_conj(w));
    inverses[1] = cv_scale(scale * w2, cv_conj(z));
}

/* For a quantity that changes by Re(K dy) when the source moves, adds its derivatives by the lens.
 */
INLINE void add_lens_response(const lens_lanes *p, const cvec *inverses, cvec K, vec *sums) {
    sums[BY_SEPARATION] += p->mass[1] * cv_dot(K, cv_mul(inverses[1], inverses[1]));
    sums[BY_MASS] += cv_dot(K, cv_sub(inverses[1], inverses[0]));
}

/* The same for one to which each unit of mass adds the real part of `units`, at a fixed image. */
INLINE void add_lens_shear(const lens_lanes *p, const evaluation *units, vec *sums) {
    sums[BY_SEPARATION] -= p->mass[1] * units[1].slope.re;
    sums[BY_MASS] += units[1].value.re - units[0].value.re;
}

#endif
