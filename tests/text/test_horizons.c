/* One made-up satellite in each form of table that JPL Horizons writes. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "aelens/table.h"
#include "support/support.h"
#include "trajectory/ephemeris.h"

enum { TEXT_CAPACITY = 16384 };

#define EARTH "Center body name: Earth (399)   {source: DE441}\nCenter-site name: GEOCENTRIC\n"
#define RULE "****************\n"
#define TABLE(settings, heading, rows)                                                             \
    EARTH settings RULE heading RULE "$$SOE\n" rows "$$EOE\nEnd\n"

/* At noon on 1 January 2016, UTC, it is 2 au away at RA 45 and Dec -0.5 degrees. */
static const double FIRST_DATE = 2457389 + 68.184 / 86400;
static const double FIRST_POSITION[] = {1.414159713454, 1.414159713454, -0.017453070997};

static const char *const TABLES[] = {
    TABLE("", " Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC   delta   deldot\n",
          " 2016-Jan-01 12:00     03 00 00.00 -00 30 00.0 2.000000  -0.42\n"
          " 2016-Jan-02 12:00     03 04 00.00 +00 10 00.0 2.010000  -0.43\n"),
    TABLE("", "Date_________JDUT     R.A._(J2000.0)_DEC.  APmag  S-brt  delta  deldot  S-O-T /r\n",
          "2457389.000000000      45.00000  -0.50000   n.a.   n.a.  2.000   -0.42  120.6 /T\n"
          "2457390.000000000      46.00000   0.16667   n.a.   n.a.  2.010   -0.43  120.7 /T\n"),
    TABLE("",
          " Date__(TT)__HR:MN:SC.fff, , , R.A._(ICRF), DEC__(ICRF), R.A._(a-app), DEC_(a-app),"
          " delta, deldot,\n",
          " 2016-Jan-01 12:01:08.184, , , 45.0, -0.5, 45.2, -0.4, 2.991957414E+08, -0.42,\n"
          " 2016-Jan-02 12:01:08.184, , , 46.0, 0.17, 46.2, 0.27, 3.006917201E+08, -0.43,\n"),
    TABLE("", " Date__(UT)__HR:MN:SS, Date_________JDUT, , , R.A._(ICRF), DEC__(ICRF), delta,\n",
          " 2016-Jan-01 12:00:00, 2457389.000000000, , , 03 00 00.00, -00 30 00.0, 2.00,\n"
          " 2016-Jan-02 12:00:00, 2457390.000000000, , , 03 04 00.00, +00 10 00.0, 2.01,\n"),
    TABLE("Output units    : AU-D\nReference frame : ICRF\n", "JDTDB\n  X  Y  Z\n  VX VY VZ\n",
          "2457389.000789167 = A.D. 2016-Jan-01 12:01:08.1840 TDB\n"
          " X = 1.414159713454E+00 Y = 1.414159713454E+00 Z =-1.7453070997E-02\n"
          " VX=-1.0E-02 VY= 3.0E-02 VZ= 2.0E-02\n"
          "2457390.000789167 = A.D. 2016-Jan-02 12:01:08.1840 TDB\n"
          " X = 1.40E+00 Y = 1.44E+00 Z = 5.8E-03\n VX=-1.0E-02 VY= 3.0E-02 VZ= 2.0E-02\n"),
    TABLE("Output units    : AU-D\nReference frame : Ecliptic of J2000.0\n",
          " JDTDB, Calendar Date (TDB), X, Y, Z,\n",
          "2457389.000789167, A.D. 2016-Jan-01 12:01:08.1840, 1.414159713454, 1.290523737052, "
          "-0.578533308419,\n"
          "2457390.000789167, A.D. 2016-Jan-02 12:01:08.1840, 1.40, 1.32, -0.57,\n"),
    TABLE("Output units    : KM-S\nReference frame : ICRF/J2000.0\n"
          "Coordinate systm: Earth Mean Equator and Equinox of Reference Epoch\n",
          "JDCT\n  X  Y  Z\n",
          "2457389.000789167 = A.D. 2016-Jan-01 12:01:08.1840 (CT)\n 2.115552819624E+08 "
          "2.115552819624E+08 -2.610942258289E+06\n"
          "2457390.000789167 = A.D. 2016-Jan-02 12:01:08.1840 (CT)\n 2.09E+08 2.15E+08 8.7E+05\n"),
    TABLE("Output units    : AU-D\nReference frame : ICRF\n",
          "  JDUT ,  Calendar Date (UT ),  delta-T, X, Y, Z,\n",
          "2457389.0, A.D. 2016-Jan-01 12:00:00.0000, 68.18, 1.414159713454, 1.414159713454, "
          "-0.017453070997,\n"
          "2457390.0, A.D. 2016-Jan-02 12:00:00.0000, 68.18, 1.40, 1.44, 0.0058,\n"),
    TABLE("Output units    : AU-D\nReference frame : ICRF\n",
          "  JDTT ,  Calendar Date (TT ), X, Y, Z,\n",
          "2457389.000789167, A.D. 2016-Jan-01 12:01:08.1840, 1.414159713454, 1.414159713454, "
          "-0.017453070997,\n"
          "2457390.000789167, A.D. 2016-Jan-02 12:01:08.1840, 1.40, 1.44, 0.0058,\n"),
    /* Quantities 1, 4, 20, 36 and 45. */
    TABLE("",
          " Date__(UT)__HR:MN  R.A._____(ICRF)_____DEC  Azi____(a-app)___Elev  delta  deldot  "
          "RA_3sigma DEC_3sigma  RA_(ICRF-a-apparnt)_DEC\n",
          " 2016-Jan-01 12:00  03 00 00.00 -00 30 00.0  n.a.  n.a.  2.00  -0.42  0.058  0.050  03 "
          "00 01.00 -00 30 20.0\n"
          " 2016-Jan-02 12:00  03 04 00.00 +00 10 00.0  n.a.  n.a.  2.01  -0.43  n.a.  n.a.  03 04 "
          "01.00 +00 10 20.0\n"),
    TABLE("",
          " Date__(UT)__HR:MN, , , R.A._(ICRF), DEC_(ICRF), delta, RA_3sigma, DEC_3sigma, "
          "L_Ap_Hour_Ang, RA_(ICRF-a-app), DEC_(ICRF-a-app),\n",
          " 2016-Jan-01 12:00,*,m, 03 00 00.00, -00 30 00.0, 2.00, n.a., n.a., 04 57 37.027, 03 00 "
          "01.00, -00 30 20.0,\n"
          " 2016-Jan-02 12:00, , , 03 04 00.00, +00 10 00.0, 2.01, n.a., n.a., n.a., 03 04 01.00, "
          "+00 10 20.0,\n"),
    TABLE("",
          "Date_________JDUT, , , R.A._(ICRF), DEC_(ICRF), delta, RA_(ICRF-a-app), "
          "DEC_(ICRF-a-app),\n",
          "2457389.0, , , 45, -0.5, 2.00, 45.004, -0.506,\n2457390.0, , , 46, 0.17, 2.01, 46.004, "
          "0.164,\n"),
};

