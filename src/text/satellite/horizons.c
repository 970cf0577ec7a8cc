/* The rows of a JPL Horizons table. */
#include "text/satellite/horizons.h"

#include <erfa.h>
#include <erfam.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "text/number.h"
#include "text/satellite/horizons_header.h"
#include "trajectory/centers.h"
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

typedef struct {
    const word_reader *lines;
    const horizons_layout *layout;
    size_t angle_words; /* 1 in degrees, 3 in sexagesimal */
} table_row;

static size_t word_of(const table_row *row, horizons_column column) {
    return row->layout->has_commas ? first_word_of_cell(row->lines, column.cell)
                                   : column.words + column.angles * row->angle_words;
}

static bool read_numbers(const word_reader *lines, size_t word, size_t stride, double values[3]) {
    return word_number(lines, word, &values[0]) && word_number(lines, word + stride, &values[1]) &&
           word_number(lines, word + 2 * stride, &values[2]);
}

static bool read_angle(const table_row *row, horizons_column column, double *angle) {
    const size_t word = word_of(row, column);
    if (row->angle_words == 1) {
        return (row->layout->has_commas || word_has(row->lines, word, ".")) &&
               word_number(row->lines, word, angle);
    }
    double parts[3];
    return read_numbers(row->lines, word, 1, parts) && decimal_from_sexagesimal(parts, angle);
}

static bool read_sky_position(const table_row *row, double position[3]) {
    double ra = 0;
    double dec = 0;
    double range = 0;
    if (!read_angle(row, row->layout->ra, &ra) || !read_angle(row, row->layout->dec, &dec) ||
        !word_number(row->lines, word_of(row, row->layout->range), &range)) {
        return false;
    }
    ra *= row->angle_words == 1 ? 1 : 15;
    /* The header does not give the range's unit, but 1000 km is inside the Earth. */
    range *= range > SATELLITE_REACH ? 1000 / ERFA_DAU : 1;
    eraS2p(ra * ERFA_DD2R, dec * ERFA_DD2R, range, position);
    return ra >= 0 && ra <= 360 && fabs(dec) <= 90 && range >= 0;
}

static size_t words_in_cell(const word_reader *lines, size_t cell) {
    size_t count = 0;
    for (size_t word = 0; word < lines->word_count; word++) {
        count += lines->cells[word] == cell;
    }
    return count;
}

/* The row must match the heading, or the columns could be taken for one another. */
static bool measure_row(table_row *row) {
    const word_reader *lines = row->lines;
    const horizons_layout *layout = row->layout;
    if (!layout->has_commas) {
        row->angle_words = lines->word_count == layout->end.words + layout->end.angles ? 1 : 3;
        return lines->word_count == word_of(row, layout->end);
    }
    row->angle_words = words_in_cell(lines, layout->ra.cell);
    const size_t x = layout->x.cell;
    const bool filled = layout->x.present
                            ? words_in_cell(lines, x) == 1 && words_in_cell(lines, x + 1) == 1 &&
                                  words_in_cell(lines, x + 2) == 1
                            : (row->angle_words == 1 || row->angle_words == 3) &&
                                  words_in_cell(lines, layout->dec.cell) == row->angle_words &&
                                  words_in_cell(lines, layout->range.cell) == 1;
    return filled && lines->cells[lines->word_count - 1] == layout->end.cell;
}

static bool read_single_line(const word_reader *lines, const horizons_layout *layout, double *date,
                             double position[3]) {
    table_row row = {.lines = lines, .layout = layout};
    if (!measure_row(&row)) {
        return false;
    }
    const bool dated =
        layout->julian_date.present
            ? word_number(lines, word_of(&row, layout->julian_date), date)
            : read_calendar_date(word_text(lines, word_of(&row, layout->calendar_date)),
                                 layout->time_scale, date);
    if (layout->x.present) {
        return dated && read_numbers(lines, word_of(&row, layout->x), 1, position);
    }
    return dated && read_sky_position(&row, position);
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
    if (layout->x.present && layout->ecliptic) {
        make_equatorial(position);
    }
    eraSxp(layout->x.present ? layout->au_per_unit : 1, position, position);
    return ephemeris_append(ephemeris, date, layout->time_scale, layout->center, position);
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

static aelens_status read_table(word_reader *lines, int center, aelens_ephemeris **ephemeris,
                                size_t *line) {
    horizons_layout layout;
    aelens_status status = horizons_read_header(lines, &layout, line);
    if (status == AELENS_OK && center != AELENS_CENTER_AUTO && center != layout.center) {
        return AELENS_WRONG_CENTER;
    }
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

aelens_status read_horizons(text_span text, int center, aelens_ephemeris **ephemeris,
                            size_t *line) {
    word_reader *lines = words_open(text.start, text.length);
    if (!lines) {
        return AELENS_NO_MEMORY;
    }
    const aelens_status status = read_table(lines, center, ephemeris, line);
    free(lines);
    return ephemeris_finish(ephemeris, status);
}

bool is_horizons(text_span text) {
    word_reader *lines = words_open(text.start, text.length);
    bool found = false;
    while (lines && !found && words_next_line(lines)) {
        found = word_is(lines, 0, "$$soe") || word_is(lines, 0, "$$eoe") ||
                line_starts_with(lines, "center body name");
    }
    free(lines);
    return found;
}
