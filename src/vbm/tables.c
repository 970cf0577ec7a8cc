/* The tables of satellites and of the Sun, in all the forms that VBMicrolensing takes. It skips
 * whatever precedes $$SOE, and reads each row as JD, RA and Dec in degrees, range and rate. */
#include <erfa.h>
#include <erfam.h>
#include <locale.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "sun.h"

/* Of the rows of the Sun table that VBMicrolensing 5.6.1 and RTModel 3.4.2 ship. */
static const uint64_t SHIPPED_SUN_HASH = 0xB42F1F7AD0BE69D0;

enum { LONGEST_ROW = 256, FIELDS = 5 };

typedef struct {
    const char *start, *end;
} span;

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* The end of the text if the word is not in it. */
static const char *find(span text, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = text.start; (size_t)(text.end - at) >= length; at++) {
        at = memchr(at, word[0], (size_t)(text.end - at) - length + 1);
        if (!at) {
            break;
        }
        if (memcmp(at, word, length) == 0) {
            return at;
        }
    }
    return text.end;
}

static span after(span text, const char *word) {
    const char *at = find(text, word);
    return (span){at == text.end ? at : at + strlen(word), text.end};
}

static span before(span text, const char *word) {
    return (span){text.start, find(text, word)};
}

static span without_leading_blanks(span text) {
    while (text.start < text.end && is_blank(*text.start)) {
        text.start++;
    }
    return text;
}

static bool is_empty(span text) {
    return without_leading_blanks(text).start == text.end;
}

static span rows_of(span file) {
    return before(after(file, "$$SOE"), "$$EOE");
}

static size_t count_lines(span text) {
    size_t count = 1;
    for (const char *at = text.start; at < text.end; at++) {
        count += *at == '\n';
    }
    return count;
}

/* FNV-1a, of all but the blanks. */
static uint64_t hash_of(span text) {
    uint64_t hash = 0xCBF29CE484222325;
    for (const char *at = text.start; at < text.end; at++) {
        hash = is_blank(*at) ? hash : (hash ^ (unsigned char)*at) * 0x100000001B3;
    }
    return hash;
}

static bool add_row(span line, table_rows *rows) {
    char text[LONGEST_ROW] = "";
    const size_t length = (size_t)(line.end - line.start);
    if (length >= sizeof text) {
        return false;
    }
    memcpy(text, line.start, length);
    double fields[FIELDS];
    char *at = text;
    for (int k = 0; k < FIELDS; k++) {
        const char *start = at;
        fields[k] = strtod(start, &at);
        if (at == start) {
            return false;
        }
    }
    const double date = fields[0];
    const double previous = rows->count > 0 ? rows->dates[rows->count - 1] : 0;
    if (!is_empty((span){at, text + length}) || !(previous < date && date < INFINITY) ||
        !(fabs(fields[1]) <= 360 && fabs(fields[2]) <= 90) ||
        !(fields[3] >= 0 && fields[3] < INFINITY)) {
        return false;
    }
    rows->dates[rows->count] = date;
    eraS2p(fields[1] * ERFA_DD2R, fields[2] * ERFA_DD2R, fields[3],
           rows->positions + 3 * rows->count++);
    return true;
}

static aelens_status add_rows(aelens_vbm *vbm, const char *name, span file, table_rows *rows) {
    for (span rest = rows_of(file); rest.start < rest.end; rest = after(rest, "\n")) {
        const span line = before(rest, "\n");
        if (!is_empty(line) && !add_row(line, rows)) {
            return vbm_explain(vbm, AELENS_INVALID_TABLE,
                               "%s:%zu: a row must hold a rising Julian date, RA and Dec in "
                               "degrees, the range in au and its rate",
                               name, count_lines((span){file.start, line.start}));
        }
    }
    return rows->count >= 2 ? AELENS_OK
                            : vbm_explain(vbm, AELENS_INVALID_TABLE,
                                          "%s: at least two rows must follow $$SOE", name);
}

/* The caller frees rows->dates, even after a failure. */
static aelens_status read_rows(aelens_vbm *vbm, const char *name, span file, table_rows *rows) {
    const size_t capacity = count_lines(rows_of(file));
    *rows = (table_rows){.dates = calloc(capacity, 4 * sizeof(double))};
    const locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0); /* with decimal points */
    aelens_status status = AELENS_NO_MEMORY;
    if (rows->dates && plain) {
        rows->positions = rows->dates + capacity;
        const locale_t own = uselocale(plain);
        status = add_rows(vbm, name, file, rows);
        uselocale(own);
    }
    if (plain) {
        freelocale(plain);
    }
    return status;
}

