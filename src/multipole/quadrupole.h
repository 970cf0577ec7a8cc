/* One image's share of the point-source and quadrupole terms, in every channel. */
#ifndef AELENS_MULTIPOLE_QUADRUPOLE_H
#define AELENS_MULTIPOLE_QUADRUPOLE_H

#include "lens/response.h"

typedef struct {
    vec point[MOST_CHANNELS];
    vec quadrupole[MOST_CHANNELS];
    vec noise;
} expansion;

/* The quadrupole term is scale * bracket, where scale = -rho^2 |magnification|^5 and
 *
 *     bracket = Re[3 conj(f1)^3 f2^2 - (3 - 3 J + J^2 / 2) |f2|^2 + J conj(f1)^2 f3]
 *
 * f2 and f3 are the derivatives of the shear f1, and J = 1 - |f1|^2. */
typedef struct {
    cvec f2, f3;
    vec J, scale, bracket;
} quadrupole_parts;

INLINE quadrupole_parts quadrupole_at(const lens_lanes *p, const image_state *image, vec rho) {
    cvec third = {splat(-0.0), splat(-0.0)};
    cvec fourth = third;
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        cvec u = image->to_mass[k];
        cvec term = cv_mul(cv_scale(p->mass[k], cv_mul(u, u)), u);
        third = cv_add(third, term);
        fourth = cv_mul_add(term, u, fourth);
    }
    quadrupole_parts q;
    q.f2 = cv_scale(splat(-2), third);
    q.f3 = cv_scale(splat(6), fourth);
    q.J = 1 - cv_norm(image->shear);

    vec square = image->magnification * image->magnification;
    q.scale = -(rho * square) * (rho * square) * vabs(image->magnification);
    cvec inner = cv_mul(cv_conj(image->shear), cv_mul(q.f2, q.f2));
    inner = cv_scale_add(splat(3), inner, cv_scale(q.J, q.f3));
    q.bracket = cv_dot(cv_mul(image->shear, image->shear), inner) -
                (3 + q.J * (0.5 * q.J - 3)) * cv_norm(q.f2);
    return q;
}

/* The light's first moment is the y-derivative of parity z^2 / 2. Its Laplacian brings in the
 * gradient of the magnification, and adds `size` times conj(2 gradient - f1 conj(gradient)). */
typedef struct {
    cvec gradient;
    vec size;
} moment_drift;

INLINE moment_drift drift_of(const image_state *image, const quadrupole_parts *q, vec rho) {
    vec mu = image->magnification;
    cvec f1 = image->shear;
    return (moment_drift){cv_mul_sub(cv_mul(f1, f1), cv_conj(q->f2), cv_mul(cv_conj(f1), q->f2)),
                          0.5 * rho * rho * vabs(mu) * mu * mu * mu};
}

INLINE void add_moments(const image_state *image, const quadrupole_parts *q, cvec offset, vec rho,
                        expansion *sums) {
    vec mu = image->magnification;
    moment_drift d = drift_of(image, q, rho);
    cvec drift = cv_mul_sub(image->shear, cv_conj(d.gradient), cv_add(d.gradient, d.gradient));
    drift = cv_scale(d.size, cv_conj(drift));
    drift = cv_scale_add(q->scale * q->bracket, offset, drift);
    sums->point[MOMENT_X] += vabs(mu) * offset.re;
    sums->point[MOMENT_Y] += vabs(mu) * offset.im;
    sums->quadrupole[MOMENT_X] += drift.re;
    sums->quadrupole[MOMENT_Y] += drift.im;
}

/* What a unit mass at z - 1/u adds to g1 f1 + g2 f2 + g3 f3, and the slope of that in z. */
INLINE evaluation weigh_unit_mass(cvec u, const cvec g[3]) {
    cvec u2 = cv_mul(u, u);
    cvec first = cv_mul(g[0], u2);
    cvec second = cv_mul(cv_scale(splat(-2), g[1]), cv_mul(u2, u));
    cvec third = cv_mul(cv_scale(splat(6), g[2]), cv_mul(u2, u2));
    cvec slope = cv_scale_add(splat(-3), second, cv_scale(splat(-4), third));
    return (evaluation){cv_add(first, cv_add(second, third)),
                        cv_mul(u, cv_scale_add(splat(-2), first, slope))};
}

/* Adds the derivatives of a quantity that changes by Re(g1 df1 + g2 df2 + g3 df3). */
INLINE void add_shear_response(const lens_lanes *p, const image_state *image, const cvec g[3],
                               vec *sums) {
    evaluation units[MOST_MASSES];
    cvec gradient = {splat(-0.0), splat(-0.0)};
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        units[k] = weigh_unit_mass(image->to_mass[k], g);
        gradient = cv_scale_add(p->mass[k], units[k].slope, gradient);
    }
    add_response(p, image, gradient, sums);
    add_lens_shear(p, units, sums);
    add_sheet_response(p, cv_scale(splat(-1), g[0]), sums);
}

