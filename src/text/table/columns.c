#include "text/table/columns.h"

static size_t count_role(const column_list *columns, column_role role) {
    size_t count = 0;
    for (size_t i = 0; i < columns->count; i++) {
        count += columns->column[i].role == role;
    }
    return count;
}

/* A role lets a column be found under other names, so it must belong to that column alone. */
static void assign_roles(column_list *columns) {
    for (size_t i = 0; i < columns->count; i++) {
        wanted_column *column = &columns->column[i];
        const name_meaning meaning = interpret_name(column_name(columns, i));
        if (meaning.strength == STRENGTH_PLAIN && !meaning.unit.length) {
            column->role = meaning.role;
            column->kind = meaning.kind;
        } else if (columns->purpose == TABLE_OF_POSITIONS) {
            column->role = ROLE_LENGTH;
        }
    }
    const bool one_time = count_role(columns, ROLE_TIME) == 1;
    const bool one_value =
        count_role(columns, ROLE_VALUE) == 1 && count_role(columns, ROLE_ERROR) <= 1;
    for (size_t i = 0; i < columns->count; i++) {
        column_role *role = &columns->column[i].role;
        if (*role != ROLE_LENGTH && !(*role == ROLE_TIME ? one_time : one_value)) {
            *role = ROLE_UNKNOWN;
        }
    }
}

bool parse_columns(const char *text, table_purpose purpose, column_list *columns) {
    *columns = (column_list){.purpose = purpose};
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        const size_t length = strcspn(text, " ");
        const bool optional = length > 2 && text[0] == '[' && text[length - 1] == ']';
        if (columns->count == AELENS_TABLE_MAX_COLUMNS ||
            (!optional && columns->required < columns->count)) {
            return false;
        }
        columns->required += !optional;
        columns->column[columns->count++].spellings =
            optional ? (text_span){text + 1, length - 2} : (text_span){text, length};
        text += length;
    }
    assign_roles(columns);
    return columns->required > 0;
}

static aelens_status choose_columns(const char *text, column_list *columns, text_report *report) {
    line_fields entries;
    split_fields_at(text, strchr(text, ',') || columns->count == 1 ? ',' : ' ', &entries);
    const bool ends_open = *text && text[strlen(text) - 1] == ',';
    if (entries.count > columns->count || (entries.count < columns->required && !ends_open)) {
        char names[CAUSE_SIZE / 2] = "";
        for (size_t i = 0; i < columns->count; i++) {
            append_item(names, sizeof names, column_name(columns, i));
        }
        return report_fault(report, AELENS_INVALID_SELECTION, 0,
                            "the option columns needs one name or number for each of: %s", names);
    }
    for (size_t i = 0; i < entries.count; i++) {
        columns->column[i].choice = entries.field[i];
    }
    return AELENS_OK;
}

static aelens_status choose_rows(const char *text, column_list *columns, text_report *report) {
    line_fields entries;
    split_fields_at(text, ',', &entries);
    bool sound = entries.count > 0 && entries.count <= MAX_CONDITIONS;
    for (size_t i = 0; sound && i < entries.count; i++) {
        const text_span entry = entries.field[i];
        const text_span column = cut_at(entry, "=");
        const size_t skipped = column.length < entry.length ? column.length + 1 : 0;
        const text_span value =
            trim((text_span){entry.start + skipped, entry.length - skipped}, BLANKS);
        columns->condition[columns->condition_count++] =
            (row_condition){skipped ? trim(column, BLANKS) : span_of(""), value};
        sound = value.length > 0;
    }
    return sound ? AELENS_OK
                 : report_fault(report, AELENS_INVALID_SELECTION, 0,
                                "the option filter must be a filter's name, or up to %d of "
                                "COLUMN=VALUE with commas between them",
                                MAX_CONDITIONS);
}

aelens_status parse_choices(const aelens_table_options *options, column_list *columns,
                            text_report *report) {
    const aelens_status status =
        options->columns ? choose_columns(options->columns, columns, report) : AELENS_OK;
    return status == AELENS_OK && options->filter ? choose_rows(options->filter, columns, report)
                                                  : status;
}

text_span column_name(const column_list *columns, size_t column) {
    return cut_at(columns->column[column].spellings, "|");
}

size_t value_column(const column_list *columns) {
    size_t i = 0;
    while (i + 1 < columns->count && columns->column[i].role != ROLE_VALUE) {
        i++;
    }
    return i;
}

bool is_spelling(const wanted_column *column, text_span name) {
    const text_span all = column->spellings;
    for (size_t at = 0; at < all.length;) {
        const text_span spelling = cut_at((text_span){all.start + at, all.length - at}, "|");
        if (spells_name(spelling, name)) {
            return true;
        }
        at += spelling.length + 1;
    }
    return false;
}

const char *advice_on_columns(const column_list *columns) {
    return columns->offers_options ? "choose the columns by name or number with the option columns"
                                   : "reorder the columns, or name them in a header";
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
