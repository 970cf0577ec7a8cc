#include <stdlib.h>

#include "contours/centre.h"
#include "contours/plan.h"
#include "engine/helpers.h"
#include "engine/kernels.h"

START_TEST(panels_tile_the_limb) {
    static point_block block;
    static caustic_cache caustics;
    const kernel_set *kernels = kernels_for(AELENS_ISA_AUTO);
    static root_rows roots[PAIR_ROOTS];
    caustics.kernels = kernels->solve_critical_points;
    caustics.storage = malloc(caustic_storage_size(PAIR_FAMILY, 2));
    gsl_rng *rng = seeded_rng(61);
    for (int trial = 0; trial < 2800 / THINNING; trial++) {
        position p = draw_position(rng, trial % FAMILY_COUNT);
        lens_frame frame;
        frame_pair(p.s, p.q, &frame);
        block = (point_block){.count = 1, .unrest = 1e-7, .roots = roots};
        set_point(&block, 0, &frame, to_frame(&frame, p.x, p.y), p.rho);
        kernels->solve_points[PAIR_FAMILY](&block);
        source_centre centre;
        take_centre(&block, 0, &centre);
        ring limb;
        start_ring(&centre, 1, 1e-4, 0, &limb);
        panel panels[MAX_RING_PANELS];
        int count = plan_ring(&caustics, &limb, 0, panels);
        double angle = panels[0].start;
        assert_near(angle, 0, PI);
        for (int i = 0; i < count; i++) {
            assert_near(panels[i].start, angle, 1e-14);
            angle += fabs(panels[i].length);
        }
        assert_near(angle - panels[0].start, 2 * PI, 1e-14);
    }
    free(caustics.storage);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_source_centred_on_a_single_lens) {
    aelens_options options = options_with(1e-8, 0);
    for (int power = -6; power <= 8; power++) {
        double rho = pow(10, power);
        assert_promise((position){1, 0, 0, 0, rho}, &options, sqrt(1 + 4 / (rho * rho)));
    }
}
END_TEST

START_TEST(mirror_images_have_the_same_magnification) {
    gsl_rng *rng = seeded_rng(62);
    aelens_options options = options_with(2e-6, 0);
    for (int trial = 0; trial < 240 / THINNING; trial++) {
        position p = draw_position(rng, trial % 8);
        assert_promise((position){p.s, 1 / p.q, -p.x, -p.y, p.rho}, &options,
                       tight_magnification(p, 0));
    }
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("plan", &tests);
    tcase_add_test(tests, panels_tile_the_limb);
    tcase_add_test(tests, a_source_centred_on_a_single_lens);
    tcase_add_test(tests, mirror_images_have_the_same_magnification);
    return suite;
}
