#include "photometry/suspects.h"

#include <math.h>

#include "aelens/photometry.h"

/* The Sun has magnitude -27, and the deepest images reach 32. */
static const double BRIGHTEST = -30, FAINTEST = 40;

/* Single errors of 5 magnitudes occur in real files, but a column of them is something else. */
static const double LARGEST_MAG_ERROR = 5;

/* How far a marker must lie from all other magnitudes: 9.999 is also a magnitude. */
static const double MAG_MARGIN = 3;

/* Two Julian dates of one exposure differ by an offset, and by at most this many days. */
static const double TIME_SCALES_DIFFER = 0.02;

/* Such as 9, 99.9 or 9999.999, of either sign. */
static bool is_all_nines(double number) {
    const double size = fabs(number);
    if (!(size >= 9 && size < 1e10)) {
        return false;
    }
    const double shortfall = pow(10, ceil(log10(size))) - size;
    /* The slack lets in a marker that was once a float. */
    return shortfall > 0 && fabs(shortfall - pow(10, round(log10(shortfall)))) < 1e-7 * size &&
           shortfall < 1.5;
}

static bool is_marker(double number) {
    return number == 0 || number == -1 || is_all_nines(number) ||
           (number > 29.9899 && number <= 30) || fabs(number) >= 1e30;
}

photometry_ranges find_ranges(const aelens_table *table, int kind) {
    photometry_ranges ranges = {.kind = kind};
    for (size_t i = 0; i < PHOTOMETRY_COLUMNS; i++) {
        ranges.least[i] = INFINITY;
        ranges.most[i] = -INFINITY;
        for (size_t row = 0; row < table->rows; row++) {
            const double number = table->column[i][row];
            if ((number < ranges.least[i] || number > ranges.most[i]) && !is_marker(number)) {
                ranges.least[i] = fmin(ranges.least[i], number);
                ranges.most[i] = fmax(ranges.most[i], number);
            }
        }
    }
    return ranges;
}

static bool stands_apart(const photometry_ranges *ranges, size_t column, double number,
                         double margin) {
    return ranges->least[column] <= ranges->most[column] &&
           (number < ranges->least[column] - margin || number > ranges->most[column] + margin);
}

static bool is_flux_placeholder(const photometry_ranges *ranges, double flux, double error) {
    const double least = ranges->least[VALUE_COLUMN];
    const double spread = ranges->most[VALUE_COLUMN] - least;
    /* Fluxes of one sign have no use for the other; otherwise any number in reach may be real. */
    const double margin = flux < 0 && least > 0 ? least : fmax(spread, fabs(least));
    const bool odd_flux = stands_apart(ranges, VALUE_COLUMN, flux, margin);
    const double error_margin = is_marker(flux) ? 0 : 3 * ranges->most[ERROR_COLUMN];
    const bool odd_error = stands_apart(ranges, ERROR_COLUMN, error, error_margin);
    return (odd_flux && ((fabs(flux) > 9.9 && is_all_nines(flux)) || fabs(flux) >= 1e30)) ||
           (odd_error && error > 9.9 && is_all_nines(error));
}

bool is_placeholder(const photometry_ranges *ranges, const aelens_table *table, size_t row) {
    const double t = table->column[TIME_COLUMN][row];
    const double value = table->column[VALUE_COLUMN][row];
    const double error = table->column[ERROR_COLUMN][row];
    /* pandas numbers columns that have no names, in a line that looks like a row. */
    const bool numbers_columns = row == 0 && (t == 0 || t == 1) && value == t + 1 && error == t + 2;
    if (ranges->least[TIME_COLUMN] >= LEAST_DATE && isfinite(ranges->least[TIME_COLUMN]) &&
        t <= 0 && is_marker(t)) {
        return true;
    }
    if (numbers_columns && table->rows > 1 && table->column[TIME_COLUMN][1] >= LEAST_DATE) {
        return true;
    }
    if (ranges->kind == AELENS_PHOTOMETRY_FLUX) {
        return is_flux_placeholder(ranges, value, error);
    }
    return value < BRIGHTEST || value > FAINTEST || is_all_nines(error) ||
           (stands_apart(ranges, VALUE_COLUMN, value, MAG_MARGIN) && is_marker(value));
}

/* An example if most of a column, markers aside, lies outside the bounds; otherwise NaN. */
static double find_outsider(const aelens_table *table, size_t column, double least, double most) {
    double example = NAN;
    size_t inside = 0;
    size_t outside = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double number = table->column[column][row];
        if (number >= least && number <= most) {
            inside++;
        } else if (isfinite(number) && !is_marker(number) && outside++ == 0) {
            example = number;
        }
    }
    return outside > inside ? example : NAN;
}

/* Noise would make some fluxes negative if errors were several times as large as any of them. */
static bool errors_dwarf_fluxes(const aelens_table *table, const photometry_ranges *ranges) {
    const double most = ranges->most[VALUE_COLUMN];
    return table->rows >= 5 && ranges->least[VALUE_COLUMN] > 0 &&
           most > ranges->least[VALUE_COLUMN] &&
           isfinite(find_outsider(table, ERROR_COLUMN, 0, 5 * most));
}

