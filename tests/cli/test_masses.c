/* Further companions as flags, and masses from a file. */
#include <math.h>
#include <stdlib.h>

#include "harness.h"

#define THIRD "--s2 0.9 --q2 0.01 --psi2 2 "
#define CURVE "curve " MODEL "--span 2452848 2452850 2 "

/* The lens of TRIPLE, with masses that sum to 4. */
#define TRIPLE "--s 1 --q 1 --s2 0.5 --q2 2 --psi2-deg 90 "
static const char MASSES[] = "# mass x y\n1 -0.5 0\n1 0.5 0\n2 -0.5 0.5\n";

START_TEST(a_curve_has_the_librarys_values_and_derivatives) {
    enum { EPOCHS = 2, BANDS = 2, PARAMETERS = 6, ENTRIES = EPOCHS * BANDS };
    aelens_companion companions[] = {
        {sizeof *companions, 0.9, 0.01, 2, AELENS_COMPANION_AT_REST},
        {sizeof *companions, 1.4, 0.02, -1, AELENS_COMPANION_COPLANAR}};
    aelens_model model = sample_model();
    model.orbit = AELENS_ORBIT_CIRCULAR;
    model.dalpha_dt = 0.01;
    model.companion_count = 2;
    model.companions = companions;
    aelens_darkening bands[BANDS] = {aelens_darkening_default(), aelens_darkening_default()};
    bands[1].u1 = 0.5;
    aelens_options options = aelens_options_default();
    options.band_count = BANDS;
    options.bands = bands;
    const double t[EPOCHS] = {2452848, 2452850};
    double magnification[ENTRIES], by[PARAMETERS][ENTRIES];
    aelens_output output = aelens_output_default();
    output.magnification = magnification;
    output.d_companions = by[0];
    ck_assert_int_eq(aelens_light_curve(&model, EPOCHS, t, &options, &output), AELENS_OK);

    const char *out =
        run_ok(CURVE THIRD "--s3 1.4 --q3 0.02 --psi3 -1 --motion3 coplanar --orbit circular "
                           "--dalpha-dt 0.01 --band linear:0 --band linear:0.5 --jacobian",
               "");
    assert_contains(out, " d_dsz_dt d_u1 d_s2 d_q2 d_psi2 d_s3 d_q3 d_psi3 A_2 ");
    assert_contains(out, " d_q3_2 d_psi3_2\n");
    const size_t first_column[BANDS] = {18, 38};
    for (size_t entry = 0; entry < ENTRIES; entry++) {
        for (size_t j = 0; j < PARAMETERS; j++) {
            assert_close(cell(out, entry % EPOCHS, first_column[entry / EPOCHS] + j), by[j][entry],
                         1e-4);
        }
    }
    assert_close(cell(out, 1, 1), magnification[1], 1e-4);
}
END_TEST

START_TEST(a_file_of_masses_gives_the_lens_of_the_flags) {
    const char *const commands[] = {"images --x 0.1 --y 0.2", "caustics --cusps"};
    char command[128];
    snprintf(command, sizeof command, "%s " TRIPLE, commands[_i]);
    char *by_flags = strdup(run_ok(command, ""));
    snprintf(command, sizeof command, "%s --masses -", commands[_i]);
    const char *by_file = run_ok(command, MASSES);
    ck_assert_uint_ge(count_rows(by_file), 4);
    ck_assert_uint_eq(count_rows(by_file), count_rows(by_flags));
    double difference = 0; /* of sums, as the curves may start anywhere */
    for (size_t i = 0; i < count_rows(by_file); i++) {
        difference += hypot(cell(by_file, i, 0), cell(by_file, i, 1)) -
                      hypot(cell(by_flags, i, 0), cell(by_flags, i, 1));
    }
    assert_near(difference, 0, 1e-6);
    free(by_flags);
}
END_TEST

START_TEST(rows_behind_a_file_of_masses_keep_their_own_radii) {
    write_file("pair.txt", "4 -0.2 0\n1 0.8 0\n");
    char *binary = strdup(run_ok("mag", "1 0.25 0.1 0 0.1\n1 0.25 0.2 0 0.1\n1 0.25 0.2 0 0.3\n"));
    const char *out = run_ok("mag --masses pair.txt", "0.1 0 0.1\n0.2 0 0.1\n0.2 0 0.3\n");
    ck_assert_uint_eq(count_rows(out), 3);
    for (size_t i = 0; i < 3; i++) {
        assert_close(cell(out, i, 0), cell(binary, i, 0), 2e-4);
    }
    free(binary);
    assert_contains(run("mag --masses pair.txt", "1 0.25 0.1 0 0.1\n").err, "five columns");
}
END_TEST

