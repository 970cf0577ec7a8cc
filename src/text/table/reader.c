/* Lines to rows: tells titles from data, and refuses what could be misread. */
#include "text/table/reader.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "text/lines.h"
#include "text/message.h"
#include "text/table/columns.h"

enum { QUOTED_LENGTH = 40 };

struct aelens_table_reader {
    line_reader lines;
    line_fields fields;
    column_list columns;
    table_header header;
    size_t position[AELENS_TABLE_MAX_COLUMNS]; /* of each wanted column among the fields */
    size_t rows;

    char decimal_mark; /* the first that was seen */
    bool commas_separate;
    size_t widest, gap_width, gap_line; /* see check_empty_cells */

    aelens_status status;
    char message[AELENS_MESSAGE_SIZE];
    char name[]; /* followed by the text of `columns` */
};

aelens_status reader_fail(aelens_table_reader *reader, aelens_status status, size_t line,
                          const char *format, ...) {
    char cause[AELENS_MESSAGE_SIZE / 3];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    table_message(reader->message, sizeof reader->message, reader->name, line, cause);
    reader->status = status;
    return status;
}

size_t reader_column_count(const aelens_table_reader *reader) {
    return reader->columns.count;
}

/* How much of a text a message shows: never part of a UTF-8 character. */
static int shown(text_span text) {
    size_t length = text.length < QUOTED_LENGTH ? text.length : QUOTED_LENGTH;
    while (length && length < text.length && ((unsigned char)text.start[length] & 0xC0) == 0x80) {
        length--;
    }
    return (int)length;
}

static aelens_status read_line(aelens_table_reader *reader) {
    switch (line_reader_next(&reader->lines)) {
    case LINE_READ:
        return AELENS_OK;
    case LINE_END:
        return AELENS_END_OF_TABLE;
    case LINE_TOO_LONG:
        return reader_fail(reader, AELENS_INVALID_TABLE, reader->lines.number,
                           "the line is longer than the limit of %d bytes", AELENS_TABLE_MAX_LINE);
    case LINE_NOT_TEXT:
        return reader_fail(reader, AELENS_INVALID_TABLE, reader->lines.number,
                           "this is not text in UTF-8 or UTF-16: the file is binary, compressed "
                           "or damaged");
    default:
        table_system_message(reader->message, sizeof reader->message, reader->name,
                             reader->lines.error);
        return AELENS_UNREADABLE_FILE;
    }
}

/* Of several header lines, such as names above units, the one that names the most counts. */
static void consider_header(aelens_table_reader *reader, bool commented) {
    table_header header = match_header(&reader->columns, &reader->fields);
    header.line = reader->lines.number;
    header.commented = commented;
    const bool usable = !commented || header.named == reader->columns.count;
    if (usable && header.named >= reader->header.named) {
        reader->header = header;
    }
    if (usable && !commented && header.named == 0 && strpbrk(reader->lines.text, "0123456789") &&
        !reader->message[0]) {
        table_message(reader->message, sizeof reader->message, reader->name, header.line,
                      "this line is taken as a title, not as a row");
    }
}

/* One name alone may be a word of a title, so it takes two to move a column. */
static void choose_positions(aelens_table_reader *reader) {
    const table_header *header = &reader->header;
    const bool by_name = header->named == reader->columns.count && header->named >= 2 &&
                         (header->width == reader->fields.count || header->separator != ' ');
    for (size_t i = 0; i < reader->columns.count; i++) {
        reader->position[i] = by_name ? header->position[i] : i;
    }
}

static aelens_status check_header_order(aelens_table_reader *reader) {
    const table_header *header = &reader->header;
    if (!header->line || header->commented || header->width != reader->fields.count) {
        return AELENS_OK;
    }
    for (size_t i = 0; i < reader->columns.count; i++) {
        if (header->position[i] != SIZE_MAX && header->position[i] != reader->position[i]) {
            const text_span name = column_name(&reader->columns, i);
            return reader_fail(reader, AELENS_INVALID_TABLE, header->line,
                               "the header puts %.*s in column %zu, but it must be column %zu; "
                               "reorder the columns, or start this line with #",
                               shown(name), name.start, header->position[i] + 1, i + 1);
        }
    }
    return AELENS_OK;
}

