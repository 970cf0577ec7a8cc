#include "harness.h"

#include <ftw.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

aelens_model sample_model(void) {
    aelens_model model = aelens_model_default();
    model.s = 1.12;
    model.q = 0.0039;
    model.rho = 0.00096;
    model.t0 = 2452848;
    model.u0 = 0.133;
    model.tE = 61.5;
    model.alpha = 0.7645;
    return model;
}

aelens_parallax sample_parallax(void) {
    aelens_parallax parallax = aelens_parallax_default();
    aelens_parse_coordinates("18:01:16 -28:53:42", &parallax.ra, &parallax.dec);
    parallax.t0_par = sample_model().t0;
    parallax.time_scale = AELENS_TIME_HJD_UTC;
    return parallax;
}

int run_with_streams(const char *command, int in, FILE *out, FILE *err) {
    char *text = strdup(command);
    const char *argv[128] = {"aelens"};
    int argc = 1;
    for (char *at = text + strspn(text, " "); *at; at += strspn(at, " ")) {
        const bool quoted = *at == '\'';
        argv[argc++] = at + quoted;
        at += quoted + strcspn(at + quoted, quoted ? "'" : " ");
        if (*at) {
            *at++ = '\0';
        }
    }
    const int exit_code = cli_main(argc, argv, in, out, err);
    free(text);
    return exit_code;
}

FILE *opened(FILE *stream) {
    ck_assert_ptr_nonnull(stream);
    return stream;
}

run_result run(const char *command, const char *input) {
    static char *texts[2];
    size_t lengths[2];
    FILE *in = opened(tmpfile());
    fputs(input, in);
    ck_assert_int_eq(fseek(in, 0, SEEK_SET), 0);
    free(texts[0]);
    free(texts[1]);
    FILE *out = open_memstream(&texts[0], &lengths[0]);
    FILE *err = open_memstream(&texts[1], &lengths[1]);
    const int exit_code = run_with_streams(command, fileno(in), out, err);
    fclose(in);
    fclose(out);
    fclose(err);
    return (run_result){exit_code, texts[0], texts[1]};
}

const char *run_ok(const char *command, const char *input) {
    const run_result result = run(command, input);
    ck_assert_msg(result.exit_code == EXIT_OK && !*result.err, "%s: %s", command, result.err);
    return result.out;
}

void assert_refused(const char *command, const char *input, const char *cause) {
    const run_result result = run(command, input);
    assert_contains(result.err, cause);
    ck_assert_int_eq(result.exit_code, EXIT_BAD_INPUT);
    ck_assert_str_eq(result.out, "");
}

void write_file(const char *path, const char *text) {
    FILE *file = opened(fopen(path, "w"));
    fputs(text, file);
    fclose(file);
}

static const char *next_line(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text != '\0');
}

static const char *skip_to_row(const char *text) {
    while (*text == '#' || *text == '\n') {
        text = next_line(text);
    }
    return text;
}

size_t count_rows(const char *text) {
    size_t rows = 0;
    for (text = skip_to_row(text); *text; text = skip_to_row(next_line(text))) {
        rows++;
    }
    return rows;
}

double cell(const char *text, size_t row, size_t column) {
    for (text = skip_to_row(text); row > 0; row--) {
        text = skip_to_row(next_line(text));
    }
    for (; column > 0; column--) {
        text += strcspn(text, " \n");
        if (*text++ != ' ') {
            return NAN;
        }
    }
    char *end = NULL;
    const double value = strtod(text, &end);
    return end == text ? NAN : value;
}

static char scratch[] = "cli_XXXXXX";

static void enter_scratch(void) {
    ck_assert(mkdtemp(scratch) && chdir(scratch) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void remove_scratch(void) {
    ck_assert(chdir("..") == 0 && nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("cli");
    TCase *cases = tcase_create("cli");
    tcase_add_unchecked_fixture(cases, enter_scratch, remove_scratch);
    add_argument_tests(cases);
    add_digit_tests(cases);
    add_mag_tests(cases);
    add_curve_tests(cases);
    add_chi2_tests(cases);
    add_effect_tests(cases);
    add_geometry_tests(cases);
    add_mass_tests(cases);
    add_roots_tests(cases);
    add_sheet_tests(cases);
    suite_add_tcase(suite, cases);
    return suite;
}
