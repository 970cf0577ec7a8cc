/* How an image moves when the source or the lens changes. */
#ifndef AELENS_LENS_RESPONSE_H
#define AELENS_LENS_RESPONSE_H

#include "lens/family.h"

/* One root in each lane. Where it is a ghost, every field is zero. */
typedef struct {
    cvec to_mass[MOST_MASSES]; /* 1 / (z - mass) */
    cvec z;                    /* only with a sheet */
    cvec shear;                /* f1 = sum of m / (z - mass)^2, less the conjugate of the sheet's */
    vec magnification;         /* signed */
} image_state;

INLINE void describe_image(const lens_lanes *p, root z, vec parity, vec magnification,
                           image_state *image) {
    mask real = parity != 0;
    invert_offsets(p, z, image->to_mass);
    image->magnification = where(real, magnification);
    image->shear = (cvec){splat(-0.0), splat(-0.0)};
    image->z = (cvec){0};
    if (has_shear(p)) {
        image->z = cv_where(real, root_value(z));
        image->shear = cv_where(real, cv_scale(splat(-1), cv_conj(sheet_shear(p))));
    }
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        cvec u = image->to_mass[k] = cv_where(real, image->to_mass[k]);
        image->shear = cv_scale_add(p->mass[k], cv_mul(u, u), image->shear);
    }
}

/* Adds the derivatives of a quantity that changes by Re(conj(gradient) dG) with the sheet's shear.
 */
INLINE void add_sheet_response(const lens_lanes *p, cvec gradient, vec *sums) {
    if (has_shear(p)) {
        sums[first_shear_channel(mass_count(p))] += gradient.re;
        sums[first_shear_channel(mass_count(p)) + 1] += gradient.im;
    }
}

/* For a quantity that changes by Re(gradient dz) when the image moves, adds its derivatives by
 * the source's position and the lens to `sums`. Returns K, with which it changes by Re(K dy). */
INLINE cvec add_response(const lens_lanes *p, const image_state *image, cvec gradient, vec *sums) {
    cvec K = cv_scale(image->magnification, cv_mul_sub(image->shear, cv_conj(gradient), gradient));
    sums[BY_X] += K.re;
    sums[BY_Y] -= K.im;
    add_lens_response(p, image->to_mass, K, sums);
    add_sheet_response(p, cv_mul(cv_conj(K), image->z), sums);
    return K;
}

/* The moment that is differentiated is the real part of this times the complex one. */
INLINE cvec moment_weight(unsigned wanted) {
    return cv_splat(wanted & OF_MOMENT_X ? 1 : make_complex(0, -1));
}

/* As channels_for, with a bound that the compiler knows. */
INLINE int channels_in(const lens_lanes *p, unsigned wanted) {
    return wanted & WANT_DERIVATIVES ? channel_count(p) : wanted ? MOMENT_Y + 1 : 1;
}

#endif