enum { TABLE_COUNT = sizeof TABLES / sizeof TABLES[0] };

static void assert_satellite(aelens_ephemeris *ephemeris) {
    double first = 0;
    double last = 0;
    double position[3];
    ck_assert_int_eq(aelens_ephemeris_span(ephemeris, &first, &last), AELENS_OK);
    assert_near(first, FIRST_DATE, 1e-9);
    assert_near(last, FIRST_DATE + 1, 1e-9);
    ck_assert(ephemeris_position(ephemeris, first, position));
    for (int axis = 0; axis < 3; axis++) {
        assert_near(position[axis], FIRST_POSITION[axis], 1e-11);
    }
    aelens_ephemeris_free(ephemeris);
}

static void assert_text(const char *text, size_t length) {
    aelens_ephemeris *ephemeris = NULL;
    size_t line = 1;
    ck_assert_int_eq(aelens_ephemeris_parse(text, length, &ephemeris, &line), AELENS_OK);
    ck_assert_uint_eq(line, 0);
    assert_satellite(ephemeris);
}

/* Code units of `width` bytes with the character in byte `low`, and `ending` for each newline. */
static void assert_encoded(const char *text, const char *mark, size_t width, size_t low,
                           const char *ending) {
    char bytes[TEXT_CAPACITY] = {0};
    size_t length = (size_t)snprintf(bytes, sizeof bytes, "%s", mark);
    for (; *text; text++) {
        const char *units = *text == '\n' ? ending : text;
        for (size_t i = 0; i < (*text == '\n' ? strlen(ending) : 1); i++, length += width) {
            bytes[length + low] = units[i];
        }
    }
    assert_text(bytes, length);
}

