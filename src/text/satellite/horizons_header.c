#include "text/satellite/horizons_header.h"

#include <erfam.h>

/* A setting that the header may state. */
typedef struct {
    size_t line; /* 0 if it is not stated */
    bool usable;
} setting;

typedef struct {
    setting body, site, units, frame, plane;
    double au_per_unit;
    bool ecliptic;
    int center;
    size_t heading_line;
} header_notes;

static void note_setting(const word_reader *lines, header_notes *notes) {
    const size_t line = lines->number;
    if (line_starts_with(lines, "center body name")) {
        notes->center = line_has(lines, "(399)")  ? AELENS_CENTER_GEOCENTRIC
                        : line_has(lines, "(0)")  ? AELENS_CENTER_BARYCENTRIC
                        : line_has(lines, "(10)") ? AELENS_CENTER_HELIOCENTRIC
                                                  : AELENS_CENTER_AUTO;
        notes->body = (setting){line, notes->center != AELENS_CENTER_AUTO};
    } else if (line_starts_with(lines, "center-site name")) {
        notes->site =
            (setting){line, line_has(lines, "geocentric") || line_has(lines, "body center")};
    } else if (line_starts_with(lines, "output units")) {
        const bool in_km = line_has(lines, "km-");
        notes->units = (setting){line, in_km || line_has(lines, "au-")};
        notes->au_per_unit = in_km ? 1000 / ERFA_DAU : 1;
    } else if (line_starts_with(lines, "reference frame")) {
        notes->frame = (setting){line, line_has(lines, "icrf") || line_has(lines, "j2000")};
        /* Older files say ICRF/J2000.0 for either plane, and name the plane on a line of its own.
         */
        if (!line_has(lines, "icrf/j2000") && notes->plane.line == 0) {
            notes->plane = notes->frame;
            notes->ecliptic = line_has(lines, "ecliptic");
        }
    } else if (line_starts_with(lines, "coordinate syst")) {
        notes->ecliptic = line_has(lines, "ecliptic");
        notes->plane = (setting){line, notes->ecliptic || line_has(lines, "earth mean equator")};
    }
}

/* 0 for any other scale, such as a time zone. */
static int find_time_scale(const word_reader *lines, size_t word) {
    static const char *const dynamical[] = {"(tt)", "(tdb)", "jdtt", "jdtdb", "jdct"};
    for (size_t i = 0; i < sizeof dynamical / sizeof dynamical[0]; i++) {
        if (word_has(lines, word, dynamical[i])) {
            return AELENS_TIME_JD_TDB;
        }
    }
    return word_has(lines, word, "(ut)") || word_has(lines, word, "jdut") ? AELENS_TIME_JD_UTC : 0;
}

/* Such as "r.a._(icrf)_dec" or "ra_(icrf-a-app)", but not "ra_3sigma". */
static bool names_ra(const word_reader *lines, size_t word) {
    return word_has(lines, word, "r.a.") ||
           (word_has(lines, word, "ra_") && word_has(lines, word, "("));
}

static bool names_dec(const word_reader *lines, size_t word) {
    return word_has(lines, word, "_dec") ||
           (word_has(lines, word, "dec_") && word_has(lines, word, "("));
}

static void add_angles(const word_reader *lines, size_t word, horizons_layout *layout) {
    /* Quantity 45 is in the ICRF too, but apparent. */
    const bool astrometric = (word_has(lines, word, "icrf") || word_has(lines, word, "j2000")) &&
                             !word_has(lines, word, "app");
    if (names_ra(lines, word)) {
        layout->ra = astrometric ? layout->end : layout->ra;
        layout->end.angles++;
    }
    if (names_dec(lines, word)) {
        layout->dec = astrometric ? layout->end : layout->dec;
        layout->end.angles++;
    }
}

/* One name may stand above two numbers, as "azi_(a-app)_elev" does, and padding may split one. */
static size_t count_values(const word_reader *lines, size_t word) {
    if (word_is(lines, word, ")")) {
        return 0;
    }
    return word_has(lines, word, ")_") || word_has(lines, word, "/mn_illu") ? 2 : 1;
}

