/* Right ascension and declination from text. */
#include <erfam.h>
#include <math.h>
#include <string.h>

#include "aelens/parallax.h"
#include "text/number.h"

enum { MAX_NUMBERS = 6 };

static const char SPACES[] = BLANKS "\r\n";

/* Papers print the minus, degree, prime and double prime signs of Unicode; these are in UTF-8. */
static const char MINUS_SIGN[] = "\xE2\x88\x92";
static const struct {
    const char *text;
    char unit;
} MARKS[] = {
    {":", ':'},
    {"h", 'h'},
    {"d", 'd'},
    {"m", 'm'},
    {"s", 's'},
    {"'", 'm'},
    {"\"", 's'},
    {"\xC2\xB0", 'd'},
    {"\xE2\x80\xB2", 'm'},
    {"\xE2\x80\xB3", 's'},
};

typedef struct {
    size_t count;
    double values[MAX_NUMBERS];
    char units[MAX_NUMBERS]; /* of the mark after each value; a blank if there is none */
} number_list;

static const char *scan_mark(const char *text, char *unit) {
    *unit = ' ';
    for (size_t i = 0; i < sizeof MARKS / sizeof MARKS[0]; i++) {
        const size_t length = strlen(MARKS[i].text);
        if (strncmp(text, MARKS[i].text, length) == 0) {
            *unit = MARKS[i].unit;
            return text + length;
        }
    }
    return text;
}

static const char *scan_signed(const char *text, double *value) {
    if (strncmp(text, MINUS_SIGN, strlen(MINUS_SIGN)) != 0) {
        return decimal_scan(text, value);
    }
    const char *end = decimal_scan(text + strlen(MINUS_SIGN), value);
    *value = copysign(*value, -1);
    return end;
}

/* One comma may part the two angles; any other could be a decimal comma. */
static bool split_numbers(const char *text, number_list *list) {
    size_t before_comma = 0;
    for (text += strspn(text, SPACES); *text; text += strspn(text, SPACES)) {
        if (list->count == MAX_NUMBERS) {
            return false;
        }
        text = scan_signed(text, &list->values[list->count]);
        if (!text) {
            return false;
        }
        text = scan_mark(text, &list->units[list->count++]);
        text += strspn(text, SPACES);
        if (*text == ',' && before_comma == 0) {
            before_comma = list->count;
            text++;
        }
    }
    return before_comma == 0 || 2 * before_comma == list->count;
}

static bool units_fit(const number_list *list, const char *const *allowed) {
    for (size_t i = 0; i < list->count; i++) {
        if (!strchr(allowed[i], list->units[i])) {
            return false;
        }
    }
    return true;
}

static bool read_sexagesimal(const number_list *list, size_t first, double *angle) {
    const bool colons_match = (list->units[first] == ':') == (list->units[first + 1] == ':');
    return colons_match && decimal_from_sexagesimal(list->values + first, angle);
}

static bool find_degrees(const number_list *list, double *ra, double *dec) {
    static const char *const decimal[] = {" d", " d"};
    static const char *const sexagesimal[] = {" :h", " :m", " s", " :d", " :m", " s"};
    if (list->count == 2 && units_fit(list, decimal)) {
        *ra = list->values[0];
        *dec = list->values[1];
        return true;
    }
    if (list->count != MAX_NUMBERS || !units_fit(list, sexagesimal) ||
        !read_sexagesimal(list, 0, ra) || !read_sexagesimal(list, 3, dec)) {
        return false;
    }
    *ra *= 15;
    return true;
}

aelens_status aelens_parse_coordinates(const char *text, double *ra, double *dec) {
    if (!text || !ra || !dec) {
        return AELENS_INVALID_POINTER;
    }
    *ra = *dec = NAN;
    number_list list = {0};
    double ra_degrees = NAN;
    double dec_degrees = NAN;
    if (!split_numbers(text, &list) || !find_degrees(&list, &ra_degrees, &dec_degrees)) {
        return AELENS_INVALID_COORDINATES;
    }
    if (fabs(ra_degrees) > 360) {
        return AELENS_INVALID_RA;
    }
    if (fabs(dec_degrees) > 90) {
        return AELENS_INVALID_DEC;
    }
    *ra = ra_degrees * ERFA_DD2R;
    *dec = dec_degrees * ERFA_DD2R;
    return AELENS_OK;
}