static ptrdiff_t supply(void *context, char *buffer, size_t capacity) {
    span *rest = context;
    const size_t left = (size_t)(rest->end - rest->start);
    const size_t count = left < capacity ? left : capacity;
    memcpy(buffer, rest->start, count);
    rest->start += count;
    return (ptrdiff_t)count;
}

static aelens_status read_bare_satellite(aelens_vbm *vbm, const char *name, span file,
                                         aelens_ephemeris **satellite) {
    table_rows rows;
    aelens_status status = read_rows(vbm, name, file, &rows);
    if (status == AELENS_OK) {
        status = aelens_ephemeris_create_about(rows.count, rows.dates, rows.positions,
                                               AELENS_TIME_JD_UTC, AELENS_CENTER_AUTO, satellite);
        if (status < 0 && aelens_ephemeris_create(rows.count, rows.dates, rows.positions,
                                                  AELENS_TIME_JD_UTC, satellite) == AELENS_OK) {
            status = vbm_explain(vbm, AELENS_VBM_DIFFERS,
                                 "%s is taken as geocentric, but does not look it", name);
        } else if (status < 0) {
            vbm_explain(vbm, status, "%s: %s", name, aelens_status_message(status));
        }
    }
    free(rows.dates);
    return status;
}

/* Follows the table's header, and VBMicrolensing's layout where there is none to follow. */
static aelens_status read_satellite(aelens_vbm *vbm, const char *name, span file,
                                    aelens_ephemeris **satellite) {
    span rest = file;
    aelens_table_options options = aelens_table_options_default();
    options.source = supply;
    options.source_context = &rest;
    char message[AELENS_MESSAGE_SIZE] = "";
    aelens_status status = aelens_ephemeris_read_with(name, AELENS_CENTER_AUTO, &options, satellite,
                                                      message, sizeof message);
    if (status >= 0) {
        return message[0] ? vbm_explain(vbm, AELENS_VBM_DIFFERS, "%s", message) : AELENS_OK;
    }
    const span centre =
        without_leading_blanks(after(after(before(file, "$$SOE"), "Center body name"), ":"));
    if (is_empty(rows_of(file)) || find(centre, "Earth ") != centre.start) {
        return vbm_explain(vbm, status, "%s", message);
    }
    status = read_bare_satellite(vbm, name, file, satellite);
    return status == AELENS_OK && !is_empty(centre)
               ? vbm_explain(vbm, AELENS_VBM_DIFFERS,
                             "%s; the rows are read as VBMicrolensing reads them", message)
               : status;
}

aelens_status aelens_vbm_parse_satellite(aelens_vbm *vbm, const char *name, const char *text,
                                         size_t length, aelens_ephemeris **satellite) {
    const aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    return vbm_end(vbm, name && text && satellite
                            ? read_satellite(vbm, name, (span){text, text + length}, satellite)
                            : AELENS_INVALID_POINTER);
}

static aelens_status read_sun(aelens_vbm *vbm, const char *name, span file, aelens_vbm_sun **made) {
    *made = NULL;
    if (hash_of(rows_of(file)) == SHIPPED_SUN_HASH) {
        return AELENS_OK;
    }
    aelens_vbm_sun *sun = calloc(1, sizeof *sun);
    if (!sun) {
        return AELENS_NO_MEMORY;
    }
    sun->name = strdup(name);
    const aelens_status status =
        sun->name ? read_rows(vbm, name, file, &sun->rows) : AELENS_NO_MEMORY;
    if (status < 0) {
        aelens_vbm_sun_free(sun);
        return status;
    }
    *made = sun;
    return vbm_explain(vbm, AELENS_VBM_DIFFERS,
                       "%s is not the Sun table that VBMicrolensing ships, so the observer follows "
                       "it, in place of the Earth's orbit from ERFA",
                       name);
}

aelens_status aelens_vbm_parse_sun(aelens_vbm *vbm, const char *name, const char *text,
                                   size_t length, aelens_vbm_sun **sun) {
    const aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    return vbm_end(vbm, name && text && sun ? read_sun(vbm, name, (span){text, text + length}, sun)
                                            : AELENS_INVALID_POINTER);
}

void aelens_vbm_sun_free(aelens_vbm_sun *sun) {
    if (sun) {
        free(sun->rows.dates);
        free(sun->name);
        free(sun);
    }
}
