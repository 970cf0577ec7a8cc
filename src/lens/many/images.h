/* Which roots of N masses are images, and how they respond to the source and the lens. */
#ifndef AELENS_LENS_MANY_IMAGES_H
#define AELENS_LENS_MANY_IMAGES_H

#include "lens/many/equation.h"

/* Beyond this squared shear, an image's parity and magnification follow from the shear alone. */
#define STRONG_SHEAR 4.0

/* Checks each root in the lens equation. The residual, taken back to the image plane, is an
 * image's error; for a ghost it is as large as the distance to the nearest root or mass. Returns
 * the lanes whose parities add up to 1 - N, as they must. */
INLINE mask classify(const lens_lanes *p, const sweep_report *report, vec limit, root_set *roots) {
    vec total = splat(mass_count(p) - 1);
    vec count = {0};
    for (int i = 0; i < root_count(p); i++) {
        mass_sums own = sums_at_root(p, roots->z[i]);
        cvec residual = cv_sub(cv_conj(offset_from(p->y, roots->z[i])), own.first);
        vec shear = cv_norm(own.second);
        mask image = cv_norm(residual) * (report->crowding[i] + own.nearness) < limit * (1 + shear);
        vec parity = choose(shear > STRONG_SHEAR, splat(-1), vsign(report->slope[i].re));
        roots->parity[i] = where(image, parity);
        total += roots->parity[i];
        count += where(image, splat(1));
    }
    return (total == 0) & (count > (double)mass_count(p));
}

/* 1 / g' keeps its precision where it is large, and 1 / (1 - |shear|^2) where it is small. */
INLINE root_motion motion_of(const lens_lanes *p, root z, vec parity) {
    mass_sums own = sums_at_root(p, z);
    mass_sums partner = sums_at_partner(p, own.first);
    mask faint = (parity != 0) & (cv_norm(own.second) > STRONG_SHEAR);
    partner.second = cv_choose(faint, cv_conj(own.second), partner.second);
    cvec along = cv_inverse(equation_slope(&own, &partner));
    return (root_motion){along, cv_mul(cv_scale(splat(-1), partner.second), along)};
}

INLINE void find_motions(const lens_lanes *p, const root_set *roots, root_motion *motions) {
    for (int i = 0; i < root_count(p); i++) {
        motions[i] = motion_of(p, roots->z[i], roots->parity[i]);
    }
}

/* Signed, and only of the images. */
INLINE void find_magnifications(const lens_lanes *p, const root_set *roots, vec *magnifications) {
    for (int i = 0; i < root_count(p); i++) {
        bool wanted = any(roots->parity[i] != 0);
        magnifications[i] =
            wanted ? motion_of(p, roots->z[i], roots->parity[i]).along.re : (vec){0};
    }
}

/* The squared rate at which a root closes on the others as the source moves. */
INLINE vec closing_rate(const lens_lanes *p, const root_set *roots, int index) {
    vec crowding = {0};
    for (int j = 0; j < root_count(p); j++) {
        crowding += j == index ? (vec){0} : 1 / cv_norm(root_gap(roots->z[index], roots->z[j]));
    }
    vec rate = cv_norm(motion_of(p, roots->z[index], (vec){0}).along) * crowding;
    return vmin(rate, splat(DBL_MAX));
}

/* On a caustic, to within rounding, the two fastest roots merge and cancel. Takes them for ghosts,
 * and their gap for the error. At a cusp the third is in doubt too, and makes up the sum.
 *
 * A close pair's whole outer caustic can be within rounding. Four dim roots are then lost together,
 * and their parities add up to -2. */
RARELY_CALLED void cancel_merging_pair(const lens_lanes *p, mask lanes, root_set *roots) {
    int count = root_count(p);
    vec rates[MOST_ROOTS];
    for (int i = 0; i < count; i++) {
        rates[i] = closing_rate(p, roots, i);
    }
    for (int lane = 0; lane < LANES; lane++) {
        double rate[MOST_ROOTS] = {0};
        for (int i = 0; lanes[lane] && i < count; i++) {
            rate[i] = rates[i][lane];
        }
        if (!lanes[lane]) {
            continue;
        }
        int first = largest_of(count, rate, -1, -1);
        int second = largest_of(count, rate, first, -1);
        int third = largest_of(count, rate, first, second);
        roots->parity[first][lane] = roots->parity[second][lane] = roots->parity[third][lane] = 0;
        double missing = 1 - mass_count(p);
        for (int i = 0; i < count; i++) {
            missing -= roots->parity[i][lane];
        }
        cvec gap = root_gap(roots->z[first], roots->z[second]);
        double error = norm(cv_lane(&gap, lane));
        if (missing < -1) {
            rate[third] = 0;
            int fourth = largest_of(count, rate, first, second);
            missing += roots->parity[fourth][lane] + 1;
            roots->parity[fourth][lane] = -1;
            gap = root_gap(roots->z[first], roots->z[fourth]);
            error += norm(cv_lane(&gap, lane));
        }
        bool mended = fabs(missing) <= 1;
        roots->parity[third][lane] = mended ? missing : 0;
        roots->unrest[lane] = INFINITY;
        roots->variance[lane] = mended ? error : INFINITY;
    }
}

/* The equation's rounding is no worse than that of the source's position. */
INLINE void polish_roots(const lens_lanes *p, const lens_lanes *centre, const cvec *outward,
                         mask lanes, root_set *roots) {
    (void)p;
    (void)centre;
    (void)outward;
    (void)lanes;
    (void)roots;
}

/* 1 / (z - mass) for each mass. */
INLINE void invert_offsets(const lens_lanes *p, root z, cvec *inverses) {
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        inverses[k] = cv_inverse(offset_from(p->at[k], z));
    }
}

/* For a quantity that changes by Re(K dy) when the source moves, adds its derivatives by the lens.
 */
INLINE void add_lens_response(const lens_lanes *p, const cvec *inverses, cvec K, vec *sums) {
    for (int k = 0; k < mass_count(p); k++) {
        vec *own = &sums[BY_LENS + PER_MASS * k];
        cvec pull = cv_mul(cv_conj(K), inverses[k]);
        cvec tide = cv_scale(p->mass[k], cv_mul(pull, inverses[k]));
        own[0] += pull.re;
        own[1] += tide.re;
        own[2] -= tide.im;
    }
}

/* The same for one to which each unit of mass adds the real part of `units`, at a fixed image. */
INLINE void add_lens_shear(const lens_lanes *p, const evaluation *units, vec *sums) {
    for (int k = 0; k < mass_count(p); k++) {
        vec *own = &sums[BY_LENS + PER_MASS * k];
        own[0] += units[k].value.re;
        own[1] -= p->mass[k] * units[k].slope.re;
        own[2] += p->mass[k] * units[k].slope.im;
    }
}

#endif
