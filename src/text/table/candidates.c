#include "text/table/candidates.h"

#include <stdio.h>

#include "text/table/units.h"

static size_t count_known(const column_list *columns, const table_header *header) {
    size_t known = 0;
    for (size_t i = 0; i < header->width; i++) {
        known += is_known_name(columns, &header->column[i]);
    }
    return known;
}

/* "mag" is a name too, so it takes one unit that is not. */
static bool is_line_of_units(const char *text) {
    line_fields fields;
    split_fields(text, &fields);
    size_t known = 0;
    size_t unknown = 0;
    bool telling = false;
    for (size_t i = 0; i < fields.count && i < KEPT_FIELDS; i++) {
        const text_span word = fields.field[i];
        const unit_kind kind = parse_unit(word).kind;
        known += kind > UNIT_UNKNOWN;
        unknown += kind == UNIT_UNKNOWN;
        telling = telling || (kind > UNIT_UNKNOWN && !has_part(word, "jd") &&
                              !is_among(word, "mag magnitude flux counts date m s"));
        if (kind == UNIT_UNKNOWN && interpret_name(word).role == ROLE_ERROR) {
            return false;
        }
    }
    return known > unknown && (telling || !unknown);
}

/* Such as "1 HJD", "col2: mag" or "Column 3 = error [mmag]", in rising order. */
static void note_numbered(candidate_list *candidates, const char *text, size_t line) {
    text += strspn(text, BLANKS "(");
    text_span word = {text, 0};
    for (; is_letter(text[word.length]); word.length++) {
    }
    text += word.length + strspn(text + word.length, BLANKS ".");
    const text_span digits = {text, strspn(text, DIGITS)};
    const size_t gap = strspn(text + digits.length, BLANKS ":=.)-");
    text += digits.length + gap;
    const double number = parse_number(digits).value;
    if ((word.length && !is_among(word, "col column")) || !gap || !is_letter(*text) ||
        (number != 1 && number != (double)candidates->numbered + 1)) {
        return;
    }
    header_candidate *legend = &candidates->of_kind[NUMBERED_COMMENTS];
    text_span name = cut_at(span_of(text), ",;:\t\"");
    const char *wide_gap = strstr(text, "  ");
    name.length =
        wide_gap && wide_gap < text + name.length ? (size_t)(wide_gap - text) : name.length;
    const size_t used = number == 1 ? 0 : strlen(legend->names);
    snprintf(legend->names + used, sizeof legend->names - used, "%s%.*s", used ? "\t" : "",
             (int)name.length, name.start);
    legend->line = number == 1 ? line : legend->line;
    candidates->numbered = (size_t)number;
}

bool note_candidate(candidate_list *candidates, const column_list *columns, char *text, size_t line,
                    bool commented) {
    if (!text[strspn(text, BLANKS DIGITS ".,;+-")]) { /* a rule, or a row that is commented out */
        return false;
    }
    /* A spreadsheet pads a line of one cell with separators. */
    for (size_t length = strlen(text); length && strchr(",;", text[length - 1]);) {
        text[--length] = '\0';
    }
    header_candidate *best = &candidates->of_kind[commented ? COMMENT_OF_NAMES : LINE_OF_NAMES];
    if (best->known > 1 && best->line + 1 == line && is_line_of_units(text)) {
        snprintf(best->units, sizeof best->units, "%s", text);
        return true;
    }
    if (commented) {
        note_numbered(candidates, text, line);
    }
    table_header *trial = &candidates->trial;
    size_t known = 0;
    size_t usable = 0;
    for (name_split split = strchr(text, '\t') ? NAMES_AT_TABS : NAMES_AS_FIELDS;
         split <= NAMES_AT_WIDE_GAPS; split++) {
        split_names(text, split, trial);
        trial->commented = commented;
        const size_t count = count_known(columns, trial);
        known = count > known ? count : known;
        usable = count > usable && !is_prose(trial) ? count : usable;
    }
    if (usable && usable >= best->known) {
        best->line = line;
        best->known = usable;
        best->units[0] = '\0';
        snprintf(best->names, sizeof best->names, "%s", text);
    }
    return known > 0;
}

static bool is_date(text_span cell) {
    const parsed_number number = parse_number(cell);
    return number.valid && number.mark && number.value >= LEAST_DATE;
}

static void add_units(const char *text, table_header *header) {
    line_fields units;
    split_fields_at(text, header->separator, &units);
    restore_first_cell(header, text, &units);
    if (header->separator != ' ' || units.count == header->width) {
        for (size_t i = 0; i < header->width; i++) {
            const text_span unit = field_at(&units, i);
            header->column[i].unit = parse_unit(unit).kind == UNIT_UNKNOWN ? span_of("") : unit;
        }
        interpret_header(header);
    }
}

