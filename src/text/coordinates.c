/* A target's coordinates, or an observatory's, from text. */
#include <erfam.h>
#include <math.h>
#include <string.h>

#include "aelens/parallax.h"
#include "text/number.h"
#include "trajectory/site.h"

enum { MAX_NUMBERS = 7 };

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
    unsigned commas;         /* bit k stands for a comma after k numbers */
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

static bool split_numbers(const char *text, number_list *list) {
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
        if (*text == ',') {
            list->commas |= 1U << list->count;
            text++;
        }
    }
    return true;
}

/* Commas may part all of the items, or none. Any other could be a decimal comma. */
static bool commas_fit(const number_list *list, unsigned between_items) {
    return list->commas == 0 || list->commas == between_items;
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
    if (!commas_fit(list, 1U << list->count / 2)) {
        return false;
    }
    if (list->count == 2 && units_fit(list, decimal)) {
        *ra = list->values[0];
        *dec = list->values[1];
        return true;
    }
    if (list->count != 6 || !units_fit(list, sexagesimal) || !read_sexagesimal(list, 0, ra) ||
        !read_sexagesimal(list, 3, dec)) {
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

static bool find_site(const number_list *list, double *longitude, double *latitude) {
    static const char *const decimal[] = {" d", " d", " m"};
    static const char *const sexagesimal[] = {" :d", " :m", " s", " :d", " :m", " s", " m"};
    const size_t per_angle = list->count / 2;
    if (!commas_fit(list, 1U << per_angle | 1U << 2 * per_angle)) {
        return false;
    }
    *longitude = list->values[0];
    *latitude = list->values[1];
    return (list->count == 3 && units_fit(list, decimal)) ||
           (list->count == 7 && units_fit(list, sexagesimal) &&
            read_sexagesimal(list, 0, longitude) && read_sexagesimal(list, 3, latitude));
}

aelens_status aelens_parse_site(const char *text, double *longitude, double *latitude,
                                double *height) {
    if (!text || !longitude || !latitude || !height) {
        return AELENS_INVALID_POINTER;
    }
    *longitude = *latitude = *height = NAN;
    number_list list = {0};
    double east = NAN;
    double north = NAN;
    if (!split_numbers(text, &list) || !find_site(&list, &east, &north)) {
        return AELENS_INVALID_SITE;
    }
    const double metres = list.values[list.count - 1];
    const aelens_status status = check_site(east * ERFA_DD2R, north * ERFA_DD2R, metres);
    if (status == AELENS_OK) {
        *longitude = east * ERFA_DD2R;
        *latitude = north * ERFA_DD2R;
        *height = metres;
    }
    return status;
}