START_TEST(derivatives_are_by_the_masses_in_the_file) {
    const char *const command = "mag --masses lens.txt --jacobian";
    write_file("lens.txt", "1 -0.5 0\n1 0.5 0\n2.000001 -0.5 0.5\n");
    const double heavier = cell(run_ok(command, "0.6 0.7 0\n"), 0, 0);
    write_file("lens.txt", MASSES);
    const char *out = run_ok(command, "0.6 0.7 0\n");
    assert_contains(out, "status d_x d_y d_rho d_mass1 d_x1 d_y1 d_mass2 ");
    assert_close(cell(out, 0, 12), (heavier - cell(out, 0, 0)) / 1e-6, 1e-3);
}
END_TEST

START_TEST(the_published_chi2_of_two_planets) {
    char folder[PATH_CAPACITY];
    if (!find_shared("events/ob141722", folder)) {
        return;
    }
    char command[3 * PATH_CAPACITY];
    snprintf(command, sizeof command,
             "chi2 --s 0.7456 --q 4.487e-4 --s2 0.8672 --q2 5.558e-4 --psi2 -2.1965 --t0 6900.2236 "
             "--u0 -0.1374 --tE 22.945 --alpha 2.90729 --rho 1e-3 --rel-tol 1e-6 "
             "--flux '%s/MOA.dat' --flux '%s/OGLE.dat'",
             folder, folder);
    assert_near(cell(run_ok(command, ""), 2, 2), 1530.586, 2e-3);
}
END_TEST

static const struct {
    const char *command, *input, *message;
} REFUSALS[] = {
    {CURVE "--s2 1", "", "missing --q2, --psi2"},
    {CURVE "--s3 1 --q3 1 --psi3 1", "", "missing --s2, --q2, --psi2"},
    {CURVE THIRD "--motion3 rest", "", "missing --s3"},
    {CURVE THIRD "--psi2-deg 3", "", "give --psi2 or --psi2-deg, not both"},
    {CURVE THIRD "--q2 -1", "", "q2, q3 and so on must be"},
    {CURVE THIRD "--s3 x", "", "--s3: \"x\" is not a number"},
    {CURVE THIRD "--motion2 coplanar", "", "circular or Keplerian"},
    {CURVE THIRD "--motion2 free", "", "not one of rest, coplanar"},
    {CURVE THIRD "--psi10 1", "", "at most 10 masses"},
    {CURVE "--masses -", "", "does not apply"},
    {"caustics --s 1 --masses -", MASSES, "not both"},
    {"caustics --masses -", "1 0 0\n-1 1 0\n", "<stdin>:2: each mass must be"},
    {"caustics --masses -", "1 0 nan\n", "x and y of each mass"},
    {"caustics --masses -", "1 0\n", "<stdin>:1"},
    {"caustics --masses -",
     "1 0 0\n1 1 0\n1 2 0\n1 3 0\n1 4 0\n1 5 0\n1 6 0\n1 7 0\n1 8 0\n1 9 0\n1 9 1\n",
     "1 to 10 masses"},
    {"mag --masses -", MASSES, "cannot both come"},
    {"mag --masses absent.txt", "0 0 0\n", "absent.txt"},
};

START_TEST(a_bad_lens_gets_its_cause_and_no_output) {
    assert_refused(REFUSALS[_i].command, REFUSALS[_i].input, REFUSALS[_i].message);
}
END_TEST

void add_mass_tests(TCase *cases) {
    tcase_add_test(cases, a_curve_has_the_librarys_values_and_derivatives);
    tcase_add_loop_test(cases, a_file_of_masses_gives_the_lens_of_the_flags, 0, 2);
    tcase_add_test(cases, rows_behind_a_file_of_masses_keep_their_own_radii);
    tcase_add_test(cases, derivatives_are_by_the_masses_in_the_file);
    tcase_add_test(cases, the_published_chi2_of_two_planets);
    tcase_add_loop_test(cases, a_bad_lens_gets_its_cause_and_no_output, 0, LENGTH(REFUSALS));
}
