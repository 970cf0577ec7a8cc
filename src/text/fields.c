#include "text/fields.h"

#include <stdint.h>
#include <string.h>

/* A spreadsheet writes these in place of a value: the row is broken, not commented out. */
static bool is_spreadsheet_error(const char *text) {
    static const char *const ERRORS[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                         "#NUM!", "#NAME?",  "#NULL!"};
    for (size_t i = 0; i < sizeof ERRORS / sizeof ERRORS[0]; i++) {
        if (starts_with(text, ERRORS[i])) {
            return true;
        }
    }
    return false;
}

/* The first of `stops` outside double quotes, or the end. A lone quote is an ordinary character. */
static size_t length_until(const char *text, const char *stops) {
    const char *at = text;
    for (; *at; at++) {
        const char *closing = *at == '"' ? strchr(at + 1, '"') : NULL;
        if (closing) {
            at = closing;
        } else if (!is_digit(*at) && strchr(stops, *at)) {
            break;
        }
    }
    return (size_t)(at - text);
}

char *strip_comment(char *line) {
    char *start = line + strspn(line, BLANKS);
    /* A spreadsheet saves a comment with commas as one cell in quotes. */
    char *closing = starts_with(start, "\"#") ? strchr(start + 1, '"') : NULL;
    if (closing && !is_spreadsheet_error(start + 1) &&
        !closing[1 + strspn(closing + 1, BLANKS ",;")]) {
        *closing = '\0';
        start++;
    }
    const bool marked = *start && strchr("#%!\\", *start) && !is_spreadsheet_error(start);
    if (marked || starts_with(start, "//") || starts_with(start, "```")) {
        return start + strspn(start, "#%!\\/`");
    }
    for (char *at = start + length_until(start, "#"); *at; at += 1 + length_until(at + 1, "#")) {
        if (!is_spreadsheet_error(at)) {
            *at = '\0';
            break;
        }
    }
    return NULL;
}

static text_span unquote(text_span text) {
    text = trim(text, BLANKS);
    if (text.length >= 2 && text.start[0] == '"' && text.start[text.length - 1] == '"') {
        return trim((text_span){text.start + 1, text.length - 2}, BLANKS);
    }
    return text;
}

/* Whether a row such as "1.5 2 a;b" or "1,5 2,5" has blanks between its first fields, so that
 * punctuation further on belongs to a remark or a number. */
static bool blanks_come_first(const char *line) {
    const text_span first = {line, length_until(line, BLANKS)};
    const char *next = line + first.length + strspn(line + first.length, BLANKS);
    if (!*next || strchr(",;|", *next) || !parse_number(unquote(first)).valid) {
        return false;
    }
    /* "2 453 576,5;..." is one number with its thousands grouped. */
    return strspn(line, "0123456789+-") != first.length || strspn(next, "0123456789") != 3 ||
           line[strspn(line, "0123456789+-., ")] != ';';
}

static char choose_separator(const char *line) {
    line += strspn(line, BLANKS);
    if (!strpbrk(line, ",;|") || blanks_come_first(line)) {
        return ' ';
    }
    /* A bar or a semicolon outranks one comma before it, which may be a decimal mark. */
    const size_t first = length_until(line, ",;|");
    if (line[first] != ',') {
        return (char)(line[first] ? line[first] : ' ');
    }
    const size_t second = first + 1 + length_until(line + first + 1, ",;|");
    const bool outranked = line[second] == ';' || line[second] == '|';
    return (char)(outranked ? line[second] : ',');
}

void keep_field(line_fields *fields, size_t index, text_span text) {
    /* A lone "" is how a CSV file of one column marks an empty cell. */
    const bool counts = index == 0 && fields->separator == ' ';
    text = unquote(text);
    if (index < KEPT_FIELDS) {
        fields->field[index] = text;
    }
    if (text.length || counts) {
        fields->count = index + 1;
    }
}

static void split_at_blanks(const char *at, line_fields *fields) {
    for (size_t index = 0;; index++) {
        size_t tabs = 0;
        for (; *at == ' ' || *at == '\t'; at++) {
            tabs += *at == '\t';
        }
        if (!*at) {
            return;
        }
        fields->tabs += tabs;
        if (tabs > (index ? 1 : 0) && fields->first_gap == SIZE_MAX) {
            fields->first_gap = index;
        }
        const size_t length = length_until(at, BLANKS);
        keep_field(fields, index, (text_span){at, length});
        at += length;
    }
}

static void split_at_separator(const char *at, line_fields *fields) {
    const char stops[] = {fields->separator, '\0'};
    at += strspn(at, fields->separator == '\t' ? " " : BLANKS);
    at += *at == '|'; /* the border of an IPAC header or a Markdown table */
    for (size_t index = 0;; index++) {
        const size_t length = length_until(at, stops);
        keep_field(fields, index, (text_span){at, length});
        if (!at[length]) {
            fields->tabs = fields->separator == '\t' ? index : 0;
            return;
        }
        at += length + 1;
    }
}

void clear_fields(line_fields *fields, char separator) {
    fields->separator = separator;
    fields->tabs = 0;
    fields->count = 0;
    fields->first_gap = SIZE_MAX;
}

void split_fields(const char *line, line_fields *fields) {
    split_fields_at(line, choose_separator(line), fields);
}

void split_fields_at(const char *line, char separator, line_fields *fields) {
    clear_fields(fields, separator);
    if (fields->separator == ' ') {
        split_at_blanks(line, fields);
    } else {
        split_at_separator(line, fields);
    }
}

text_span field_at(const line_fields *fields, size_t index) {
    return index < fields->count && index < KEPT_FIELDS ? fields->field[index] : (text_span){"", 0};
}
