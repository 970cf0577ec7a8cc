#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "aelens/table.h"
#include "support/support.h"

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

static const char COLUMNS[] = "time|jd mag err";

/* Hands out `step` bytes at a time, as a pipe might. */
typedef struct {
    const char *bytes;
    size_t length, step, used;
    int error; /* in place of the end */
} memory_source;

static ptrdiff_t read_steps(void *context, char *buffer, size_t capacity) {
    memory_source *source = context;
    size_t count = source->length - source->used;
    if (count == 0 && source->error) {
        errno = source->error;
        return -1;
    }
    count = count < source->step ? count : source->step;
    count = count < capacity ? count : capacity;
    memcpy(buffer, source->bytes + source->used, count);
    source->used += count;
    return (ptrdiff_t)count;
}

typedef struct {
    aelens_status status;
    aelens_table *table;
    char message[AELENS_MESSAGE_SIZE];
} outcome;

static outcome read_source(memory_source *source, const char *columns) {
    outcome result;
    aelens_table_reader *reader = NULL;
    ck_assert_int_eq(aelens_table_reader_create(read_steps, source, "f", columns, &reader), 0);
    result.status = aelens_table_reader_rest(reader, &result.table);
    snprintf(result.message, sizeof result.message, "%s", aelens_table_reader_message(reader));
    aelens_table_reader_free(reader);
    return result;
}

static outcome read_text(const char *text, const char *columns) {
    return read_source(&(memory_source){text, strlen(text), 1, 0, 0}, columns);
}

static void assert_sample(outcome result) {
    const double expected[3][2] = {{2452848.5, 2452849.25}, {19.5, -3}, {0.001, 0.25}};
    ck_assert_msg(result.status == AELENS_OK, "%s", result.message);
    ck_assert_uint_eq(aelens_table_rows(result.table), 2);
    for (size_t i = 0; i < 6; i++) {
        assert_near(aelens_table_column(result.table, i / 2)[i % 2], expected[i / 2][i % 2], 0);
    }
    aelens_table_free(result.table);
}

#define ROW1 "2452848.5 19.5 0.001\n"
#define ROW2 "2452849.25 -3 0.25\n"
#define CSV "2452848.5,19.5,0.001\n2452849.25,-3,0.25\n"

static const struct {
    const char *text;
} FORMS[] = {
    {ROW1 ROW2},
    {CSV},
    {"\uFF1245284\uFF18\uFF0E5 19.5 0.001\n2452849.25 \uFF0D\uFF13 0.25\n"},
    {"2452848.5\t19.5\t0.001\r\n2452849.25\t-3\t0.25"},
    {"\t2452848.5\t\t19.5 0.001 \r\t2452849.25\t-3\t\t0.25\r\x1a"},
    {"2452848.5 ; 19.5 ; 0.001;\n;;\n2452849.25;-3;0.25;x\n"},
    {"2452848,5;19,5;0,001\n2452849,25;-3;0,25\n"},
    {"2452848,5 19,5 0,001\n2452849,25\t-3\t0,25\n"},
    {"\"2452848,5\",\"19,5\",\"0,001\"\n\"2452849,25\",-3,\"0,25\"\n"},
    {"2452848.5, 19.5, 0.001, \"a;b\"\n2452849.25 ,-3 ,0.25 # remark\n"},
    {"2452848.5 19.5 0.001 cloudy, windy; 5\" seeing\n2452849.25 -3 0.25#c\n"},
    {"2.4528485D6 +1.95d+01 1.0D-3\n245284925e-2 -3. .25\n"},
    {"\xEF\xBB\xBF" ROW1 "\xEF\xBB\xBF"
     "2452849.25\xC2\xA0\xE2\x88\x92"
     "3 0.25\n"},
    {"# 1 2 3\n\n% a\n! b\n" ROW1 "   \n// c\n  # 4 5 6\n" ROW2 "\n\n"},
    {"OGLE 2003 BLG 235\n2003 season\nt0 = 2452848.06\nRows: 2\n-----\n" ROW1 ROW2},
    {"sep=,\nExported,2024-01-31\nJD,mag,err\nd,mag,mag\n" CSV},
    {"Caf\xE9 Observatory\n" ROW1 ROW2},
    {"\\RA = \"18h\"\n| JD | I | dI |\n| double | double | double |\n|null|null|null|\n" ROW1 ROW2},
    {"```\n| time | mag | err |\n|---|---|---|\n| 2452848.5 | 19.5 | 0.001 "
     "|\n|2452849.25|-3|0.25|\n```\n"},
    {"ERR,Mag,Time (d)\nmag,mag,d\n0.001,19.5,2452848.5\n0.25,-3,2452849.25\n"},
    {"dI I time\n0.001 19.5 2452848.5\n0.25 -3 2452849.25\n"},
    {"# err mag time\n0.001 19.5 2452848.5\n0.25 -3 2452849.25\n"},
    {"site jd flux err mag err\nA 2452848.5 1 2 19.5 0.001\nB 2452849.25 3 4 -3 0.25\n"},
};

