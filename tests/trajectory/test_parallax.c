/* The observer's offsets, time scales, ephemerides from arrays and coordinates from text. */
#include <erfa.h>
#include <erfam.h>
#include <math.h>

#include "aelens/parallax.h"
#include "support/support.h"

static const double T0_PAR = 2457200.25;

typedef struct {
    double north, east;
    aelens_status status;
} offset;

static aelens_parallax bulge(int time_scale) {
    aelens_parallax setup = aelens_parallax_default();
    setup.ra = 269.27 * ERFA_DD2R;
    setup.dec = -30.38 * ERFA_DD2R;
    setup.t0_par = T0_PAR;
    setup.time_scale = time_scale;
    return setup;
}

static offset offset_at(const aelens_parallax *setup, double t) {
    offset found;
    const aelens_status status =
        aelens_parallax_offsets(setup, 1, &t, &found.north, &found.east, &found.status);
    ck_assert_int_eq(status, found.status);
    ck_assert(status == AELENS_OK || (isnan(found.north) && isnan(found.east)));
    return found;
}

static offset project(const aelens_parallax *setup, const double v[3]) {
    const double outward = v[0] * cos(setup->ra) + v[1] * sin(setup->ra);
    return (offset){v[2] * cos(setup->dec) - outward * sin(setup->dec),
                    v[1] * cos(setup->ra) - v[0] * sin(setup->ra), AELENS_OK};
}

/* When light that is stamped `t` reached the Earth, in days of TDB since J2000. */
static double arrival(aelens_parallax setup, double t, double earth[2][3]) {
    const char *name = aelens_time_scale_name(setup.time_scale);
    /* A leap second fell at the end of June 2015. */
    const double lag = name[name[0] == 'j' ? 3 : 4] == 'u' ? 67.184 + (t > 2457204.5) : 0;
    const double stamp = t - ERFA_DJ00 + lag / ERFA_DAYSEC;
    double toward[3];
    double from_sun[2][3];
    double days = stamp;
    eraS2c(setup.ra, setup.dec, toward);
    for (int pass = 0; pass < 4; pass++) {
        eraEpv00(ERFA_DJ00, days, from_sun, earth);
        const double lead = eraPdp(name[0] == 'h' ? from_sun[0] : earth[0], toward);
        days = name[0] == 'j' ? stamp : stamp - lead * ERFA_AULT / ERFA_DAYSEC;
    }
    return days;
}

