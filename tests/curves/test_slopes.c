/* Derivatives by every parameter, of the magnification, the centroid and the position on the sky.
 */
#include <math.h>

#include "curves/scenes.h"

enum { VALUE, CENTROID_X, CENTROID_Y, NORTH, EAST, QUANTITIES, MOST_PARAMETERS = 100 };

typedef struct {
    size_t count;
    int by[MOST_PARAMETERS];
    double of[QUANTITIES][MOST_PARAMETERS];
    aelens_status status;
} slopes;

static slopes differentiate(scene *drawn, double t) {
    slopes found = {0};
    for (int number = 0; aelens_parameter_name(number); number++) {
        if (parameter_in(drawn, number)) {
            found.by[found.count++] = number;
        }
    }
    double value = NAN;
    const aelens_output output = {.magnification = &value,
                                  .d_status = &found.status,
                                  .by_count = found.count,
                                  .by = found.by,
                                  .jacobian = found.of[VALUE],
                                  .centroid_x_jacobian = found.of[CENTROID_X],
                                  .centroid_y_jacobian = found.of[CENTROID_Y],
                                  .north_jacobian = found.of[NORTH],
                                  .east_jacobian = found.of[EAST]};
    ck_assert_int_eq(observe(drawn, 1, &t, output), AELENS_OK);
    return found;
}

static void measure(scene drawn, int number, double step, double t, double *at) {
    *parameter_in(&drawn, number) += step;
    const aelens_output output = {.magnification = at + VALUE,
                                  .centroid_x = at + CENTROID_X,
                                  .centroid_y = at + CENTROID_Y,
                                  .north = at + NORTH,
                                  .east = at + EAST};
    ck_assert_int_ge(observe(&drawn, 1, &t, output), AELENS_OK);
}

/* The change of a parameter that moves the source by about one of its radii. */
static double scale_of(scene *drawn, int number) {
    const double rho = drawn->model.rho > 0 ? drawn->model.rho : 0.01;
    const int traits = aelens_parameter_traits(number);
    const char *unit = aelens_parameter_unit(number);
    const bool is_rate = unit[0] && unit[1] && (unit[1] == '/' || (unit[2] && unit[3] == '/'));
    return traits & AELENS_TRAIT_SCALE  ? rho * *parameter_in(drawn, number)
           : traits & AELENS_TRAIT_DATE ? rho * 10
           : is_rate                    ? rho / 30
                                        : rho;
}

static void assert_slopes(scene drawn, double t, double tolerance) {
    const slopes found = differentiate(&drawn, t);
    /* At this tolerance a darkened disc on a caustic may be flagged. It must match all the same. */
    ck_assert(found.status == AELENS_OK || (found.status > 0 && drawn.options.u1 > 0));
    drawn.options.rel_tol = 1e-9;
    drawn.options.shortcut = 0;
    for (size_t k = 0; k < found.count; k++) {
        const double scale = scale_of(&drawn, found.by[k]);
        const double step = 1e-3 * scale;
        double above[QUANTITIES];
        double below[QUANTITIES];
        measure(drawn, found.by[k], step, t, above);
        measure(drawn, found.by[k], -step, t, below);
        for (int q = 0; q < QUANTITIES; q++) {
            const double expected = (above[q] - below[q]) / (2 * step);
            const double size = q == VALUE ? above[q] : 1;
            if (!is_close(found.of[q][k], expected, 50 * tolerance, tolerance * size / scale)) {
                ck_abort_msg("quantity %d by %s is %.10g, not %.10g", q,
                             aelens_parameter_name(found.by[k]), found.of[q][k], expected);
            }
        }
    }
}

