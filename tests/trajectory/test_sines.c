#include <gsl/gsl_math.h>

#include "support/support.h"
#include "trajectory/sines.h"

enum { COUNT = 63, BLOCKS = 300 };

START_TEST(agree_with_the_c_library_at_any_size) {
    gsl_rng *rng = seeded_rng(1);
    double angle[COUNT], cosine[COUNT], sine[COUNT];
    double worst = 0;
    for (int block = 0; block < BLOCKS; block++) {
        const double size = draw_log_uniform(rng, 1e-3, block % 10 ? 1e7 : 1e300);
        for (int i = 0; i < COUNT; i++) {
            angle[i] = i % 7 ? draw_uniform(rng, -size, size) : (block - i) * M_PI_2;
        }
        find_sines(COUNT, angle, cosine, sine);
        for (int i = 0; i < COUNT; i++) {
            const double miss = hypot(cosine[i] - cos(angle[i]), sine[i] - sin(angle[i]));
            worst = isnan(miss) ? INFINITY : fmax(miss, worst);
        }
    }
    assert_near(worst, 0, 1e-15);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(small_angles_keep_their_digits_beside_bad_ones) {
    const double angle[] = {NAN, INFINITY, 0, -1e-200, 1e22};
    double cosine[5], sine[5];
    find_sines(5, angle, cosine, sine);
    ck_assert(isnan(cosine[0]) && isnan(sine[0]) && isnan(cosine[1]) && isnan(sine[1]));
    ck_assert(cosine[2] == 1 && sine[2] == 0 && cosine[3] == 1 && sine[3] == -1e-200);
    assert_near(sine[4], -0.8522008497671888, 1e-15);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = tcase_create("sines");
    tcase_add_test(tests, agree_with_the_c_library_at_any_size);
    tcase_add_test(tests, small_angles_keep_their_digits_beside_bad_ones);
    Suite *suite = suite_create("sines");
    suite_add_tcase(suite, tests);
    return suite;
}
