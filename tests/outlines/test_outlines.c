#include <complex.h>
#include <gsl/gsl_math.h>

#include <stdlib.h>

#include "engine/helpers.h"
#include "engine/kernels.h"

static double complex point_of(const aelens_curves *curves, size_t index, size_t k) {
    return aelens_curves_x(curves, index)[k] + I * aelens_curves_y(curves, index)[k];
}

static void assert_closed(const aelens_curves *curves) {
    for (size_t i = 0; i < aelens_curves_count(curves); i++) {
        size_t last = aelens_curves_length(curves, i) - 1;
        assert_near(cabs(point_of(curves, i, 0) - point_of(curves, i, last)), 0, 0);
    }
}

static void assert_critical(position p, double complex z, double complex source) {
    double m2 = p.q / (1 + p.q);
    double complex first = z + p.s * m2;
    double complex second = z - p.s / (1 + p.q);
    double complex shear = 1 / (1 + p.q) / (first * first) + m2 / (second * second);
    assert_close(cabs(shear), 1, 1e-7);
    assert_near(cabs(z - conj(1 / (1 + p.q) / first + m2 / second) - source), 0, 1e-9);
}

/* Wide, intermediate and close lenses have 2, 1 and 3 caustics, with 8, 6 and 10 cusps. */
static void check_topology(position p, size_t curve_count, size_t cusp_count) {
    aelens_lens *lens = lens_of(p);
    aelens_curves *caustics = NULL;
    aelens_curves *critical = NULL;
    ck_assert_int_eq(aelens_caustics(lens, 500, &caustics), AELENS_OK);
    ck_assert_int_eq(aelens_critical_curves(lens, 500, &critical), AELENS_OK);
    assert_closed(caustics);
    size_t cusps = 0;
    size_t points = 0;
    for (size_t i = 0; i < aelens_curves_count(caustics); i++) {
        cusps += aelens_curves_cusp_count(caustics, i);
        points += aelens_curves_length(caustics, i);
        for (size_t k = 0; k < aelens_curves_length(caustics, i); k++) {
            assert_critical(p, point_of(critical, i, k), point_of(caustics, i, k));
        }
    }
    ck_assert_msg(
        aelens_curves_count(caustics) == curve_count && cusps == cusp_count && points >= 500,
        "s %.17g, q %.17g: %zu curves, %zu cusps", p.s, p.q, aelens_curves_count(caustics), cusps);
    aelens_curves_free(caustics);
    aelens_curves_free(critical);
    aelens_lens_free(lens);
}

START_TEST(topology_changes_at_the_known_separations) {
    gsl_rng *rng = seeded_rng(41);
    for (int trial = 0; trial < 200 / THINNING; trial++) {
        double q = trial == 0 ? 1 : draw_log_uniform(rng, 1e-9, 1e9);
        double wide = pow(cbrt(1 / (1 + q)) + cbrt(q / (1 + q)), 1.5);
        double close = 1 / sqrt(wide);
        double nudge = 1 + draw_log_uniform(rng, 1e-7, 1e-3);
        check_topology((position){.s = wide * nudge, .q = q}, 2, 8);
        check_topology((position){.s = wide / nudge, .q = q}, 1, 6);
        check_topology((position){.s = close * nudge, .q = q}, 1, 6);
        check_topology((position){.s = close / nudge, .q = q}, 3, 10);
        check_topology((position){.s = draw_log_uniform(rng, wide, 100), .q = q}, 2, 8);
        check_topology((position){.s = draw_log_uniform(rng, 0.01, close), .q = q}, 3, 10);
    }
    gsl_rng_free(rng);
}
END_TEST

/* Equal masses have cusps just where a branch meets its mirror image, and rounding differs from one
 * kernel to the next. */