START_TEST(any_mix_of_effects_matches_differences) {
    gsl_rng *rng = seeded_rng(1);
    for (long i = from_environment("AELENS_DRAWS", 40 / THINNING); i > 0; i--) {
        scene drawn = draw_scene(rng, draw_effects(rng));
        drawn.options.rel_tol = 1e-6;
        if (i % 5 == 0) {
            drawn.model.rho = drawn.model.rho_2 = 0;
        }
        drawn.source = isnan(drawn.model.flux_ratio) ? 0 : (int)(i % 4 % 3);
        assert_slopes(drawn, draw_uniform(rng, -30, 30), 1e-5);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_disc_on_a_caustic_matches_differences) {
    gsl_rng *rng = seeded_rng(2);
    for (int i = 0; i < 1 + 11 / THINNING; i++) {
        scene drawn = draw_scene(rng, i % 4 == 3 ? WITH_DARKENING : 0);
        drawn.options.rel_tol = 1e-6;
        drawn.model.q = i % 3 == 2 ? 0 : i % 3 == 1 ? 100 : 0.01;
        drawn.model.origin = i % 3 == 1 ? AELENS_ORIGIN_COMPANION : AELENS_ORIGIN_PRIMARY;
        drawn.model.rho = 0.05;
        drawn.model.u0 = draw_uniform(rng, -0.06, 0.06);
        assert_slopes(drawn, drawn.model.t0, 1e-5);
    }
    gsl_rng_free(rng);
}
END_TEST

/* A loose tolerance takes the expansion, whose quadrupole term the differences must then see. */
START_TEST(the_expansion_of_a_moment_is_differentiated_exactly) {
    gsl_rng *rng = seeded_rng(3);
    for (int i = 0; i < 60 / THINNING; i++) {
        scene drawn = draw_scene(rng, WITH_DARKENING | (i % 2 ? WITH_THIRD_MASS : 0));
        drawn.options.rel_tol = 0.1;
        drawn.options.u1_2 = NAN;
        drawn.model.q = i % 4 < 2 ? 0.5 : 2;
        drawn.model.s = drawn.third.s = 0.95;
        drawn.model.rho = 0.1;
        drawn.third.psi = 2.5; /* no close pair, whose small caustics lie far out */
        drawn.model.u0 = 2.5;
        const slopes found = differentiate(&drawn, 0);
        for (size_t k = 0; k < found.count; k++) {
            const double step = 1e-4 * scale_of(&drawn, found.by[k]);
            double above[QUANTITIES];
            double below[QUANTITIES];
            measure(drawn, found.by[k], step, 0, above);
            measure(drawn, found.by[k], -step, 0, below);
            for (int q = CENTROID_X; q <= CENTROID_Y; q++) {
                assert_within(found.of[q][k], (above[q] - below[q]) / (2 * step), 1e-6,
                              1e-13 / step);
            }
        }
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(named_arrays_and_repeats_get_the_same_numbers) {
    gsl_rng *rng = seeded_rng(4);
    const scene drawn = draw_scene(rng, (_i ? WITH_SECOND_LINE : 0) | WITH_THIRD_MASS);
    const int by[] = {aelens_parameter_number("t0"), aelens_parameter_number("psi2"),
                      aelens_parameter_number("t0"), aelens_parameter_number("xi_node")};
    const double t = 4;
    double value, d_t0, companions[3], jacobian[4], north[4];
    aelens_output output = {.magnification = &value,
                            .d_t0 = &d_t0,
                            .d_companions = companions,
                            .by_count = 4,
                            .by = by,
                            .jacobian = jacobian,
                            .north_jacobian = north};
    ck_assert_int_eq(observe(&drawn, 1, &t, output), AELENS_OK);
    ck_assert(d_t0 != 0 && jacobian[0] == d_t0 && jacobian[2] == d_t0);
    ck_assert(jacobian[1] == companions[2] && jacobian[3] == 0 && north[0] == north[2]);
    const double with_others = north[1];
    output = (aelens_output){
        .magnification = &value, .by_count = 1, .by = by + 1, .north_jacobian = north};
    ck_assert_int_eq(observe(&drawn, 1, &t, output), AELENS_OK);
    assert_close(north[0], with_others, 1e-12);
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("slopes", &tests);
    tcase_add_test(tests, any_mix_of_effects_matches_differences);
    tcase_add_test(tests, a_disc_on_a_caustic_matches_differences);
    tcase_add_test(tests, the_expansion_of_a_moment_is_differentiated_exactly);
    tcase_add_loop_test(tests, named_arrays_and_repeats_get_the_same_numbers, 0, 2);
    return suite;
}
