#include "engine/helpers.h"
#include "simd/complex_vector.h"

START_TEST(phase_matches_libm) {
    for (int step = -1000; step <= 1000; step++) {
        double angle = 2 * PI * step / 1000;
        cvec z = cv_phase(splat(angle));
        assert_near(cabs(cv_lane(&z, LANES - 1) - cexp(make_complex(0, angle))), 0, 2e-15);
    }
}
END_TEST

START_TEST(arithmetic_matches_scalars_in_every_lane) {
    gsl_rng *rng = seeded_rng(1);
    for (int trial = 0; trial < 100; trial++) {
        cvec a = {0};
        cvec b = {0};
        for (int lane = 0; lane < LANES; lane++) {
            cv_set_lane(&a, lane, make_complex(draw_uniform(rng, -2, 2), draw_uniform(rng, -2, 2)));
            cv_set_lane(&b, lane, make_complex(draw_uniform(rng, 1, 2), draw_uniform(rng, -2, 2)));
        }
        cvec result = cv_mul_sub(cv_mul(a, cv_inverse(b)), a, cv_mul_add(a, b, cv_conj(a)));
        cvec root = cv_sqrt(a);
        for (int lane = 0; lane < LANES; lane++) {
            cplx u = cv_lane(&a, lane);
            cplx v = cv_lane(&b, lane);
            assert_near(cabs(cv_lane(&result, lane) - (u * v + conj(u) - u * u / v)), 0, 1e-14);
            assert_near(cabs(cv_lane(&root, lane) * cv_lane(&root, lane) - u), 0, 1e-14);
        }
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(masks_see_each_lane_and_clear_nan) {
    for (int lane = 0; lane < LANES; lane++) {
        vec v = splat(-1);
        v[lane] = NAN;
        ck_assert(any(v < 0) && !all(v < 0) && !any(v > 0));
        assert_near(where(v < 0, v)[lane], 0, 0);
        assert_near(vmax(v, splat(-2))[lane], -2, 0);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("vectors", &tests);
    tcase_add_test(tests, phase_matches_libm);
    tcase_add_test(tests, arithmetic_matches_scalars_in_every_lane);
    tcase_add_test(tests, masks_see_each_lane_and_clear_nan);
    return suite;
}