START_TEST(reads_every_form) {
    assert_sample(read_text(FORMS[_i].text, COLUMNS));
}
END_TEST

START_TEST(reads_utf16_in_both_orders_with_or_without_a_mark) {
    const unsigned short text[] =
        u"\uFEFF# \u00C5 \U0001F52D\r\n" ROW1 "2452849.25\t\u22123\t0.25\r\n";
    char bytes[sizeof text];
    const int big_endian = _i % 2;
    size_t length = 0;
    for (size_t i = (size_t)_i / 2; text[i]; i++, length += 2) {
        bytes[length + big_endian] = (char)(text[i] & 0xFF);
        bytes[length + 1 - big_endian] = (char)(text[i] >> 8);
    }
    assert_sample(read_source(&(memory_source){bytes, length, 3, 0, 0}, COLUMNS));
    const outcome cut = read_source(&(memory_source){bytes, length - 5, 3, 0, 0}, COLUMNS);
    ck_assert_int_eq(cut.status, AELENS_INVALID_TABLE);
}
END_TEST

static const struct {
    const char *columns, *text, *message;
} FAULTS[] = {
    {COLUMNS, "", "f: no rows"},
    {COLUMNS, "time mag err\n", "f: no rows"},
    {COLUMNS, ROW1 "\n2452849.25 -3\n", "f:3: column 3 (err) is missing"},
    {COLUMNS, "1250\n" ROW1, "f:1: column 2 (mag) is missing"},
    {COLUMNS, ROW1 "end of data\n", "f:2: column 1 (time): \"end\" is not a number"},
    {COLUMNS, "x2452848.5 19.5 0.001\n" ROW2, "f:1: column 1"},
    {COLUMNS, "2452848.5 bad bad\n" ROW2, "f:1: column 2"},
    {COLUMNS, "n/a n/a n/a\n" ROW2, "f:1: column 1"},
    {COLUMNS, ROW1 "#DIV/0! 19.5 0.001\n", "f:2: column 1"},
    {COLUMNS, ROW1 "1.5 #N/A 0.001\n", "f:2: column 2 (mag): \"#N/A\""},
    {COLUMNS, ",19.5,0.001,7\n", "f:1: column 1 (time) is empty"},
    {COLUMNS, "1.5,,0.001,7\n", "f:1: column 2 (mag) is empty"},
    {COLUMNS, "1\t2\t3\t4\n1\t\t3\t4\n", "f:2: a cell is empty"},
    {COLUMNS, "\t2\t3\t4\n1\t2\t3\t4\n", "f:1: a cell is empty"},
    {COLUMNS, "time\tmag\terr\tsky\n1\t\t3\t4\n", "f:2: column 2 (mag) is empty"},
    {COLUMNS, "|a|b|c|d|\n 1   3 4\n", "f:2: column 2 (mag) is empty"},
    {COLUMNS, "|a|b|c|d|\n12.5 22.5 32.5\n", "f:2: a cell is empty"},
    {COLUMNS, "1.5 1e999 1\n", "too large"},
    {COLUMNS, "1.5 0x10 1\n", "not a number"},
    {COLUMNS, "1.5 1e 1\n", "not a number"},
    {COLUMNS, "1.5 3- 1\n", "not a number"},
    {COLUMNS, "1.5 19.5-0.001 1\n", "not a number"},
    {COLUMNS, "1.5;1,234;0.1\n", "mixes decimal points and commas"},
    {COLUMNS, "\"2,452,848.5\",19.5,0.1\n", "thousands"},
    {COLUMNS, "2,452,848.5 19.5 0.1\n", "f:1:"},
    {COLUMNS, "time,mag,err\n2452848,5,19,5,0,001\n", "f:2: ambiguous comma"},
    {COLUMNS, "a b time\n0.001 19.5 2452848.5\n", "f:1: the header (a, b, time) does not show"},
    {COLUMNS, "\x01\x8b\x08", "f:1: this is not text"},
    {"time", "time\n\"\"\n1.5\n", "f:2: column 1 (time) is empty"},
    {"time", "2452848,5\n", "f:1: ambiguous comma"},
    {"time", "2 452 848,5;19,5\n", "f:1: column 1"},
    {"time",
     "2\xC2\xA0"
     "452\xC2\xA0"
     "848.5\n",
     "f:1: column 1"},
    {"time", "2452848.5x\n2452849.5\n", "f:1: column 1"},
    {"time", "2003-07-21 12:00\n", "f:1: column 1"},
};

