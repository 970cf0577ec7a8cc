/* Observatories. test_observatories.py compares their positions with astropy's. */
#include <erfam.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "aelens/astrometry.h"
#include "support/support.h"

static const double T = 2457200.25;

static aelens_parallax at_the_centre(void) {
    aelens_parallax setup = aelens_parallax_default();
    setup.ra = 4.7;
    setup.dec = -0.5;
    setup.t0_par = T - 10;
    setup.time_scale = AELENS_TIME_HJD_UTC;
    return setup;
}

static const struct {
    const char *text;
    aelens_status status;
    double longitude, latitude, height;
} SITES[] = {
    {"-70.8 -30.2 2167", AELENS_OK, -70.8, -30.2, 2167},
    {"289.2d, -30.2d, 2167m", AELENS_OK, 289.2, -30.2, 2167},
    {"-0:30:00 +51:15:00 -5", AELENS_OK, -0.5, 51.25, -5},
    {"20d48m36s,-32d22m48s,1800", AELENS_OK, 20.81, -32.38, 1800},
    {"0 -90 2835", AELENS_OK, 0, -90, 2835},
    {"", AELENS_INVALID_SITE, 0, 0, 0},
    {"-70.8 -30.2", AELENS_INVALID_SITE, 0, 0, 0},
    {"-70,8 -30", AELENS_INVALID_SITE, 0, 0, 0},
    {"70.8W 30.2S 2167", AELENS_INVALID_SITE, 0, 0, 0},
    {"4h43m12s -30d12m00s 2167", AELENS_INVALID_SITE, 0, 0, 0},
    {"-70.8 -30.2 2.167km", AELENS_INVALID_SITE, 0, 0, 0},
    {"361 0 0", AELENS_INVALID_SITE_LONGITUDE, 0, 0, 0},
    {"-31.3 149.1 1165", AELENS_INVALID_SITE_LATITUDE, 0, 0, 0},
    {"-70.8 -30.2 6380304", AELENS_INVALID_SITE_HEIGHT, 0, 0, 0},
};

START_TEST(a_site_is_read_or_refused) {
    double longitude = 0, latitude = 0, height = 0;
    ck_assert_int_eq(aelens_parse_site(SITES[_i].text, &longitude, &latitude, &height),
                     SITES[_i].status);
    if (SITES[_i].status == AELENS_OK) {
        assert_near(longitude * ERFA_DR2D, SITES[_i].longitude, 1e-12);
        assert_near(latitude * ERFA_DR2D, SITES[_i].latitude, 1e-12);
        assert_near(height, SITES[_i].height, 1e-12);
    } else {
        ck_assert(isnan(longitude) && isnan(latitude) && isnan(height));
    }
}
END_TEST

static aelens_status status_at(double longitude, double latitude, double height,
                               const double *positions) {
    aelens_parallax setup = at_the_centre();
    setup.site_longitude = longitude;
    setup.site_latitude = latitude;
    setup.site_height = height;
    setup.positions = positions;
    double north = 0, east = 0;
    const aelens_status status = aelens_parallax_offsets(&setup, 1, &T, &north, &east, NULL);
    ck_assert((status == AELENS_OK) == (isfinite(north) && isfinite(east)));
    return status;
}

START_TEST(a_partial_or_impossible_site_is_refused) {
    const double satellite[3] = {1, 0, 0};
    ck_assert_int_eq(status_at(1, 1, 0, NULL), AELENS_OK);
    ck_assert_int_eq(status_at(NAN, NAN, 100, NULL), AELENS_INVALID_SITE_LONGITUDE);
    ck_assert_int_eq(status_at(-70.8, -0.5, 0, NULL), AELENS_INVALID_SITE_LONGITUDE);
    ck_assert_int_eq(status_at(1, NAN, 0, NULL), AELENS_INVALID_SITE_LATITUDE);
    ck_assert_int_eq(status_at(1, 1, NAN, NULL), AELENS_INVALID_SITE_HEIGHT);
    ck_assert_int_eq(status_at(1, 1, 0, satellite), AELENS_SITE_AND_SATELLITE);
}
END_TEST

/* It is allocated at that size, so that the sanitizers see any access beyond. */
START_TEST(a_struct_of_the_first_release_has_no_site) {
    const size_t size = offsetof(aelens_parallax, site_longitude);
    aelens_parallax whole = at_the_centre();
    double expected[2], found[2];
    aelens_parallax_offsets(&whole, 1, &T, &expected[0], &expected[1], NULL);
    void *old = malloc(size);
    ck_assert_int_eq(aelens_parallax_init(old, size), AELENS_OK);
    whole.size = size;
    memcpy(old, &whole, size);
    ck_assert_int_eq(aelens_parallax_offsets(old, 1, &T, &found[0], &found[1], NULL), AELENS_OK);
    ck_assert(found[0] == expected[0] && found[1] == expected[1]);
    aelens_sky_frame frame = aelens_sky_frame_default();
    ck_assert_int_eq(aelens_parallax_frame(old, &frame), AELENS_OK);
    free(old);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("site");
    tcase_add_loop_test(cases, a_site_is_read_or_refused, 0, sizeof SITES / sizeof SITES[0]);
    tcase_add_test(cases, a_partial_or_impossible_site_is_refused);
    tcase_add_test(cases, a_struct_of_the_first_release_has_no_site);
    Suite *suite = suite_create("site");
    suite_add_tcase(suite, cases);
    return suite;
}