/* As in rows of HJD, MJD, flux and error. */
static bool values_are_dates(const aelens_table *table, const photometry_ranges *ranges) {
    const double *t = table->column[TIME_COLUMN];
    const double *value = table->column[VALUE_COLUMN];
    bool in_step = table->rows >= 3 && ranges->least[VALUE_COLUMN] >= LEAST_DATE &&
                   ranges->most[TIME_COLUMN] - ranges->least[TIME_COLUMN] > TIME_SCALES_DIFFER;
    for (size_t row = 1; in_step && row < table->rows; row++) {
        in_step = fabs((value[row] - value[0]) - (t[row] - t[0])) < TIME_SCALES_DIFFER;
    }
    return in_step;
}

/* Empty unless a header names the time too, and the caller left the choice to it. */
static const header_column *heading_of(const aelens_table_reader *reader, size_t column) {
    static const header_column none = {.name = {"", 0}};
    const column_match *match = &reader->layout.verdict.match;
    const bool counts = match->named[TIME_COLUMN] &&
                        !reader->columns.column[column].choice.length &&
                        match->position[column] < reader->layout.header.width;
    return counts ? &reader->layout.header.column[match->position[column]] : &none;
}

/* Names too slight to refuse a file for: "I" may be an intensity, and "f" any function. */
static void warn_of_other_kind(aelens_table_reader *reader, const photometry_ranges *ranges) {
    const header_column *value = heading_of(reader, VALUE_COLUMN);
    const text_span stem = span_of(value->meaning.stem);
    const bool wants_mag = ranges->kind == AELENS_PHOTOMETRY_MAG;
    const bool like_stars =
        ranges->least[VALUE_COLUMN] >= BRIGHT_STAR && ranges->most[VALUE_COLUMN] <= FAINT_STAR;
    const bool hinted = wants_mag ? is_among(stem, "f a magnification amplification") && !like_stars
                                  : (is_band_name(stem) || is_word(stem, "m")) && like_stars;
    if (hinted && value->meaning.kind == KIND_EITHER) {
        report_warning(&reader->report, reader->layout.header.line,
                       "column %zu (%.*s) is read as %s, but its name and numbers suggest %s; "
                       "choose it with the option columns if that is meant",
                       reader->layout.verdict.match.position[VALUE_COLUMN] + 1, SHOWN(value->name),
                       wants_mag ? "mag" : "flux", wants_mag ? "flux" : "mag");
    }
}

static void check_fluxes(aelens_table_reader *reader, const aelens_table *table,
                         const photometry_ranges *ranges) {
    const column_match *match = &reader->layout.verdict.match;
    const char *advice = advice_on_columns(&reader->columns);
    const size_t value = match->position[VALUE_COLUMN] + 1;
    const size_t error = match->position[ERROR_COLUMN] + 1;
    if (!match->named[ERROR_COLUMN] && errors_dwarf_fluxes(table, ranges)) {
        report_warning(&reader->report, 0,
                       "column %zu is taken as the errors, but they far exceed the fluxes of "
                       "column %zu; %s",
                       error, value, advice);
    }
    if (!match->named[VALUE_COLUMN] && values_are_dates(table, ranges)) {
        report_warning(&reader->report, 0,
                       "column %zu is taken as the fluxes, but it looks like dates; %s", value,
                       advice);
    }
    const header_column *heading = heading_of(reader, ERROR_COLUMN);
    if (is_among(span_of(heading->meaning.stem), "rel relative frac fractional") &&
        !has_part(heading_of(reader, VALUE_COLUMN)->name, "rel")) {
        report_warning(&reader->report, reader->layout.header.line,
                       "column %zu (%.*s) is taken as errors in the unit of the flux, but its name "
                       "suggests fractions of the flux",
                       error, SHOWN(heading->name));
    }
}

void check_columns(aelens_table_reader *reader, const aelens_table *table,
                   const photometry_ranges *ranges) {
    const column_match *match = &reader->layout.verdict.match;
    const char *advice = advice_on_columns(&reader->columns);
    warn_of_other_kind(reader, ranges);
    if (ranges->kind == AELENS_PHOTOMETRY_FLUX) {
        check_fluxes(reader, table, ranges);
        return;
    }
    const double mag = find_outsider(table, VALUE_COLUMN, BRIGHTEST, FAINTEST);
    const double error = find_outsider(table, ERROR_COLUMN, -INFINITY, LARGEST_MAG_ERROR);
    if (isfinite(mag) || isfinite(error)) {
        report_fault(&reader->report, AELENS_INVALID_TABLE, 0,
                     "column %zu cannot be %s, with numbers such as %.12g; if the file holds "
                     "fluxes, read it as flux, and if its order is not time, magnitude, error, %s",
                     match->position[isfinite(mag) ? VALUE_COLUMN : ERROR_COLUMN] + 1,
                     isfinite(mag) ? "magnitudes" : "errors of magnitudes",
                     isfinite(mag) ? mag : error, advice);
    } else if (ranges->least[VALUE_COLUMN] <= -BRIGHT_STAR &&
               ranges->least[VALUE_COLUMN] >= BRIGHTEST &&
               ranges->most[VALUE_COLUMN] >= BRIGHT_STAR &&
               ranges->most[VALUE_COLUMN] <= FAINTEST) {
        report_warning(&reader->report, 0,
                       "the magnitudes run from %.12g to %.12g; if the sign marks a negative flux, "
                       "as in ATLAS's files, read the fluxes",
                       ranges->least[VALUE_COLUMN], ranges->most[VALUE_COLUMN]);
    }
}
