/* The polish beside a caustic, and the arithmetic that it rests on. */
#include "engine/helpers.h"
#include "simd/wide.h"

/* Beside the tiny outer caustic of a very close binary. Unpolished roots are off by up to a tenth.
 * The true value is from 70-digit arithmetic. */
START_TEST(a_fragile_point_on_every_instruction_set) {
    const position p = {0.010730240075563188, 0.010433177873963948, -91.25949945466922,
                        -18.84066657670312, 0};
    for (int isa = 0; aelens_isa_name(isa); isa++) {
        for (int digits = 2; aelens_isa_available(isa) && digits <= 4; digits++) {
            aelens_options options = options_with(pow(10, -digits), 0);
            options.isa = isa;
            aelens_result result = magnify(p, &options);
            ck_assert_int_eq(result.status, AELENS_OK);
            assert_close(result.magnification, 2.985926122334479, 3e-6);
        }
    }
}
END_TEST

static double draw_factor(gsl_rng *rng) {
    return draw_uniform(rng, -1, 1) * draw_log_uniform(rng, 1e-20, 1e20);
}

START_TEST(a_product_of_doubles_is_exact) {
    gsl_rng *rng = seeded_rng(22);
    for (int trial = 0; trial < 10000; trial++) {
        const double a = trial == 0 ? nextafter(2, 0) : draw_factor(rng);
        const double b = trial == 0 ? nextafter(-1, 0) : draw_factor(rng);
        const wide_vec product = wide_mul(widen(splat(a)), widen(splat(b)));
        assert_near(product.high[0], a * b, 0);
        assert_near(product.low[0], fma(a, b, -product.high[0]), 0);
    }
    gsl_rng_free(rng);
}
END_TEST

/* (a + b) (a - b) + b b - a a */
START_TEST(an_identity_holds_to_100_bits) {
    gsl_rng *rng = seeded_rng(23);
    for (int trial = 0; trial < 10000; trial++) {
        const cvec u = {splat(draw_factor(rng)), splat(draw_factor(rng))};
        const cvec v = {splat(draw_factor(rng)), splat(draw_factor(rng))};
        const wide_cvec a = wc_widen(u);
        const wide_cvec b = wc_widen(v);
        const wide_cvec square = wc_add(wc_mul(wc_add(a, b), wc_sub(a, b)), wc_mul(b, b));
        const vec miss = cv_size(wc_round(wc_sub(square, wc_mul(a, a))));
        assert_near(miss[0], 0, 0x1p-100 * (cv_norm(u) + cv_norm(v))[0]);
    }
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("polish", &tests);
    tcase_add_test(tests, a_fragile_point_on_every_instruction_set);
    tcase_add_test(tests, a_product_of_doubles_is_exact);
    tcase_add_test(tests, an_identity_holds_to_100_bits);
    return suite;
}
