#include <math.h>

#include "support/support.h"

START_TEST(the_looser_tolerance_decides) {
    ck_assert(is_close(100.5, 100, 1e-2, 0));
    ck_assert(is_close(100.5, 100, 1e-6, 1));
    ck_assert(!is_close(100.5, 100, 1e-3, 0.1));
}
END_TEST

START_TEST(nothing_is_close_to_nan_or_infinity) {
    ck_assert(!is_close(NAN, 1, 1, 1));
    ck_assert(!is_close(1, NAN, 1, 1));
    ck_assert(!is_close(1, INFINITY, 1, 1));
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("support");
    TCase *closeness = tcase_create("closeness");
    tcase_add_test(closeness, the_looser_tolerance_decides);
    tcase_add_test(closeness, nothing_is_close_to_nan_or_infinity);
    suite_add_tcase(suite, closeness);
    return suite;
}
