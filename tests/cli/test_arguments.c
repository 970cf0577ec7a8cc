/* Help, flags, refusals and exit codes. */
#include <stdlib.h>

#include "harness.h"

#define CURVE "curve " MODEL "--span 2452840 2452850 3 "

static const struct {
    const char *command, *message;
} REFUSALS[] = {
    {"", "Usage:"},
    {"magnify", "\"magnify\" is not a command"},
    {"mag --rtol 1", "unknown flag --rtol"},
    {"mag -u1 1", "write --u1"},
    {"mag --t0 1", "--t0 does not apply"},
    {"mag --u1", "--u1 needs a value"},
    {"mag --u1 --threads 1", "--u1 needs a value"},
    {"mag --u1=", "--u1 needs a value"},
    {"mag --u1 0,5", "write a decimal point"},
    {"mag --u1 0.5x", "\"0.5x\" is not a number"},
    {"mag --u1 1.5", "u1 must be"},
    {"mag --rel-tol 0", "rel_tol or abs_tol"},
    {"mag --rel-tol nan", "rel_tol"},
    {"mag --threads -1", "--threads"},
    {"mag --threads 1.5", "--threads"},
    {"mag --threads 1e30", "--threads"},
    {"mag --isa neon", "not one of auto, baseline"},
    {"mag --jacobian=no", "takes no value"},
    {"mag --u2 0.1", "--u2 needs --law"},
    {"mag --law table", "--band table:FILE"},
    {"mag --law quadratic --u1 0.9 --u2 0.9", "negative"},
    {"mag --band quadratic:0.4", "write quadratic:U1,U2"},
    {"mag --band linear:0.4,0.1", "write linear:U1"},
    {"mag --band linear:0.4 --u1 0.5", "one or the other"},
    {"mag --band table:absent", "absent: No such file"},
    {"mag absent", "absent: No such file"},
    {"mag .", "Is a directory"},
    {"mag a b", "one file"},
    {"mag", "<stdin>: no rows"},
    {"curve --s 1 --q 1 --u0 1", "missing --rho, --t0, --tE, --alpha;"},
    {"curve " MODEL, "--times FILE or as --span"},
    {CURVE "--times t", "once"},
    {CURVE "stray", "\"stray\" belongs to no flag"},
    {CURVE "--alpha-deg 10", "not both"},
    {CURVE "--tE 0", "tE must be"},
    {CURVE "--t0 nan", "t0 must be"},
    {CURVE "--rho -1", "rho must be"},
    {CURVE "--s inf", "s must be"},
    {"curve " MODEL "--span 0 1", "three values"},
    {"curve " MODEL "--span 0 1 0", "whole number from 1"},
    {"curve " MODEL "--span 0 inf 2", "finite"},
    {CURVE "--piEN 0.1", "missing --piEE, --coords, --time-scale"},
    {CURVE "--satellite f", "missing --piEN"},
    {CURVE PARALLAX "--coords north", "--coords \"north\""},
    {CURVE PARALLAX "--t0-par 2848", "t0_par"},
    {CURVE PARALLAX "--satellite absent", "absent: No such file"},
    {CURVE "--sz 0.1", "sz"},
    {"chi2 " MODEL, "at least one --mag"},
    {"chi2 " MODEL "--band linear:0.5 --mag f", "--band must follow"},
    {"images --s 1 --q 1", "missing --x, --y"},
    {"images --s 1 --q 1 --x 0 --y 0 --rho -1", "rho must be"},
    {"caustics --s 0 --q 1", "s must be"},
    {"caustics --s 1 --q 1 --points 2", "points must be"},
    {"roots 1 2+", "\"2+\" is not a number"},
    {"roots 1 nan", "finite"},
    {"roots 0 0", "zero"},
    {"roots 1 1 --seed -1", "--seed"},
    {"roots", "no rows"},
};

START_TEST(bad_input_gets_its_cause_and_no_output) {
    assert_refused(REFUSALS[_i].command, "", REFUSALS[_i].message);
}
END_TEST

START_TEST(flags_may_be_spelled_in_several_ways) {
    char *plain = strdup(run_ok(CURVE "--u1 0.5 --rel-tol 1e-3 --u0 -0.1", ""));
    ck_assert_str_eq(run_ok(CURVE "--u1 0.9 --u1=0.5 --rel_tol=1e-3 --u0=-0.1 --te 61.5", ""),
                     plain);
    free(plain);
}
END_TEST

static const char *const COMMANDS[] = {"mag", "curve", "chi2", "images", "caustics", "roots"};

START_TEST(the_example_in_each_help_runs) {
    assert_contains(run_ok("--help", ""), COMMANDS[_i]);
    char command[32];
    snprintf(command, sizeof command, "%s --help", COMMANDS[_i]);
    const char *help = run_ok(command, "");
    assert_contains(help, "Example:");
    char *example = strdup(strstr(strstr(help, "Example:"), "aelens ") + strlen("aelens "));
    for (char *at = strpbrk(example, "\\\n"); at; at = strpbrk(at, "\\\n")) {
        *at = ' ';
    }
    write_file("ogle.dat", "2452840 18 0.1\n2452900 19 0.1\n");
    write_file("moa.dat", "2452840 18 0.1\n2452900 19 0.1\n");
    ck_assert_uint_gt(count_rows(run_ok(example, "1 1 0 0 0.1\n")), 0);
    free(example);
}
END_TEST

START_TEST(prints_its_version) {
    assert_contains(run_ok("--version", ""), "aelens " AELENS_VERSION);
}
END_TEST

START_TEST(a_missed_tolerance_has_its_own_exit_code) {
    const run_result result = run("mag --rel-tol 1e-30", "1 1 0.2 0.3 0.1\n");
    ck_assert_int_eq(result.exit_code, EXIT_INACCURATE);
    assert_contains(result.out, " inaccurate\n");
    assert_contains(result.err, "tolerance was not met in 1 row");
}
END_TEST

START_TEST(a_failed_write_ends_an_endless_job) {
    char buffer[64];
    char message[256] = "";
    FILE *out = fmemopen(buffer, sizeof buffer, "w");
    FILE *err = fmemopen(message, sizeof message, "w");
    ck_assert_int_eq(run_with_streams("curve " MODEL "--span 2450000 2450001 1e15", -1, out, err),
                     EXIT_SYSTEM);
    fclose(out);
    fclose(err);
    assert_contains(message, "cannot write the output");
}
END_TEST

void add_argument_tests(TCase *cases) {
    tcase_add_loop_test(cases, bad_input_gets_its_cause_and_no_output, 0, LENGTH(REFUSALS));
    tcase_add_test(cases, flags_may_be_spelled_in_several_ways);
    tcase_add_loop_test(cases, the_example_in_each_help_runs, 0, LENGTH(COMMANDS));
    tcase_add_test(cases, prints_its_version);
    tcase_add_test(cases, a_missed_tolerance_has_its_own_exit_code);
    tcase_add_test(cases, a_failed_write_ends_an_endless_job);
}
