/* ECSV: YAML in comments gives the units and the delimiter, and then one line gives the names. */
#include "text/table/declared.h"

enum { IN_YAML, IN_DATATYPE, IN_COLUMN, IN_ROWS };

static text_span yaml_scalar(const char *text) {
    text += strspn(text, " ");
    if (*text == '\'' || *text == '"') {
        return (text_span){text + 1, strcspn(text + 1, *text == '"' ? "\"" : "'")};
    }
    return trim(cut_at(span_of(text), ",}"), " ");
}

/* Free text could hold the key too, so the search for a column's unit ends there. */
static void note_unit(declaration *declared, header_column *column, const char *line) {
    for (const char *at = line; *at && declared->stage == IN_COLUMN; at++) {
        if (at > line && !strchr(" {", at[-1])) {
            continue;
        }
        if (starts_with(at, "description:") || starts_with(at, "meta:")) {
            declared->stage = IN_DATATYPE;
        } else if (starts_with(at, "unit:")) {
            column->unit = keep_text(declared, yaml_scalar(at + strlen("unit:")));
        }
    }
}

static void note_yaml(declaration *declared, const char *line) {
    table_header *header = &declared->header;
    line += line[0] == ' ';
    if (is_letter(line[0])) {
        declared->stage = starts_with(line, "datatype:") ? IN_DATATYPE : IN_YAML;
    }
    if (starts_with(line, "delimiter:")) {
        header->separator = strchr(line, ',') ? ',' : ' ';
    }
    if (declared->stage == IN_YAML) {
        return;
    }
    const char *item = line + strspn(line, " ");
    if (starts_with(line, "- ") || starts_with(item, "- {name:") || starts_with(item, "- name:")) {
        declared->stage = add_header_column(header, span_of("")) ? IN_COLUMN : IN_DATATYPE;
    }
    if (declared->stage == IN_COLUMN) {
        note_unit(declared, &header->column[header->width - 1], line);
    }
}

static void note_names(declaration *declared, const char *line) {
    table_header *header = &declared->header;
    line_fields fields;
    split_fields_at(keep_text(declared, span_of(line)).start, header->separator, &fields);
    for (size_t i = 0; i < fields.count && i < KEPT_FIELDS; i++) {
        if (i == header->width) {
            add_header_column(header, span_of(""));
        }
        header->column[i].name = fields.field[i];
    }
    interpret_header(header);
}

bool take_ecsv_line(declaration *declared, const char *line, size_t number) {
    if (declared->format == FORMAT_PLAIN && starts_with(line, "# %ECSV")) {
        start_format(declared, FORMAT_ECSV);
        declared->header.separator = ' ';
    }
    if (declared->format != FORMAT_ECSV || declared->stage == IN_ROWS) {
        return false;
    }
    if (line[0] == '#') {
        note_yaml(declared, line + 1);
    } else if (line[strspn(line, BLANKS)]) {
        declared->header.line = number;
        declared->stage = IN_ROWS;
        note_names(declared, line);
    }
    return true;
}
