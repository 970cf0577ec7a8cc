/* The promise at drawn hard positions of three to eight masses, and of lenses in a sheet, against a
 * much tighter run. AELENS_DRAWS sets the number of uniform sources, and the others grow with it.
 */
#include <gsl/gsl_math.h>
#include <stdio.h>
#include <string.h>

#include "engine/many.h"

static long draws(long divisor) {
    return 1 + from_environment("AELENS_DRAWS", 600 / THINNING / THINNING) / divisor;
}

static double check_crowd(const crowd *scene, double u1, int isa) {
    aelens_lens *lens = lens_of_crowd(scene);
    aelens_options options = options_with(u1 > 0 ? 3e-7 : 1e-8, u1);
    options.shortcut = scene->rho < 1e-4 * hypot(scene->x, scene->y);
    aelens_result truth = aelens_lens_magnification(lens, scene->x, scene->y, scene->rho, &options);
    /* A point within rounding of a caustic has no value to find. */
    bool known = truth.error < 1e-6 * truth.magnification;
    ck_assert_msg(known || scene->rho == 0, "no tight value at %s", describe_crowd(scene));
    double worst = 0;
    for (int digits = 2; known && digits <= 5; digits++) {
        options = options_with(pow(10, -digits), u1);
        options.isa = aelens_isa_available(isa) ? isa : AELENS_ISA_AUTO;
        worst = fmax(assert_crowd(scene, lens, &options, truth.magnification), worst);
    }
    aelens_lens_free(lens);
    return worst;
}

START_TEST(drawn_sources) {
    static const struct {
        const char *name;
        long divisor;
        double size, u1;
        unsigned long first_seed;
    } kinds[] = {{"uniform", 1, 1, 0, 1000000},
                 {"darkened", 30, 1, 1, 2000000},
                 {"point", 4, 0, 0, 3000000},
                 {"uniform in a sheet", 2, 1, 0, IN_A_SHEET + 1000000},
                 {"darkened in a sheet", 40, 1, 1, IN_A_SHEET + 2000000},
                 {"point in a sheet", 4, 0, 0, IN_A_SHEET + 3000000}};
    double worst = 0;
    for (long i = 0; i < draws(kinds[_i].divisor); i++) {
        crowd scene = draw_crowd(kinds[_i].first_seed + (unsigned long)i);
        scene.rho *= kinds[_i].size;
        int isa = i % 16 <= AELENS_ISA_BASELINE8 ? (int)(i % 16) : AELENS_ISA_AUTO;
        worst = fmax(check_crowd(&scene, kinds[_i].u1 / (double)(1 + i % 2), isa), worst);
    }
    printf("%s: %ld positions, the worst off by %.2f tolerances\n", kinds[_i].name,
           draws(kinds[_i].divisor), worst);
}
END_TEST

START_TEST(empty_and_coincident_masses_give_the_simpler_lens) {
    gsl_rng *rng = seeded_rng(7);
    for (int i = 0; i < 40 / THINNING; i++) {
        position p = {draw_log_uniform(rng, 0.5, 2), draw_log_uniform(rng, 1e-4, 1),
                      draw_uniform(rng, -0.2, 0.2), draw_uniform(rng, -0.2, 0.2), 0.05};
        double first = -p.s * p.q / (1 + p.q);
        crowd scene = {5,
                       {0.25, 0, p.q, 0.75, 0},
                       {first, 0.1, first + p.s, first, p.x},
                       {0, 0.3, 0, 0, p.y},
                       .x = p.x,
                       .y = p.y,
                       .rho = p.rho};
        aelens_lens *lens = lens_of_crowd(&scene);
        aelens_options options = options_with(1e-6, 0);
        assert_crowd(&scene, lens, &options, tight_magnification(p, 0));
        aelens_lens_free(lens);
    }
    gsl_rng_free(rng);
}
END_TEST

static crowd polygon(size_t sides, double radius, double rho) {
    crowd scene = {.count = sides, .rho = rho};
    for (size_t k = 0; k < sides; k++) {
        scene.mass[k] = 1;
        scene.at_x[k] = radius * cos(2 * M_PI * (double)k / (double)sides);
        scene.at_y[k] = radius * sin(2 * M_PI * (double)k / (double)sides);
    }
    return scene;
}

/* Its limb sees only every nth harmonic. The first value is from a solver in quadruple precision.
 */
START_TEST(a_source_at_the_centre_of_a_polygon) {
    crowd scene = polygon(6, 0.12, 9.9e-5);
    aelens_options options = options_with(1e-5, 0);
    assert_close(magnify_crowd(&scene, &options).magnification, 20198.6761, 1e-5);
    gsl_rng *rng = seeded_rng(8);
    for (long i = 0; i < draws(20); i++) {
        double radius = draw_log_uniform(rng, 0.02, 0.5);
        size_t sides = i % 3 ? 4 + 2 * (size_t)(i % 2) : 3 + gsl_rng_uniform_int(rng, 6);
        double caustic = pow(radius, (double)sides);
        scene = polygon(sides, radius, fmax(caustic * draw_log_uniform(rng, 3, 300), 1e-5));
        check_crowd(&scene, i % 16 == 15 ? 0.5 : 0, AELENS_ISA_AUTO);
    }
    gsl_rng_free(rng);
}
END_TEST

