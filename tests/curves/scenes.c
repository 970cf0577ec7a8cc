#include "curves/scenes.h"

#include <math.h>
#include <string.h>

static void draw_sky(gsl_rng *rng, aelens_model *model) {
    model->piEN = draw_uniform(rng, -0.3, 0.3);
    model->piEE = draw_uniform(rng, -0.3, 0.3);
    model->thetaE = draw_log_uniform(rng, 0.3, 3);
    model->muN = draw_uniform(rng, -8, 8);
    model->muE = draw_uniform(rng, -8, 8);
    model->piS = draw_uniform(rng, 0.05, 0.3);
    model->north0 = draw_uniform(rng, -2, 2);
    model->east0 = draw_uniform(rng, -2, 2);
    model->blend_ratio = draw_log_uniform(rng, 0.05, 5);
    model->lens_flux_ratio = draw_log_uniform(rng, 0.05, 5);
}

static void draw_xallarap(gsl_rng *rng, aelens_model *model) {
    model->xi_period = draw_log_uniform(rng, 5, 300);
    model->xi_semi_major = draw_log_uniform(rng, 0.005, 0.3);
    model->xi_node = draw_uniform(rng, -7, 7);
    model->xi_inclination = draw_uniform(rng, -4, 4);
    model->xi_phase = draw_uniform(rng, -7, 7);
    model->xi_eccentricity = draw_uniform(rng, 0.01, 0.8);
    model->xi_periapsis = draw_uniform(rng, -7, 7);
    model->t0_xi = gsl_rng_uniform(rng) < 0.5 ? NAN : draw_uniform(rng, -10, 10);
}

static void draw_lens_orbit(gsl_rng *rng, aelens_model *model) {
    model->orbit = (int)gsl_rng_uniform_int(rng, 3);
    model->t0_kep = gsl_rng_uniform(rng) < 0.5 ? NAN : draw_uniform(rng, -10, 10);
    model->ds_dt = draw_uniform(rng, -0.004, 0.004);
    model->dalpha_dt = draw_uniform(rng, -0.01, 0.01);
    model->dsz_dt = model->orbit == AELENS_ORBIT_LINEAR ? 0 : draw_uniform(rng, 0.001, 0.01);
    if (model->orbit == AELENS_ORBIT_KEPLERIAN) {
        model->sz = draw_uniform(rng, -1, 1);
        model->semi_major = draw_uniform(rng, 0.7, 2);
    }
}

scene draw_scene(gsl_rng *rng, unsigned effects) {
    scene drawn = {aelens_model_default(), aelens_companion_default(), options_with(1e-4, 0), 0};
    aelens_model *model = &drawn.model;
    drawn.options.threads = 1;
    model->s = draw_log_uniform(rng, 0.6, 1.8);
    model->q = draw_log_uniform(rng, 1e-3, 10);
    model->rho = draw_log_uniform(rng, 0.003, 0.1);
    model->t0 = draw_uniform(rng, -3, 3);
    model->u0 = draw_uniform(rng, -0.4, 0.4);
    model->tE = draw_log_uniform(rng, 15, 60);
    model->alpha = draw_uniform(rng, -7, 7);
    draw_sky(rng, model);
    if (effects & WITH_SECOND_LINE) {
        model->t0_2 = draw_uniform(rng, -15, 15);
        model->u0_2 = draw_uniform(rng, -0.6, 0.6);
    }
    if (effects & WITH_XALLARAP) {
        draw_xallarap(rng, model);
    }
    if ((effects & WITH_SHINING_COMPANION) == WITH_SHINING_COMPANION) {
        model->q_source = draw_log_uniform(rng, 0.3, 2);
    }
    if (!isnan(model->t0_2) || !isnan(model->q_source)) {
        model->rho_2 = draw_log_uniform(rng, 0.003, 0.1);
        model->flux_ratio = draw_log_uniform(rng, 0.03, 3);
    }
    if (effects & WITH_LENS_ORBIT) {
        draw_lens_orbit(rng, model);
    }
    if (effects & WITH_THIRD_MASS) {
        model->companion_count = 1;
        drawn.third.s = draw_log_uniform(rng, 0.6, 1.8);
        drawn.third.q = draw_log_uniform(rng, 1e-3, 0.3);
        drawn.third.psi = draw_uniform(rng, 0.5, 5.8);
        drawn.third.motion = model->orbit != AELENS_ORBIT_LINEAR;
    }
    if (effects & WITH_ORIGIN) {
        model->origin = 1 + (int)gsl_rng_uniform_int(rng, AELENS_ORIGIN_LOWER_CAUSTIC);
        model->origin_companion = 1 + (int)gsl_rng_uniform_int(rng, 1 + model->companion_count);
    }
    if (effects & WITH_DARKENING) {
        drawn.options.u1 = draw_uniform(rng, 0.1, 0.9);
        drawn.options.u1_2 = gsl_rng_uniform(rng) < 0.5 ? NAN : draw_uniform(rng, 0.1, 0.9);
    }
    if (effects & WITH_SHEET) {
        model->convergence = draw_uniform(rng, -0.5, 0.6);
        const double strength = (1 - model->convergence) * draw_log_uniform(rng, 0.01, 0.6);
        model->shear_re = draw_uniform(rng, -strength, strength);
        model->shear_im = draw_uniform(rng, -strength, strength);
    }
    return drawn;
}

