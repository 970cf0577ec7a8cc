/* The promise, against values that this library did not compute. */
#include "engine/known_values.h"
#include "engine/reference_files.h"

static const double TOLERANCES[] = {1e-2, 1e-3, 1e-4, 1e-6};
enum { TOLERANCE_COUNT = 4 };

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

START_TEST(reference_curves) {
    const char *const names[] = {"close_planet", "equal_mass",   "giant_source", "high_mag",
                                 "mb07192",      "ob03235",      "ob05390",      "resonant",
                                 "stellar",      "survey_earth", "wide_planet"};
    static reference_curve curve;
    for (size_t n = 0; n < sizeof names / sizeof *names; n++) {
        if (!read_curve("reference/curves", names[n], &curve)) {
            return;
        }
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