START_TEST(names_the_line_and_the_cause) {
    const outcome result = read_text(FAULTS[_i].text, FAULTS[_i].columns);
    ck_assert_int_eq(result.status, AELENS_INVALID_TABLE);
    ck_assert_ptr_null(result.table);
    ck_assert_msg(strstr(result.message, FAULTS[_i].message), "got: %s", result.message);
}
END_TEST

START_TEST(mentions_a_title_that_could_be_a_damaged_row) {
    const outcome result = read_text("~2452848.5\n2452849.5\n", "time");
    ck_assert_int_eq(result.status, AELENS_OK);
    ck_assert_str_eq(result.message, "f:1: this line is taken as a title, not as a row");
    ck_assert_uint_eq(aelens_table_line(result.table, 0), 2);
    aelens_table_free(result.table);
}
END_TEST

START_TEST(reads_optional_columns_nan_and_infinity) {
    const outcome result = read_text("NaN\n-inf 2\n", "real [imag]");
    ck_assert_int_eq(result.status, AELENS_OK);
    ck_assert(isnan(aelens_table_column(result.table, 0)[0]));
    ck_assert(aelens_table_column(result.table, 0)[1] == -INFINITY);
    assert_near(aelens_table_column(result.table, 1)[0], 0, 0);
    assert_near(aelens_table_column(result.table, 1)[1], 2, 0);
    ck_assert_ptr_null(aelens_table_column(result.table, 2));
    aelens_table_free(result.table);
}
END_TEST

