/* How an image moves when the source or the lens changes. */
#ifndef AELENS_LENS_RESPONSE_H
#define AELENS_LENS_RESPONSE_H

#include "lens/channels.h"
#include "lens/quintic.h"

/* One root in each lane. Where it is a ghost, every field is zero. */
typedef struct {
    cvec to_heavy, to_light; /* 1 / (z - a) and 1 / z */
    cvec shear;              /* f1 = sum of m / (z - mass)^2 */
    vec magnification;       /* signed */
} image_state;

INLINE image_state image_at(const quintic *p, cvec z, vec parity, vec magnification) {
    mask real = parity != 0;
    cvec w = cv_shift(z, -p->a);
    vec z2 = cv_norm(z);
    vec w2 = cv_norm(w);
    vec scale = 1 / (z2 * w2);
    image_state image = {.to_heavy = cv_where(real, cv_scale(scale * z2, cv_conj(w))),
                         .to_light = cv_where(real, cv_scale(scale * w2, cv_conj(z))),
                         .magnification = where(real, magnification)};
    image.shear = cv_scale_add(p->m1, cv_mul(image.to_heavy, image.to_heavy),
                               cv_scale(p->m2, cv_mul(image.to_light, image.to_light)));
    return image;
}

/* For a quantity that changes by Re(gradient dz) when the image moves, adds its derivatives by
 * the source's position and the lens to `sums`. Returns K, with which it changes by Re(K dy). */
INLINE cvec add_response(const quintic *p, const image_state *image, cvec gradient,
                         vec sums[CHANNEL_COUNT]) {
    cvec K = cv_scale(image->magnification, cv_mul_sub(image->shear, cv_conj(gradient), gradient));
    sums[BY_X] += K.re;
    sums[BY_Y] -= K.im;
    sums[BY_SEPARATION] += p->m2 * cv_dot(K, cv_mul(image->to_light, image->to_light));
    sums[BY_MASS] += cv_dot(K, cv_sub(image->to_light, image->to_heavy));
    return K;
}

#endif
