/* The flags that come from the library's table of parameters, and their columns. */
#include <math.h>
#include <stdlib.h>

#include "harness.h"

#define CURVE "curve " MODEL "--span 2452848 2452850 2 "
#define SECOND "--t0-2 2452851 --u0-2 -0.02 --rho-2 0.03 "
#define SITE "--site '-70.8 -30.2 2167' "
#define CHI2 "chi2 --s 1 --q 0 --rho 0 --t0 0 --u0 0.3 --tE 10 --alpha 0 --t0-2 4 --u0-2 0.1 "

static const double T = 2452850;

/* In the last row of CURVE. */
static double named(const char *out, const char *name) {
    char word[64];
    snprintf(word, sizeof word, " %s", name);
    const char *end = strchr(out, '\n');
    size_t column = 0;
    for (const char *at = strchr(out, ' '); at && at < end; at = strchr(at + 1, ' '), column++) {
        if (strncmp(at, word, strlen(word)) == 0 && strchr(" \n", at[strlen(word)])) {
            return cell(out, 1, column);
        }
    }
    return NAN;
}

START_TEST(every_field_of_the_table_is_a_flag_with_help) {
    char *help = strdup(run_ok(_i ? "chi2 --help" : "curve --help", ""));
    assert_contains(help, "\nXallarap:\n  --xi-period DAYS ");
    for (int number = 0; aelens_parameter_name(number); number++) {
        char flag[64];
        snprintf(flag, sizeof flag, "  --%s ", aelens_parameter_name(number));
        for (char *c = strchr(flag, '_'); c; c = strchr(c, '_')) {
            *c = '-';
        }
        if (aelens_parameter_traits(number) & AELENS_TRAIT_FIELD) {
            assert_contains(help, flag);
        }
    }
    free(help);
}
END_TEST

START_TEST(a_second_source_moves_no_column) {
#define ALL_COLUMNS "--band linear:0.2 --band gamma:0.4 --centroid --jacobian-status "
    char *one = strdup(run_ok(CURVE ALL_COLUMNS, ""));
    const char *two = run_ok(CURVE ALL_COLUMNS SECOND, "");
    assert_contains(two, " d_status_2 d_t0_2_1 d_u0_2_1 d_rho_2_1 d_t0_2_2 d_u0_2_2 d_rho_2_2 "
                         "source2_A source2_x ");
    for (const char *line = one; *line; line = strchr(line, '\n') + 1) {
        ck_assert_int_eq(strncmp(line, two, strcspn(line, "\n")), 0);
        two = strchr(two, '\n') + 1;
    }
    free(one);
}
END_TEST

START_TEST(each_source_has_its_own_values_or_they_are_mixed) {
    const char *out = run_ok(CURVE "--t0 2452851 --u0 -0.02 --rho 0.03 --u1 0.9 --jacobian", "");
    const double second = named(out, "A"), by_u0 = named(out, "d_u0"), by_u1 = named(out, "d_u1");
    out = run_ok(CURVE SECOND "--u1-2 0.9 --jacobian", "");
    const double first = named(out, "A");
    assert_close(named(out, "source2_A"), second, 1e-9);
    assert_close(named(out, "source2_d_u0_2"), by_u0, 1e-9);
    assert_close(named(out, "source2_d_u1_2"), by_u1, 1e-9);
    assert_close(named(run_ok(CURVE SECOND "--u1-2 0.9 --source 2", ""), "A"), second, 2e-4);
    out = run_ok(CURVE SECOND "--band linear:0 --band linear:0 --band-2 linear:0.9", "");
    assert_close(named(out, "source2_A_2"), second, 2e-4);
    out = run_ok(CURVE SECOND "--u1-2 0.9 --flux-ratio 3 --jacobian", "");
    assert_close(named(out, "A"), (first + 3 * second) / 4, 2e-4);
    assert_close(named(out, "d_flux_ratio"), (second - first) / 16, 1e-3);
    ck_assert(!strstr(out, "source2"));
}
END_TEST

