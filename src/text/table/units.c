#include "text/table/units.h"

#include <erfam.h>
#include <math.h>

#include "text/number.h"

static const struct {
    const char *words;
    table_unit unit;
} UNITS[] = {
    {"d day days date", {UNIT_TIME, 1}},
    {"h hr hrs hour hours", {UNIT_TIME, 24}},
    {"min minute minutes", {UNIT_TIME, 1440}},
    {"s sec secs second seconds", {UNIT_TIME, ERFA_DAYSEC}},
    {"ks", {UNIT_TIME, ERFA_DAYSEC / 1e3}},
    {"ms", {UNIT_TIME, ERFA_DAYSEC * 1e3}},
    {"yr year years", {UNIT_YEAR, 1}},
    {"mag mags magnitude magnitudes abmag stmag vegamag ab vega", {UNIT_MAG, 1}},
    {"cmag", {UNIT_MAG, 1e2}},
    {"mmag mmags millimag millimags millimagnitude millimagnitudes", {UNIT_MAG, 1e3}},
    {"umag \xC2\xB5mag \xCE\xBCmag micromag", {UNIT_MAG, 1e6}},
    {"jy", {UNIT_JANSKY, 1}},
    {"mjy", {UNIT_JANSKY, 1e3}},
    {"ujy \xC2\xB5jy \xCE\xBCjy microjy", {UNIT_JANSKY, 1e6}},
    {"njy", {UNIT_JANSKY, 1e9}},
    {"ct count counts adu dn e- electron electrons ph photon photons erg flux nmgy nanomaggy",
     {UNIT_COUNTS, 1}},
    {"% percent ppm ppt", {UNIT_FRACTION, 1}},
    {"au", {UNIT_LENGTH, 1}},
    {"km", {UNIT_LENGTH, ERFA_DAU / 1e3}},
    {"m", {UNIT_LENGTH, ERFA_DAU}},
};

/* Removes the factor from `text`; NaN if it is malformed. */
static double take_factor(text_span *text) {
    size_t length = 0;
    while (length < text->length &&
           (strchr(DIGITS ".+-", text->start[length]) ||
            (length && text->start[length] == 'e' && length + 1 < text->length &&
             strchr(DIGITS "+-", text->start[length + 1])))) {
        length++;
    }
    const text_span factor = {text->start, length};
    *text = trim((text_span){text->start + length, text->length - length}, BLANKS);
    const bool power =
        length > 3 && starts_with(factor.start, "10") && strchr("+-", factor.start[2]);
    const parsed_number number =
        parse_number(power ? (text_span){factor.start + 2, length - 2} : factor);
    if (!number.valid) {
        return length ? NAN : 1;
    }
    return power ? pow(10, number.value) : number.value;
}

table_unit parse_unit(text_span text) {
    text = trim(text, BLANKS "()[]");
    if (!trim(text, "-").length || is_among(text, "null none n/a dimensionless unitless")) {
        return (table_unit){UNIT_NONE, 1};
    }
    if (has_part(text, "jd") || has_part(text, "julian d")) {
        return (table_unit){UNIT_TIME, 1};
    }
    const double factor = take_factor(&text);
    /* What follows in brackets is a system, as in "mag(AB)". Counts may be per anything. */
    const text_span whole = trim(cut_at(text, "("), BLANKS);
    for (size_t i = 0; i < sizeof UNITS / sizeof UNITS[0] && isnormal(factor) && factor > 0; i++) {
        const table_unit unit = UNITS[i].unit;
        if (is_among(unit.kind == UNIT_COUNTS ? cut_at(whole, " /") : whole, UNITS[i].words)) {
            const bool mega = unit.kind == UNIT_JANSKY && starts_with(whole.start, "MJy");
            return (table_unit){unit.kind, (mega ? 1e-6 : unit.divisor) / factor};
        }
    }
    if (is_among(cut_at(whole, " "), "ab vega relative instrumental") && has_part(whole, " mag") &&
        factor == 1) {
        return (table_unit){UNIT_MAG, 1};
    }
    const bool in_a_band = is_among(cut_at(whole, " "), "mag days") && !has_part(whole, "/");
    if (in_a_band && factor == 1) { /* "mag Vega", "days since 2450000" */
        return (table_unit){has_part(cut_at(whole, " "), "mag") ? UNIT_MAG : UNIT_TIME, 1};
    }
    return (table_unit){UNIT_UNKNOWN, 1};
}
