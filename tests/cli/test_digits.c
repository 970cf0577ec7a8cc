#include <math.h>

#include "cli/digits.h"
#include "harness.h"

static void compare_with_printf(double value) {
    char ours[NUMBER_SIZE], theirs[NUMBER_SIZE];
    format_number(value, ours);
    snprintf(theirs, sizeof theirs, "%.17g", value);
    if (strcmp(ours, theirs) != 0) {
        ck_abort_msg("%a: %s is not %s", value, ours, theirs);
    }
}

static void compare_neighbours(double value) {
    compare_with_printf(nextafter(value, 0));
    compare_with_printf(value);
    compare_with_printf(-nextafter(value, INFINITY));
}

START_TEST(agrees_with_printf_at_the_edges) {
    for (int i = -70; i <= 70; i++) {
        compare_neighbours(pow(10, i));
        compare_neighbours(ldexp(1, i));
        compare_neighbours(i);
    }
    compare_neighbours(INFINITY);
    char text[NUMBER_SIZE];
    format_number(-NAN, text);
    ck_assert_str_eq(text, "nan");
}
END_TEST

START_TEST(agrees_with_printf_at_random) {
    gsl_rng *rng = seeded_rng(1);
    for (int i = 0; i < 100000; i++) {
        compare_with_printf(draw_log_uniform(rng, 1e-17, 1e17));
        /* Few bits give the exact ties. */
        compare_with_printf(-ldexp(floor(draw_log_uniform(rng, 1, 1e15)), -(i % 40)));
    }
    gsl_rng_free(rng);
}
END_TEST

void add_digit_tests(TCase *cases) {
    tcase_add_test(cases, agrees_with_printf_at_the_edges);
    tcase_add_test(cases, agrees_with_printf_at_random);
}