START_TEST(xallarap_and_the_sky_from_a_site_are_the_librarys) {
    aelens_model model = sample_model();
    model.piEN = 0.2;
    model.piEE = -0.1;
    model.origin = AELENS_ORIGIN_COMPANION;
    model.xi_period = 20;
    model.xi_semi_major = 0.1;
    model.xi_node = acos(0.5);
    model.t0_xi = 2452840;
    model.thetaE = 2;
    model.muN = 5;
    aelens_parallax parallax = sample_parallax();
    aelens_parse_site("-70.8 -30.2 2167", &parallax.site_longitude, &parallax.site_latitude,
                      &parallax.site_height);
    aelens_sky_frame frame = aelens_sky_frame_default();
    aelens_parallax_frame(&parallax, &frame);
    double north = 0, east = 0;
    aelens_parallax_offsets(&parallax, 1, &T, &north, &east, NULL);

    const char *const names[] = {"x",         "north",          "lens_east",
                                 "d_xi_node", "d_east_xi_node", "d_centroid_y_xi_node"};
    double magnification = 0, expected[LENGTH(names)];
    const int by = aelens_parameter_number("xi_node");
    const aelens_output output = {.size = sizeof output,
                                  .magnification = &magnification,
                                  .by_count = 1,
                                  .by = &by,
                                  .x = &expected[0],
                                  .north = &expected[1],
                                  .lens_east = &expected[2],
                                  .jacobian = &expected[3],
                                  .east_jacobian = &expected[4],
                                  .centroid_y_jacobian = &expected[5]};
    ck_assert_int_eq(aelens_light_curve_sky(&model, &frame, 1, &T, &north, &east, NULL, &output),
                     AELENS_OK);
    const char *out =
        run_ok(CURVE PARALLAX SITE "--origin companion --xi-period 20 --xi_semi_major=0.1 "
                                   "--xi-node-deg 60 --t0-xi 2452840 --thetaE 2 --muN 5 --jacobian "
                                   "--sky-jacobian --centroid-jacobian",
               "");
    assert_contains(out, " sky_error d_xi_period d_xi_semi_major d_xi_node d_thetaE d_muN d_cen");
    for (int i = 0; i < LENGTH(names); i++) {
        assert_close(named(out, names[i]), expected[i], 1e-9);
    }
}
END_TEST

static double paczynski(double tau, double beta) {
    const double square = tau * tau + beta * beta;
    return (square + 2) / sqrt(square * (square + 4));
}

/* The model of CHI2, without noise. */
static void write_fluxes(const char *path, double first, double second, double blend) {
    FILE *file = opened(fopen(path, "w"));
    for (int t = -10; t <= 10; t++) {
        fprintf(file, "%d %.17g 0.1\n", t,
                first * paczynski(t / 10.0, 0.3) + second * paczynski((t - 4) / 10.0, 0.1) + blend);
    }
    fclose(file);
}

START_TEST(chi2_fits_each_source_in_each_file_unless_the_ratio_is_given) {
    const char *const commands[] = {
        CHI2 "--flux I.dat --flux V.dat",
        CHI2 "--flux-ratio 0.5 --flux I.dat --flux V.dat --flux-ratio 3",
        CHI2 "--flux I.dat --flux-ratio 0.5 --blend-flux -1 --flux V.dat",
    };
    const double rows[2][6] = {{21, 6, -1, 0, 4, 2}, {21, 8, 5, 0, 2, 6}};
    write_fluxes("I.dat", 4, 2, -1);
    write_fluxes("V.dat", 2, 6, 5);
    const char *out = run_ok(commands[_i], "");
    assert_contains(out, "# points source_flux blend_flux chi2 source_flux_1 source_flux_2\n");
    for (size_t i = 0; i < 12; i++) {
        assert_near(cell(out, i / 6, i % 6), rows[i / 6][i % 6], 1e-8);
    }
}
END_TEST

START_TEST(chi2_keeps_bounds_and_says_what_is_doubtful) {
    write_fluxes("I.dat", 4, -0.1, -1);
    const char *out = run_ok(CHI2 "--min-blend-flux 0 --min-source-flux 0 --flux I.dat", "");
    ck_assert(cell(out, 0, 2) == 0 && cell(out, 0, 5) == 0 && cell(out, 0, 3) > 1);
    assert_contains(run(CHI2 "--t0-2 0 --u0-2 -0.3 --flux I.dat", "").err,
                    "I.dat: the fluxes of the two sources and the blend cannot be told apart");
    assert_contains(run(CHI2 "--flux I.dat --flux I.dat --flux-ratio 1", "").err,
                    "--flux-ratio holds for the last file alone");
    assert_contains(run(CURVE "--xi-period 9 --xi-phase 90", "").err, "write --xi-phase-deg");
}
END_TEST

