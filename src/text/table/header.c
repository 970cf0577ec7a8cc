#include "text/table/header.h"

#include <stdint.h>

#include "text/report.h"
#include "text/table/units.h"

header_column *add_header_column(table_header *header, text_span name) {
    if (header->width == KEPT_FIELDS) {
        return NULL;
    }
    header->column[header->width] = (header_column){.name = name};
    return &header->column[header->width++];
}

/* Drops a label of one or two words, as in "Columns: time mag err". */
static const char *skip_label(const char *line) {
    const char *colon = strchr(line, ':');
    if (!colon || !colon[1] || !strchr(BLANKS, colon[1]) || strchr(colon + 1, ':')) {
        return line;
    }
    const text_span label = trim((text_span){line, (size_t)(colon - line)}, BLANKS);
    const text_span first = cut_at(label, " ");
    const text_span rest =
        trim((text_span){first.start + first.length, label.length - first.length}, " ");
    const bool is_label = cut_at(label, ",;|\t\"").length == label.length &&
                          cut_at(rest, " ").length == rest.length && !is_word(label, "unnamed");
    return is_label ? colon + 1 + strspn(colon + 1, BLANKS) : line;
}

/* Whether `word` ends the name before it, as in "time (d)" and "HJD - 2450000". */
static bool completes_name(text_span name, text_span word) {
    const bool opened = cut_at(name, "([").length < name.length;
    const bool closed = cut_at(name, ")]").length < name.length;
    const bool has_sign = word.length && strchr("-+", word.start[0]);
    return (opened && !closed) || (word.length && strchr("([", word.start[0])) ||
           (has_sign && (word.length == 1 || is_digit(word.start[1]))) ||
           (name.length && strchr("-+", name.start[name.length - 1]) && parse_number(word).valid);
}

static bool came_before(const table_header *header, text_span word) {
    for (size_t i = 0; i + 1 < header->width; i++) {
        const text_span name = header->column[i].name;
        if (same_word(name, word) || same_word(cut_at(name, " "), word)) {
            return true;
        }
    }
    return false;
}

static bool continues_phrase(const table_header *header, text_span name, text_span word) {
    const name_meaning left = interpret_name(name);
    const name_meaning right = interpret_name(word);
    if (right.role == ROLE_ERROR && right.kind == KIND_EITHER && !right.stem[0]) {
        return left.role == ROLE_VALUE && came_before(header, name);
    }
    if (right.role == ROLE_VALUE && left.role == ROLE_ERROR && came_before(header, word)) {
        return left.kind == KIND_EITHER;
    }
    const bool qualifies = is_band_name(name) || is_among(name, "delta diff difference relative");
    return (qualifies && right.kind != KIND_EITHER && right.role == ROLE_VALUE) ||
           (is_word(name, "julian") && right.role == ROLE_TIME);
}

static bool joins_last_name(const table_header *header, name_split split, text_span word) {
    const text_span name = header->column[header->width - 1].name;
    const char *gap = name.start + name.length;
    if (*gap == '"') {
        return false;
    }
    return completes_name(name, word) ||
           (split == NAMES_AT_WIDE_GAPS && *gap == ' ' && word.start == gap + 1) ||
           (split == NAMES_AS_PHRASES && continues_phrase(header, name, word));
}

/* A comma within brackets, as in "time(HJD,UTC) mag err", separates nothing. */
static bool separates_only_within_brackets(const char *line, char separator) {
    int depth = 0;
    for (; *line && (depth > 0 || *line != separator); line++) {
        depth += (*line == '(' || *line == '[') - (*line == ')' || *line == ']');
    }
    return !*line;
}

static size_t count_bars(const char *line) {
    size_t count = 0;
    for (; *line; line++) {
        count += *line == '|';
    }
    return count;
}

static bool opens_with_bar(const char *line) {
    return line[strspn(line, BLANKS)] == '|';
}

void restore_first_cell(const table_header *header, const char *line, line_fields *fields) {
    if (header->width && header->inner_bars && fields->separator == '|' && fields->count &&
        opens_with_bar(line) && count_bars(line) == header->inner_bars) {
        memmove(fields->field + 1, fields->field, (KEPT_FIELDS - 1) * sizeof fields->field[0]);
        fields->field[0] = span_of("");
        fields->count++;
    }
}