/* From outside it is one mass, with a quadrupole of at most 1e-5. */
START_TEST(a_compact_cluster_acts_as_one_mass) {
    gsl_rng *rng = seeded_rng(9);
    for (long i = 0; i < draws(100); i++) {
        crowd scene = polygon(AELENS_MAX_MASSES - (size_t)(i % 4), 1.7e-3, i % 3 ? 0.03 : 0);
        for (size_t k = 0; i % 2 && k < scene.count; k++) {
            scene.at_x[k] += draw_uniform(rng, -1e-5, 1e-5);
        }
        scene.x = draw_log_uniform(rng, 0.05, 0.5);
        aelens_lens *lens = lens_of_crowd(&scene);
        aelens_options options = options_with(1e-3, 0);
        assert_crowd(&scene, lens, &options,
                     tight_magnification((position){1, 0, scene.x, 0, scene.rho}, 0));
        aelens_lens_free(lens);
    }
    gsl_rng_free(rng);
}
END_TEST

/* That caustic is smaller than the rounding of its position, and adds no light that matters. */
START_TEST(a_limb_through_the_outer_caustic_of_a_close_planet) {
    gsl_rng *rng = seeded_rng(10);
    for (long i = 0; i < draws(30); i++) {
        double q = draw_log_uniform(rng, 1e-8, 1e-6);
        crowd scene = {3,
                       {1, q, i % 2 ? 1e-3 : 0},
                       {0, 1e-3, 0},
                       {0, 0, 1},
                       .rho = draw_log_uniform(rng, 1e-5, 1e-3),
                       .shear = {i % 3 ? 0 : 0.3}};
        aelens_lens *lens = lens_of_crowd(&scene);
        aelens_curves *curves = NULL;
        ck_assert_int_eq(aelens_caustics(lens, 100, &curves), AELENS_OK);
        for (size_t c = 0; c < aelens_curves_count(curves); c++) {
            if (aelens_curves_x(curves, c)[0] < scene.x) {
                scene.x = aelens_curves_x(curves, c)[0];
                scene.y = aelens_curves_y(curves, c)[0];
            }
        }
        double angle = draw_uniform(rng, 0, 2 * M_PI);
        scene.x += scene.rho * cos(angle);
        scene.y += scene.rho * sin(angle);
        aelens_options options = options_with(1e-5, 0);
        assert_crowd(&scene, lens, &options, 1 / (1 - scene.shear[0] * scene.shear[0]));
        aelens_curves_free(curves);
        aelens_lens_free(lens);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(far_outside_the_domain_a_status_is_honest) {
    const double lights[] = {1e-12, 1e-20, 1e-300};
    const double places[] = {1e-9, 1e-300, 1e9, 1e300};
    position p = {1.1, 0.1, 0.02, 0.03, 0.02};
    double truth = tight_magnification(p, 0);
    for (int i = 0; i < 12; i++) {
        crowd scene = {3,
                       {1, p.q, lights[i % 3]},
                       {-0.1, 1, -0.1},
                       {0, 0, places[i / 3]},
                       .x = p.x,
                       .y = p.y,
                       .rho = p.rho};
        aelens_lens *lens = NULL;
        if (aelens_lens_create(3, scene.mass, scene.at_x, scene.at_y, &lens) == AELENS_OK) {
            aelens_result found = aelens_lens_magnification(lens, p.x, p.y, p.rho, NULL);
            ck_assert_msg(found.status != AELENS_OK ||
                              is_close(found.magnification, truth, 1e-4, 0),
                          "%g for %g at %s", found.magnification, truth, describe_crowd(&scene));
        }
        aelens_lens_free(lens);
    }
}
END_TEST

/* A map's threads share both its blocks and their discs. */
START_TEST(a_map_does_not_depend_on_the_threads) {
    enum { WIDTH = 150, COUNT = WIDTH * (126 / THINNING) };
    static double x[COUNT], y[COUNT], A[2][COUNT];
    for (int i = 0; i < COUNT; i++) {
        int row = i / WIDTH;
        x[i] = -0.65 + 1.3 * (i % WIDTH) / WIDTH;
        y[i] = -0.55 + 1.1 * row * WIDTH / COUNT;
    }
    crowd scene = {.count = 3, .mass = {1, 0.3, 0.1}, {-0.25, 0.85, -0.63}, {0, 0, 0.82}};
    aelens_lens *lens = lens_of_crowd(&scene);
    for (int k = 0; k < 2; k++) {
        aelens_options options = options_with(1e-3, 0);
        options.threads = 1 + 2 * k;
        aelens_output output = aelens_output_default();
        output.magnification = A[k];
        ck_assert_int_eq(aelens_lens_magnifications(lens, COUNT, x, y, 0.01, &options, &output),
                         AELENS_OK);
    }
    ck_assert_mem_eq(A[0], A[1], sizeof A[0]);
    aelens_lens_free(lens);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("many_promise", &tests);
    tcase_add_loop_test(tests, drawn_sources, 0, 6);
    tcase_add_test(tests, empty_and_coincident_masses_give_the_simpler_lens);
    tcase_add_test(tests, a_source_at_the_centre_of_a_polygon);
    tcase_add_test(tests, a_compact_cluster_acts_as_one_mass);
    tcase_add_test(tests, a_limb_through_the_outer_caustic_of_a_close_planet);
    tcase_add_test(tests, far_outside_the_domain_a_status_is_honest);
    tcase_add_test(tests, a_map_does_not_depend_on_the_threads);
    return suite;
}
