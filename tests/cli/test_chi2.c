#include <math.h>
#include <unistd.h>

#include "harness.h"

#define LARGE_SOURCE MODEL "--rho 0.2 --rel-tol 1e-6 "

/* Noiseless photometry with source flux 3 and blend flux 2. */
static void simulate(const char *path, const char *flags, bool magnitudes) {
    char command[512];
    snprintf(command, sizeof command, "curve %s --span 2452820 2452870 11", flags);
    const char *curve = run_ok(command, "");
    FILE *file = opened(fopen(path, "w"));
    for (size_t i = 0; i < count_rows(curve); i++) {
        const double flux = 3 * cell(curve, i, 1) + 2;
        fprintf(file, "%.17g %.17g 0.01\n", cell(curve, i, 0),
                magnitudes ? 22 - 2.5 * log10(flux) : flux);
    }
    fclose(file);
}

static void assert_recovered(const char *out, size_t row) {
    assert_near(cell(out, row, 0), 11, 0);
    assert_near(cell(out, row, 1), 3, 1e-4);
    assert_near(cell(out, row, 2), 2, 1e-3);
    assert_near(cell(out, row, 3), 0, 1e-3);
}

START_TEST(each_file_may_have_its_own_law_and_satellite) {
    write_file("xyz", "2452800 0.1 0.2 0.3\n2452900 0.4 0.1 0.2\n");
    simulate("ground I", LARGE_SOURCE PARALLAX "--u1 0.5", true);
    simulate("space", LARGE_SOURCE PARALLAX "--band quadratic:0.1,0.2 --satellite-xyz xyz", false);
    const char *out = run_ok("chi2 " LARGE_SOURCE PARALLAX "--flux space --satellite-xyz xyz "
                             "--band quadratic:0.1,0.2 --mag 'ground I' --flux space --u1 0.5",
                             "");
    assert_contains(out, "\n# ground I\n11 ");
    assert_recovered(out, 0);
    assert_recovered(out, 1);
    ck_assert(cell(out, 2, 3) > 100);
    assert_contains(out, "\ntotal 33 ");
    assert_close(cell(out, 3, 2), cell(out, 0, 3) + cell(out, 1, 3) + cell(out, 2, 3), 1e-15);
}
END_TEST

START_TEST(a_bad_file_gives_no_total) {
    write_file("good", "2452840 18 0.1\n2452900 19 0.1\n");
    write_file("bad", "2452840 18 0.1\n2452900 19 0\n");
    const run_result result = run("chi2 " MODEL "--mag good --mag bad", "");
    ck_assert_int_eq(result.exit_code, EXIT_BAD_INPUT);
    assert_contains(result.err, "bad:2: mag_error must be");
    ck_assert_str_eq(result.out, "");
}
END_TEST

START_TEST(warns_of_a_truncated_date_and_a_degenerate_fit) {
    write_file("short", "2840 18 0.1\n");
    const run_result result = run("chi2 " MODEL "--mag short", "");
    ck_assert_int_eq(result.exit_code, EXIT_OK);
    assert_contains(result.err, "differ by about 2450000");
    assert_contains(result.err, "short: the magnification is constant");
}
END_TEST

#define ROWS "2452840.5 19.1 0.02\n2452845.5 18.2 0.02\n2452850.5 17.5 0.02\n"

START_TEST(columns_and_rows_are_chosen_for_each_file) {
    write_file("plain", ROWS);
    write_file("mixed", "19.1 0.02 2452840.5 I\n20 0.1 2452841 V\n18.2 0.02 2452845.5 I\n"
                        "99.999 9.999 2452846 I\n17.5 0.02 2452850.5 I\n");
    run_result result =
        run("chi2 " MODEL
            "--columns 3,1,2 --skip-bad-rows --mag mixed --filter I --mag plain --columns 1,2,3",
            "");
    ck_assert_int_eq(result.exit_code, 0);
    assert_near(cell(result.out, 0, 3), cell(result.out, 1, 3), 0);
    assert_contains(result.err, "warning: mixed: skipped 1 bad row of 4, on line 4");

    result = run("chi2 " MODEL "--mag mixed --columns 3,1,2", "");
    assert_contains(result.err, "warning: mixed: column 4 holds several filters (I, V)");
    assert_contains(result.err, "warning: mixed:4: ");

    const char *out = run_ok("curve " MODEL "--times mixed --columns 3 --filter V", "");
    ck_assert_uint_eq(count_rows(out), 1);
    assert_near(cell(out, 0, 0), 2452841, 0);
    assert_near(cell(run_ok("curve " MODEL "--times -", "# Mag err HJD\n19 0.1 2452841.5\n"), 0, 0),
                2452841.5, 0);
}
END_TEST