START_TEST(each_form_gives_the_same_satellite) {
    assert_encoded(TABLES[_i], "", 1, 0, "\n");
    assert_encoded(TABLES[_i], "", 1, 0, "\r");
    assert_encoded(TABLES[_i], "\xEF\xBB\xBF", 1, 0, " \r\n\r\n");
    assert_encoded(TABLES[_i], "\xFF\xFE", 2, 0, "\r\n");
    assert_encoded(TABLES[_i], "\xFE\xFF", 2, 1, "\n");
    assert_encoded(TABLES[_i], "", 2, 0, "\n");
}
END_TEST

START_TEST(a_file_cut_short_is_refused) {
    const size_t whole = (size_t)(strstr(TABLES[_i], "$$EOE") - TABLES[_i]) + strlen("$$EOE");
    for (size_t length = 0; length < whole; length++) {
        aelens_ephemeris *ephemeris = NULL;
        ck_assert_int_lt(aelens_ephemeris_parse(TABLES[_i], length, &ephemeris, NULL), 0);
        ck_assert_ptr_null(ephemeris);
    }
    assert_text(TABLES[_i], whole);
}
END_TEST

static const struct {
    const char *from, *to;
    size_t line;
    int table;
    aelens_status status;
} DAMAGE[] = {
    {"Earth (399)", "Sun (10)", 1, 0, AELENS_INVALID_HORIZONS_CENTER},
    {"Center body", "Target body", 0, 0, AELENS_INVALID_HORIZONS_CENTER},
    {"GEOCENTRIC", "Mauna Kea", 2, 0, AELENS_INVALID_HORIZONS_CENTER},
    {"(UT)", "(ZONE)", 4, 0, AELENS_INVALID_HORIZONS_COLUMNS},
    {"(ICRF)", "(a-apparent)", 4, 0, AELENS_INVALID_HORIZONS_COLUMNS},
    {"(ICRF)", "(FK4/B1950.0)", 4, 0, AELENS_INVALID_HORIZONS_COLUMNS},
    {"delta", "r", 4, 0, AELENS_INVALID_HORIZONS_COLUMNS},
    {"$$SOE", "", 0, 0, AELENS_INVALID_HORIZONS_MARKERS},
    {"End", "$$SOE", 10, 0, AELENS_INVALID_HORIZONS_MARKERS},
    {"Jan-02", "Feb-30", 8, 0, AELENS_INVALID_HORIZONS_ROW},
    {"Jan-02", "Jan-01", 8, 0, AELENS_INVALID_EPHEMERIS},
    {"2.010000", "", 8, 0, AELENS_INVALID_HORIZONS_ROW},
    {"2.010000", "2,010000", 8, 0, AELENS_INVALID_HORIZONS_ROW},
    {"2.010000", "n.a.", 8, 0, AELENS_INVALID_HORIZONS_ROW},
    {"2.010000", "2.0\x01", 8, 0, AELENS_INVALID_HORIZONS_TEXT},
    {"03 04", "03 64", 8, 0, AELENS_INVALID_HORIZONS_ROW},
    {"2457389.0", "7389.0", 7, 1, AELENS_INVALID_EPHEMERIS},
    {"R.A._(ICRF), DEC_(ICRF)", "a, b", 4, 11, AELENS_INVALID_HORIZONS_COLUMNS},
    {"2.01,", "2,01,", 8, 11, AELENS_INVALID_HORIZONS_ROW},
    {"Earth (399)", "Mars (499)", 1, 4, AELENS_INVALID_HORIZONS_CENTER},
    {"AU-D", "LY", 3, 4, AELENS_INVALID_HORIZONS_FRAME},
    {": ICRF", ": FK4/B1950", 4, 4, AELENS_INVALID_HORIZONS_FRAME},
    {"  X  Y  Z\n", "", 6, 4, AELENS_INVALID_HORIZONS_COLUMNS},
    {" VX=-1.0E-02 VY= 3.0E-02 VZ= 2.0E-02\n", "", 13, 4, AELENS_INVALID_HORIZONS_ROW},
    {"Coordinate systm", "Remark", 0, 6, AELENS_INVALID_HORIZONS_FRAME},
    {"KM-S", "AU-D", 12, 6, AELENS_INVALID_POSITIONS},
};

