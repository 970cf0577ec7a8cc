/* Rows to numbers: refuses what could be misread. */
#include "text/table/reader.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

static aelens_status read_line(aelens_table_reader *reader) {
    const line_result result = line_reader_next(&reader->lines);
    switch (result) {
    case LINE_READ:
        return AELENS_OK;
    case LINE_END:
        return AELENS_END_OF_TABLE;
    case LINE_TOO_LONG:
        return report_fault(&reader->report, AELENS_INVALID_TABLE, reader->lines.number,
                            "the line is longer than the limit of %d bytes", AELENS_TABLE_MAX_LINE);
    case LINE_NOT_TEXT:
        return report_fault(&reader->report, AELENS_INVALID_TABLE, reader->lines.number,
                            "this is not text in UTF-8 or UTF-16: the file is binary, compressed "
                            "or damaged");
    default:
        return report_errno(&reader->report, AELENS_UNREADABLE_FILE, reader->lines.error);
    }
}

static size_t position_of(const aelens_table_reader *reader, size_t column) {
    return reader->layout.verdict.match.position[column];
}

static size_t last_position(const aelens_table_reader *reader) {
    size_t last = 0;
    for (size_t i = 0; i < reader->columns.count; i++) {
        const size_t position = position_of(reader, i);
        last = position > last && position != SIZE_MAX ? position : last;
    }
    return last;
}

/* Two tabs may align a column or enclose an empty cell, and an IPAC row that strays from
 * its bars may leave one blank. Either would shift later columns into its place. It shows as a row
 * shorter than another. */
static aelens_status check_empty_cells(aelens_table_reader *reader) {
    const line_fields *fields = &reader->fields;
    const table_header *header = &reader->layout.header;
    const bool ipac = reader->layout.declared.format == FORMAT_IPAC && fields->separator == ' ';
    if (ipac || (reader->layout.verdict.tabbed && fields->separator == ' ' && fields->tabs)) {
        reader->widest = header->width > reader->widest ? header->width : reader->widest;
    }
    reader->widest = fields->count > reader->widest ? fields->count : reader->widest;
    const bool has_gap =
        ipac ? fields->count < header->width : fields->first_gap <= last_position(reader);
    if (has_gap && (!reader->gap_line || fields->count < reader->gap_width)) {
        reader->gap_line = reader->lines.number;
        reader->gap_width = fields->count;
    }
    if (reader->gap_line && reader->gap_width < reader->widest) {
        const size_t line = reader->gap_line;
        reader->row_is_bad = line == reader->lines.number;
        reader->gap_line = 0;
        return report_fault(&reader->report, AELENS_INVALID_TABLE, line,
                            "a cell is empty: the row fills %zu of the table's %zu columns",
                            reader->gap_width, reader->widest);
    }
    return AELENS_OK;
}

/* Among blanks, a text of more or fewer words would shift the numbers after it. */
static aelens_status check_words(aelens_table_reader *reader) {
    const line_fields *fields = &reader->fields;
    const size_t width = reader->layout.header.width;
    for (size_t i = 0;
         reader->rows == 0 && reader->layout.verdict.fits && i < last_position(reader); i++) {
        reader->text_leads = reader->text_leads || !parse_number(field_at(fields, i)).valid;
    }
    const bool at_blanks =
        fields->separator == ' ' && reader->layout.declared.format == FORMAT_PLAIN;
    reader->row_is_bad = reader->text_leads && at_blanks && fields->count != width;
    if (!reader->row_is_bad) {
        return AELENS_OK;
    }
    return report_fault(&reader->report, AELENS_INVALID_TABLE, reader->lines.number,
                        "the row has %zu cells and the header %zu; put a text that is empty or "
                        "holds blanks in double quotes",
                        fields->count, width);
}

/* Whether a wanted field and the next could be the halves of one number, as in "12,5". */
static bool may_be_cut_at_comma(const aelens_table_reader *reader) {
    for (size_t i = 0; i < reader->columns.count; i++) {
        const text_span left = field_at(&reader->fields, position_of(reader, i));
        const text_span right = field_at(&reader->fields, position_of(reader, i) + 1);
        if (right.length && is_digit(right.start[0]) &&
            right.start == left.start + left.length + 1 && !parse_number(left).mark) {
            return true;
        }
    }
    return false;
}

