/* Dense curves with any effects keep the promise, and bad input spoils no more than it must. */
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "curves/scenes.h"

enum { EPOCHS = MOST_EPOCHS, STRIDE = 13 };

typedef struct {
    double value[EPOCHS], north[EPOCHS], east[EPOCHS];
} track;

static aelens_status follow(const scene *drawn, size_t count, const double *t, bool on_sky,
                            track *into) {
    const aelens_output output = {.size = sizeof output,
                                  .magnification = into->value,
                                  .north = on_sky ? into->north : NULL,
                                  .east = on_sky ? into->east : NULL};
    if (drawn->model.piEN != 0 || on_sky) {
        return observe(drawn, count, t, output);
    }
    /* Without offsets the path has no guides, and is interpolated under other rules. */
    aelens_model model = drawn->model;
    model.companions = &drawn->third;
    return aelens_light_curve(&model, count, t, &drawn->options, &output);
}

/* Returns the worst error over its tolerance, against every STRIDE-th epoch computed alone. */
static double worst_share(scene drawn, double span, bool on_sky) {
    static track dense, alone;
    double t[EPOCHS];
    double sampled[EPOCHS / STRIDE];
    for (int i = 0; i < EPOCHS; i++) {
        t[i] = span * (2.0 * i / EPOCHS - 1);
    }
    for (int i = 0; i < EPOCHS / STRIDE; i++) {
        sampled[i] = t[i * STRIDE];
    }
    const aelens_options asked = drawn.options;
    ck_assert_int_eq(follow(&drawn, EPOCHS, t, on_sky, &dense), AELENS_OK);
    drawn.options.rel_tol = 0.03 * asked.rel_tol;
    drawn.options.abs_tol = drawn.options.shortcut = 0;
    ck_assert_int_ge(follow(&drawn, EPOCHS / STRIDE, sampled, on_sky, &alone), AELENS_OK);
    double worst = 0;
    for (int i = 0; i < EPOCHS / STRIDE; i++) {
        const int at = i * STRIDE;
        const double allowed = fmax(asked.rel_tol, asked.abs_tol / alone.value[i]);
        const double astray =
            hypot(dense.north[at] - alone.north[i], dense.east[at] - alone.east[i]);
        const double of_value = fabs(dense.value[at] / alone.value[i] - 1) / allowed;
        const double of_place = on_sky ? astray / (drawn.model.thetaE * allowed) : 0;
        ck_assert(of_value <= 1 && of_place <= 1);
        worst = fmax(worst, fmax(of_value, of_place));
    }
    return worst;
}

START_TEST(dense_curves_keep_the_promise) {
    gsl_rng *rng = seeded_rng((unsigned long)from_environment("AELENS_SEED", 1));
    const long draws = from_environment("AELENS_DRAWS", 40 / THINNING);
    double worst = 0;
    for (long i = 0; i < draws; i++) {
        const unsigned effects = draw_effects(rng);
        scene drawn = draw_scene(rng, effects);
        drawn.options.rel_tol = draw_log_uniform(rng, 1e-5, 1e-2);
        drawn.options.abs_tol = i % 4 ? 0 : 5 * drawn.options.rel_tol;
        if (i % 3 == 0) { /* a small planet, which a fast orbit passes again and again */
            drawn.model.q = draw_log_uniform(rng, 1e-7, 1e-3);
            drawn.model.origin = AELENS_ORIGIN_COMPANION_CAUSTIC;
            drawn.model.u0 *= 0.05;
            drawn.model.xi_period *= draw_log_uniform(rng, 0.02, 1);
            drawn.model.xi_semi_major *= draw_log_uniform(rng, 0.01, 1);
        }
        if (i % 8 == 0 || i % 8 == 2) {
            drawn.model.piEN = drawn.model.piEE = 0;
        }
        const double span = drawn.model.ds_dt != 0 ? 30 : draw_log_uniform(rng, 3, 1000);
        worst = fmax(worst, worst_share(drawn, span, i % 2));
    }
    printf("%ld dense curves: the worst error is %.2f of the tolerance\n", draws, worst);
    gsl_rng_free(rng);
}
END_TEST

