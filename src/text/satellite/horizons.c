/* The rows of a JPL Horizons table. */
#include <erfa.h>
#include <erfam.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "text/number.h"
#include "text/satellite/horizons_header.h"
#include "trajectory/ephemeris.h"

/* Reads exactly `count` digits and then `separator`, if that is not empty. */
static bool scan_field(const char **text, size_t count, const char *separator, int *value) {
    if (strspn(*text, "0123456789") != count ||
        strncmp(*text + count, separator, strlen(separator)) != 0) {
        return false;
    }
    *value = 0;
    for (size_t i = 0; i < count; i++) {
        *value = 10 * *value + ((*text)[i] - '0');
    }
    *text += count + strlen(separator);
    return true;
}

static bool scan_month(const char **text, int *month) {
    static const char *const names[] = {"jan-", "feb-", "mar-", "apr-", "may-", "jun-",
                                        "jul-", "aug-", "sep-", "oct-", "nov-", "dec-"};
    for (*month = 1; *month <= 12; ++*month) {
        if (strncmp(*text, names[*month - 1], 4) == 0) {
            *text += 4;
            return true;
        }
    }
    return scan_field(text, 2, "-", month);
}

/* Such as "2016-jan-01 12:00" or "2016-jan-01 12:00:30.500". */
static bool read_calendar_date(const char *text, int time_scale, double *date) {
    struct {
        int year, month, day, hour, minute;
        double second;
    } at = {0};
    if (!scan_field(&text, 4, "-", &at.year) || !scan_month(&text, &at.month) ||
        !scan_field(&text, 2, " ", &at.day) || !scan_field(&text, 2, ":", &at.hour) ||
        !scan_field(&text, 2, "", &at.minute)) {
        return false;
    }
    if (*text == ':') {
        text = decimal_scan(text + 1, &at.second);
    }
    if (!text || (*text != ' ' && *text != '\0')) {
        return false;
    }
    double midnight = 0;
    double fraction = 0;
    const int warning = eraDtf2d(time_scale == AELENS_TIME_JD_UTC ? "UTC" : "TT", at.year, at.month,
                                 at.day, at.hour, at.minute, at.second, &midnight, &fraction);
    *date = midnight + fraction;
    return warning == 0 || warning == 1; /* 1: a year beyond the table of leap seconds */
}

static size_t word_of(horizons_column column, size_t angle_words) {
    return column.words + column.angles * angle_words;
}

static bool read_numbers(const word_reader *lines, size_t word, size_t stride, double values[3]) {
    return word_number(lines, word, &values[0]) && word_number(lines, word + stride, &values[1]) &&
           word_number(lines, word + 2 * stride, &values[2]);
}

static bool read_angle(const word_reader *lines, horizons_column column, size_t angle_words,
                       double *angle) {
    const size_t word = word_of(column, angle_words);
    if (angle_words == 1) {
        return word_has(lines, word, ".") && word_number(lines, word, angle);
    }
    double parts[3];
    return read_numbers(lines, word, 1, parts) && decimal_from_sexagesimal(parts, angle);
}

static bool read_sky_position(const word_reader *lines, const horizons_layout *layout,
                              size_t angle_words, double position[3]) {
    double ra = 0;
    double dec = 0;
    double range = 0;
    if (!read_angle(lines, layout->ra, angle_words, &ra) ||
        !read_angle(lines, layout->dec, angle_words, &dec) ||
        !word_number(lines, word_of(layout->range, angle_words), &range)) {
        return false;
    }
    ra *= angle_words == 1 ? 1 : 15;
    /* The header does not give the range's unit, but 1000 km is inside the Earth. */
    range *= range > SATELLITE_REACH ? 1000 / ERFA_DAU : 1;
    eraS2p(ra * ERFA_DD2R, dec * ERFA_DD2R, range, position);
    return ra >= 0 && ra <= 360 && fabs(dec) <= 90 && range >= 0;
}