/* Splits the current line, and tells whether it is a row. */
static bool is_row(aelens_table_reader *reader) {
    const char *comment = strip_comment(reader->lines.text);
    if (comment && reader->rows) {
        return false;
    }
    split_fields(comment ? comment : reader->lines.text, &reader->fields);
    if (reader->fields.count == 0 || reader->rows) {
        return reader->fields.count > 0;
    }
    choose_positions(reader);
    if (!comment && looks_like_row(&reader->columns, reader->position, &reader->fields)) {
        return true;
    }
    consider_header(reader, comment != NULL);
    return false;
}

static size_t last_position(const aelens_table_reader *reader) {
    size_t last = 0;
    for (size_t i = 0; i < reader->columns.count; i++) {
        last = reader->position[i] > last ? reader->position[i] : last;
    }
    return last;
}

/* Two tabs may align a column or enclose an empty cell, and IPAC leaves an empty cell blank.
 * Either would shift later columns into its place. It shows as a row shorter than another. */
static aelens_status check_empty_cells(aelens_table_reader *reader) {
    const line_fields *fields = &reader->fields;
    const table_header *header = &reader->header;
    const bool ipac = header->separator == '|' && !header->commented && fields->separator == ' ';
    if (reader->rows == 0 && (ipac || (header->named && header->tabs + 1 == header->width))) {
        reader->widest = header->width;
    }
    reader->widest = fields->count > reader->widest ? fields->count : reader->widest;
    const bool has_gap =
        ipac ? fields->count < header->width : fields->first_gap <= last_position(reader);
    if (has_gap && (!reader->gap_line || fields->count < reader->gap_width)) {
        reader->gap_line = reader->lines.number;
        reader->gap_width = fields->count;
    }
    if (reader->gap_line && reader->gap_width < reader->widest) {
        return reader_fail(reader, AELENS_INVALID_TABLE, reader->gap_line,
                           "a cell is empty: the row fills %zu of the table's %zu columns",
                           reader->gap_width, reader->widest);
    }
    return AELENS_OK;
}

/* Whether a wanted field and the next could be the halves of one number, as in "12,5". */
static bool may_be_cut_at_comma(const aelens_table_reader *reader) {
    for (size_t i = 0; i < reader->columns.count; i++) {
        const text_span left = field_at(&reader->fields, reader->position[i]);
        const text_span right = field_at(&reader->fields, reader->position[i] + 1);
        if (right.length && is_digit(right.start[0]) &&
            right.start == left.start + left.length + 1 && !parse_number(left).mark) {
            return true;
        }
    }
    return false;
}

static aelens_status check_commas(aelens_table_reader *reader) {
    const line_fields *fields = &reader->fields;
    const table_header *header = &reader->header;
    if (fields->separator != ',') {
        return AELENS_OK;
    }
    const bool beyond_header = header->named && !header->commented && header->separator == ',' &&
                               fields->count > header->width;
    const bool lone_pair = reader->columns.count == 1 && fields->count == 2 &&
                           !reader->commas_separate && header->separator != ',' &&
                           !parse_number(fields->field[1]).mark;
    if ((beyond_header || lone_pair) && may_be_cut_at_comma(reader)) {
        return reader_fail(reader, AELENS_INVALID_TABLE, reader->lines.number,
                           "ambiguous comma: it may separate columns or be part of a number; "
                           "write decimal points, or separate the columns with semicolons");
    }
    reader->commas_separate = true;
    return AELENS_OK;
}

/* What is wrong with a field, or null. */
static const char *field_fault(aelens_table_reader *reader, text_span text, parsed_number number) {
    if (!number.valid) {
        const bool grouped = text.length && is_digit(text.start[text.length - 1]) &&
                             memchr(text.start, ',', text.length);
        return grouped ? "is not a number; write it without thousands separators"
                       : "is not a number";
    }
    if (number.out_of_range) {
        return "is too large for a double";
    }
    if (number.mark && !reader->decimal_mark) {
        reader->decimal_mark = number.mark;
    }
    if (number.mark && number.mark != reader->decimal_mark) {
        return "is ambiguous: the table mixes decimal points and commas";
    }
    return NULL;
}