void split_names(const char *line, name_split split, table_header *header) {
    line_fields fields;
    if (split == NAMES_AT_TABS) {
        split_fields_at(line, '\t', &fields);
    } else {
        line = skip_label(line);
        split_fields(line, &fields);
        if (fields.separator != ' ' && separates_only_within_brackets(line, fields.separator)) {
            split_fields_at(line, ' ', &fields);
        }
    }
    header->separator = fields.separator;
    header->inner_bars = fields.separator == '|' && !opens_with_bar(line) ? count_bars(line) : 0;
    header->width = 0;
    for (size_t i = 0; i < fields.count && i < KEPT_FIELDS; i++) {
        const text_span word = fields.field[i];
        if (fields.separator == ' ' && i > 0 && joins_last_name(header, split, word)) {
            text_span *name = &header->column[header->width - 1].name;
            name->length = (size_t)(word.start - name->start) + word.length;
        } else {
            add_header_column(header, fields.separator == '|' ? trim(word, "- ") : word);
        }
    }
    interpret_header(header);
}

/* A declared unit outranks the name. */
static void apply_unit(header_column *column) {
    name_meaning *meaning = &column->meaning;
    const unit_kind unit = parse_unit(column->unit.length ? column->unit : meaning->unit).kind;
    const bool is_flux = unit == UNIT_JANSKY || unit == UNIT_COUNTS;
    if ((unit == UNIT_MAG || is_flux) && meaning->role != ROLE_TIME) {
        meaning->kind = is_flux ? KIND_FLUX : KIND_MAG;
    }
}

void interpret_header(table_header *header) {
    bool has_x = false;
    for (size_t i = 0; i < header->width; i++) {
        header_column *column = &header->column[i];
        column->meaning = interpret_name(column->name);
        apply_unit(column);
        has_x = has_x || is_word(column->name, "x");
    }
    for (size_t i = 0; i < header->width; i++) {
        name_meaning *meaning = &header->column[i].meaning;
        const name_meaning *next = i + 1 < header->width ? &header->column[i + 1].meaning : NULL;
        const bool has_error = next && next->role == ROLE_ERROR && !next->may_be_value &&
                               (next->kind == meaning->kind || next->kind == KIND_EITHER);
        const bool follows_time =
            i == 1 && header->column[0].meaning.role == ROLE_TIME &&
            !(next && next->role == ROLE_VALUE && next->kind == meaning->kind);
        if (meaning->may_be_value && (has_error || follows_time)) {
            meaning->role = ROLE_VALUE;
        }
        if (has_x && is_among(header->column[i].name, "y z")) { /* coordinates, not bands */
            *meaning = (name_meaning){0};
        }
    }
}

bool is_prose(const table_header *header) {
    static const char VERBS[] = "is are was were has have been not and against versus vs from with "
                                "for series photometry curve lightcurve";
    const bool at_blanks = header->separator == ' ';
    for (size_t i = 0; i < header->width && (at_blanks || header->commented); i++) {
        text_span rest = cut_at(header->column[i].name, "([");
        if (at_blanks && (is_among(rest, "in of the to at by =") || parse_number(rest).valid)) {
            return true;
        }
        while (rest.length) {
            const text_span word = cut_at(rest, " -");
            if (is_among(trim(word, ".,:"), VERBS)) {
                return true;
            }
            rest = trim((text_span){rest.start + word.length, rest.length - word.length}, " -");
        }
    }
    return false;
}

size_t find_header_column(const table_header *header, text_span choice) {
    const parsed_number number = parse_number(choice);
    if (number.valid && !number.mark && number.value >= 1 && number.value <= KEPT_FIELDS) {
        return (size_t)number.value - 1;
    }
    /* "R" and "r" may both be there, so the exact name comes first. */
    bool (*const matches[])(text_span, text_span) = {same_text, same_word, spells_name};
    for (size_t pass = 0; pass < sizeof matches / sizeof matches[0]; pass++) {
        for (size_t i = 0; i < header->width && !number.valid; i++) {
            if (matches[pass](choice, header->column[i].name)) {
                return i;
            }
        }
    }
    return SIZE_MAX;
}

void list_header(const table_header *header, char *list, size_t capacity) {
    list[0] = '\0';
    for (size_t i = 0; i < header->width; i++) {
        const text_span name = header->column[i].name;
        append_item(list, capacity, name.length ? name : span_of("(no name)"));
    }
}
