/* The promise, against values that this library did not compute. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/helpers.h"
#include "engine/known_values.h"

static const double TOLERANCES[] = {1e-2, 1e-3, 1e-4, 1e-6};
enum { TOLERANCE_COUNT = 4, MAX_EPOCHS = 9000 };

static void check_row(known_value row, int isa) {
    for (int step = 0; step <= (row.dark > 0 ? 2 : 0); step++) {
        for (int i = 0; i < TOLERANCE_COUNT; i++) {
            aelens_options options = options_with(TOLERANCES[i], 0.5 * step);
            options.isa = isa;
            assert_promise(row.at, &options, mix_darkening(row.uniform, row.dark, options.u1));
        }
    }
}

START_TEST(known_values_on_every_instruction_set) {
    for (int isa = 0; aelens_isa_name(isa); isa++) {
        if (!aelens_isa_available(isa)) {
            printf("SKIPPED: this CPU does not run %s\n", aelens_isa_name(isa));
            continue;
        }
        for (size_t i = (size_t)isa % THINNING; i < sizeof KNOWN_VALUES / sizeof *KNOWN_VALUES;
             i += THINNING) {
            check_row(KNOWN_VALUES[i], isa);
        }
    }
}
END_TEST

/* Reads the leading numbers of the next row; those it lacks are 0. Returns false at the end. */
static bool read_row(FILE *file, double *numbers, int count) {
    char line[512];
    do {
        if (!fgets(line, sizeof line, file)) {
            return false;
        }
    } while (line[0] == '#');
    char *at = line;
    for (int i = 0; i < count; i++) {
        numbers[i] = strtod(at, &at);
    }
    return true;
}

static FILE *open_reference(const char *folder, const char *name) {
    char relative[128];
    char path[PATH_CAPACITY];
    snprintf(relative, sizeof relative, "%s/%s.tsv", folder, name);
    return find_shared(relative, path) ? fopen(path, "r") : NULL;
}

START_TEST(reference_tables) {
    const char *const names[] = {"uniform", "darkened", "reported", "single_lens"};
    for (size_t n = 0; n < sizeof names / sizeof *names; n++) {
        FILE *file = open_reference("reference", names[n]);
        if (!file) {
            return;
        }
        int count = 0;
        for (double v[7]; read_row(file, v, 7); count++) {
            known_value row = {{v[0], v[1], v[2], v[3], v[4]}, v[5], v[6]};
            if (count % (THINNING * THINNING) == 0) {
                check_row(row, AELENS_ISA_AUTO);
            }
            for (int isa = 1; count % (150 * THINNING) == 1 && aelens_isa_name(isa); isa++) {
                check_row(row, aelens_isa_available(isa) ? isa : AELENS_ISA_AUTO);
            }
        }
        fclose(file);
        ck_assert_int_ge(count, 20);
    }
}
END_TEST

typedef struct {
    aelens_model model;
    size_t count;
    double t[MAX_EPOCHS], point[MAX_EPOCHS], uniform[MAX_EPOCHS], dark[MAX_EPOCHS];
} reference_curve;

static double header_value(const char *line, const char *name) {
    const char *at = strstr(line, name);
    ck_assert_ptr_nonnull(at);
    return strtod(at + strlen(name), NULL);
}

static void read_curve(FILE *file, reference_curve *curve) {
    char line[512];
    ck_assert_ptr_nonnull(fgets(line, sizeof line, file));
    curve->model = aelens_model_default();
    curve->model.t0 = header_value(line, " t0=");
    curve->model.u0 = header_value(line, " u0=");
    curve->model.tE = header_value(line, " tE=");
    curve->model.rho = header_value(line, " rho=");
    curve->model.s = header_value(line, " s=");
    curve->model.q = header_value(line, " q=");
    curve->model.alpha = header_value(line, " alpha=");
    curve->count = 0;
    double v[4];
    for (int row = 0; curve->count < MAX_EPOCHS && read_row(file, v, 4); row++) {
        curve->t[curve->count] = v[0];
        curve->point[curve->count] = v[1];
        curve->uniform[curve->count] = v[2];
        curve->dark[curve->count] = v[3];
        curve->count += row % (THINNING * THINNING) == 0;
    }
    ck_assert_uint_gt(curve->count, 0);
}

static void check_curve(const reference_curve *curve, bool point, const aelens_options *options) {
    static double A[MAX_EPOCHS];
    aelens_model model = curve->model;
    model.rho = point ? 0 : model.rho;
    aelens_output output = aelens_output_default();
    output.magnification = A;
    ck_assert_int_eq(aelens_light_curve(&model, curve->count, curve->t, options, &output),
                     AELENS_OK);
    for (size_t i = 0; i < curve->count; i++) {
        double disc = mix_darkening(curve->uniform[i], curve->dark[i], options->u1);
        assert_close(A[i], point ? curve->point[i] : disc, options->rel_tol);
    }
}

START_TEST(reference_curves) {
    const char *const names[] = {"close_planet", "equal_mass",   "giant_source", "high_mag",
                                 "mb07192",      "ob03235",      "ob05390",      "resonant",
                                 "stellar",      "survey_earth", "wide_planet"};
    static reference_curve curve;
    for (size_t n = 0; n < sizeof names / sizeof *names; n++) {
        FILE *file = open_reference("reference/curves", names[n]);
        if (!file) {
            return;
        }
        read_curve(file, &curve);
        fclose(file);
        for (int i = 0; i < 4 * TOLERANCE_COUNT; i++) {
            bool point = i % 4 == 3;
            aelens_options options = options_with(TOLERANCES[i / 4], point ? 0 : 0.5 * (i % 4));
            check_curve(&curve, point, &options);
        }
        for (int isa = 1; aelens_isa_name(isa); isa++) {
            aelens_options options = options_with(1e-4, 0);
            options.isa = aelens_isa_available(isa) ? isa : AELENS_ISA_AUTO;
            check_curve(&curve, false, &options);
        }
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("reference", &tests);
    tcase_add_test(tests, known_values_on_every_instruction_set);
    tcase_add_test(tests, reference_tables);
    tcase_add_test(tests, reference_curves);
    return suite;
}