START_TEST(every_kernel_counts_the_cusps_beside_a_change_of_topology) {
    static const int CUSPS[] = {8, 6, 6, 10};
    static caustic curves;
    const kernel_set *kernels = kernels_for(_i);
    gsl_rng *rng = seeded_rng(44);
    void *storage = malloc(caustic_storage_size(PAIR_FAMILY, 2));
    for (int trial = 0; kernels && trial < 600 / THINNING; trial++) {
        const double ratios[] = {1, 1 + draw_log_uniform(rng, 1e-15, 1e-3),
                                 draw_log_uniform(rng, 1e-9, 1e9)};
        double q = ratios[trial % 3];
        double wide = pow(cbrt(1 / (1 + q)) + cbrt(q / (1 + q)), 1.5);
        double nudge = 1 + draw_log_uniform(rng, 1e-8, 1e-4);
        const double s[] = {wide * nudge, wide / nudge, nudge / sqrt(wide),
                            1 / (nudge * sqrt(wide))};
        lens_frame frame;
        frame_pair(s[trial % 4], q, &frame);
        caustic_build(&curves, &frame, kernels->solve_critical_points, storage);
        ck_assert_msg(curves.cusp_count == CUSPS[trial % 4], "s %.17g, q %.17g: %d cusps on %s",
                      s[trial % 4], q, curves.cusp_count, aelens_isa_name(_i));
    }
    free(storage);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_caustic_turns_back_at_its_cusps) {
    aelens_lens *lens = lens_of((position){.s = 0.7, .q = 0.3});
    aelens_curves *curves = NULL;
    ck_assert_int_eq(aelens_caustics(lens, 4000, &curves), AELENS_OK);
    for (size_t i = 0; i < aelens_curves_count(curves); i++) {
        size_t period = aelens_curves_length(curves, i) - 1;
        for (size_t n = 0; n < aelens_curves_cusp_count(curves, i); n++) {
            size_t k = aelens_curves_cusps(curves, i)[n];
            double complex before =
                point_of(curves, i, (k + period - 1) % period) - point_of(curves, i, k);
            double complex after = point_of(curves, i, k + 1) - point_of(curves, i, k);
            assert_near(carg(after / before), 0, 0.02);
        }
    }
    aelens_curves_free(curves);
    aelens_lens_free(lens);
}
END_TEST

static double contour_magnification(position p, size_t points, size_t *count) {
    aelens_lens *lens = lens_of(p);
    aelens_curves *curves = NULL;
    ck_assert_int_eq(aelens_contours(lens, p.x, p.y, p.rho, points, &curves), AELENS_OK);
    assert_closed(curves);
    double twice_area = 0;
    *count = aelens_curves_count(curves);
    for (size_t i = 0; i < *count; i++) {
        double complex origin = point_of(curves, i, 0);
        for (size_t k = 1; k < aelens_curves_length(curves, i); k++) {
            twice_area += cimag(conj(point_of(curves, i, k - 1) - origin) *
                                (point_of(curves, i, k) - origin));
        }
    }
    aelens_curves_free(curves);
    aelens_lens_free(lens);
    return twice_area / (2 * M_PI * p.rho * p.rho);
}

START_TEST(contour_areas_add_up_to_the_magnification) {
    gsl_rng *rng = seeded_rng(42);
    for (int trial = 0; trial < 420 / THINNING; trial++) {
        position p = draw_position(rng, trial % FAMILY_COUNT);
        size_t count = 0;
        aelens_options options = options_with(1e-3, 0);
        assert_promise(p, &options, contour_magnification(p, 4000, &count));
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(contours_of_a_limb_through_a_cusp) {
    gsl_rng *rng = seeded_rng(43);
    aelens_options options = options_with(1e-3, 0);
    size_t count = 0;
    for (int trial = 0; trial < 100 / THINNING; trial++) {
        position p = {.s = draw_log_uniform(rng, 10, 100),
                      .q = draw_log_uniform(rng, 1e-6, 1),
                      .rho = draw_log_uniform(rng, 1e-3, 1e-2)};
        p = limb_through_cusp(rng, p, trial % 2, 1 - trial % 2);
        assert_promise(p, &options, contour_magnification(p, 4000, &count));
    }
    position p = {0.1, 1e9, 0.001000000001013875, 2.013447632458777e-11, 0.001};
    assert_promise(p, &options, contour_magnification(p, 4000, &count));
    gsl_rng_free(rng);
}
END_TEST

START_TEST(contours_join_across_a_fold) {
    const struct {
        position at;
        size_t count;
    } cases[] = {{{1.2, 1, 1.5, 1, 0.01}, 3},                                    /* outside */
                 {{1.2, 1, 0, 0, 0.01}, 5},                                      /* inside */
                 {{1.5, 0.1, 0.7821993300517519, 0.1628548323146869, 0.001}, 4}, /* on a fold */
                 {{1, 0, 0.01, 0, 0.1}, 2}}; /* a ring and its hole */
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        size_t count = 0;
        assert_close(contour_magnification(cases[i].at, 4000, &count),
                     tight_magnification(cases[i].at, 0), 1e-5);
        ck_assert_uint_eq(count, cases[i].count);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("outlines", &tests);
    tcase_add_test(tests, topology_changes_at_the_known_separations);
    tcase_add_loop_test(tests, every_kernel_counts_the_cusps_beside_a_change_of_topology,
                        AELENS_ISA_BASELINE, AELENS_ISA_BASELINE8 + 1);
    tcase_add_test(tests, a_caustic_turns_back_at_its_cusps);
    tcase_add_test(tests, contour_areas_add_up_to_the_magnification);
    tcase_add_test(tests, contours_of_a_limb_through_a_cusp);
    tcase_add_test(tests, contours_join_across_a_fold);
    return suite;
}