/* The count of words must match the heading, or the columns could be taken for one another. */
static bool read_single_line(const word_reader *lines, const horizons_layout *layout, double *date,
                             double position[3]) {
    const size_t angle_words = lines->word_count == word_of(layout->end, 1) ? 1 : 3;
    if (lines->word_count != word_of(layout->end, angle_words)) {
        return false;
    }
    const bool dated =
        layout->julian_date.present
            ? word_number(lines, word_of(layout->julian_date, angle_words), date)
            : read_calendar_date(word_text(lines, word_of(layout->calendar_date, angle_words)),
                                 layout->time_scale, date);
    if (layout->x.present) {
        return dated && read_numbers(lines, word_of(layout->x, angle_words), 1, position);
    }
    return dated && read_sky_position(lines, layout, angle_words, position);
}

static bool starts_vector_row(const word_reader *lines) {
    return word_is(lines, 1, "a.d.");
}

/* A date, then "X = 1.0 Y = 2.0 Z = 3.0" with or without the labels, then lines of no use here. */
static bool read_several_lines(word_reader *lines, const horizons_layout *layout, double *date,
                               double position[3]) {
    if (!starts_vector_row(lines) || !word_number(lines, 0, date) || !words_next_line(lines)) {
        return false;
    }
    const size_t labelled = word_is(lines, 0, "x");
    if (lines->word_count != 3 + 3 * labelled ||
        !read_numbers(lines, labelled, 1 + labelled, position)) {
        return false;
    }
    for (size_t line = 2; line < layout->lines_per_row; line++) {
        if (!words_next_line(lines) || starts_vector_row(lines) || line_starts_with(lines, "$$")) {
            return false;
        }
    }
    return true;
}

static void make_equatorial(const horizons_layout *layout, double position[3]) {
    /* Horizons defines its ecliptic of J2000 by the IAU 1976 obliquity. */
    double rotation[3][3];
    eraIr(rotation);
    eraRx(layout->ecliptic ? -eraObl80(ERFA_DJ00, 0) : 0, rotation);
    eraRxp(rotation, position, position);
    eraSxp(layout->au_per_unit, position, position);
}

static aelens_status read_row(word_reader *lines, const horizons_layout *layout,
                              aelens_ephemeris **ephemeris) {
    double date = 0;
    double position[3];
    const bool understood = layout->lines_per_row > 1
                                ? read_several_lines(lines, layout, &date, position)
                                : read_single_line(lines, layout, &date, position);
    if (!understood) {
        return AELENS_INVALID_HORIZONS_ROW;
    }
    if (layout->x.present) {
        make_equatorial(layout, position);
    }
    return ephemeris_append(ephemeris, date, layout->time_scale, position);
}

static aelens_status read_rows(word_reader *lines, const horizons_layout *layout,
                               aelens_ephemeris **ephemeris) {
    bool ended = false;
    while (words_next_line(lines)) {
        if (word_is(lines, 0, "$$soe")) {
            return AELENS_INVALID_HORIZONS_MARKERS;
        }
        ended = ended || word_is(lines, 0, "$$eoe");
        const aelens_status status = ended ? AELENS_OK : read_row(lines, layout, ephemeris);
        if (status != AELENS_OK) {
            return status;
        }
    }
    return ended ? AELENS_OK : AELENS_INVALID_HORIZONS_MARKERS;
}

static aelens_status read_table(word_reader *lines, aelens_ephemeris **ephemeris, size_t *line) {
    horizons_layout layout;
    aelens_status status = horizons_read_header(lines, &layout, line);
    if (status == AELENS_OK) {
        status = read_rows(lines, &layout, ephemeris);
        *line = status == AELENS_OK ? 0 : lines->number;
    }
    if (lines->broken) {
        *line = lines->number;
        return AELENS_INVALID_HORIZONS_TEXT;
    }
    return status;
}

aelens_status aelens_ephemeris_parse(const char *text, size_t length, aelens_ephemeris **ephemeris,
                                     size_t *line) {
    size_t unwanted = 0;
    line = line ? line : &unwanted;
    *line = 0;
    if (!ephemeris) {
        return AELENS_INVALID_POINTER;
    }
    *ephemeris = NULL;
    if (!text) {
        return AELENS_INVALID_POINTER;
    }
    word_reader *lines = words_open(text, length);
    if (!lines) {
        return AELENS_NO_MEMORY;
    }
    const aelens_status status = read_table(lines, ephemeris, line);
    free(lines);
    return ephemeris_finish(ephemeris, status);
}
