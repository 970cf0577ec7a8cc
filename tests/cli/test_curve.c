#include <math.h>

#include "harness.h"

#define SINGLE "curve --s 1 --q 0 --rho 0 --t0 0 --u0 1 --tE 2 "

START_TEST(prints_a_span_with_both_ends) {
    const char *out = run_ok(SINGLE "--alpha-deg 90 --span -0.1 0.7 10001", "");
    assert_contains(out, "# t A x y error status\n-0.1 ");
    ck_assert_uint_eq(count_rows(out), 10001);
    assert_near(cell(out, 10000, 0), 0.7, 0);
    assert_near(cell(out, 8750, 0), 0.6, 1e-15);
    assert_close(cell(out, 1250, 1), 3 / sqrt(5), 1e-12);
    assert_near(cell(out, 8750, 2), 1, 1e-15);
    assert_near(cell(out, 8750, 3), -0.3, 1e-15);
    assert_near(cell(run_ok(SINGLE "--alpha 0 --span=3 4 1", ""), 0, 0), 3, 0);
}
END_TEST

START_TEST(keeps_the_order_and_repeats_of_a_file) {
    const run_result result = run(SINGLE "--alpha 0 --times -", "HJD I\n4 a\n0 b\nnan c\n4 d\n");
    ck_assert_int_eq(result.exit_code, EXIT_BAD_INPUT);
    assert_contains(result.err, "<stdin>:4: t must be");
    assert_contains(result.out, " invalid_t\n");
    assert_close(cell(result.out, 1, 1), 3 / sqrt(5), 1e-12);
    assert_close(cell(result.out, 3, 1), 7 / sqrt(45), 1e-12);
}
END_TEST

START_TEST(warns_of_truncated_dates) {
    const run_result result = run("curve " MODEL "--times -", "2840\n2850\n");
    ck_assert_int_eq(result.exit_code, EXIT_OK);
    assert_contains(result.err, "differ by about 2450000");
    assert_contains(run("curve " MODEL "--t0 2848 --span 2452840 2452850 2", "").err, "2450000");
    assert_contains(run("curve " MODEL "--times -", "52840\n").err, "2400000");
}
END_TEST

START_TEST(passes_every_effect_to_the_library) {
    aelens_model model = sample_model();
    model.piEN = 0.2;
    model.piEE = -0.1;
    model.orbit = AELENS_ORBIT_KEPLERIAN;
    model.t0_kep = 2452845;
    model.ds_dt = 1e-3;
    model.dalpha_dt = 2e-3;
    model.dsz_dt = 3e-3;
    model.sz = 0.3;
    model.semi_major = 1.2;
    aelens_parallax parallax = sample_parallax();
    parallax.t0_par = 2452830;
    const double t = 2452842;
    double north = 0;
    double east = 0;
    aelens_parallax_offsets(&parallax, 1, &t, &north, &east, NULL);

    aelens_output output = aelens_output_default();
    double **const fields[] = {&output.magnification,
                               &output.x,
                               &output.y,
                               &output.error,
                               NULL,
                               &output.s,
                               &output.centroid_x,
                               &output.centroid_y,
                               &output.centroid_error,
                               &output.d_s,
                               &output.d_q,
                               &output.d_rho,
                               &output.d_t0,
                               &output.d_u0,
                               &output.d_tE,
                               &output.d_alpha,
                               &output.d_piEN,
                               &output.d_piEE,
                               &output.d_ds_dt,
                               &output.d_dalpha_dt,
                               &output.d_dsz_dt,
                               &output.d_sz,
                               &output.d_semi_major};
    double expected[LENGTH(fields)];
    for (int i = 0; i < LENGTH(fields); i++) {
        if (fields[i]) {
            *fields[i] = &expected[i];
        }
    }
    ck_assert_int_eq(aelens_light_curve_parallax(&model, 1, &t, &north, &east, NULL, &output), 0);

    const char *out =
        run_ok("curve " MODEL PARALLAX "--t0-par 2452830 --orbit keplerian "
               "--t0-kep 2452845 --ds-dt 1e-3 --dalpha-dt 2e-3 --dsz-dt 3e-3 --sz 0.3 "
               "--semi-major 1.2 --jacobian --centroid --times -",
               "2452842\n");
    assert_contains(out, "# t A x y error status s centroid_x centroid_y centroid_error d_s d_q "
                         "d_rho d_t0 d_u0 d_tE d_alpha d_piEN d_piEE d_ds_dt d_dalpha_dt d_dsz_dt "
                         "d_sz d_semi_major\n");
    for (int i = 0; i < LENGTH(fields); i++) {
        if (fields[i]) {
            assert_near(cell(out, 0, 1 + (size_t)i), expected[i], 0);
        }
    }
}
END_TEST

START_TEST(parallax_takes_truncated_dates_only_with_their_offset) {
    const double x = cell(run_ok("curve " MODEL PARALLAX "--times -", "2452900\n"), 0, 2);
    const char *out =
        run_ok("curve " MODEL PARALLAX "--t0 2848 --time-offset 2450000 --times -", "2900\n");
    assert_near(cell(out, 0, 2), x, 1e-9);
    ck_assert_int_eq(run("curve " MODEL PARALLAX "--t0 2848 --times -", "2900\n").exit_code,
                     EXIT_BAD_INPUT);
}
END_TEST

/* With the target at RA = Dec = 0, a satellite 1 au to the north shifts tau by -piEN. */
START_TEST(a_satellite_shifts_the_source) {
    write_file("xyz", "2452840 0 0 1\n2452860 0 0 1\n");
    write_file("horizons", "Center body name: Earth (399)\nCenter-site name: GEOCENTRIC\n****\n"
                           "Date_________JDUT  R.A._(ICRF)_DEC  delta\n****\n$$SOE\n"
                           "2452840.000000000  0.00000  90.00000  1.0\n2452860.000000000  0.00000  "
                           "90.00000  1.0\n$$EOE\n");
    char command[512];
    snprintf(command, sizeof command,
             "curve " MODEL PARALLAX "--coords '0 0' --alpha 0 --time-scale jd_tdb --times - %s",
             _i ? "--satellite horizons" : "--satellite-xyz xyz");
    const run_result result = run(command, "2452848\n2452900\n");
    assert_near(cell(result.out, 0, 2), 0.2, 1e-9);
    assert_contains(result.err, "<stdin>:2: ");
    assert_contains(result.err, "ephemeris");
    ck_assert(isnan(cell(result.out, 1, 1)) && result.exit_code == EXIT_BAD_INPUT);
}
END_TEST

START_TEST(further_bands_share_the_position) {
    const char *out = run_ok("curve --s 1 --q 0 --rho 2 --t0 0 --u0 0 --tE 1 --alpha 0 "
                             "--band linear:1 --band linear:0 --span 5 0 2",
                             "");
    assert_contains(out, "# t A x y error status A_2 error_2 status_2\n");
    assert_close(cell(out, 1, 6), sqrt(2), 1e-4);
    ck_assert(cell(out, 1, 1) > 1.01 * sqrt(2));
}
END_TEST

void add_curve_tests(TCase *cases) {
    tcase_add_test(cases, prints_a_span_with_both_ends);
    tcase_add_test(cases, keeps_the_order_and_repeats_of_a_file);
    tcase_add_test(cases, warns_of_truncated_dates);
    tcase_add_test(cases, passes_every_effect_to_the_library);
    tcase_add_test(cases, parallax_takes_truncated_dates_only_with_their_offset);
    tcase_add_loop_test(cases, a_satellite_shifts_the_source, 0, 2);
    tcase_add_test(cases, further_bands_share_the_position);
}