static void add_column(const word_reader *lines, size_t word, horizons_layout *layout) {
    layout->end.cell = lines->cells[word];
    layout->has_commas = layout->end.cell > 0;
    const bool julian = word_has(lines, word, "jd");
    if (julian) {
        layout->julian_date = layout->end;
        layout->time_scale = find_time_scale(lines, word);
    } else if (word_has(lines, word, "date_")) {
        layout->calendar_date = layout->end;
        layout->end.words += 2;
        if (!layout->julian_date.present) {
            layout->time_scale = find_time_scale(lines, word);
        }
        return;
    } else if (names_ra(lines, word) || names_dec(lines, word)) {
        add_angles(lines, word, layout);
        return;
    } else if (word_is(lines, word, "delta")) {
        layout->range = layout->end;
    } else if (word_is(lines, word, "x") && word_is(lines, word + 1, "y") &&
               word_is(lines, word + 2, "z")) {
        layout->x = layout->end;
    }
    layout->end.words += count_values(lines, word);
}

/* The heading runs from the last line that starts with a date's name. */
static void note_heading(const word_reader *lines, header_notes *notes, horizons_layout *layout) {
    if (line_starts_with(lines, "date_") || line_starts_with(lines, "jd")) {
        *layout = (horizons_layout){.end = {.present = true}};
        notes->heading_line = lines->number;
    }
    if (notes->heading_line == 0 || line_starts_with(lines, "*")) {
        return;
    }
    layout->lines_per_row++;
    for (size_t word = 0; word < lines->word_count; word++) {
        add_column(lines, word, layout);
    }
}

static bool columns_suffice(const horizons_layout *layout) {
    if (layout->time_scale == 0) {
        return false;
    }
    if (layout->lines_per_row > 1) {
        return layout->julian_date.present && layout->x.present && layout->x.words == 1;
    }
    return layout->x.present ||
           (layout->ra.present && layout->dec.present && layout->range.present);
}

static aelens_status check_header(const header_notes *notes, const horizons_layout *layout,
                                  size_t *fault_line) {
    const bool vectors = layout->x.present;
    const struct {
        setting stated;
        bool required;
        aelens_status fault;
    } checks[] = {
        /* Light time from another centre would shift an observer table by minutes. */
        {{notes->body.line,
          notes->body.usable && (vectors || notes->center == AELENS_CENTER_GEOCENTRIC)},
         true,
         AELENS_INVALID_HORIZONS_CENTER},
        {notes->site, notes->site.line > 0, AELENS_INVALID_HORIZONS_CENTER},
        {{notes->heading_line, columns_suffice(layout)}, true, AELENS_INVALID_HORIZONS_COLUMNS},
        {notes->units, vectors, AELENS_INVALID_HORIZONS_FRAME},
        {notes->frame, vectors, AELENS_INVALID_HORIZONS_FRAME},
        {notes->plane, vectors, AELENS_INVALID_HORIZONS_FRAME},
    };
    for (size_t i = 0; i < sizeof checks / sizeof checks[0]; i++) {
        if (checks[i].required && !checks[i].stated.usable) {
            *fault_line = checks[i].stated.line;
            return checks[i].fault;
        }
    }
    return AELENS_OK;
}

aelens_status horizons_read_header(word_reader *lines, horizons_layout *layout,
                                   size_t *fault_line) {
    header_notes notes = {0};
    *layout = (horizons_layout){0};
    *fault_line = 0;
    while (words_next_line(lines)) {
        if (word_is(lines, 0, "$$soe")) {
            layout->au_per_unit = notes.au_per_unit;
            layout->ecliptic = notes.ecliptic;
            layout->center = notes.center;
            return check_header(&notes, layout, fault_line);
        }
        note_setting(lines, &notes);
        note_heading(lines, &notes, layout);
    }
    return AELENS_INVALID_HORIZONS_MARKERS;
}