static aelens_status read_value(aelens_table_reader *reader, size_t column, double *value) {
    const size_t position = reader->position[column];
    const size_t line = reader->lines.number;
    const text_span name = column_name(&reader->columns, column);
    const text_span text = field_at(&reader->fields, position);
    if (position >= reader->fields.count && column >= reader->columns.required) {
        *value = 0;
        return AELENS_OK;
    }
    if (position >= reader->fields.count) {
        return reader_fail(
            reader, AELENS_INVALID_TABLE, line,
            "column %zu (%.*s) is missing: the row has %zu of the %zu columns needed", position + 1,
            shown(name), name.start, reader->fields.count, last_position(reader) + 1);
    }
    if (text.length == 0) {
        return reader_fail(reader, AELENS_INVALID_TABLE, line, "column %zu (%.*s) is empty",
                           position + 1, shown(name), name.start);
    }
    const parsed_number number = parse_number(text);
    const char *fault = field_fault(reader, text, number);
    if (fault) {
        const bool may_be_title = reader->rows == 0 && !number.valid;
        return reader_fail(reader, AELENS_INVALID_TABLE, line, "column %zu (%.*s): \"%.*s\" %s%s",
                           position + 1, shown(name), name.start, shown(text), text.start, fault,
                           may_be_title ? " (if this line is a title, start it with #)" : "");
    }
    *value = number.value;
    return AELENS_OK;
}

static aelens_status read_row(aelens_table_reader *reader, double *values) {
    aelens_status status = read_line(reader);
    while (status == AELENS_OK && !is_row(reader)) {
        status = read_line(reader);
    }
    if (status == AELENS_OK && reader->rows == 0) {
        status = check_header_order(reader);
    }
    if (status == AELENS_OK) {
        status = check_commas(reader);
    }
    for (size_t i = 0; status == AELENS_OK && i < reader->columns.count; i++) {
        status = read_value(reader, i, &values[i]);
    }
    if (status == AELENS_OK) {
        status = check_empty_cells(reader);
        reader->rows++;
    }
    return status;
}

aelens_status aelens_table_reader_create(aelens_table_source source, void *context,
                                         const char *name, const char *columns,
                                         aelens_table_reader **reader) {
    if (reader) {
        *reader = NULL;
    }
    if (!source || !name || !columns || !reader) {
        return AELENS_INVALID_POINTER;
    }
    const size_t name_size = strlen(name) + 1;
    const size_t columns_size = strlen(columns) + 1;
    aelens_table_reader *created = calloc(1, sizeof *created + name_size + columns_size);
    if (!created) {
        return AELENS_NO_MEMORY;
    }
    memcpy(created->name, name, name_size);
    memcpy(created->name + name_size, columns, columns_size);
    if (!parse_columns(created->name + name_size, &created->columns)) {
        free(created);
        return AELENS_INVALID_COLUMNS;
    }
    created->lines.source = source;
    created->lines.context = context;
    *reader = created;
    return AELENS_OK;
}

aelens_status aelens_table_reader_next(aelens_table_reader *reader, double *values) {
    if (!reader || !values) {
        return AELENS_INVALID_POINTER;
    }
    if (reader->status == AELENS_OK) {
        reader->status = read_row(reader, values);
    }
    return reader->status;
}

size_t aelens_table_reader_line(const aelens_table_reader *reader) {
    return reader ? reader->lines.number : 0;
}

size_t aelens_table_reader_fields(const aelens_table_reader *reader) {
    return reader ? reader->fields.count : 0;
}

const char *aelens_table_reader_message(const aelens_table_reader *reader) {
    return reader ? reader->message : "";
}

void aelens_table_reader_free(aelens_table_reader *reader) {
    free(reader);
}