static aelens_status parse_changed(const char *table, const char *from, const char *to,
                                   size_t *line) {
    const char *found = strstr(table, from);
    char text[TEXT_CAPACITY];
    (void)snprintf(text, sizeof text, "%.*s%s%s", (int)(found - table), table, to,
                   found + strlen(from));
    aelens_ephemeris *ephemeris = NULL;
    const aelens_status status = aelens_ephemeris_parse(text, strlen(text), &ephemeris, line);
    ck_assert_ptr_null(ephemeris);
    return status;
}

START_TEST(damage_is_named_with_its_line) {
    size_t line = 99;
    ck_assert_int_eq(parse_changed(TABLES[DAMAGE[_i].table], DAMAGE[_i].from, DAMAGE[_i].to, &line),
                     DAMAGE[_i].status);
    ck_assert_uint_eq(line, DAMAGE[_i].line);
}
END_TEST

START_TEST(the_longest_line_is_read_and_a_longer_one_refused) {
    static char text[AELENS_TABLE_MAX_LINE + 1];
    for (size_t i = 0; i < sizeof text; i++) {
        text[i] = _i == 0 || i % 2 == 0 ? '1' : ' ';
    }
    aelens_ephemeris *ephemeris = NULL;
    ck_assert_int_eq(aelens_ephemeris_parse(text, sizeof text - 1, &ephemeris, NULL),
                     AELENS_INVALID_HORIZONS_MARKERS);
    ck_assert_int_eq(aelens_ephemeris_parse(text, sizeof text, &ephemeris, NULL),
                     AELENS_INVALID_HORIZONS_TEXT);
}
END_TEST

START_TEST(files_are_read_whole) {
    const char *path = "horizons_sample.txt";
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    ck_assert_int_gt(fprintf(file, "%60000s\n%60000s\n%s", "A long", "preamble", TABLES[0]), 0);
    ck_assert_int_eq(fclose(file), 0);
    aelens_ephemeris *ephemeris = NULL;
    ck_assert_int_eq(aelens_ephemeris_read(path, &ephemeris, NULL), AELENS_OK);
    assert_satellite(ephemeris);
    ck_assert_int_eq(remove(path), 0);

    const aelens_status missing = aelens_ephemeris_read(path, &ephemeris, NULL);
    const int cause = errno;
    ck_assert(missing == AELENS_INVALID_FILE && cause == ENOENT && !ephemeris);
    ck_assert_int_eq(aelens_ephemeris_read(".", &ephemeris, NULL), AELENS_INVALID_FILE);
    ck_assert_int_eq(aelens_ephemeris_read(NULL, &ephemeris, NULL), AELENS_INVALID_POINTER);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("horizons");
    tcase_add_loop_test(cases, each_form_gives_the_same_satellite, 0, TABLE_COUNT);
    tcase_add_loop_test(cases, a_file_cut_short_is_refused, 0, TABLE_COUNT);
    tcase_add_loop_test(cases, damage_is_named_with_its_line, 0, sizeof DAMAGE / sizeof DAMAGE[0]);
    tcase_add_loop_test(cases, the_longest_line_is_read_and_a_longer_one_refused, 0, 2);
    tcase_add_test(cases, files_are_read_whole);
    Suite *suite = suite_create("horizons");
    suite_add_tcase(suite, cases);
    return suite;
}
