#include <math.h>

#include "engine/helpers.h"

typedef struct {
    double A, x, y, error;
} centroid;

static centroid centroid_of(position p, const aelens_options *options) {
    centroid found;
    aelens_output output = aelens_output_default();
    output.magnification = &found.A;
    output.centroid_x = &found.x;
    output.centroid_y = &found.y;
    output.centroid_error = &found.error;
    magnify_into(p, options, &output);
    return found;
}

START_TEST(point_source_behind_a_single_lens) {
    aelens_options options = options_with(1e-6, 0);
    for (int power = -3; power <= 6; power++) {
        double u = pow(10, power);
        centroid found = centroid_of((position){1, 0, 0.6 * u, -0.8 * u, 0}, &options);
        assert_close(found.x, 0.6 * u * (u * u + 3) / (u * u + 2), 1e-12);
        assert_close(found.y, -0.8 * u * (u * u + 3) / (u * u + 2), 1e-12);
    }
}
END_TEST

/* The centroid of the contours' polygons. */
static centroid polygon_centroid(position p) {
    aelens_lens *lens = lens_of(p);
    aelens_curves *curves = NULL;
    ck_assert_int_eq(aelens_contours(lens, p.x, p.y, p.rho, 8000, &curves), AELENS_OK);
    centroid sum = {0};
    for (size_t i = 0; i < aelens_curves_count(curves); i++) {
        const double *x = aelens_curves_x(curves, i);
        const double *y = aelens_curves_y(curves, i);
        for (size_t k = 1; k < aelens_curves_length(curves, i); k++) {
            double twice_area = x[k - 1] * y[k] - x[k] * y[k - 1];
            sum.A += 3 * twice_area;
            sum.x += twice_area * (x[k - 1] + x[k]);
            sum.y += twice_area * (y[k - 1] + y[k]);
        }
    }
    aelens_curves_free(curves);
    aelens_lens_free(lens);
    return (centroid){0, sum.x / sum.A, sum.y / sum.A, 0};
}

START_TEST(matches_the_contours) {
    const position cases[] = {{1.2, 0.1, 0.653, 0.02, 0.02},
                              {1.2, 10, -0.653, 0.02, 0.02},
                              {1.2, 1, -0.1, -0.65, 0.27},
                              {0.8, 0.3, 0.9, 0.4, 0.05}};
    aelens_options options = options_with(1e-6, 0);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        centroid found = centroid_of(cases[i], &options);
        centroid expected = polygon_centroid(cases[i]);
        assert_near(found.x, expected.x, 5e-6);
        assert_near(found.y, expected.y, 5e-6);
    }
}
END_TEST

START_TEST(keeps_its_tolerance) {
    gsl_rng *rng = seeded_rng(401);
    for (int i = 0; i < 840 / THINNING; i++) {
        position p = draw_position(rng, i % FAMILY_COUNT);
        aelens_options options = options_with(1e-6, i % 5 ? 0 : 0.8);
        centroid truth = centroid_of(p, &options);
        for (int digits = 2; digits <= 4; digits++) {
            options.rel_tol = pow(10, -digits);
            centroid found = centroid_of(p, &options);
            double allowed = options.rel_tol * fmax(p.rho, 1);
            assert_near(hypot(found.x - truth.x, found.y - truth.y), 0, allowed);
            assert_near(found.error, 0, allowed);
        }
    }
    gsl_rng_free(rng);
}
END_TEST

/* The true value is from ray shooting. */
START_TEST(a_darkened_source_over_a_tiny_central_caustic) {
    position p = {1.0625108259498304, 7.918479365269419e-07, 6.28252132241464e-05,
                  -2.8195252369767476e-05, 0.0012485197450873538};
    aelens_darkening law = aelens_darkening_default();
    law.law = AELENS_LAW_QUADRATIC;
    law.u1 = 0.4;
    law.u2 = 0.3;
    aelens_options options = options_with(1e-4, 0);
    options.band_count = 1;
    options.bands = &law;
    double found[3];
    aelens_output output = aelens_output_default();
    output.magnification = &found[0];
    output.centroid_x = &found[1];
    output.centroid_y = &found[2];
    magnify_into(p, &options, &output);
    assert_near(hypot(found[1] - 5.56173e-05, found[2] + 1.65964e-05), 0, 1e-4);
}
END_TEST

/* Tiny sources on a close pair's outer caustics, whose images lie 100 Einstein radii away. The true
 * values are from contours in 80-bit arithmetic. */
START_TEST(a_tiny_source_far_from_its_images) {
    static const struct {
        position at;
        double x, y;
    } CASES[] = {
        {{0.01, 0.14090713859598503, -75.29157377072808, -65.79978619767577, 1e-6},
         -64.282727524,
         -56.179274214},
        {{0.011491028750203795, 1.131508978297595, 5.368488655302755, -86.8528847169386, 1e-6},
         3.420056238,
         -55.332691007},
        {{0.013575683253241466, 0.7549044004581237, -10.285852381506047, -72.9324489060086, 1e-6},
         -5.372920305,
         -38.100222987},
        {{0.01, 0.35327770979108913, -47.78454558229823, -87.83739918489576, 1e-6},
         -38.870138109,
         -71.451783498},
    };
    aelens_options options = options_with(1e-6, 0);
    for (size_t i = 0; i < 2 * (sizeof CASES / sizeof *CASES); i++) {
        options.isa = i % 2 ? AELENS_ISA_BASELINE : AELENS_ISA_AUTO;
        centroid found = centroid_of(CASES[i / 2].at, &options);
        assert_near(hypot(found.x - CASES[i / 2].x, found.y - CASES[i / 2].y), 0, 1e-6);
    }
}
END_TEST

START_TEST(is_ok_on_the_remotest_caustics) {
    gsl_rng *rng = seeded_rng(402);
    for (int i = 0; i < 60 / THINNING; i++) {
        position p = {i % 3 ? 0.01 : 100, draw_log_uniform(rng, i % 2 ? 1e-2 : 1e-9, 1e2),
                      .rho = 1e-6};
        p = limb_through_cusp(rng, p, draw_uniform(rng, -1, 1), draw_uniform(rng, -1, 1));
        aelens_options options = options_with(1e-6, i % 20 == 19 ? 0.6 : 0);
        assert_near(centroid_of(p, &options).error, 0, 1e-6);
    }
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("centroid", &tests);
    tcase_add_test(tests, point_source_behind_a_single_lens);
    tcase_add_test(tests, matches_the_contours);
    tcase_add_test(tests, keeps_its_tolerance);
    tcase_add_test(tests, a_darkened_source_over_a_tiny_central_caustic);
    tcase_add_test(tests, a_tiny_source_far_from_its_images);
    tcase_add_test(tests, is_ok_on_the_remotest_caustics);
    return suite;
}