/* In "#,time,mag,err" the mark took a cell of its own, unless it stands above the rows' numbers. */
static void drop_comment_cell(const line_fields *row, table_header *header) {
    if (header->commented && header->separator != '\t' && header->width > 1 &&
        !header->column[0].name.length && parse_number(field_at(row, 0)).mark) {
        memmove(header->column, header->column + 1, --header->width * sizeof header->column[0]);
    }
}

/* pandas and R write an index without a name, which shows by an indented header or by quotes. */
static void add_index(const char *names, const char *row, const line_fields *fields,
                      table_header *header) {
    const text_span first = field_at(fields, 0);
    if (header->commented || header->width + 1 != fields->count || header->width == KEPT_FIELDS ||
        !first.length || trim(first, DIGITS).length) {
        return;
    }
    const bool indented = names[0] == ' ' || names[0] == '\t';
    bool is_index = row[0] == '"' || (indented && names[1] != ' ' && starts_with(row, "0 "));
    for (size_t i = 0; i < header->width; i++) {
        is_index = is_index || (indented && header->column[i].meaning.role == ROLE_TIME &&
                                is_date(field_at(fields, i + 1)));
    }
    if (is_index) {
        memmove(header->column + 1, header->column, header->width++ * sizeof header->column[0]);
        header->column[0] = (header_column){.name = span_of("")};
    }
}

static bool names_time(const column_list *columns, const column_match *match) {
    return columns->column[0].role == ROLE_TIME && match->named[0];
}

/* Whether the row's value is of the kind that is wanted, so far as one number shows. */
static bool value_suits_kind(const column_list *columns, const line_fields *row) {
    const size_t column = value_column(columns);
    const double value = parse_number(field_at(row, column)).value;
    return (columns->column[column].kind == KIND_MAG) ==
           (value >= BRIGHT_STAR && value <= FAINT_STAR);
}

/* Words such as "OGLE I magnitudes" above a date and two numbers are a title, whatever they name.
 */
static bool is_title(const column_list *columns, const table_header *header,
                     const column_match *match, const line_fields *row) {
    const size_t known = count_known(columns, header);
    const bool disagrees = match->moved || match->fault == MATCH_UNPLACED;
    if (known == 0 || is_prose(header)) {
        return true;
    }
    if (match->fault == MATCH_WRONG_KIND && header->commented && known == 1 &&
        value_suits_kind(columns, row)) {
        return true; /* "# DIA flux pipeline" above magnitudes */
    }
    const bool is_delimited =
        header->separator != ' ' && !header->commented && header->width >= row->count;
    if (is_delimited || !disagrees || columns->column[0].choice.length) {
        return false;
    }
    if (!is_date(field_at(row, 0)) || columns->column[0].role != ROLE_TIME) {
        return header->commented && known == 1 && columns->count > 1;
    }
    const bool leaves_dates =
        names_time(columns, match) &&
        !(parse_number(field_at(row, match->position[0])).value >= LEAST_DATE);
    if (leaves_dates && header->column[0].meaning.role != ROLE_VALUE && header->commented) {
        return true;
    }
    const bool complete = match->named_count == columns->count && known > 1;
    return !complete && !(names_time(columns, match) &&
                          (match->position[0] == 0 || (known > 1 && !header->commented)));
}

/* A header may name only the leading columns, or also some that the row leaves out. */
static bool names_leading_columns(const column_list *columns, const table_header *header,
                                  const column_match *match, const line_fields *row) {
    if (match->fault == MATCH_WRONG_KIND) {
        return header->column[0].meaning.role == ROLE_TIME ||
               (names_time(columns, match) && is_date(field_at(row, match->position[0])));
    }
    bool sound =
        match->fault == MATCH_SOUND && (!match->moved || match->named_count == columns->count);
    for (size_t i = 0; sound && match->moved && i < columns->count; i++) {
        sound = match->position[i] < row->count;
        for (size_t at = 0; sound && at < match->position[i] && at < header->width; at++) {
            const header_column *column = &header->column[at];
            sound = is_known_name(columns, column) || column->meaning.role != ROLE_UNKNOWN ||
                    (at > 0 && header->width < row->count);
        }
    }
    /* In "OGLE: filter I HJD mag err" the words are more than the cells, and the date shows it. */
    return sound && !(names_time(columns, match) && is_date(field_at(row, 0)) &&
                      !is_date(field_at(row, match->position[0])));
}

