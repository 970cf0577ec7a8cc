#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"

static const char ROW[] = "1 0.5 0.1 0.2 0.1\n";

START_TEST(prints_the_library_value_to_the_bit) {
    aelens_options options = aelens_options_default();
    options.u1 = 0.5;
    options.rel_tol = 1e-6;
    options.isa = AELENS_ISA_BASELINE;
    const double row[] = {1, 0.5, 0.1, 0.2, 0.1};
    double magnification = 0;
    double error = 0;
    aelens_output output = aelens_output_default();
    output.magnification = &magnification;
    output.error = &error;
    aelens_magnifications(1, row, row + 1, row + 2, row + 3, row + 4, &options, &output);
    const char *out = run_ok("mag --u1 0.5 --rel-tol 1e-6 --isa baseline", "1,0.5,0.1,0.2,0.1,x\n");
    assert_contains(out, "# A error status\n");
    assert_contains(out, " ok\n");
    assert_near(cell(out, 0, 0), magnification, 0);
    assert_near(cell(out, 0, 1), error, 0);
}
END_TEST

START_TEST(a_bad_row_keeps_its_place) {
    const run_result result = run("mag", "1 0 0 0 2\n# note\n1 0 0 0 -2\n1 0 0 0 2\n");
    ck_assert_int_eq(result.exit_code, EXIT_BAD_INPUT);
    assert_contains(result.out, "\nnan nan invalid_rho\n");
    assert_contains(result.err, "<stdin>:3: rho must be");
    assert_close(cell(result.out, 2, 0), sqrt(2), 1e-4);
}
END_TEST

START_TEST(rows_before_a_broken_line_are_answered) {
    const run_result result = run("mag", "1 0 0 0 2\n1 0 0\n1 0 0 0 2\n");
    ck_assert_int_eq(result.exit_code, EXIT_BAD_INPUT);
    assert_contains(result.err, "<stdin>:2: column 4 (y) is missing");
    ck_assert_uint_eq(count_rows(result.out), 1);
}
END_TEST

/* The second limb runs through a single lens. */
START_TEST(derivatives_have_their_own_status) {
    const char *out = run_ok("mag --jacobian-status", "1 0 0.05 0 0.1\n1 0 0.1 0 0.1\n");
    assert_contains(out, " d_rho d_error d_status\n");
    assert_contains(out, " ok\n");
    assert_contains(out, " inaccurate\n");
    ck_assert(cell(out, 0, 8) > 0 && cell(out, 0, 8) < 1);
}
END_TEST

START_TEST(keeps_the_order_across_batches_for_any_thread_count) {
    enum { ROWS = 20000 };
    FILE *file = opened(fopen("rows", "w"));
    for (int i = 1; i <= ROWS; i++) {
        fprintf(file, "1 0 %de-4 0 0\n", i);
    }
    fclose(file);
    char *one = strdup(run_ok("mag rows --rel-tol 1e-10 --threads 1", ""));
    ck_assert(strcmp(run_ok("mag --rel-tol 1e-10 --threads 3 -- rows", ""), one) == 0);
    ck_assert_uint_eq(count_rows(one), ROWS);
    for (size_t row = 1023; row < ROWS; row += 1024) {
        const double u = 1e-4 * (double)(row + 1);
        assert_close(cell(one, row, 0), (u * u + 2) / (u * sqrt(u * u + 4)), 1e-10);
    }
    free(one);
}
END_TEST

/* Each answer is awaited before the next row is sent, so a held-back row would hang. */
START_TEST(answers_a_pipe_line_by_line) {
    int rows[2], answers[2];
    ck_assert(pipe(rows) == 0 && pipe(answers) == 0);
    const pid_t child = fork();
    if (child == 0) {
        close(rows[1]);
        _exit(run_with_streams("mag", rows[0], fdopen(answers[1], "w"), stderr));
    }
    close(answers[1]);
    FILE *replies = opened(fdopen(answers[0], "r"));
    char line[256];
    for (int rho = 1; rho <= 20; rho++) {
        dprintf(rows[1], "1 0 0 0 %d\n", rho);
        do {
            ck_assert_ptr_nonnull(fgets(line, sizeof line, replies));
        } while (line[0] == '#');
        assert_close(cell(line, 0, 0), sqrt(1 + 4.0 / (rho * rho)), 1e-4);
    }
    close(rows[1]);
    int status = -1;
    waitpid(child, &status, 0);
    ck_assert_int_eq(status, 0);
    fclose(replies);
}
END_TEST