static aelens_status check_commas(aelens_table_reader *reader) {
    const line_fields *fields = &reader->fields;
    const table_header *header = &reader->layout.header;
    if (fields->separator != ',') {
        return AELENS_OK;
    }
    const bool beyond_header = header->width && !header->commented && header->separator == ',' &&
                               fields->count > header->width;
    const bool lone_pair = reader->columns.count == 1 && fields->count == 2 &&
                           !reader->commas_separate && header->separator != ',' &&
                           !reader->layout.title_has_commas && !parse_number(fields->field[1]).mark;
    if ((beyond_header || lone_pair) && may_be_cut_at_comma(reader)) {
        return report_fault(&reader->report, AELENS_INVALID_TABLE, reader->lines.number,
                            "ambiguous comma: it may separate columns or be part of a number; "
                            "write decimal points, or separate the columns with semicolons");
    }
    reader->commas_separate = true;
    return AELENS_OK;
}

/* What is wrong with a field, or null. */
static const char *field_fault(aelens_table_reader *reader, text_span text, parsed_number number) {
    reader->row_is_bad = !number.valid || number.out_of_range;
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

const char *advice_on_bad_rows(const aelens_table_reader *reader) {
    return reader->columns.offers_options && !reader->skips_bad_rows
               ? "; the option skip_bad_rows leaves such rows out"
               : "";
}

static bool is_declared_null(const table_header *header, size_t position, text_span text,
                             parsed_number number) {
    if (position >= header->width || !header->column[position].null.length) {
        return false;
    }
    const text_span null = header->column[position].null;
    const parsed_number null_number = parse_number(null);
    return same_word(text, null) ||
           (number.valid && null_number.valid && number.value == null_number.value);
}

static aelens_status read_value(aelens_table_reader *reader, size_t column, double *value) {
    const size_t position = position_of(reader, column);
    const size_t line = reader->lines.number;
    const text_span text = field_at(&reader->fields, position);
    if (position >= reader->fields.count && column >= reader->columns.required) {
        *value = 0;
        return AELENS_OK;
    }
    const parsed_number number = parse_number(text);
    const char *fault = field_fault(reader, text, number);
    if (is_declared_null(&reader->layout.header, position, text, number)) {
        fault = "is the null that the table declares";
        reader->row_is_bad = true;
    } else if (!fault && reader->skips_bad_rows && !isfinite(number.value)) {
        fault = "is not finite";
        reader->row_is_bad = true;
    } else if (!fault) {
        *value = number.value / reader->layout.divisor[column];
        return AELENS_OK;
    }
    const text_span name = column_name(&reader->columns, column);
    const char *advice = reader->row_is_bad ? advice_on_bad_rows(reader) : "";
    if (position >= reader->fields.count &&
        (reader->fields.separator == ' ' || position >= reader->layout.header.width)) {
        return report_fault(
            &reader->report, AELENS_INVALID_TABLE, line,
            "column %zu (%.*s) is missing: the row has %zu of the %zu columns needed%s",
            position + 1, SHOWN(name), reader->fields.count, last_position(reader) + 1,
            reader->rows ? advice : "");
    }
    if (text.length == 0) {
        return report_fault(&reader->report, AELENS_INVALID_TABLE, line,
                            "column %zu (%.*s) is empty%s", position + 1, SHOWN(name), advice);
    }
    const bool may_be_title = reader->rows == 0 && !number.valid && !reader->layout.verdict.fits;
    return report_fault(&reader->report, AELENS_INVALID_TABLE, line,
                        "column %zu (%.*s): \"%.*s\" %s%s", position + 1, SHOWN(name), SHOWN(text),
                        fault,
                        may_be_title ? " (if this line is a title, start it with #)" : advice);
}

static bool time_is_assumed(const aelens_table_reader *reader) {
    const header_verdict *verdict = &reader->layout.verdict;
    const wanted_column *first = &reader->columns.column[0];
    /* In "Time HJD mag err", the first may be the time of day. */
    const table_header *header = &reader->layout.header;
    const bool has_rival = header->width > 1 && !header->column[0].meaning.is_julian_date &&
                           header->column[1].meaning.is_julian_date;
    return first->role == ROLE_TIME && !first->choice.length && verdict->match.position[0] == 0 &&
           (has_rival || !(verdict->match.named[0] && verdict->fits));
}

static aelens_status finish_table(aelens_table_reader *reader) {
    const size_t likelier = find_likelier_time(&reader->trends);
    if (likelier) {
        report_warning(&reader->report, 0,
                       "column 1 is taken as the time, but column %zu looks like the dates; %s",
                       likelier + 1, advice_on_columns(&reader->columns));
    }
    if (reader->rows) {
        finish_filter(&reader->filter, &reader->columns, &reader->report);
    }
    return reader->report.status < 0 ? reader->report.status : AELENS_END_OF_TABLE;
}

/* Moves to the next row that the caller wants. */
static aelens_status find_row(aelens_table_reader *reader) {
    table_layout *layout = &reader->layout;
    text_report *report = &reader->report;
    aelens_status status = read_line(reader);
    for (; status == AELENS_OK; status = read_line(reader)) {
        if (!split_row(layout, &reader->columns, reader->lines.text, reader->lines.number,
                       &reader->fields, report)) {
            continue;
        }
        if (reader->rows == 0 && report->status == AELENS_OK) {
            start_filter(&reader->filter, &reader->columns, &layout->header, &layout->verdict.match,
                         &reader->fields, report);
        }
        if (report->status < 0 || keeps_row(&reader->filter, &reader->columns, &reader->fields)) {
            return report->status;
        }
        reader->rows++;
    }
    return status == AELENS_END_OF_TABLE ? finish_table(reader) : status;
}

static aelens_status read_row(aelens_table_reader *reader, double *values) {
    reader->row_is_bad = false;
    aelens_status status = find_row(reader);
    if (status != AELENS_OK) {
        return status;
    }
    status = check_commas(reader);
    for (size_t i = 0; status == AELENS_OK && i < reader->columns.count; i++) {
        status = read_value(reader, i, &values[i]);
    }
    if (status == AELENS_OK) {
        status = check_words(reader);
    }
    if (status == AELENS_OK) {
        status = check_empty_cells(reader);
    }
    if (status == AELENS_OK && time_is_assumed(reader)) {
        watch_row(&reader->trends, &reader->fields);
    }
    reader->rows++;
    return status;
}

aelens_status create_reader(aelens_table_source source, void *context, const char *name,
                            const char *columns, table_purpose purpose,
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
    if (!parse_columns(created->name + name_size, purpose, &created->columns)) {
        free(created);
        return AELENS_INVALID_COLUMNS;
    }
    created->lines.source = source;
    created->lines.context = context;
    created->report.name = created->name;
    *reader = created;
    return AELENS_OK;
}

aelens_status aelens_table_reader_create(aelens_table_source source, void *context,
                                         const char *name, const char *columns,
                                         aelens_table_reader **reader) {
    return create_reader(source, context, name, columns, TABLE_OF_NUMBERS, reader);
}

aelens_status aelens_table_reader_next(aelens_table_reader *reader, double *values) {
    if (!reader || !values) {
        return AELENS_INVALID_POINTER;
    }
    text_report *report = &reader->report;
    if (report->status != AELENS_OK) {
        return report->status;
    }
    report->status = read_row(reader, values);
    const bool failed = report->status == AELENS_INVALID_TABLE ||
                        report->status == AELENS_INVALID_SELECTION ||
                        (report->status == AELENS_END_OF_TABLE && reader->rows == 0);
    if (failed && reader->lines.other_format) {
        reader->row_is_bad = false;
        report_fault(report, AELENS_INVALID_TABLE, 0, "%s", reader->lines.other_format);
    }
    return report->status;
}

size_t aelens_table_reader_line(const aelens_table_reader *reader) {
    return reader ? reader->lines.number : 0;
}

size_t aelens_table_reader_fields(const aelens_table_reader *reader) {
    return reader ? reader->fields.count : 0;
}

const char *aelens_table_reader_message(const aelens_table_reader *reader) {
    return reader ? report_message(&reader->report) : "";
}

void aelens_table_reader_free(aelens_table_reader *reader) {
    if (reader) {
        free_warnings(&reader->report.warnings);
    }
    free(reader);
}
