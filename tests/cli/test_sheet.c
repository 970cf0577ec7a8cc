/* Convergence and shear in the commands that take a lens. */
#include <math.h>

#include "harness.h"

#define SHEET "--convergence 0.2 --shear-re 0.1 --shear-im -0.15 "

/* The magnification, and its derivatives by the convergence and by q. */
static void magnify(double s, double q, double x, double y, double rho, double found[3]) {
    aelens_lens *masses = NULL;
    aelens_lens *lens = NULL;
    ck_assert_int_eq(aelens_lens_create_binary(s, q, &masses), AELENS_OK);
    ck_assert_int_eq(aelens_lens_create_sheared(masses, 0.2, 0.1, -0.15, &lens), AELENS_OK);
    aelens_output output = aelens_output_default();
    output.magnification = &found[0];
    output.d_convergence = &found[1];
    output.d_q = &found[2];
    ck_assert_int_eq(aelens_lens_magnifications(lens, 1, &x, &y, rho, NULL, &output), AELENS_OK);
    aelens_lens_free(lens);
    aelens_lens_free(masses);
}

START_TEST(each_row_has_its_own_binary_in_the_sheet) {
    const double rows[][3] = {{1.1, 0.4, 0.05}, {1.1, 0.1, 0.05}, {0.8, 0.1, 0.05}, {0.8, 0.1, 0}};
    const char *out = run_ok("mag --jacobian " SHEET, "1.1 0.4 0.1 0.2 0.05\n1.1 0.1 0.1 0.2 0.05\n"
                                                      "0.8 0.1 0.1 0.2 0.05\n0.8 0.1 0.1 0.2 0\n");
    assert_contains(out, " d_s d_q d_x d_y d_rho d_convergence d_shear_re d_shear_im\n");
    for (size_t i = 0; i < 4; i++) {
        double expected[3];
        magnify(rows[i][0], rows[i][1], 0.1, 0.2, rows[i][2], expected);
        assert_close(cell(out, i, 0), expected[0], 2e-4);
        assert_close(cell(out, i, 8), expected[1], 1e-2);
        assert_close(cell(out, i, 4), expected[2], 1e-2);
    }
}
END_TEST

START_TEST(masses_images_and_curves_agree) {
    double expected[3];
    magnify(1, 1, 0.1, 0.2, 0, expected);
    write_file("masses", "1 -0.5 0\n1 0.5 0\n");
    assert_close(cell(run_ok("mag --masses masses " SHEET, "0.1 0.2 0\n"), 0, 0), expected[0],
                 2e-4);
    const char *out = run_ok(
        "curve --s 1 --q 1 --rho 0 --t0 0 --u0 -0.2 --tE 1 --alpha 0 --span -0.1 0 2 " SHEET, "");
    assert_close(cell(out, 0, 1), expected[0], 2e-4);
    out = run_ok("images --s 1 --q 1 --x 0.1 --y 0.2 " SHEET, "");
    double sum = 0;
    for (size_t i = 0; i < count_rows(out); i++) {
        sum += cell(out, i, 2);
    }
    assert_close(sum, expected[0], 2e-4);
    ck_assert_uint_eq(count_rows(run_ok("caustics --s 1 --q 0 --cusps " SHEET, "")), 4);
}
END_TEST

START_TEST(a_bad_sheet_or_row_is_named) {
    const char *const commands[] = {"mag --shear-re 0.95", "mag --masses masses --shear-im 1",
                                    "caustics --s 1 --q 1 --shear-re 0.5 --convergence 0.5"};
    write_file("masses", "1 0 0\n");
    for (int i = 0; i < LENGTH(commands); i++) {
        const run_result refused = run(commands[i], "1 1 0 0 0\n");
        ck_assert(refused.exit_code != 0 && count_rows(refused.out) == 0);
        assert_contains(refused.err, "shear_re and shear_im must");
    }
    const run_result result = run("mag --jacobian-status " SHEET, "1 -1 0 0 0\n1 1 0.1 0.2 0\n");
    assert_contains(result.out, "nan nan invalid_q nan");
    assert_contains(result.err, ":1: q must");
    ck_assert(result.exit_code != 0 && cell(result.out, 1, 0) > 1);
}
END_TEST

void add_sheet_tests(TCase *cases) {
    tcase_add_test(cases, each_row_has_its_own_binary_in_the_sheet);
    tcase_add_test(cases, masses_images_and_curves_agree);
    tcase_add_test(cases, a_bad_sheet_or_row_is_named);
}