START_TEST(offsets_follow_their_definition_in_each_scale) {
    enum { COUNT = 100 };
    gsl_rng *rng = seeded_rng(_i);
    aelens_parallax setup = bulge(_i);
    setup.ra = draw_uniform(rng, 0, ERFA_D2PI);
    setup.dec = draw_uniform(rng, -1.5, 1.5);
    double t[COUNT], north[COUNT], east[COUNT], origin[2][3];
    for (int i = 0; i < COUNT; i++) {
        t[i] = T0_PAR + (i % 2 ? draw_uniform(rng, -400, 3) : draw_uniform(rng, 5, 400));
    }
    ck_assert_int_eq(aelens_parallax_offsets(&setup, COUNT, t, north, east, NULL), AELENS_OK);
    arrival(setup, T0_PAR, origin);
    for (int i = 0; i < COUNT; i++) {
        double earth[2][3], shift[3];
        arrival(setup, t[i], earth);
        eraPpsp(origin[0], t[i] - T0_PAR, origin[1], shift);
        eraPmp(shift, earth[0], shift);
        assert_near(north[i], project(&setup, shift).north, 1e-9);
        assert_near(east[i], project(&setup, shift).east, 1e-9);
        assert_near(offset_at(&setup, t[i]).east, east[i], 0);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(truncated_dates_need_their_offset) {
    aelens_parallax setup = bulge(AELENS_TIME_HJD_UTC);
    const offset full = offset_at(&setup, 2457250.5);
    ck_assert_int_eq(offset_at(&setup, 7250.5).status, AELENS_INVALID_DATE);
    ck_assert_int_eq(offset_at(&setup, 57250).status, AELENS_INVALID_DATE);
    setup.t0_par -= 2450000;
    ck_assert_int_eq(offset_at(&setup, 7250.5).status, AELENS_INVALID_T0_PAR);
    setup.time_offset = 2450000;
    assert_near(offset_at(&setup, 7250.5).east, full.east, 1e-13);
    ck_assert_int_eq(offset_at(&setup, 2457250.5).status, AELENS_INVALID_DATE);
}
END_TEST

START_TEST(faults_are_named_and_kept_apart) {
    aelens_parallax setup = aelens_parallax_default();
    ck_assert_int_eq(offset_at(NULL, T0_PAR).status, AELENS_INVALID_POINTER);
    ck_assert_int_eq(offset_at(&setup, T0_PAR).status, AELENS_INVALID_RA);
    setup.ra = 269.27;
    ck_assert_int_eq(offset_at(&setup, T0_PAR).status, AELENS_INVALID_RA);
    setup.ra = 4.7;
    setup.dec = -30;
    ck_assert_int_eq(offset_at(&setup, T0_PAR).status, AELENS_INVALID_DEC);
    setup = bulge(0);
    ck_assert_int_eq(offset_at(&setup, T0_PAR).status, AELENS_INVALID_TIME_SCALE);
    setup = bulge(AELENS_TIME_JD_TDB);
    setup.time_offset = NAN;
    ck_assert_int_eq(offset_at(&setup, T0_PAR).status, AELENS_INVALID_TIME_OFFSET);
    setup.size = 8;
    ck_assert_int_eq(offset_at(&setup, T0_PAR).status, AELENS_INVALID_SIZE);

    setup = bulge(AELENS_TIME_JD_TDB);
    const double t[] = {NAN, T0_PAR, T0_PAR, T0_PAR};
    const double positions[] = {0, 0, 0, 1.5e6, 0, 0, 0, NAN, 0, 0, 0, 1};
    double north[4], east[4];
    aelens_status status[4];
    setup.positions = positions;
    ck_assert_int_eq(aelens_parallax_offsets(&setup, 4, t, north, east, status), AELENS_INVALID_T);
    ck_assert(status[1] == AELENS_INVALID_POSITIONS && status[2] == AELENS_INVALID_POSITIONS);
    ck_assert_int_eq(status[3], AELENS_OK);
    assert_near(north[3], -cos(setup.dec), 1e-9);
    ck_assert_int_eq(aelens_parallax_offsets(&setup, 4, t, NULL, east, NULL),
                     AELENS_INVALID_POINTER);
    ck_assert_int_eq(aelens_parallax_offsets(&setup, 0, NULL, NULL, NULL, NULL), AELENS_OK);
}
END_TEST

static void cubic_path(double t, double position[3]) {
    const double u = (t - T0_PAR) / 500;
    position[0] = 1 + u;
    position[1] = u * u;
    position[2] = 0.2 - u * u * u;
}

START_TEST(an_ephemeris_is_exact_for_a_cubic_and_ends_where_its_table_does) {
    enum { ROWS = 600 };
    gsl_rng *rng = seeded_rng(7);
    double t[ROWS], positions[3 * ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        t[i] = T0_PAR + i + draw_uniform(rng, 0, 0.5);
        cubic_path(t[i], positions + 3 * i);
    }
    aelens_ephemeris *table = NULL;
    ck_assert_int_eq(aelens_ephemeris_create(ROWS, t, positions, AELENS_TIME_JD_TDB, &table), 0);
    const aelens_parallax ground = bulge(AELENS_TIME_JD_TDB);
    aelens_parallax space = ground;
    space.ephemeris = table;
    for (int i = 0; i <= 200; i++) {
        const double date = t[0] + (t[ROWS - 1] - t[0]) * i / 200;
        double position[3];
        cubic_path(date, position);
        const offset from_ground = offset_at(&ground, date);
        const offset from_space = offset_at(&space, date);
        assert_near(from_ground.north - from_space.north, project(&ground, position).north, 1e-12);
        assert_near(from_ground.east - from_space.east, project(&ground, position).east, 1e-12);
    }
    ck_assert_int_eq(offset_at(&space, t[0] - 0.1).status, AELENS_INVALID_EPHEMERIS_SPAN);
    ck_assert_int_eq(offset_at(&space, t[ROWS - 1] + 0.1).status, AELENS_INVALID_EPHEMERIS_SPAN);
    space.positions = positions;
    ck_assert_int_eq(offset_at(&space, t[0]).status, AELENS_INVALID_POSITIONS);
    aelens_ephemeris_free(table);
    gsl_rng_free(rng);
}
END_TEST

static aelens_status refusal(size_t count, double first, double second, double x, int time_scale) {
    aelens_ephemeris *table = NULL;
    const aelens_status status = aelens_ephemeris_create(
        count, (double[]){first, second}, (double[]){1, 0, 0, x, 0, 0}, time_scale, &table);
    ck_assert_ptr_null(table);
    return status;
}

START_TEST(a_bad_ephemeris_is_refused) {
    const int utc = AELENS_TIME_JD_UTC;
    ck_assert_int_eq(refusal(0, T0_PAR, T0_PAR + 1, 1, utc), AELENS_INVALID_EPHEMERIS);
    ck_assert_int_eq(refusal(1, T0_PAR, T0_PAR + 1, 1, utc), AELENS_INVALID_EPHEMERIS);
    ck_assert_int_eq(refusal(2, T0_PAR, T0_PAR, 1, utc), AELENS_INVALID_EPHEMERIS);
    ck_assert_int_eq(refusal(2, 7200, 7201, 1, utc), AELENS_INVALID_EPHEMERIS);
    ck_assert_int_eq(refusal(2, T0_PAR, T0_PAR + 1, NAN, utc), AELENS_INVALID_POSITIONS);
    ck_assert_int_eq(refusal(2, T0_PAR, T0_PAR + 1, 1, AELENS_TIME_HJD_UTC),
                     AELENS_INVALID_TIME_SCALE);
}
END_TEST

static const struct {
    const char *text;
    double ra, dec; /* in degrees */
    aelens_status status;
} COORDINATES[] = {
    {"17:57:06 -30:22:30", 269.275, -30.375, AELENS_OK},
    {" 17h57m06.0s, -30d22m30s\n", 269.275, -30.375, AELENS_OK},
    {"17 57 06 +30 22 30.00", 269.275, 30.375, AELENS_OK},
    {"17:57:06-30:22:30", 269.275, -30.375, AELENS_OK},
    {"17h 57m 06s −30°22′30″", 269.275, -30.375, AELENS_OK},
    {"00:00:36 -00:30:00", 0.15, -0.5, AELENS_OK},
    {"269.275,-30.375", 269.275, -30.375, AELENS_OK},
    {"2.69275e2d -90", 269.275, -90, AELENS_OK},
    {"269:16:30 -30:22:30", 0, 0, AELENS_INVALID_RA},
    {"269.275 -91", 0, 0, AELENS_INVALID_DEC},
    {"17d57m06s -30d22m30s", 0, 0, AELENS_INVALID_COORDINATES},
    {"17:60:06 -30:22:30", 0, 0, AELENS_INVALID_COORDINATES},
    {"17:57:06 30:-22:30", 0, 0, AELENS_INVALID_COORDINATES},
    {"17.5:57:06 -30:22:30", 0, 0, AELENS_INVALID_COORDINATES},
    {"17:57:06 -30.375", 0, 0, AELENS_INVALID_COORDINATES},
    {"17:57:06,5 30:22", 0, 0, AELENS_INVALID_COORDINATES},
    {"17:57", 0, 0, AELENS_INVALID_COORDINATES},
    {"269.27.5", 0, 0, AELENS_INVALID_COORDINATES},
    {"1 2 3 4 5 6 7", 0, 0, AELENS_INVALID_COORDINATES},
    {"nan nan", 0, 0, AELENS_INVALID_COORDINATES},
    {"", 0, 0, AELENS_INVALID_COORDINATES},
};

START_TEST(coordinates_are_read_or_refused) {
    double ra = 0;
    double dec = 0;
    ck_assert_int_eq(aelens_parse_coordinates(COORDINATES[_i].text, &ra, &dec),
                     COORDINATES[_i].status);
    if (COORDINATES[_i].status == AELENS_OK) {
        assert_close(ra * ERFA_DR2D, COORDINATES[_i].ra, 1e-15);
        assert_close(dec * ERFA_DR2D, COORDINATES[_i].dec, 1e-15);
    } else {
        ck_assert(isnan(ra) && isnan(dec));
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("parallax");
    tcase_add_loop_test(cases, offsets_follow_their_definition_in_each_scale, AELENS_TIME_JD_UTC,
                        AELENS_TIME_BJD_TDB + 1);
    tcase_add_test(cases, truncated_dates_need_their_offset);
    tcase_add_test(cases, faults_are_named_and_kept_apart);
    tcase_add_test(cases, an_ephemeris_is_exact_for_a_cubic_and_ends_where_its_table_does);
    tcase_add_test(cases, a_bad_ephemeris_is_refused);
    tcase_add_loop_test(cases, coordinates_are_read_or_refused, 0,
                        sizeof COORDINATES / sizeof COORDINATES[0]);
    Suite *suite = suite_create("parallax");
    suite_add_tcase(suite, cases);
    return suite;
}
