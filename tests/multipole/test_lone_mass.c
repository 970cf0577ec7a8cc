/* The closed forms of one mass, against contours. */
#include <gsl/gsl_integration.h>
#include <math.h>

#include "engine/helpers.h"

enum { SOURCES = 61, ROUNDS = 60 / THINNING };

/* At the centre, on the limb and beside it, where the two forms meet, and far away. */
static double draw_distance(gsl_rng *rng, double rho) {
    const double beside = copysign(draw_log_uniform(rng, 1e-16, 0.1), draw_uniform(rng, -1, 1));
    const double radii[] = {
        0, 1, 1 + beside, 2 + beside, draw_log_uniform(rng, 1e-3, 1e3), draw_uniform(rng, 0, 10)};
    return rho * radii[gsl_rng_uniform_int(rng, sizeof radii / sizeof radii[0])];
}

START_TEST(values_are_within_their_errors) {
    if (!aelens_isa_available(_i)) {
        return;
    }
    gsl_rng *rng = seeded_rng(_i);
    aelens_lens *lens = lens_of((position){.s = 1});
    for (long round = 0; round < from_environment("AELENS_LONE_MASS_ROUNDS", ROUNDS); round++) {
        const double rho = draw_log_uniform(rng, 1e-6, 1e3);
        double x[SOURCES];
        double y[SOURCES];
        for (int i = 0; i < SOURCES; i++) {
            const double u = draw_distance(rng, rho);
            x[i] = i % 2 ? u : 0.6 * u;
            y[i] = i % 2 ? 0 : -0.8 * u;
        }
        aelens_options options = options_with(draw_log_uniform(rng, 1e-6, 0.1), 0);
        options.isa = _i;
        double value[SOURCES];
        double error[SOURCES];
        aelens_output output = aelens_output_default();
        output.magnification = value;
        output.error = error;
        ck_assert_int_eq(aelens_lens_magnifications(lens, SOURCES, x, y, rho, &options, &output),
                         AELENS_OK);
        for (int i = 0; i < SOURCES; i++) {
            const double truth = tight_magnification((position){1, 0, x[i], y[i], rho}, 0);
            assert_near(value[i], truth, error[i] + 1e-8 * truth);
            ck_assert_double_le(error[i], 0.11 * options.rel_tol * truth);
        }
    }
    aelens_lens_free(lens);
    gsl_rng_free(rng);
}
END_TEST

/* The first moment of the light, by Green's theorem, at an angle on the limb from the mass. */
static double moment_density(double angle, void *source) {
    const double u = ((const position *)source)->x;
    const double rho = ((const position *)source)->rho;
    const double w = (u - rho) * (u - rho) + 4 * u * rho * pow(sin(angle / 2), 2);
    return 2 * u / M_PI * (w + 3) * pow(sin(angle), 2) / sqrt(w * (w + 4));
}

static double true_moment(position source) {
    enum { INTERVALS = 200 };
    gsl_integration_cquad_workspace *room = gsl_integration_cquad_workspace_alloc(INTERVALS);
    double moment = NAN;
    gsl_integration_cquad(&(gsl_function){moment_density, &source}, 0, M_PI, 0, 1e-12, room,
                          &moment, NULL, NULL);
    gsl_integration_cquad_workspace_free(room);
    return moment;
}

START_TEST(centroids_are_within_their_errors) {
    if (!aelens_isa_available(_i)) {
        return;
    }
    gsl_rng *rng = seeded_rng(10 + _i);
    aelens_lens *lens = lens_of((position){.s = 1});
    for (long round = 0; round < SOURCES * ROUNDS; round++) {
        const double rho = draw_log_uniform(rng, 1e-6, 1e3);
        const double u = draw_distance(rng, rho);
        const double at[] = {0.6 * u, -0.8 * u};
        aelens_options options = options_with(draw_log_uniform(rng, 1e-6, 0.1), 0);
        options.isa = _i;
        double value = NAN;
        double centroid[] = {NAN, NAN};
        double error = NAN;
        aelens_output output = aelens_output_default();
        output.magnification = &value;
        output.centroid_x = &centroid[0];
        output.centroid_y = &centroid[1];
        output.centroid_error = &error;
        ck_assert_int_eq(
            aelens_lens_magnifications(lens, 1, &at[0], &at[1], rho, &options, &output), AELENS_OK);
        const position source = {1, 0, u, 0, rho};
        const double truth = true_moment(source) / tight_magnification(source, 0);
        assert_near(hypot(centroid[0] - 0.6 * truth, centroid[1] + 0.8 * truth), 0,
                    error + 1e-8 * truth);
        ck_assert_double_le(error, options.rel_tol * fmax(rho, 1));
    }
    aelens_lens_free(lens);
    gsl_rng_free(rng);
}
END_TEST

/* Each of these sends its whole block the long way. */
START_TEST(what_the_forms_do_not_serve_keeps_its_status) {
    const double s[] = {1, 1, 1, 1};
    const double q[][4] = {{0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 1}};
    const double x[][4] = {{1, 0, 1e200, 1}, {1, 1, 1, NAN}, {1, 1, 1, 0}};
    const double zeros[] = {0, 0, 0, 0};
    const aelens_status expected[] = {AELENS_INACCURATE, AELENS_INVALID_X, AELENS_OK};
    double value[4];
    aelens_output output = aelens_output_default();
    output.magnification = value;
    ck_assert_int_eq(aelens_magnifications(4, s, q[_i], x[_i], zeros, zeros, NULL, &output),
                     expected[_i]);
    assert_close(value[0], 3 / sqrt(5), 1e-14);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("lone mass", &tests);
    tcase_add_loop_test(tests, values_are_within_their_errors, AELENS_ISA_BASELINE,
                        AELENS_ISA_BASELINE8 + 1);
    tcase_add_loop_test(tests, centroids_are_within_their_errors, AELENS_ISA_BASELINE,
                        AELENS_ISA_BASELINE8 + 1);
    tcase_add_loop_test(tests, what_the_forms_do_not_serve_keeps_its_status, 0, 3);
    return suite;
}