unsigned draw_effects(gsl_rng *rng) {
    const unsigned sources[] = {0, WITH_SECOND_LINE, WITH_XALLARAP, WITH_SHINING_COMPANION};
    unsigned effects = sources[gsl_rng_uniform_int(rng, 4)];
    for (unsigned bit = WITH_LENS_ORBIT; bit <= WITH_SHEET; bit <<= 1) {
        effects |= gsl_rng_uniform(rng) < 0.3 ? bit : 0;
    }
    return effects;
}

static double *field_in(aelens_model *model, int number) {
    aelens_model marked = *model;
    ck_assert_int_eq(aelens_model_set(&marked, number, 12345), AELENS_OK);
    for (size_t at = 0; at < sizeof marked; at += sizeof(double)) {
        if (memcmp((char *)&marked + at, (char *)model + at, sizeof(double)) != 0) {
            return (double *)((char *)model + at);
        }
    }
    return NULL;
}

double *parameter_in(scene *drawn, int number) {
    const struct {
        const char *name;
        double *value;
    } others[] = {{"s2", &drawn->third.s},
                  {"q2", &drawn->third.q},
                  {"psi2", &drawn->third.psi},
                  {"u1", &drawn->options.u1},
                  {"u1_2", &drawn->options.u1_2}};
    const int traits = aelens_parameter_traits(number);
    double *value = traits & AELENS_TRAIT_FIELD ? field_in(&drawn->model, number) : NULL;
    for (size_t k = 0; k < sizeof others / sizeof others[0]; k++) {
        value = aelens_parameter_number(others[k].name) == number ? others[k].value : value;
    }
    const bool drawn_anew = value && !isnan(*value) && *value != 0 && *value != 1;
    return drawn_anew && !(traits & AELENS_TRAIT_REFERENCE) ? value : NULL;
}

void offsets_at(double t, double *north, double *east) {
    *north = 0.1 * (1 - cos(t / 58));
    *east = t / 58 - sin(t / 58 + 0.5) + sin(0.5);
}

aelens_sky_frame test_frame(void) {
    aelens_sky_frame frame = aelens_sky_frame_default();
    frame.t0_par = 1;
    frame.velocity_north = 0.002;
    frame.velocity_east = -0.015;
    return frame;
}

aelens_status observe(const scene *drawn, size_t count, const double *t, aelens_output output) {
    double north[MOST_EPOCHS];
    double east[MOST_EPOCHS];
    for (size_t i = 0; i < count; i++) {
        offsets_at(t[i], &north[i], &east[i]);
    }
    aelens_model model = drawn->model;
    model.companions = &drawn->third;
    const aelens_sky_frame frame = test_frame();
    output.size = sizeof output;
    output.source = drawn->source;
    return aelens_light_curve_sky(&model, &frame, count, t, north, east, &drawn->options, &output);
}

sight look_at(const scene *drawn, double t) {
    sight seen;
    const aelens_output output = {.magnification = &seen.value,
                                  .x = &seen.x,
                                  .y = &seen.y,
                                  .s = &seen.s,
                                  .centroid_x = &seen.centroid_x,
                                  .centroid_y = &seen.centroid_y,
                                  .images_north = &seen.images_north,
                                  .images_east = &seen.images_east,
                                  .lens_north = &seen.lens_north,
                                  .lens_east = &seen.lens_east,
                                  .north = &seen.north,
                                  .east = &seen.east};
    ck_assert_int_eq(observe(drawn, 1, &t, output), AELENS_OK);
    return seen;
}