START_TEST(the_published_chi2_of_two_sources) {
    char folder[PATH_CAPACITY];
    if (!find_shared("events/ob161003", folder)) {
        return;
    }
    char command[4 * PATH_CAPACITY];
    snprintf(command, sizeof command,
             "chi2 --s 1.033 --q 1.188 --tE 28.931 --alpha 2.29959 --t0 2457551.038 --u0 0.059 "
             "--rho 4.51e-4 --t0-2 2457552.517 --u0-2 0.135 --rho-2 1.293e-3 --rel-tol 1e-6 "
             "--mag '%s/KMTA_I.dat' --mag '%s/KMTC_I.dat' --mag '%s/KMTS_I.dat'",
             folder, folder, folder);
    assert_near(cell(run_ok(command, ""), 3, 2), 1674.061, 2e-3);
}
END_TEST

static const struct {
    const char *command, *message;
} REFUSALS[] = {
    {CURVE "--t0-2 2452850", "missing --u0-2"},
    {CURVE "--rho-2 0.1", "need a second source"},
    {CURVE "--source 2", "need a second source"},
    {CURVE "--u1-2 0.1", "no second source to darken"},
    {CURVE "--source 3", "must be 1 or 2"},
    {CURVE SECOND "--flux-ratio nan", "--flux-ratio: \"nan\" is not a number"},
    {CURVE SECOND "--u1-2 2", "the second source: "},
    {CURVE SECOND "--u2-2 0.1", "--u2-2 needs --law-2"},
    {CURVE SECOND "--u1-2 0.1 --band-2 linear:0", "--band-2 takes the place of"},
    {CURVE SECOND "--band-2 linear:0 --band-2 linear:1", "once for each --band"},
    {CURVE "--xi-node 1", "xi_period"},
    {CURVE "--xi-period", "--xi-period needs a value: --xi-period DAYS"},
    {CURVE "--xi-period-deg 1", "unknown flag"},
    {CURVE "--xi-period 9 --xi-node 1 --xi-node-deg 1", "--xi-node or --xi-node-deg, not both"},
    {CURVE "--origin planet", "not one of center_of_mass, primary"},
    {CURVE "--origin-companion 1", "missing --origin"},
    {CURVE "--origin companion --origin-companion 2", "origin_companion"},
    {CURVE "--sky", "missing --thetaE, --piEN"},
    {CURVE PARALLAX "--piEN 0 --piEE 0 --thetaE 1 --sky", "its direction"},
    {CURVE SITE, "missing --piEN"},
    {CURVE PARALLAX "--site '-31.3 149.1 1165'", "latitude"},
    {CURVE PARALLAX SITE SITE, "give one --site"},
    {CURVE PARALLAX SITE "--satellite-xyz -", "not both"},
    {"chi2 " MODEL PARALLAX SITE "--flux f", "--site must follow"},
    {CHI2 "--flux f --flux-ratio -1 --flux f --flux-ratio 1", "flux_ratio must be"},
    {"caustics --s 1 --q 1 --t0-2 1", "--t0-2 does not apply"},
};

START_TEST(a_bad_flag_gets_its_cause_and_no_output) {
    assert_refused(REFUSALS[_i].command, "2452840 1 0 0\n2452860 1 0 0\n", REFUSALS[_i].message);
}
END_TEST

void add_effect_tests(TCase *cases) {
    tcase_add_loop_test(cases, every_field_of_the_table_is_a_flag_with_help, 0, 2);
    tcase_add_test(cases, a_second_source_moves_no_column);
    tcase_add_test(cases, each_source_has_its_own_values_or_they_are_mixed);
    tcase_add_test(cases, xallarap_and_the_sky_from_a_site_are_the_librarys);
    tcase_add_loop_test(cases, chi2_fits_each_source_in_each_file_unless_the_ratio_is_given, 0, 3);
    tcase_add_test(cases, chi2_keeps_bounds_and_says_what_is_doubtful);
    tcase_add_test(cases, the_published_chi2_of_two_sources);
    tcase_add_loop_test(cases, a_bad_flag_gets_its_cause_and_no_output, 0, LENGTH(REFUSALS));
}