/* Whether names that do not fit the row still say that the usual order is wrong. */
static bool dissents(const column_list *columns, const table_header *header,
                     const column_match *match, const line_fields *row) {
    bool in_order = true;
    for (size_t i = 1; i < columns->count; i++) {
        in_order = in_order && match->position[i] == match->position[i - 1] + 1;
    }
    const bool complete = match->named_count == columns->count;
    return count_known(columns, header) > 1 && match->named_count > 0 &&
           (complete || !header->commented) &&
           !(is_date(field_at(row, 0)) && (in_order || !complete));
}

static bool has_gap(const table_header *header) {
    for (size_t i = 0; i < header->width; i++) {
        if (!header->column[i].name.length) {
            return true;
        }
    }
    return false;
}

/* Tabs may also align the names, and then leave an empty one above a cell. */
static bool tabs_part_cells(const char *text, const table_header *header,
                            const line_fields *cells) {
    line_fields names;
    split_fields_at(text, '\t', &names);
    bool parted = names.tabs && names.tabs == cells->tabs;
    for (size_t i = 0; parted && i < header->width; i++) {
        parted = header->column[i].name.length || !field_at(cells, i).length ||
                 (i == 0 && !header->commented);
    }
    return parted;
}

/* In "mag mag err", the last two words are one name. */
static bool splits_a_name(const table_header *header) {
    for (size_t i = 2; header->separator == ' ' && i < header->width; i++) {
        if (header->column[i].meaning.role == ROLE_ERROR &&
            same_text(header->column[i - 1].name, header->column[i - 2].name)) {
            return true;
        }
    }
    return false;
}

/* Higher for a better header, and 0 for none. */
static size_t judge(const column_list *columns, const header_candidate *candidate, name_split split,
                    const char *row, table_header *header, header_verdict *verdict) {
    split_names(candidate->names, split, header);
    add_units(candidate->units, header);
    line_fields cells;
    split_fields_at(row, '\t', &cells);
    verdict->tabbed = split == NAMES_AT_TABS && tabs_part_cells(candidate->names, header, &cells);
    if (!verdict->tabbed) {
        split_fields(row, &cells);
        restore_first_cell(header, row, &cells);
        drop_comment_cell(&cells, header);
        add_index(candidate->names, row, &cells, header);
    }
    verdict->match = match_columns(columns, header, &cells);
    const column_match *match = &verdict->match;
    const bool complete = match->named_count == columns->count && columns->count > 1;
    verdict->fits =
        verdict->tabbed ||
        (header->width == cells.count && (split != NAMES_AT_TABS || !has_gap(header))) ||
        (cells.separator != ' ' && header->separator == cells.separator &&
         (header->width > cells.count || complete));
    if (is_title(columns, header, match, &cells) ||
        ((!verdict->fits || splits_a_name(header)) && split != NAMES_AS_PHRASES)) {
        return 0;
    }
    if (!verdict->fits && !names_leading_columns(columns, header, match, &cells)) {
        verdict->dissent = dissents(columns, header, match, &cells) ? candidate->line : 0;
        return 0;
    }
    const size_t width = AELENS_TABLE_MAX_COLUMNS + 1;
    const bool telling = count_known(columns, header) > 1;
    return 1 + 2 * (match->named_count + width * (telling + (telling && verdict->fits))) +
           !header->commented;
}

header_verdict choose_header(candidate_list *candidates, const column_list *columns,
                             const char *row, table_header *header) {
    header->line = header->width = 0;
    header->separator = 0;
    header_verdict best = {.match = match_columns(columns, header, NULL)};
    size_t best_score = 0;
    for (candidate_kind kind = 0; kind < CANDIDATE_KINDS; kind++) {
        const header_candidate *candidate = &candidates->of_kind[kind];
        table_header *trial = &candidates->trial;
        trial->line = candidate->line;
        trial->commented = kind != LINE_OF_NAMES;
        const name_split last = kind == NUMBERED_COMMENTS ? NAMES_AT_TABS : NAMES_AS_PHRASES;
        for (name_split split = strchr(candidate->names, '\t') ? NAMES_AT_TABS : NAMES_AS_FIELDS;
             candidate->line && split <= last; split++) {
            header_verdict verdict = {0};
            const size_t score = judge(columns, candidate, split, row, trial, &verdict);
            if (score > best_score) {
                best_score = score;
                best = verdict;
                *header = *trial;
            } else if (verdict.dissent && !best_score && !best.dissent) {
                best.dissent = verdict.dissent;
                best.dissent_is_comment = trial->commented;
            }
        }
    }
    return best;
}
