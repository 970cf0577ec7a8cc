#include "scene.h"

#include "orbits.h"

/* VBMicrolensing adds these, so that a source's orbit and a lens's motion have a direction. */
static const double LEAST_VELOCITY = 1.01e-15;
static const double LEAST_PARALLAX = 1.01e-10;

/* tau + i beta of a source, without parallax: its barycentre's place and velocity at the time of
 * reference, and its orbit about that. The parallax is along and across that velocity. */
typedef struct {
    double reference;
    planar barycentre, velocity;
    ellipse orbit;
} source_motion;

double vbm_lens_flux(const aelens_vbm *vbm, const curve_values *values, parameter ratio) {
    const bool dark = ratio == Q && vbm->turn_off_secondary_lens;
    return dark ? 0 : pow(values->of[ratio], vbm->lens_mass_luminosity_exponent);
}

static void set_lens(const aelens_vbm *vbm, const curve_values *values, curve_scene *scene) {
    const double *of = values->of;
    aelens_model *model = &scene->models[0];
    model->s = values->has[S] ? of[S] : 1;
    model->q = of[Q];
    if (values->has[G1]) {
        model->orbit = AELENS_ORBIT_CIRCULAR;
        model->t0_kep = of[T0];
        model->ds_dt = of[S] * of[G1];
        model->dalpha_dt = of[G2];
        model->dsz_dt = of[S] * of[G3];
    }
    if (values->has[A_OVER_R]) {
        model->orbit = AELENS_ORBIT_KEPLERIAN;
        model->sz = of[S] * of[SZ_OVER_S];
        model->semi_major = of[A_OVER_R];
    }
    if (values->has[S2]) {
        scene->third = aelens_companion_default();
        scene->third.s = of[S2];
        scene->third.q = of[Q2];
        scene->third.psi = of[PSI];
        if (values->has[G1] && !vbm->block_tertiary_lens) {
            scene->third.motion = AELENS_COMPANION_COPLANAR;
        }
        model->companion_count = 1;
        model->companions = &scene->third;
    }
}

/* A model gives light to two masses only. That of three is added to its first mass's place. */
static void set_sky(const aelens_vbm *vbm, const curve_values *values, aelens_model *model) {
    model->muN = values->of[MU_NORTH];
    model->muE = values->of[MU_EAST];
    model->piS = values->of[PI_SOURCE];
    model->thetaE = values->of[THETA_E];
    if (model->piEN == 0 && model->piEE == 0) {
        model->piEE = LEAST_PARALLAX;
    }
    if (values->has[Q] && !values->has[Q2]) {
        model->lens_flux_ratio = vbm_lens_flux(vbm, values, Q);
    }
}

/* A model's axes of tau and beta lie along and across its own velocity. */
static void set_motion(const source_motion *motion, aelens_model *model) {
    const double direction = carg(motion->velocity);
    const planar to_model = unit_at(-direction);
    const ellipse orbit = vbm_scaled(motion->orbit, to_model);
    const planar start = motion->barycentre * to_model + orbit.start;
    model->alpha += direction;
    model->tE = 1 / cabs(motion->velocity);
    model->t0 = motion->reference - creal(start) * model->tE;
    model->u0 = cimag(start);
    vbm_set_xallarap(&orbit, motion->reference, model);
}

/* `apart` leads from the first source to the second. */
static void set_pair(source_motion shared, ellipse apart, double q_source, curve_scene *scene) {
    shared.orbit = vbm_scaled(apart, -q_source / (1 + q_source));
    set_motion(&shared, &scene->models[0]);
    shared.orbit = vbm_scaled(apart, 1 / (1 + q_source));
    set_motion(&shared, &scene->models[1]);
}

/* Each source has its own t0 and u0, and the second a velocity v relative to the first. */
static void move_by_velocity(const double *of, double q_source, curve_scene *scene) {
    const planar v = planar_at(of[V1] + LEAST_VELOCITY, of[V2] + LEAST_VELOCITY);
    const planar start = (of[T0] - of[T0_2]) * (1 / of[TE] + v) + planar_at(0, of[U0_2] - of[U0]);
    const double share = q_source / (1 + q_source);
    const source_motion shared = {.reference = of[T0],
                                  .barycentre = planar_at(0, of[U0]) + share * start,
                                  .velocity = 1 / of[TE] + share * v};
    set_pair(shared, vbm_circle(start, v, of[V3] + LEAST_VELOCITY), q_source, scene);
}

