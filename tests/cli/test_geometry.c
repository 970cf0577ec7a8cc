#include <math.h>

#include "harness.h"

START_TEST(five_signed_magnifications_sum_to_one) {
    const char *out = run_ok("images --s 1 --q 1 --x 0.01 --y 0.02", "");
    ck_assert_uint_eq(count_rows(out), 5);
    double sum = 0;
    for (size_t i = 0; i < 5; i++) {
        sum += cell(out, i, 2) * cell(out, i, 3);
    }
    assert_close(sum, 1, 1e-10);
}
END_TEST

START_TEST(contours_enclose_the_magnification) {
    const double magnification = cell(run_ok("mag", "1 0.5 0.1 0.2 0.1\n"), 0, 0);
    const char *out = run_ok("images --s 1 --q 0.5 --x 0.1 --y 0.2 --rho 0.1", "");
    double area = 0;
    for (const char *row = strchr(out, '\n') + 1; *row; row += strspn(row, "\n")) {
        const char *next = strchr(row, '\n') + 1;
        if (*next && *next != '\n') {
            area += (cell(row, 0, 0) * cell(next, 0, 1) - cell(next, 0, 0) * cell(row, 0, 1)) / 2;
        }
        row = next;
    }
    assert_close(area / (M_PI * 0.01), magnification, 1e-3);
}
END_TEST

START_TEST(each_topology_has_its_curves_and_cusps) {
    const char *const commands[] = {"caustics --s 1 --q 1 --cusps", "caustics --s 3 --q 1 --cusps",
                                    "caustics --s 0.5 --q 1 --cusps"};
    const char *out = run_ok(commands[_i], "");
    ck_assert_uint_eq(count_rows(out), 6 + 2 * _i);
    int breaks = 0;
    for (const char *at = strstr(out, "\n\n\n"); at; at = strstr(at + 1, "\n\n\n")) {
        breaks++;
    }
    ck_assert_int_eq(breaks, _i);
}
END_TEST

START_TEST(the_critical_curve_of_one_mass_is_the_einstein_ring) {
    const char *out = run_ok("caustics --s 1 --q 0 --critical --points 50", "");
    ck_assert(count_rows(out) >= 50 && count_rows(out) < 1000);
    for (size_t i = 0; i < count_rows(out); i++) {
        assert_close(hypot(cell(out, i, 0), cell(out, i, 1)), 1, 1e-12);
    }
}
END_TEST

void add_geometry_tests(TCase *cases) {
    tcase_add_test(cases, five_signed_magnifications_sum_to_one);
    tcase_add_test(cases, contours_enclose_the_magnification);
    tcase_add_loop_test(cases, each_topology_has_its_curves_and_cusps, 0, 3);
    tcase_add_test(cases, the_critical_curve_of_one_mass_is_the_einstein_ring);
}