/* The job lasts until its progress has been seen, however fast the machine is. */
START_TEST(shows_progress_on_a_terminal) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) {
        puts("SKIPPED: progress, as there is no pseudo-terminal");
        return;
    }
    const int screen = open(ptsname(terminal), O_WRONLY | O_NOCTTY);
    ck_assert_int_ge(screen, 0);
    FILE *err = opened(fdopen(screen, "w"));
    int rows[2];
    ck_assert(pipe(rows) == 0 && fcntl(terminal, F_SETFL, O_NONBLOCK) == 0);
    const pid_t child = fork();
    if (child == 0) {
        close(rows[1]);
        _exit(run_with_streams("mag", rows[0], fopen("/dev/null", "w"), err));
    }
    close(rows[0]);
    char seen[256] = "";
    while (read(terminal, seen, sizeof seen - 1) <= 0) {
        dprintf(rows[1], "1 0 1 0 0\n");
    }
    close(rows[1]);
    waitpid(child, NULL, 0);
    assert_contains(seen, "aelens mag: ");
    fclose(err);
}
END_TEST

START_TEST(each_way_of_giving_a_law_agrees) {
    write_file("profile", "mu intensity\n0 2\n1 5\n");
    const double linear = cell(run_ok("mag --rel-tol 1e-6 --u1 0.6", ROW), 0, 0);
    assert_close(cell(run_ok("mag --rel-tol 1e-6 --law gamma --u1 0.5", ROW), 0, 0), linear, 2e-6);
    const double root =
        cell(run_ok("mag --rel-tol 1e-6 --law square_root --u1 .1 --u2 .6", ROW), 0, 0);
    ck_assert(fabs(root - linear) > 1e-4);
    const char *out =
        run_ok("mag --rel-tol 1e-6 --band square_root:.1,.6 --band table:profile", ROW);
    assert_contains(out, "# A error status A_2 error_2 status_2\n");
    assert_close(cell(out, 0, 0), root, 2e-6);
    assert_close(cell(out, 0, 3), linear, 2e-6);
}
END_TEST

START_TEST(derivatives_match_differences) {
    const char *const command = "mag --rel-tol 1e-9 --u1 0.5";
    const double step = 1e-4;
    double values[] = {1, 0.5, 0.4, 0.6, 0.1};
    char rows[256] = "";
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int i = 0; i < 5; i++) {
            const size_t used = strlen(rows);
            snprintf(rows + used, sizeof rows - used, "%.9g%c", values[i] + (i == _i) * sign * step,
                     i == 4 ? '\n' : ' ');
        }
    }
    const char *out = run(command, rows).out;
    const double difference = (cell(out, 1, 0) - cell(out, 0, 0)) / (2 * step);
    out = run_ok("mag --rel-tol 1e-6 --u1 0.5 --jacobian", "1 0.5 0.4 0.6 0.1\n");
    assert_contains(out, "# A error status d_s d_q d_x d_y d_rho d_u1\n");
    assert_within(cell(out, 0, 3 + (size_t)_i), difference, 1e-3, 1e-4);
}
END_TEST

START_TEST(gives_the_centroid_of_a_single_lens) {
    const char *out = run_ok("mag --centroid", "1 0 0 1 0\n");
    assert_contains(out, "# A error status centroid_x centroid_y centroid_error\n");
    assert_near(cell(out, 0, 3), 0, 1e-10);
    assert_close(cell(out, 0, 4), 4.0 / 3, 1e-10);
}
END_TEST

void add_mag_tests(TCase *cases) {
    tcase_add_test(cases, prints_the_library_value_to_the_bit);
    tcase_add_test(cases, a_bad_row_keeps_its_place);
    tcase_add_test(cases, rows_before_a_broken_line_are_answered);
    tcase_add_test(cases, derivatives_have_their_own_status);
    tcase_add_test(cases, keeps_the_order_across_batches_for_any_thread_count);
    tcase_add_test(cases, answers_a_pipe_line_by_line);
    tcase_add_test(cases, shows_progress_on_a_terminal);
    tcase_add_test(cases, each_way_of_giving_a_law_agrees);
    tcase_add_loop_test(cases, derivatives_match_differences, 0, 5);
    tcase_add_test(cases, gives_the_centroid_of_a_single_lens);
}
