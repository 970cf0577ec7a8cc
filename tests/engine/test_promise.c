/* The promise on drawn positions, against a much tighter run. AELENS_DRAWS sets their number. */
#include <math.h>
#include <stdlib.h>

#include "engine/helpers.h"

static long draw_count(void) {
    return from_environment("AELENS_DRAWS", 4200 / THINNING);
}

static void check_tolerances(position p, double u1, double truth) {
    for (int digits = 1; digits <= 6; digits++) {
        aelens_options options = options_with(pow(10, -digits), u1);
        assert_promise(p, &options, truth);
    }
}

START_TEST(uniform_sources) {
    gsl_rng *rng = seeded_rng(101);
    for (long i = 0; i < draw_count(); i++) {
        position p = draw_position(rng, (int)(i % FAMILY_COUNT));
        check_tolerances(p, 0, tight_magnification(p, 0));
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(darkened_sources) {
    gsl_rng *rng = seeded_rng(102);
    for (long i = 0; i < draw_count() / 10; i++) {
        position p = draw_position(rng, (int)(i % FAMILY_COUNT));
        double u1 = i % 3 ? 1 : 0.5;
        check_tolerances(p, u1, tight_magnification(p, u1));
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(absolute_tolerance) {
    gsl_rng *rng = seeded_rng(103);
    for (int i = 0; i < 280 / THINNING; i++) {
        position p = draw_position(rng, i % FAMILY_COUNT);
        aelens_options options = options_with(0, i % 3 ? 0 : 0.7);
        double truth = tight_magnification(p, options.u1);
        options.abs_tol = truth * draw_log_uniform(rng, 1e-6, 10);
        assert_promise(p, &options, truth);
    }
    gsl_rng_free(rng);
}
END_TEST

/* Each defeats a simpler error estimate. */
START_TEST(narrow_features) {
    static const struct {
        position at;
        double u1, truth;
    } cases[] = {
        /* the limb dips into a cusp's ridge */
        {{1.2935966473535263, 0.0068512836093020252, 0.1974830796424373, -0.00022381515892664424,
          0.00022846016459124278},
         0,
         44.72763138},
        /* a step between two nodes */
        {{1.2307644028209834, 0.0017633568836847723, 0.04752845051421184, -0.0047090529415252562,
          0.0052499619861769223},
         0,
         24.58963418},
        /* four crossings within 1e-5 radians */
        {{1.0226004012492034, 1.7667294853849597e-08, 0.08570662147115822, 0.0019106743095396576,
          0.085728675153335321},
         0,
         14.8891291},
        /* the distant triangles of a very close binary */
        {{0.010760240846365468, 2.0993272192478474e-05, -92.920063984499222, 0.8515562511528848,
          3.0722708208413873e-06},
         0,
         1.001183754},
        {{0.02553107804250946, 0.032912777236941582, -36.647947923317524, 13.754278165226529,
          1.961627025802316e-06},
         0,
         1.399404377},
        {{0.02730302521445482, 0.04823675598201416, -33.23034663546366, -15.342177974308095,
          3.2350251214846235e-06},
         1,
         1.83056859},
        /* a ridge passes near the centre of a darkened source */
        {{0.92443841692098327, 0.00067026364636899396, 0.054862130007170211, 0.00083773438990897221,
          0.0010576005762971852},
         1,
         33.01058012},
        {{0.92695951346462357, 0.087146061699860278, -0.32175279647135779, 0.33528409769966755,
          0.0008497680529125799},
         1,
         29.75074296},
        {{1.4706602731760736, 0.010642764055494257, 0.78460324363308653, 0.077907016100358967,
          2.9580772673173275e-05},
         1,
         97.94975142},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        check_tolerances(cases[i].at, cases[i].u1, cases[i].truth);
    }
}
END_TEST

/* Limbs that run through a cusp, along its axis or across it, so that three roots merge. */
START_TEST(limbs_through_cusps) {
    gsl_rng *rng = seeded_rng(105);
    for (int i = 0; i < 200 / THINNING; i++) {
        position p = {.s = draw_log_uniform(rng, i % 2 ? 0.01 : 30, 100),
                      .q = draw_log_uniform(rng, 0.1, 10),
                      .rho = draw_log_uniform(rng, 1e-6, 1e-5)};
        const position beside[] = {limb_through_cusp(rng, p, 0, 1),
                                   limb_through_cusp(rng, p, 1, 0)};
        for (int k = 0; k < 2; k++) {
            check_tolerances(beside[k], 0, tight_magnification(beside[k], 0));
        }
    }
    check_tolerances((position){100, 1, -49.99492853035609, 1e-6, 1e-6}, 0, 51242.59);
    gsl_rng_free(rng);
}
END_TEST

/* From 4e-16 to 1e-9 away. The values are from 70-digit arithmetic. */
START_TEST(point_sources_beside_caustics_have_honest_errors) {
    static const struct {
        position at;
        double truth;
    } cases[] = {
        {{0.20933514251468133, 0.9849450755169024, -0.03173754831266195, -4.673948649590884, 0},
         8877.826724439614},
        {{0.22197679002676785, 5.158073795489538, 2.890454522065778, 3.2435585473090778, 0},
         3925.8528963343797},
        {{0.6888614290940749, 1.3353562036467739, 0.031993722947604906, -1.1574287692283192, 0},
         1209618.3363691727},
        {{0.20494363768220575, 0.10199245163273103, -3.8110492682073707, -2.768550722951915, 0},
         44033.53593101022},
        {{11.686058332535653, 7.499822019357407, 1.3648572902163123, 0.0016247159320868557, 0},
         111696.52334522519},
        {{35.73162310291259, 3.751766687251103, 7.513948364848861, -3.3871123946063457e-05, 0},
         8374208056.700078},
    };
    aelens_options options = options_with(1e-6, 0);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        aelens_result result = magnify(cases[i].at, &options);
        ck_assert(fabs(result.magnification - cases[i].truth) <= result.error);
    }
}
END_TEST

/* Only the faint images that the caustic makes feel the rounding of the position. */
START_TEST(point_source_beside_a_faint_caustic) {
    aelens_options options = options_with(1e-6, 0);
    position p = {0.01, 1e-9, -99.98999980596732, -0.006324231037438928, 0};
    ck_assert_int_eq(magnify(p, &options).status, AELENS_OK);
}
END_TEST

START_TEST(no_lens_dims_a_source) {
    position p = {1.6080910162318511, 0.38154220217027673, -43.470698099876735, -30.655771053861322,
                  33.50555715525545};
    aelens_options options = options_with(0.1, 0);
    ck_assert(magnify(p, &options).magnification >= 1);
}
END_TEST

START_TEST(any_position_is_in_the_domain) {
    for (int power = 3; power <= 308; power += power < 10 ? 1 : 149) {
        double far = pow(10, power);
        check_tolerances((position){1.1, 0.3, far, -far, 0}, 0, 1);
        check_tolerances((position){100, 1e9, -far - 2e3, 0, 1e3}, 1, 1);
    }
}
END_TEST

START_TEST(beyond_the_domain_values_are_finite_and_statuses_honest) {
    gsl_rng *rng = seeded_rng(104);
    for (int i = 0; i < 200 / THINNING; i++) {
        double range = i % 2 ? 1e14 : 1e150;
        position p = {draw_log_uniform(rng, 1 / range, range),
                      draw_log_uniform(rng, 1 / range, range), draw_uniform(rng, -2, 2),
                      draw_uniform(rng, -1, 1), draw_log_uniform(rng, 1 / range, range)};
        aelens_options options = options_with(draw_log_uniform(rng, 1e-18, 10), 0);
        aelens_result result = magnify(p, &options);
        ck_assert(result.magnification >= 1 && isfinite(result.magnification));
        ck_assert(
            result.status == AELENS_INACCURATE ||
            (result.status == AELENS_OK && result.error <= options.rel_tol * result.magnification));
    }
    aelens_options impossible = options_with(1e-17, 0);
    aelens_result result = magnify((position){0.8, 0.1, 0.01, 0.01, 0.01}, &impossible);
    ck_assert_int_eq(result.status, AELENS_INACCURATE);
    assert_close(result.magnification, 18.2833820123, 2e-7);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_darkened_source_stops_at_rounding) {
    const position giant = {0.012, 0.48, 0, 169, 850};
    aelens_options options = options_with(1e-12, 0.5);
    const aelens_result tight = magnify(giant, &options);
    ck_assert_int_eq(tight.status, AELENS_OK);
    options.rel_tol = 1e-300;
    const aelens_result impossible = magnify(giant, &options);
    ck_assert_int_eq(impossible.status, AELENS_INACCURATE);
    assert_close(impossible.magnification, tight.magnification, 1e-12);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("promise", &tests);
    tcase_add_test(tests, uniform_sources);
    tcase_add_test(tests, darkened_sources);
    tcase_add_test(tests, absolute_tolerance);
    tcase_add_test(tests, narrow_features);
    tcase_add_test(tests, limbs_through_cusps);
    tcase_add_test(tests, point_source_beside_a_faint_caustic);
    tcase_add_test(tests, point_sources_beside_caustics_have_honest_errors);
    tcase_add_test(tests, no_lens_dims_a_source);
    tcase_add_test(tests, any_position_is_in_the_domain);
    tcase_add_test(tests, beyond_the_domain_values_are_finite_and_statuses_honest);
    tcase_add_test(tests, a_darkened_source_stops_at_rounding);
    return suite;
}
