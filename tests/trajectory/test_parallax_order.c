/* The order of the epochs changes neither the offsets nor how often the Earth's series is summed.
 * The linker redirects the calls of that series. */
#include <gsl/gsl_randist.h>
#include <math.h>

#include "aelens/parallax.h"
#include "support/support.h"

static int series_summed;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
int __real_eraEpv00(double whole, double days, double heliocentric[2][3], double barycentric[2][3]);
int __wrap_eraEpv00(double whole, double days, double heliocentric[2][3], double barycentric[2][3]);
int __wrap_eraEpv00(double whole, double days, double heliocentric[2][3],
                    double barycentric[2][3]) {
    series_summed++;
    return __real_eraEpv00(whole, days, heliocentric, barycentric);
}
// NOLINTEND(bugprone-reserved-identifier)

enum { NIGHTS = 200, COUNT = 10 * NIGHTS };

/* In days: a season, a little more than the few nodes hold, a survey, and all supported dates. */
static const double SPANS[] = {60, 126, 2000, 73049};

START_TEST(shuffled_epochs_give_the_same_for_the_same_work) {
    aelens_parallax setup = aelens_parallax_default();
    setup.ra = 4.7;
    setup.dec = -0.53;
    setup.t0_par = 2451600;
    setup.time_scale = _i % 2 ? AELENS_TIME_HJD_UTC : AELENS_TIME_BJD_TDB;
    static double t[2][COUNT], north[2][COUNT], east[2][COUNT];
    static aelens_status status[2][COUNT];
    int order[COUNT];
    for (int i = 0; i < COUNT; i++) {
        const int night = i / 10;
        t[0][i] = 2451545 + SPANS[_i] * (night / (NIGHTS - 1.0) - 0.5) + 0.02 * (i % 10);
        order[i] = i;
    }
    t[0][7] = NAN;
    t[0][77] = 1e300;
    gsl_rng *rng = seeded_rng(_i + 1);
    gsl_ran_shuffle(rng, order, COUNT, sizeof *order);
    gsl_rng_free(rng);
    for (int i = 0; i < COUNT; i++) {
        t[1][i] = t[0][order[i]];
    }
    int work[2];
    for (int k = 0; k < 2; k++) {
        series_summed = 0;
        ck_assert_int_lt(aelens_parallax_offsets(&setup, COUNT, t[k], north[k], east[k], status[k]),
                         0);
        work[k] = series_summed;
    }
    ck_assert_int_gt(work[0], 60);
    ck_assert_int_le(work[1], work[0] + 2); /* the nodes of t0_par may have made way */
    for (int i = 0; i < COUNT; i++) {
        const int sorted = order[i];
        ck_assert_int_eq(status[1][i], status[0][sorted]);
        ck_assert(sorted == 7 || sorted == 77 ||
                  (north[1][i] == north[0][sorted] && east[1][i] == east[0][sorted]));
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = tcase_create("parallax_order");
    tcase_add_loop_test(tests, shuffled_epochs_give_the_same_for_the_same_work, 0,
                        sizeof SPANS / sizeof SPANS[0]);
    Suite *suite = suite_create("parallax_order");
    suite_add_tcase(suite, tests);
    return suite;
}
