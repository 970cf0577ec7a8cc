#include "engine/helpers.h"
#include "engine/kernels.h"

static void expand(position p, point_block *block) {
    static lens_frame frame;
    static root_rows roots[PAIR_ROOTS];
    frame_pair(p.s, p.q, &frame);
    *block = (point_block){.count = 1, .unrest = 1e-10, .roots = roots};
    set_point(block, 0, &frame, to_frame(&frame, p.x, p.y), p.rho);
    kernels_for(AELENS_ISA_AUTO)->solve_points[PAIR_FAMILY](block);
}

START_TEST(the_bound_holds_wherever_the_disc_is_clear) {
    static point_block block;
    gsl_rng *rng = seeded_rng(51);
    for (int trial = 0; trial < 7000 / THINNING; trial++) {
        position p = draw_position(rng, trial % FAMILY_COUNT);
        expand(p, &block);
        p.rho *= draw_uniform(rng, 0.3, 1) * CLEAR_REACH / block.reach[0];
        if (p.rho > 1e-6 && p.rho < 1e3 && hypot(p.x, p.y) < 1e3) {
            expand(p, &block);
            double truth = tight_magnification(p, 0);
            assert_near(block.point[VALUE][0] + block.quadrupole[VALUE][0], truth,
                        block.next_term[0] + block.noise[0] + 3e-7 * truth);
        }
    }
    gsl_rng_free(rng);
}
END_TEST

/* An image and two ghosts move together here, so that their gaps seem not to change. */
START_TEST(the_bound_holds_in_a_close_planets_trough) {
    static point_block block;
    for (int step = 0; step < 400; step += THINNING) {
        position p = {0.938, 1.4e-4, -0.015 - 5e-5 * step, 0, 3e-4};
        expand(p, &block);
        assert_near(block.point[VALUE][0] + block.quadrupole[VALUE][0], tight_magnification(p, 0),
                    block.next_term[0] + 1e-8 * block.point[VALUE][0]);
    }
}
END_TEST

START_TEST(single_lens_quadrupole_matches_its_formula) {
    static point_block block;
    for (int step = -4; step <= 4; step++) {
        double u = pow(3, step);
        expand((position){1, 0, 0.6 * u, 0.8 * u, 1e-3}, &block);
        assert_close(block.quadrupole[VALUE][0],
                     4e-6 * (u * u + 1) / (pow(u, 3) * pow(u * u + 4, 2.5)), 1e-8);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("multipole", &tests);
    tcase_add_test(tests, the_bound_holds_wherever_the_disc_is_clear);
    tcase_add_test(tests, single_lens_quadrupole_matches_its_formula);
    tcase_add_test(tests, the_bound_holds_in_a_close_planets_trough);
    return suite;
}