/* The sources circle as the lens's masses do, and their barycentre passes at t0_par. */
static void move_by_rates(const aelens_vbm *vbm, const double *of, curve_scene *scene) {
    const double q = of[Q_SOURCE];
    scene->t0 = (of[T0] + q * of[T0_2]) / (1 + q);
    const planar start = planar_at((of[T0_2] - of[T0]) / of[TE], of[U0_2] - of[U0]);
    const source_motion shared = {.reference = vbm->t0_par_fixed ? vbm->t0_par : scene->t0,
                                  .barycentre = planar_at(0, (of[U0] + q * of[U0_2]) / (1 + q)),
                                  .velocity = 1 / of[TE]};
    const planar velocity = start * planar_at(of[W1], of[W2]);
    set_pair(shared, vbm_circle(start, velocity, cabs(start) * of[W3]), q, scene);
}

/* t0, u0 and tE are those of the first source's tangent at the time of reference. VBMicrolensing
 * measures the inclination from another plane for each kind of lens. */
static void move_by_elements(const aelens_vbm *vbm, const curve_values *values,
                             curve_scene *scene) {
    const double *of = values->of;
    const bool binary = values->has[S];
    const double flattening = binary ? sin(of[INCLINATION]) : cos(of[INCLINATION]);
    const ellipse unit = {planar_at(flattening * cos(of[PHASE]), -sin(of[PHASE])),
                          of[OMEGA] * planar_at(-flattening * sin(of[PHASE]), -cos(of[PHASE])),
                          fabs(of[OMEGA])};
    const ellipse first = vbm_scaled(unit, planar_at(of[XI1], of[XI2]));
    const double reference = binary && vbm->t0_par_fixed ? vbm->t0_par : of[T0];
    const source_motion shared = {.reference = reference,
                                  .barycentre = planar_at((reference - of[T0]) / of[TE], of[U0]) -
                                                first.start,
                                  .velocity = 1 / of[TE] - first.velocity};
    set_pair(shared, vbm_scaled(first, -1 - 1 / of[Q_SOURCE]), of[Q_SOURCE], scene);
}

static void add_second_source(const aelens_vbm *vbm, const curve_values *values,
                              curve_scene *scene) {
    const double *of = values->of;
    const bool by_elements = values->has[XI1];
    const double q_source =
        by_elements ? of[Q_SOURCE] : pow(of[FLUX_RATIO], 1 / vbm->mass_luminosity_exponent);
    aelens_model *second = &scene->models[1];
    scene->source_count = 2;
    *second = scene->models[0];
    second->rho *= values->has[RHO] ? pow(q_source, vbm->mass_radius_exponent) : 1;
    if (by_elements) {
        scene->flux_ratio = pow(q_source, vbm->mass_luminosity_exponent);
        move_by_elements(vbm, values, scene);
        return;
    }
    scene->flux_ratio = vbm->turn_off_secondary_source ? 0 : of[FLUX_RATIO];
    if (values->has[V1]) {
        move_by_velocity(of, q_source, scene);
    } else if (values->has[W1]) {
        move_by_rates(vbm, of, scene);
    } else {
        second->t0 = of[T0_2];
        second->u0 = of[U0_2];
    }
}

void vbm_build_scene(const aelens_vbm *vbm, const curve_values *values, bool from_wide_caustic,
                     curve_scene *scene) {
    const double *of = values->of;
    scene->source_count = 1;
    scene->flux_ratio = 0;
    scene->t0 = of[T0];
    aelens_model *model = &scene->models[0];
    *model = aelens_model_default();
    model->rho = of[RHO];
    model->t0 = of[T0];
    model->u0 = of[U0];
    model->tE = of[TE];
    model->alpha = of[ALPHA];
    model->piEN = of[PIEN];
    model->piEE = of[PIEE];
    set_lens(vbm, values, scene);
    if (from_wide_caustic && of[S] > 1) {
        const double centre = (of[S] - 1 / of[S]) / (1 + of[Q]);
        model->t0 += centre * cos(of[ALPHA]) * of[TE];
        model->u0 += centre * sin(of[ALPHA]);
    }
    if (values->has[THETA_E]) {
        set_sky(vbm, values, model);
    }
    if (values->has[FLUX_RATIO] || values->has[Q_SOURCE]) {
        add_second_source(vbm, values, scene);
    }
}

void vbm_delay_scene(curve_scene *scene, double delay) {
    for (size_t k = 0; k < scene->source_count; k++) {
        scene->models[k].t0 += delay;
        scene->models[k].t0_kep += delay;
        scene->models[k].t0_xi += delay;
    }
}
