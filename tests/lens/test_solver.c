/* The quintic's solver, built here with two lanes. */
#include <gsl/gsl_poly.h>

#include "engine/helpers.h"
#include "lens/matching.h"
#include "lens/solver.h"

static lens_lanes quintic_for(position p) {
    lens_frame frame;
    frame_pair(p.s, p.q, &frame);
    source_position source = to_frame(&frame, p.x, p.y);
    lens_lanes lens = {0};
    for (int lane = 0; lane < LANES; lane++) {
        set_lens_lane(&lens, lane, &frame);
    }
    finish_lanes(&lens);
    place_source(&lens, cv_splat(source.y), cv_splat(source.eta));
    return lens;
}

static void assert_same_roots(const root_set *roots, const cplx *expected, double tolerance) {
    cplx found[PAIR_ROOTS];
    int partner[PAIR_ROOTS];
    for (int i = 0; i < PAIR_ROOTS; i++) {
        found[i] = cv_lane(&roots->z[i], 0);
    }
    match_nearest(PAIR_ROOTS, expected, PAIR_ROOTS, found, partner);
    for (int i = 0; i < PAIR_ROOTS; i++) {
        assert_near(cabs(found[partner[i]] - expected[i]), 0, tolerance * cabs(expected[i]));
    }
}

/* On the axis the coefficients are real, as GSL's solver needs. */
START_TEST(roots_match_gsl) {
    gsl_rng *rng = seeded_rng(11);
    gsl_poly_complex_workspace *work = gsl_poly_complex_workspace_alloc(PAIR_ROOTS + 1);
    for (int trial = 0; trial < 200; trial++) {
        lens_lanes lens =
            quintic_for((position){draw_log_uniform(rng, 0.5, 2), draw_log_uniform(rng, 1e-2, 1e2),
                                   draw_uniform(rng, -2, 2), 0, 0});
        cvec expanded[PAIR_ROOTS + 1];
        double coefficients[PAIR_ROOTS + 1];
        expand_quintic(&lens, expanded);
        for (int k = 0; k <= PAIR_ROOTS; k++) {
            coefficients[k] = expanded[k].re[0];
        }
        cplx expected[PAIR_ROOTS];
        ck_assert_int_eq(
            gsl_poly_complex_solve(coefficients, PAIR_ROOTS + 1, work, (double *)expected), 0);
        root_set roots;
        guess_roots(&lens, roots.z);
        solve_lens(&lens, 1e-10, splat(INFINITY), false, &roots);
        assert_same_roots(&roots, expected, 1e-8);
    }
    gsl_poly_complex_workspace_free(work);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(lost_lanes_restart_cold) {
    gsl_rng *rng = seeded_rng(12);
    for (int trial = 0; trial < 400; trial++) {
        lens_lanes lens = quintic_for(draw_position(rng, trial % 8));
        root_set warm;
        guess_roots(&lens, warm.z);
        solve_lens(&lens, 1e-10, splat(INFINITY), false, &warm);
        root_set cold;
        cplx expected[PAIR_ROOTS];
        for (int i = 0; i < PAIR_ROOTS; i++) {
            expected[i] = cv_lane(&warm.z[i], 0);
            cold.z[i] = cv_splat(trial % 2 ? NAN : 1);
        }
        solve_lens(&lens, 1e-10, splat(INFINITY), false, &cold);
        assert_same_roots(&cold, expected, 1e-7);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(matching_pairs_the_closest_first) {
    const cplx from[] = {0, 1, 5};
    const cplx to[] = {4, 0.9};
    int partner[3];
    match_nearest(3, from, 2, to, partner);
    ck_assert(partner[0] == UNMATCHED && partner[1] == 1 && partner[2] == 0);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("solver", &tests);
    tcase_add_test(tests, roots_match_gsl);
    tcase_add_test(tests, lost_lanes_restart_cold);
    tcase_add_test(tests, matching_pairs_the_closest_first);
    return suite;
}