/* No centre stands for such a disc, so only the knots tell how much the orbit matters. */
START_TEST(a_fast_small_orbit_shows_while_the_disc_covers_a_planet) {
    scene drawn = {aelens_model_default(), aelens_companion_default(), options_with(1e-4, 0), 0};
    aelens_model *model = &drawn.model;
    model->s = 1.235;
    model->q = 0.0066;
    model->rho = 0.089;
    model->t0 = -0.32;
    model->u0 = -0.019;
    model->tE = 23.5;
    model->alpha = 3.287;
    model->origin = AELENS_ORIGIN_COMPANION_CAUSTIC;
    model->xi_node = 4.2;
    model->xi_inclination = 2;
    for (int i = 0; i < 8; i++) {
        model->xi_period = 0.012 + 0.001 * i;
        model->xi_semi_major = 2e-5 + 1e-5 * i;
        ck_assert(worst_share(drawn, 0.75, false) < 0.5);
    }
}
END_TEST

START_TEST(the_largest_flux_ratio_leaves_the_second_source) {
    gsl_rng *rng = seeded_rng(5);
    scene mixed = draw_scene(rng, WITH_SECOND_LINE);
    scene second = mixed;
    mixed.model.flux_ratio = DBL_MAX;
    second.source = 2;
    const int by = aelens_parameter_number("u0_2");
    double north[2], slope[2];
    for (int k = 0; k < 2; k++) {
        double value = 0;
        const aelens_output output = {.magnification = &value,
                                      .north = &north[k],
                                      .by_count = 1,
                                      .by = &by,
                                      .north_jacobian = &slope[k]};
        ck_assert_int_eq(observe(k ? &second : &mixed, 1, &mixed.model.t0_2, output), AELENS_OK);
    }
    assert_near(north[0], north[1], 2e-4 * mixed.model.thetaE);
    assert_close(slope[0], slope[1], 1e-2);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(each_band_equals_a_call_of_its_own) {
    gsl_rng *rng = seeded_rng(2);
    scene drawn = draw_scene(rng, WITH_SECOND_LINE | WITH_LENS_ORBIT);
    enum { COUNT = 70, BANDS = 2 };
    aelens_darkening laws[2 * BANDS];
    for (int k = 0; k < 2 * BANDS; k++) {
        laws[k] = aelens_darkening_default();
        laws[k].u1 = 0.3 * k;
    }
    drawn.options.rel_tol = 1e-5;
    drawn.model.u0 = 0.6;
    drawn.model.u0_2 = -0.7;
    scene banded = drawn;
    banded.options.band_count = BANDS;
    banded.options.bands = laws;
    banded.options.bands_2 = laws + BANDS;
    double t[COUNT];
    for (int i = 0; i < COUNT; i++) {
        t[i] = 30 - 0.8 * i;
    }
    const int by[] = {aelens_parameter_number("dalpha_dt"), aelens_parameter_number("u0_2")};
    double value[2][BANDS * COUNT], east[2][BANDS * COUNT], slope[2][2 * BANDS * COUNT];
    for (int run = 0; run <= BANDS; run++) {
        const int k = run > 0;
        const aelens_output output = {.magnification = value[k],
                                      .east = east[k],
                                      .by_count = 2,
                                      .by = by,
                                      .east_jacobian = slope[k]};
        drawn.options.u1 = laws[run - k].u1;
        drawn.options.u1_2 = laws[BANDS + run - k].u1;
        ck_assert_int_eq(observe(k ? &drawn : &banded, COUNT, t, output), AELENS_OK);
        for (int i = 0, at = (run - 1) * COUNT; k && i < COUNT; i++, at++) {
            assert_close(value[0][at], value[1][i], 2e-5);
            assert_near(east[0][at], east[1][i], 2e-5 * drawn.model.thetaE);
            assert_within(slope[0][at], slope[1][i], 1e-2, 1e-2);
            assert_within(slope[0][BANDS * COUNT + at], slope[1][COUNT + i], 1e-2, 1e-3);
        }
    }
    gsl_rng_free(rng);
}
END_TEST

#define FAULT(effects, name, value, status)                                                        \
    { #name, value, effects, AELENS_##status }

static const struct {
    const char *name;
    double value;
    unsigned effects;
    aelens_status status;
} FAULTS[] = {
    FAULT(0, rho_2, 0.1, NO_SECOND_SOURCE),
    FAULT(0, flux_ratio, 1, NO_SECOND_SOURCE),
    FAULT(0, t0_2, 1, INVALID_U0_2),
    FAULT(0, u0_2, 1, INVALID_T0_2),
    FAULT(0, xi_node, 1, INVALID_XI_PERIOD),
    FAULT(0, q_source, 1, INVALID_XI_PERIOD),
    FAULT(0, thetaE, NAN, INVALID_THETAE),
    FAULT(0, thetaE, 0, INVALID_THETAE),
    FAULT(0, muN, NAN, INVALID_MUN),
    FAULT(0, muE, INFINITY, INVALID_MUE),
    FAULT(0, piS, NAN, INVALID_PIS),
    FAULT(0, north0, NAN, INVALID_NORTH0),
    FAULT(0, east0, NAN, INVALID_EAST0),
    FAULT(0, blend_ratio, -1, INVALID_BLEND_RATIO),
    FAULT(0, lens_flux_ratio, -1, INVALID_LENS_FLUX_RATIO),
    FAULT(0, convergence, 1, INVALID_CONVERGENCE),
    FAULT(0, convergence, NAN, INVALID_CONVERGENCE),
    FAULT(0, shear_re, -0.95, INVALID_SHEAR),
    FAULT(0, shear_im, NAN, INVALID_SHEAR),
    FAULT(0, t0, 2450000, INVALID_T0_PAR),
    FAULT(WITH_SECOND_LINE, t0_2, 2450000, INVALID_T0_2),
    FAULT(WITH_SECOND_LINE, rho_2, -1, INVALID_RHO_2),
    FAULT(WITH_SECOND_LINE, flux_ratio, NAN, NO_FLUX_RATIO),
    FAULT(WITH_SECOND_LINE, flux_ratio, -1, INVALID_FLUX_RATIO),
    FAULT(WITH_SECOND_LINE, xi_period, 10, INVALID_SECOND_SOURCE),
    FAULT(WITH_XALLARAP, xi_period, 0, INVALID_XI_PERIOD),
    FAULT(WITH_XALLARAP, xi_period, 1e-200, INVALID_XALLARAP),
    FAULT(WITH_XALLARAP, xi_semi_major, -1, INVALID_XI_SEMI_MAJOR),
    FAULT(WITH_XALLARAP, xi_node, NAN, INVALID_XI_NODE),
    FAULT(WITH_XALLARAP, xi_inclination, NAN, INVALID_XI_INCLINATION),
    FAULT(WITH_XALLARAP, xi_phase, INFINITY, INVALID_XI_PHASE),
    FAULT(WITH_XALLARAP, xi_eccentricity, 1, INVALID_XI_ECCENTRICITY),
    FAULT(WITH_XALLARAP, xi_periapsis, NAN, INVALID_XI_PERIAPSIS),
    FAULT(WITH_XALLARAP, t0_xi, 2450000, INVALID_T0_XI),
    FAULT(WITH_SHINING_COMPANION, q_source, 0, INVALID_Q_SOURCE),
    FAULT(WITH_SHINING_COMPANION, q_source, 1e-320, INVALID_XALLARAP),
};

/* Every array holds NaN at the first epoch. With a bad time there, the second epoch is whole. */
static void assert_failure(const scene *drawn, double first_time, aelens_status expected) {
    const double t[] = {first_time, 7};
    const int by = aelens_parameter_number("u0");
    double arrays[6][2] = {{0}};
    aelens_status status[2] = {0};
    const aelens_output output = {.magnification = arrays[0],
                                  .status = status,
                                  .x = arrays[1],
                                  .lens_east = arrays[2],
                                  .sky_error = arrays[3],
                                  .by_count = 1,
                                  .by = &by,
                                  .jacobian = arrays[4],
                                  .north_jacobian = arrays[5]};
    ck_assert_int_eq(observe(drawn, 2, t, output), expected);
    ck_assert_int_eq(status[0], expected);
    ck_assert_int_eq(status[1], isnan(first_time) ? AELENS_OK : expected);
    for (int k = 0; k < 6; k++) {
        ck_assert(isnan(arrays[k][0]) &&
                  (isnan(first_time) ? isfinite(arrays[k][1]) : isnan(arrays[k][1])));
    }
}

START_TEST(a_bad_field_is_named) {
    gsl_rng *rng = seeded_rng(3);
    scene drawn = draw_scene(rng, FAULTS[_i].effects);
    const int number = aelens_parameter_number(FAULTS[_i].name);
    ck_assert_int_eq(aelens_model_set(&drawn.model, number, FAULTS[_i].value), AELENS_OK);
    assert_failure(&drawn, 20, FAULTS[_i].status);
    gsl_rng_free(rng);
}
END_TEST

static int cancel(void *context, size_t done, size_t total) {
    (void)context;
    return 2 * done > total;
}

START_TEST(other_faults_are_named) {
    gsl_rng *rng = seeded_rng(4);
    const scene good = draw_scene(rng, WITH_SECOND_LINE);
    assert_failure(&good, NAN, AELENS_INVALID_T);
#define REFUSED(change, status)                                                                    \
    do {                                                                                           \
        scene bad = good;                                                                          \
        (change);                                                                                  \
        assert_failure(&bad, 20, status);                                                          \
    } while (0)
    REFUSED(bad.source = 3, AELENS_INVALID_SOURCE);
    REFUSED(bad.options.u1_2 = 2, AELENS_INVALID_U1_2);
    const aelens_darkening unsized = {0};
    REFUSED(bad.options.bands_2 = &unsized, AELENS_INVALID_BANDS_2);
    REFUSED(bad.options.progress = cancel, AELENS_CANCELLED);
    REFUSED(bad.model.piEN = bad.model.piEE = 0, AELENS_NO_DIRECTION);
    REFUSED(bad.model.origin = -1, AELENS_INVALID_ORIGIN);
    REFUSED(bad.model.origin_companion = 2, AELENS_INVALID_ORIGIN_COMPANION);
    REFUSED((bad.model.origin = AELENS_ORIGIN_UPPER_CAUSTIC, bad.model.q = 0),
            AELENS_NO_SUCH_CAUSTIC);
#undef REFUSED
    const double t = 1;
    double value = 0;
    double other = 0;
    const int by = aelens_parameter_number("t0_kep");
    aelens_output output = {.magnification = &value, .by_count = 1, .by = &by, .jacobian = &other};
    ck_assert_int_eq(observe(&good, 1, &t, output), AELENS_INVALID_BY);
    ck_assert(isnan(other));
    output = (aelens_output){.size = sizeof output, .magnification = &value, .north = &other};
    ck_assert_int_eq(aelens_light_curve_parallax(&good.model, 1, &t, &t, &t, NULL, &output),
                     AELENS_NULL_SKY_FRAME);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(parameters_are_found_by_name) {
    aelens_model model = aelens_model_default();
    int number = 0;
    for (; aelens_parameter_name(number); number++) {
        ck_assert_int_eq(aelens_parameter_number(aelens_parameter_name(number)), number);
        ck_assert(*aelens_parameter_summary(number) && *aelens_parameter_effect(number));
        const bool is_field = aelens_parameter_traits(number) & AELENS_TRAIT_FIELD;
        ck_assert_int_eq(aelens_model_set(&model, number, number),
                         is_field ? AELENS_OK : AELENS_INVALID_PARAMETER);
        ck_assert(is_field == (aelens_model_get(&model, number) == number));
    }
    assert_near(model.xi_phase, aelens_parameter_number("xi_phase"), 0);
    ck_assert(!aelens_parameter_unit(number) && !aelens_parameter_effect(-1));
    ck_assert(aelens_parameter_number("te") == -1 && aelens_parameter_number(NULL) == -1);
    model.size = offsetof(aelens_model, companion_count);
    ck_assert_int_eq(aelens_model_set(&model, aelens_parameter_number("t0_2"), 1),
                     AELENS_INVALID_SIZE);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("whole curves", &tests);
    tcase_add_test(tests, dense_curves_keep_the_promise);
    tcase_add_test(tests, a_fast_small_orbit_shows_while_the_disc_covers_a_planet);
    tcase_add_test(tests, the_largest_flux_ratio_leaves_the_second_source);
    tcase_add_test(tests, each_band_equals_a_call_of_its_own);
    tcase_add_loop_test(tests, a_bad_field_is_named, 0, sizeof FAULTS / sizeof FAULTS[0]);
    tcase_add_test(tests, other_faults_are_named);
    tcase_add_test(tests, parameters_are_found_by_name);
    return suite;
}
