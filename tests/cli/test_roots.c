#include <stdlib.h>

#include "harness.h"

/* Each is (z - 2)(z - i), times a constant. */
static const struct {
    const char *command, *input;
} POLYNOMIALS[] = {
    {"roots 2j -2-j 1", ""},
    {"roots -2 1-2i +i", ""},
    {"roots 2+0j --start paper -1+2e0j -j --seed 18446744073709551615", ""},
    {"roots", "# constant first\n0 2\n-2,-1\n1\n"},
    {"roots coefficients", ""},
};

START_TEST(reads_coefficients_in_each_form) {
    write_file("coefficients", "imag real\n2 0\n-1 -2\n0 1\n");
    const char *out = run_ok(POLYNOMIALS[_i].command, POLYNOMIALS[_i].input);
    ck_assert_uint_eq(count_rows(out), 2);
    assert_contains(out, "status=ok");
    const size_t real = cell(out, 1, 0) > 1;
    assert_near(cell(out, real, 0), 2, 1e-14);
    assert_near(cell(out, real, 1), 0, 1e-14);
    assert_near(cell(out, 1 - real, 0), 0, 1e-14);
    assert_near(cell(out, 1 - real, 1), 1, 1e-14);
}
END_TEST

static long iterations(const char *out) {
    return strtol(strstr(out, "iterations=") + strlen("iterations="), NULL, 10);
}

START_TEST(a_warm_start_or_a_loose_tolerance_saves_iterations) {
    const char *cold = run_ok("roots 3 1 4 1 5 9", "");
    const long full = iterations(cold);
    const double first = cell(cold, 0, 0);
    write_file("guesses", cold);
    const char *warm = run_ok("roots 3 1 4 1 5 9.000001 --guesses guesses", "");
    ck_assert_int_lt(iterations(warm), full);
    assert_near(cell(warm, 0, 0), first, 1e-5);
    ck_assert_int_lt(iterations(run_ok("roots 3 1 4 1 5 9 --tolerance 0.3", "")), full);
}
END_TEST

START_TEST(reports_a_failure_to_converge) {
    const run_result result = run("roots 3 1 4 1 5 9 --max-iterations 1", "");
    ck_assert_int_eq(result.exit_code, EXIT_INACCURATE);
    assert_contains(result.out, "status=inaccurate");
}
END_TEST

START_TEST(drops_no_coefficient_in_silence) {
    assert_contains(run("roots", "-1 0 1\n").err, "<stdin>:1: more than two columns");
    assert_contains(run("roots", "1\nnan\n").err, "<stdin>:2: real and imag must be finite");
    assert_contains(run("roots", "-1 1\n").err, "a constant");
    const run_result result = run("roots -1 1 0", "");
    assert_contains(result.err, "the degree is 1");
    ck_assert_uint_eq(count_rows(result.out), 1);
}
END_TEST

void add_roots_tests(TCase *cases) {
    tcase_add_loop_test(cases, reads_coefficients_in_each_form, 0, LENGTH(POLYNOMIALS));
    tcase_add_test(cases, a_warm_start_or_a_loose_tolerance_saves_iterations);
    tcase_add_test(cases, reports_a_failure_to_converge);
    tcase_add_test(cases, drops_no_coefficient_in_silence);
}