/* How the point term and the quadrupole term change with f1, f2 and f3. */
typedef struct {
    cvec point[3], quadrupole[3];
} shear_weights;

INLINE shear_weights weigh_shears(const image_state *image, const quadrupole_parts *q) {
    vec mu = image->magnification;
    cvec c1 = cv_conj(image->shear);
    cvec c2 = cv_mul(c1, c1);
    shear_weights weights = {.point = {cv_scale(2 * mu * vabs(mu), c1)}};
    cvec *g = weights.quadrupole;
    vec by_J = (3 - q->J) * cv_norm(q->f2) + cv_mul(c2, q->f3).re - 5 * mu * q->bracket;
    cvec by_c1 = cv_scale_add(splat(9), cv_mul(c2, cv_mul(q->f2, q->f2)),
                              cv_scale(2 * q->J, cv_mul(c1, q->f3)));
    g[0] = cv_scale_add(-2 * by_J, c1, cv_conj(by_c1));
    g[1] = cv_scale_add(splat(6), cv_mul(cv_mul(c2, c1), q->f2),
                        cv_scale(-6 + q->J * (6 - q->J), cv_conj(q->f2)));
    g[2] = cv_scale(q->J, c2);
    for (int k = 0; k < 3; k++) {
        g[k] = cv_scale(q->scale, g[k]);
    }
    return weights;
}

INLINE void add_derivatives(const lens_lanes *p, const image_state *image,
                            const quadrupole_parts *q, expansion *sums) {
    shear_weights g = weigh_shears(image, q);
    add_shear_response(p, image, g.point, sums->point);
    add_shear_response(p, image, g.quadrupole, sums->quadrupole);
    sums->quadrupole[BY_LOG_RADIUS] += 2 * q->scale * q->bracket;
}

/* Each term of a moment is that of the value times the image's offset, and there is the drift. */
RARELY_CALLED void add_moment_derivatives(const lens_lanes *p, image_state image,
                                          quadrupole_parts q, cvec offset, vec rho, unsigned wanted,
                                          expansion *sums) {
    cvec c = moment_weight(wanted);
    vec arm = cv_mul(c, offset).re;
    shear_weights g = weigh_shears(&image, &q);
    for (int k = 0; k < 3; k++) {
        g.point[k] = cv_scale(arm, g.point[k]);
        g.quadrupole[k] = cv_scale(arm, g.quadrupole[k]);
    }

    /* The drift is size Re(h gradient). */
    cvec f1 = image.shear;
    moment_drift d = drift_of(&image, &q, rho);
    cvec h = cv_mul_sub(c, cv_conj(f1), cv_scale(splat(2), cv_conj(c)));
    vec drift = d.size * cv_mul(h, d.gradient).re;
    cvec by_f1 = cv_sub(cv_conj(cv_mul_sub(c, d.gradient, cv_mul(h, q.f2))),
                        cv_scale(splat(2), cv_mul(cv_mul(h, f1), cv_conj(q.f2))));
    cvec by_f2 = cv_sub(cv_mul(h, cv_conj(f1)), cv_conj(cv_mul(h, cv_mul(f1, f1))));
    g.quadrupole[0] = cv_scale_add(8 * drift * image.magnification, cv_conj(f1), g.quadrupole[0]);
    g.quadrupole[0] = cv_scale_add(d.size, by_f1, g.quadrupole[0]);
    g.quadrupole[1] = cv_scale_add(d.size, by_f2, g.quadrupole[1]);

    vec *const channels[] = {sums->point, sums->quadrupole};
    const vec values[] = {vabs(image.magnification), q.scale * q.bracket};
    for (int term = 0; term < 2; term++) {
        add_shear_response(p, &image, term ? g.quadrupole : g.point, channels[term]);
        add_response(p, &image, cv_scale(values[term], c), channels[term]);
        channels[term][channel_along_moment(wanted)] -= values[term];
    }
    sums->quadrupole[BY_LOG_RADIUS] += 2 * (arm * values[1] + drift);
}

INLINE void expand_image(const lens_lanes *p, root z, vec parity, vec magnification, vec rho,
                         unsigned wanted, expansion *sums) {
    image_state image;
    describe_image(p, z, parity, magnification, &image);
    quadrupole_parts q = quadrupole_at(p, &image, rho);
    sums->quadrupole[VALUE] += q.scale * q.bracket;
    /* The bracket's terms cancel near an Einstein ring. */
    sums->noise -= 16 * DBL_EPSILON * q.scale * cv_norm(q.f2);
    if (wanted & WANT_CENTROID) {
        add_moments(&image, &q, cv_sub(root_value(z), unlensed_images(p, p->y)), rho, sums);
    }
    if (differentiated_channel(wanted) != VALUE) {
        add_moment_derivatives(p, image, q, cv_sub(root_value(z), unlensed_images(p, p->y)), rho,
                               wanted, sums);
    } else if (wanted & WANT_DERIVATIVES) {
        add_derivatives(p, &image, &q, sums);
    }
}

#endif
