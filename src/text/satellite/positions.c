#include "text/satellite/positions.h"

#include <stdlib.h>

#include "text/table/table.h"
#include "text/words.h"
#include "trajectory/ephemeris.h"

#define AXIS(name)                                                                                 \
    " " name "|" name "_eq|" name "_au|" name "_km|" name "_pos|pos_" name "|" name "_icrf|" name  \
    "_icrs|" name "_geo|" name "_obs|obs_" name

static const char COLUMNS[] = AELENS_TABLE_TIME AXIS("x") AXIS("y") AXIS("z");

/* The lines above the rows at which each thing is mentioned, or 0. */
typedef struct {
    size_t center[AELENS_CENTER_HELIOCENTRIC + 1]; /* in any words */
    int stated_center;                             /* by a code of Horizons, such as 500@0 */
    size_t stated_line;
    size_t ecliptic, equatorial;
} remarks;

static int center_in_word(const word_reader *lines, size_t word) {
    const text_span text = trim(cut_at(span_of(word_text(lines, word)), " "), "#().:'");
    const text_span next = trim(cut_at(span_of(word_text(lines, word + 1)), " "), "#().:'");
    if (is_among(next, "julian dynamical coordinate date dates time times jd correction")) {
        return AELENS_CENTER_AUTO;
    }
    if (is_among(text, "500@0 @0 @ssb 500@ssb ssb barycentric barycenter barycentre")) {
        return AELENS_CENTER_BARYCENTRIC;
    }
    if (is_among(text, "500@10 @10 @sun 500@sun heliocentric")) {
        return AELENS_CENTER_HELIOCENTRIC;
    }
    return is_among(text, "500@399 @399 geocentric geocenter geocentre") ? AELENS_CENTER_GEOCENTRIC
                                                                         : AELENS_CENTER_AUTO;
}

static void note_remark(const word_reader *lines, remarks *notes) {
    for (size_t word = 0; word < lines->word_count; word++) {
        const int center = center_in_word(lines, word);
        notes->center[center] = lines->number;
        if (center != AELENS_CENTER_AUTO && word_has(lines, word, "@")) {
            notes->stated_center = center;
            notes->stated_line = lines->number;
        }
    }
    notes->ecliptic =
        line_has(lines, "ecliptic") || line_has(lines, "_ecl") ? lines->number : notes->ecliptic;
    const bool equatorial =
        line_has(lines, "equator") || line_has(lines, "_eq") || line_has(lines, "icr");
    notes->equatorial = equatorial ? lines->number : notes->equatorial;
}

/* Returns the center to use. A code states one. Words may only tell how the positions were derived,
 * so they raise a doubt that the caller must settle. */
static int apply_remarks(const remarks *notes, int center, text_report *report) {
    static const char SAYS[] = "this line says that the positions are";
    const int stated = notes->stated_center;
    const int hinted = notes->center[AELENS_CENTER_BARYCENTRIC] ? AELENS_CENTER_BARYCENTRIC
                                                                : AELENS_CENTER_HELIOCENTRIC;
    if (notes->ecliptic && !notes->equatorial) {
        report_status(report, AELENS_NOT_EQUATORIAL, notes->ecliptic);
    } else if (center != AELENS_CENTER_AUTO) {
        if (stated != AELENS_CENTER_AUTO && stated != center) {
            report_fault(report, AELENS_WRONG_CENTER, notes->stated_line, "%s %s, not %s", SAYS,
                         aelens_center_name(stated), aelens_center_name(center));
        }
    } else if (notes->center[AELENS_CENTER_GEOCENTRIC]) {
        return center; /* or else converted to that: the numbers must tell */
    } else if (stated != AELENS_CENTER_AUTO) {
        report_warning(
            report, notes->stated_line,
            "%s %s, so they are converted to geocentric ones; state their center to confirm it",
            SAYS, aelens_center_name(stated));
        return stated;
    } else if (notes->center[hinted]) {
        report_fault(report, AELENS_NOT_GEOCENTRIC, notes->center[hinted],
                     "%s %s, not geocentric; state their center to have them converted", SAYS,
                     aelens_center_name(hinted));
    }
    return center;
}

static int read_remarks(text_span text, size_t first_row, int center, text_report *report) {
    word_reader *lines = words_open(text.start, text.length);
    if (!lines) {
        report_status(report, AELENS_NO_MEMORY, 0);
        return center;
    }
    remarks notes = {0};
    while (words_next_line(lines) && lines->number < first_row) {
        note_remark(lines, &notes);
    }
    free(lines);
    return apply_remarks(&notes, center, report);
}

static bool names_angles(const aelens_table_reader *reader) {
    const table_header *header = &reader->layout.header;
    for (size_t i = 1; i < reader->columns.count; i++) {
        const size_t position = reader->layout.verdict.match.position[i];
        if (position < header->width && is_among(cut_at(header->column[position].name, "([_ "),
                                                 "ra r.a. dec decl declination")) {
            return true;
        }
    }
    return false;
}

typedef struct {
    text_span text;
    int center;
    aelens_ephemeris **ephemeris;
} path_request;

static void build_path(const aelens_table *table, const path_request *request,
                       text_report *report) {
    double *positions = calloc(table->rows, 3 * sizeof *positions);
    if (!positions) {
        report_status(report, AELENS_NO_MEMORY, 0);
        return;
    }
    for (size_t i = 0; i < 3 * table->rows; i++) {
        positions[i] = table->column[1 + i % 3][i / 3];
    }
    size_t row = 0;
    const aelens_status status =
        ephemeris_from_rows(table->rows, table->column[0], positions, AELENS_TIME_JD_TDB,
                            request->center, request->ephemeris, &row);
    if (status < 0) {
        report_status(report, status, aelens_table_line(table, row));
    }
    free(positions);
}

static void inspect_rows(aelens_table_reader *reader, aelens_table *table, void *context) {
    path_request *request = context;
    text_report *report = &reader->report;
    if (table->rows == 0) {
        return;
    }
    if (names_angles(reader)) {
        report_status(report, AELENS_NOT_CARTESIAN, reader->layout.header.line);
    } else {
        request->center = read_remarks(request->text, table->line[0], request->center, report);
    }
    if (report->status >= 0) {
        build_path(table, request, report);
    }
}

aelens_status read_positions(const char *name, text_span text, int center,
                             aelens_table_options options, aelens_ephemeris **ephemeris,
                             char *message, size_t capacity) {
    text_span unread = text;
    options.source = read_memory;
    options.source_context = &unread;
    path_request path = {text, center, ephemeris};
    const table_request request = {name,     COLUMNS,      TABLE_OF_POSITIONS,
                                   &options, inspect_rows, &path};
    aelens_table *table = NULL;
    const aelens_status status = load_table(&request, &table, message, capacity);
    aelens_table_free(table);
    return ephemeris_finish(ephemeris, status);
}