START_TEST(names_reach_the_terminal_without_control_characters) {
    write_file("a\033[2Jb", ROWS);
    assert_contains(run_ok("chi2 " MODEL "--mag a\033[2Jb", ""), "# a?[2Jb\n");
    assert_contains(run("curve " MODEL "--times c\033\nd", "").err, ": c??d: No such file");
}
END_TEST

START_TEST(warns_of_an_alpha_in_degrees) {
    write_file("plain", ROWS);
    assert_contains(run("chi2 " MODEL "--alpha 223 --mag plain", "").err, "--alpha-deg");
    run_ok("chi2 " MODEL "--alpha 7 --mag plain", "");
}
END_TEST

START_TEST(a_barycentric_satellite_needs_its_center) {
    write_file("plain", ROWS);
    write_file("xyz", "# barycentric\n2452800 0.1 0.2 0.3\n2452900 0.4 0.1 0.2\n");
    const run_result result = run("chi2 " MODEL PARALLAX "--mag plain --satellite-xyz xyz", "");
    ck_assert_int_eq(result.exit_code, 2);
    assert_contains(result.err, "xyz:1: this line says that the positions are barycentric");
    run_ok("chi2 " MODEL PARALLAX "--mag plain --satellite-xyz xyz --satellite-center barycentric",
           "");
}
END_TEST

static const struct {
    const char *name, *files;
    double points, chi2[2]; /* for u1 = 0 and 0.5 */
} EVENTS[] = {
    {"ob03235",
     "--flux OB03235_MOA.tbl.txt --mag OB03235_OGLE.tbl.txt",
     1535,
     {1643.597, 1645.412}},
    {"ob05390",
     "--mag Canopus_I.dat --mag Danish_I.dat --mag FTN_R.dat --mag MOA_r.dat "
     "--mag OGLE_I.dat --mag Perth_I.dat",
     650,
     {562.100, 565.147}},
    {"mb07192",
     "--mag UID_0300077_PLC_001.tbl --mag UID_0300077_PLC_002.tbl",
     1160,
     {1156.053, 1158.091}},
};

/* A reference curve starts with "# t0=... u0=...". */
static void append_model(const char *path, FILE *command) {
    char line[512];
    FILE *curve = fopen(path, "r");
    ck_assert(curve && fgets(line, sizeof line, curve));
    fclose(curve);
    for (const char *word = strtok(line, "# \n"); word; word = strtok(NULL, " \n")) {
        fprintf(command, " --%s", word);
    }
}

START_TEST(reproduces_the_published_events) {
    const int event = _i / 2;
    char name[64], folder[PATH_CAPACITY], curve[PATH_CAPACITY], home[PATH_CAPACITY];
    snprintf(name, sizeof name, "events/%s", EVENTS[event].name);
    if (!find_shared(name, folder)) {
        return;
    }
    snprintf(name, sizeof name, "reference/curves/%s.tsv", EVENTS[event].name);
    if (!find_shared(name, curve)) {
        return;
    }
    char command[1024];
    FILE *text = fmemopen(command, sizeof command, "w");
    fprintf(text, "chi2 --rel-tol 1e-6 --u1 %g %s", 0.5 * (_i % 2), EVENTS[event].files);
    append_model(curve, text);
    fclose(text);

    ck_assert(getcwd(home, sizeof home) && chdir(folder) == 0);
    const char *out = run_ok(command, "");
    ck_assert(chdir(home) == 0);
    assert_near(cell(out, count_rows(out) - 1, 1), EVENTS[event].points, 0);
    assert_near(cell(out, count_rows(out) - 1, 2), EVENTS[event].chi2[_i % 2], 0.01);
}
END_TEST

void add_chi2_tests(TCase *cases) {
    tcase_add_test(cases, each_file_may_have_its_own_law_and_satellite);
    tcase_add_test(cases, a_bad_file_gives_no_total);
    tcase_add_test(cases, warns_of_a_truncated_date_and_a_degenerate_fit);
    tcase_add_test(cases, columns_and_rows_are_chosen_for_each_file);
    tcase_add_test(cases, names_reach_the_terminal_without_control_characters);
    tcase_add_test(cases, warns_of_an_alpha_in_degrees);
    tcase_add_test(cases, a_barycentric_satellite_needs_its_center);
    tcase_add_loop_test(cases, reproduces_the_published_events, 0, 2 * LENGTH(EVENTS));
}
