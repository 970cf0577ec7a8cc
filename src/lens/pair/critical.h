/* The critical points of a pair: the four roots of shear = exp(i phi). */
#ifndef AELENS_LENS_PAIR_CRITICAL_H
#define AELENS_LENS_PAIR_CRITICAL_H

#include "lens/pair/quintic.h"

typedef struct {
    lens_lanes lens;
    cvec shear;
} critical_equation;

INLINE evaluation evaluate_critical(const void *equation, root z) {
    const critical_equation *critical = equation;
    const lens_lanes *p = &critical->lens;
    cvec w = cv_shift(z, -p->a);
    cvec D = cv_mul(z, w);
    cvec sheared = cv_mul(critical->shear, D);
    cvec masses = cv_scale_add(p->mass[0], cv_mul(z, z), cv_scale(p->mass[1], cv_mul(w, w)));
    cvec half_slope = cv_mul_sub(sheared, cv_add(z, w), cv_shift(z, -p->m2a));
    return (evaluation){cv_mul_sub(sheared, D, masses), cv_add(half_slope, half_slope)};
}

/* Near the roots at phi = pi, and turned a little so that no symmetry holds them back. */
INLINE void guess_critical_points(const critical_equation *critical, root *z) {
    const lens_lanes *p = &critical->lens;
    cvec up = cv_splat(make_complex(0.02, 1));
    vec heavy = vsqrt(p->mass[0]);
    vec light = vsqrt(p->mass[1] / (1 + p->mass[0] / (p->a * p->a)));
    z[0] = cv_shift(cv_scale(heavy, up), p->a);
    z[1] = cv_shift(cv_scale(-heavy, up), p->a);
    z[2] = cv_scale(light, up);
    z[3] = cv_scale(-light, up);
}

/* Two critical points merge where the shear is (m1^(1/3) + w m2^(1/3))^3 / a^2, w being a cube
 * root of 1. Writes those complex phases, which are the only singularities of the branches, but for
 * a mirror image; and returns their number. */
INLINE int find_singular_phases(const lens_frame *frame, const lens_lanes *p, cplx *phases) {
    (void)p;
    double heavy = cbrt(frame->mass[0]);
    double light = cbrt(frame->mass[1]);
    cplx turned = make_complex(heavy - 0.5 * light, 0.5 * sqrt(3) * light);
    double scale = 2 * log(-heavier_at(frame));
    phases[0] = make_complex(0, 3 * log(heavy + light) - scale);
    phases[1] = make_complex(3 * carg(turned), 1.5 * log(norm(turned)) - scale);
    return 2;
}

#endif
