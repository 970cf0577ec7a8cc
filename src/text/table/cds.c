/* Machine-readable tables of the journals and the CDS: a byte-by-byte description, then rows. */
#include "text/table/declared.h"

enum { BEFORE_COLUMNS, IN_COLUMNS, AFTER_RULE, IN_NOTES, RULE_LENGTH = 10 };

static bool is_rule(const char *line) {
    const size_t length = strspn(line, "-=");
    return length >= RULE_LENGTH && !line[length + strspn(line + length, BLANKS)];
}

static text_span take_word(const char **text, const char *stops) {
    *text += strspn(*text, BLANKS);
    const text_span word = {*text, strcspn(*text, stops)};
    *text += word.length;
    return word;
}

/* 0 if there is none. */
static size_t take_byte(const char **text) {
    const parsed_number number = parse_number(take_word(text, BLANKS "-"));
    const bool usable = number.valid && number.value >= 1 && number.value <= AELENS_TABLE_MAX_LINE;
    return usable && !number.mark ? (size_t)number.value : 0;
}

/* Such as "  14- 19 F6.3  mag  Imag  ?=99.999 The magnitude". Other lines continue the last. */
static bool note_column(declaration *declared, const char *line) {
    const size_t first = take_byte(&line);
    size_t last = first;
    line += strspn(line, BLANKS);
    if (*line == '-') {
        line++;
        last = take_byte(&line);
    }
    const text_span format = take_word(&line, BLANKS);
    const text_span type = trim(format, DIGITS ".");
    const text_span unit = take_word(&line, BLANKS);
    const text_span label = take_word(&line, BLANKS);
    if (!first || last < first || !is_among(type, "a i f e d") || format.length < 2 ||
        !label.length) {
        return false;
    }
    header_column *column = add_header_column(&declared->header, keep_text(declared, label));
    if (column) {
        column->start = first - 1;
        column->end = last;
        column->unit = keep_text(declared, unit);
        const text_span marks = take_word(&line, BLANKS); /* limits may come first */
        const char *null = strstr(marks.start, "?=");
        if (null && null < marks.start + marks.length) {
            column->null = keep_text(declared, cut_at(span_of(null + 2), BLANKS));
        }
    }
    return true;
}

bool take_cds_line(declaration *declared, const char *line, size_t number) {
    const text_span opening = bytes_of(span_of(line), 0, strlen("byte-by-byte description"));
    if (is_word(opening, "byte-by-byte description")) {
        start_format(declared, FORMAT_CDS);
        declared->header.line = number;
        declared->header.separator = '|';
        return true;
    }
    if (declared->format != FORMAT_CDS) {
        return false;
    }
    if (is_rule(line)) {
        declared->stage = declared->stage == BEFORE_COLUMNS ? BEFORE_COLUMNS : AFTER_RULE;
        interpret_header(&declared->header);
    } else if (declared->stage == AFTER_RULE) {
        if (!is_among(cut_at(span_of(line), " :("), "note notes references")) {
            return false;
        }
        declared->stage = IN_NOTES;
    } else if (declared->stage != IN_NOTES && note_column(declared, line)) {
        declared->stage = IN_COLUMNS;
    }
    return true;
}

void cut_cds_row(const table_header *header, const char *line, line_fields *fields) {
    const text_span row = span_of(line);
    clear_fields(fields, '|');
    for (size_t i = 0; i < header->width; i++) {
        keep_field(fields, i, bytes_of(row, header->column[i].start, header->column[i].end));
    }
}