START_TEST(numbers_round_trip_exactly) {
    enum { COUNT = 20000, WIDTH = 32 };
    static double values[COUNT];
    static char text[COUNT * WIDTH];
    gsl_rng *rng = seeded_rng(1);
    size_t length = 0;
    for (size_t i = 0; i < COUNT; i++) {
        const double exponent = i % 2 ? draw_uniform(rng, -323, 308) : draw_uniform(rng, -6, 8);
        values[i] = draw_uniform(rng, -1, 1) * pow(10, exponent);
        length += (size_t)snprintf(text + length, WIDTH, "%.17g\n", values[i]);
    }
    const outcome result = read_source(&(memory_source){text, length, length, 0, 0}, "x");
    ck_assert_uint_eq(aelens_table_rows(result.table), COUNT);
    ck_assert_mem_eq(aelens_table_column(result.table, 0), values, sizeof values);
    aelens_table_free(result.table);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(ignores_the_locale) {
    if (!setlocale(LC_NUMERIC, "decimal_comma")) {
        puts("SKIPPED: reading under a decimal-comma locale, which ctest makes with localedef");
        return;
    }
    ck_assert_str_eq(localeconv()->decimal_point, ",");
    assert_sample(read_text(ROW1 ROW2, COLUMNS));
    setlocale(LC_ALL, "C");
}
END_TEST

START_TEST(stops_at_the_line_limit) {
    static char text[10 * AELENS_TABLE_MAX_LINE];
    memset(text, ' ', sizeof text);
    text[0] = '1';
    outcome result = read_source(&(memory_source){text, AELENS_TABLE_MAX_LINE, 999, 0, 0}, "x");
    ck_assert_int_eq(result.status, AELENS_OK);
    aelens_table_free(result.table);

    memory_source endless = {text, sizeof text, 1, 0, 0};
    result = read_source(&endless, "x");
    ck_assert_str_eq(result.message, "f:1: the line is longer than the limit of 65536 bytes");
    ck_assert_uint_eq(endless.used, AELENS_TABLE_MAX_LINE + 1);
}
END_TEST

START_TEST(returns_a_row_without_reading_past_it) {
    memory_source source = {"1\r\n2\n", 5, 1, 0, 0};
    aelens_table_reader *reader = NULL;
    aelens_table_reader_create(read_steps, &source, "f", "x", &reader);
    double x = 0;
    ck_assert_int_eq(aelens_table_reader_next(reader, &x), AELENS_OK);
    ck_assert_uint_eq(source.used, 2);
    ck_assert_int_eq(aelens_table_reader_next(reader, &x), AELENS_OK);
    ck_assert_uint_eq(aelens_table_reader_line(reader), 2);
    ck_assert_int_eq(aelens_table_reader_next(reader, &x), AELENS_END_OF_TABLE);
    ck_assert_int_eq(aelens_table_reader_next(reader, &x), AELENS_END_OF_TABLE);
    aelens_table_reader_free(reader);
}
END_TEST

START_TEST(a_failed_read_is_not_the_end) {
    const outcome result = read_source(&(memory_source){"1\n2\n3", 4 + (size_t)_i, 9, 0, EIO}, "x");
    ck_assert_int_eq(result.status, AELENS_UNREADABLE_FILE);
    ck_assert_ptr_nonnull(strstr(result.message, strerror(EIO)));
}
END_TEST

START_TEST(refuses_bad_arguments) {
    aelens_table *table = NULL;
    char message[AELENS_MESSAGE_SIZE];
    ck_assert_int_eq(aelens_table_read("absent", "x", &table, message, sizeof message),
                     AELENS_UNREADABLE_FILE);
    ck_assert_str_eq(message, "absent: No such file or directory");
    ck_assert_int_eq(aelens_table_read(".", "x", &table, message, 3), AELENS_UNREADABLE_FILE);
    ck_assert_str_eq(message, ".:");
    ck_assert_int_eq(aelens_table_read(NULL, "x", &table, NULL, 0), AELENS_INVALID_POINTER);
    ck_assert_int_eq(aelens_table_read(".", "x", NULL, NULL, 0), AELENS_INVALID_POINTER);
    const char *const columns[] = {"", "[a]", "a [b] c", "a b c d e f g h i j k l m n o p q"};
    for (int i = 0; i < LENGTH(columns); i++) {
        ck_assert_int_eq(aelens_table_read(".", columns[i], &table, NULL, 0),
                         AELENS_INVALID_COLUMNS);
    }
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("table");
    TCase *cases = tcase_create("table");
    tcase_add_loop_test(cases, reads_every_form, 0, LENGTH(FORMS));
    tcase_add_loop_test(cases, reads_utf16_in_both_orders_with_or_without_a_mark, 0, 4);
    tcase_add_loop_test(cases, names_the_line_and_the_cause, 0, LENGTH(FAULTS));
    tcase_add_test(cases, mentions_a_title_that_could_be_a_damaged_row);
    tcase_add_test(cases, reads_optional_columns_nan_and_infinity);
    tcase_add_test(cases, numbers_round_trip_exactly);
    tcase_add_test(cases, ignores_the_locale);
    tcase_add_test(cases, stops_at_the_line_limit);
    tcase_add_test(cases, returns_a_row_without_reading_past_it);
    tcase_add_loop_test(cases, a_failed_read_is_not_the_end, 0, 2);
    tcase_add_test(cases, refuses_bad_arguments);
    suite_add_tcase(suite, cases);
    return suite;
}
