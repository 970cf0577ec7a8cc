/* Three to eight masses, against values that this library did not compute. */
#include "engine/many.h"
#include "engine/reference_files.h"

static const double TOLERANCES[] = {1e-2, 1e-3, 1e-4, 1e-5};
enum { TOLERANCE_COUNT = 4, LONGEST_ROW = 6 + 3 * AELENS_MAX_MASSES };

/* AELENS_STRIDE=1 takes every row on every instruction set. */
static long stride_for(int isa, long usual) {
    return from_environment("AELENS_STRIDE", usual * THINNING * THINNING * (isa ? 8 : 1));
}

static void check_row(const double *row, bool darkened, int isa) {
    const double *masses = row + 5 + darkened;
    crowd scene = {.count = (size_t)masses[-1], .x = row[0], .y = row[1], .rho = row[2]};
    for (size_t k = 0; k < scene.count; k++) {
        scene.mass[k] = masses[3 * k];
        scene.at_x[k] = masses[3 * k + 1];
        scene.at_y[k] = masses[3 * k + 2];
    }
    aelens_lens *lens = lens_of_crowd(&scene);
    for (int i = 0; i < TOLERANCE_COUNT; i++) {
        aelens_options options = options_with(TOLERANCES[i], darkened ? 1 - 0.5 * (i % 2) : 0);
        options.isa = isa;
        assert_crowd(&scene, lens, &options, mix_darkening(row[3], row[4], options.u1));
    }
    aelens_lens_free(lens);
}

START_TEST(tables_on_every_instruction_set) {
    for (int isa = 0; aelens_isa_name(isa); isa++) {
        FILE *file = open_reference("reference/many", _i ? "darkened" : "uniform");
        if (!file) {
            return;
        }
        long count = 0;
        for (double row[LONGEST_ROW]; read_row(file, row, LONGEST_ROW); count++) {
            if (aelens_isa_available(isa) && (count + isa) % stride_for(isa, _i ? 3 : 1) == 0) {
                check_row(row, _i, isa);
            }
        }
        fclose(file);
        ck_assert_int_ge(count, 300);
    }
}
END_TEST

static void check_file(const char *folder, const char *name, int turn) {
    static reference_curve curve;
    if (!read_curve(folder, name, &curve)) {
        return;
    }
    for (int isa = 0; aelens_isa_name(isa); isa++) {
        for (int i = 0; aelens_isa_available(isa) && i < TOLERANCE_COUNT; i++) {
            aelens_options options = options_with(TOLERANCES[i], 0);
            options.isa = isa;
            if ((turn + i + isa) % (stride_for(isa, 1) < 8 ? 1 : 8) == 0) {
                check_curve(&curve, false, &options);
                check_curve(&curve, true, &options);
            }
            if (curve.dark[0] > 0 && (turn + i + isa) % stride_for(isa, 4) == 0) {
                options.u1 = 1 - 0.5 * (i % 2);
                check_curve(&curve, false, &options);
            }
        }
    }
}

START_TEST(benchmark_curves) {
    const char *const names[] = {"circumbinary",  "four_masses", "moon",        "planet_in_binary",
                                 "resonant_pair", "six_masses",  "triple_star", "two_planets"};
    check_file("reference/many/curves", names[_i], _i);
}
END_TEST

START_TEST(tracks_that_have_hung_other_codes) {
    char name[24];
    snprintf(name, sizeof name, "track%02d", 2 * _i);
    check_file("reference/many/reported", name, _i);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("many_reference", &tests);
    tcase_add_loop_test(tests, tables_on_every_instruction_set, 0, 2);
    tcase_add_loop_test(tests, benchmark_curves, 0, 8);
    tcase_add_loop_test(tests, tracks_that_have_hung_other_codes, 0, 12);
    return suite;
}
