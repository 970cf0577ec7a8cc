#include "text/table/columns.h"

#include <stdint.h>
#include <string.h>

bool parse_columns(const char *text, column_list *columns) {
    columns->count = columns->required = 0;
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        const size_t length = strcspn(text, " ");
        const bool optional = length > 2 && text[0] == '[' && text[length - 1] == ']';
        if (columns->count == AELENS_TABLE_MAX_COLUMNS ||
            (!optional && columns->required < columns->count)) {
            return false;
        }
        columns->required += !optional;
        columns->spellings[columns->count++] =
            optional ? (text_span){text + 1, length - 2} : (text_span){text, length};
        text += length;
    }
    return columns->required > 0;
}

static text_span cut_at(text_span text, const char *stops) {
    size_t length = 0;
    while (length < text.length && !strchr(stops, text.start[length])) {
        length++;
    }
    return (text_span){text.start, length};
}

text_span column_name(const column_list *columns, size_t column) {
    return cut_at(columns->spellings[column], "|");
}

/* A unit or an offset may follow the name, as in "time (d)" and "HJD-2450000". */
static bool is_spelling(text_span spellings, text_span field) {
    text_span name = cut_at(field, "([");
    const text_span before_offset = cut_at(name, "-");
    if (before_offset.length + 1 < name.length && is_digit(name.start[before_offset.length + 1])) {
        name = before_offset;
    }
    while (name.length && name.start[name.length - 1] == ' ') {
        name.length--;
    }
    for (size_t at = 0; name.length && at < spellings.length;) {
        const text_span spelling =
            cut_at((text_span){spellings.start + at, spellings.length - at}, "|");
        if (same_word(spelling, name)) {
            return true;
        }
        at += spelling.length + 1;
    }
    return false;
}

/* The search starts after the previous column, so that in "t mag err flux err" each value is
 * paired with its own error. */
static size_t find_column(text_span spellings, const line_fields *fields, size_t start) {
    const size_t count = fields->count < KEPT_FIELDS ? fields->count : KEPT_FIELDS;
    for (size_t step = 0; step < count; step++) {
        const size_t index = (start + step) % count;
        if (is_spelling(spellings, fields->field[index])) {
            return index;
        }
    }
    return SIZE_MAX;
}

table_header match_header(const column_list *columns, const line_fields *fields) {
    table_header header = {
        .width = fields->count, .separator = fields->separator, .tabs = fields->tabs};
    size_t start = 0;
    for (size_t i = 0; i < columns->count; i++) {
        header.position[i] = find_column(columns->spellings[i], fields, start);
        header.named += header.position[i] != SIZE_MAX;
        start = header.position[i] != SIZE_MAX ? header.position[i] + 1 : i + 1;
    }
    return header;
}

static bool is_missing_value(text_span text) {
    return is_word(text, "n/a") || is_word(text, "na") || is_word(text, "null") ||
           is_word(text, "none") || (text.length && text.start[0] == '#');
}

static bool starts_like_number(text_span text) {
    size_t at = 0;
    at += at < text.length && (text.start[at] == '-' || text.start[at] == '+');
    at += at < text.length && text.start[at] == '.';
    return at < text.length && is_digit(text.start[at]);
}

bool looks_like_row(const column_list *columns, const size_t *position, const line_fields *fields) {
    size_t wanted_numbers = 0;
    for (size_t i = 0; i < columns->count; i++) {
        wanted_numbers += parse_number(field_at(fields, position[i])).valid;
    }
    if (wanted_numbers >= 2 && 2 * wanted_numbers > columns->required) {
        return true;
    }

    const text_span first = field_at(fields, position[0]);
    size_t numbers = 0;
    size_t fractions = 0;
    size_t words = 0;
    for (size_t i = 0; i < fields->count && i < KEPT_FIELDS; i++) {
        const parsed_number number = parse_number(fields->field[i]);
        if (i != position[0]) {
            numbers += number.valid;
            fractions += number.mark != 0;
            words += !number.valid && !starts_like_number(fields->field[i]) &&
                     !is_missing_value(fields->field[i]);
        }
    }
    const parsed_number leading = parse_number(first);
    if (leading.valid && (columns->required == 1 || leading.mark)) {
        return true;
    }
    if (leading.valid || starts_like_number(first)) {
        return words == 0 || numbers > 0; /* but "2003 season" is a title */
    }
    if (is_missing_value(first) || (first.length == 0 && fields->count == 1)) {
        /* IPAC's fourth header line gives the word for a missing value. */
        return words == 0 && fields->separator != '|';
    }
    /* A damaged first field, then nothing but numbers; "Rows: 3" is a title. */
    return words == 0 && fractions > 0 && numbers + 1 >= columns->required;
}
