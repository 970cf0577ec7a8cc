/* IPAC tables: up to four lines of names, types, units and nulls, whose bars bound the cells. */
#include "text/table/declared.h"

enum { NAMES, TYPES, UNITS, NULLS };

static void note_cell(declaration *declared, size_t index, text_span cell, size_t start) {
    table_header *header = &declared->header;
    const text_span text =
        keep_text(declared, trim(cell, declared->stage < UNITS ? BLANKS "-" : BLANKS));
    header_column *column = declared->stage == NAMES ? add_header_column(header, text)
                            : index < header->width  ? &header->column[index]
                                                     : NULL;
    if (column && declared->stage == NAMES) {
        column->start = start;
        column->end = start + cell.length;
    } else if (column && declared->stage == TYPES) {
        column->holds_text = is_among(text, "c ch cha char da dat date");
        declared->typed = declared->typed || is_among(text, "d double r real f float i int l long");
    } else if (column && declared->stage == UNITS) {
        column->unit = text;
    } else if (column && declared->stage == NULLS) {
        column->null = text;
    }
}

void note_ipac_line(declaration *declared, const char *line, size_t number) {
    const char *bar = line + strspn(line, " ");
    if (*bar != '|') {
        return;
    }
    if (declared->format != FORMAT_IPAC) {
        start_format(declared, FORMAT_IPAC);
        declared->header.line = number;
        declared->header.separator = '|';
    }
    for (size_t index = 0; declared->stage <= NULLS && *bar == '|'; index++) {
        const text_span cell = {bar + 1, strcspn(bar + 1, "|")};
        bar = cell.start + cell.length;
        if (*bar || trim(cell, BLANKS).length) {
            note_cell(declared, index, cell, (size_t)(cell.start - line));
        }
    }
    declared->stage += declared->stage <= NULLS;
    interpret_header(&declared->header);
}

bool expects_ipac_nulls(const declaration *declared) {
    return declared->typed && declared->stage == NULLS;
}

static bool is_filled(text_span line, size_t at) {
    return at < line.length && line.start[at] != ' ';
}

/* Some writers let a cell start or end under a bar; it is astray only if it has no one side. */
static bool is_astray(text_span line, size_t bar) {
    return is_filled(line, bar) &&
           (bar > 0 && is_filled(line, bar - 1)) == is_filled(line, bar + 1);
}

bool cut_ipac_row(const table_header *header, const char *line, line_fields *fields) {
    const text_span row = span_of(line);
    clear_fields(fields, '|');
    for (size_t i = 0; i < header->width; i++) {
        const header_column *column = &header->column[i];
        if (is_astray(row, column->start - 1) || is_astray(row, column->end)) {
            return false;
        }
        const size_t start = column->start - is_filled(row, column->start);
        const size_t end = column->end + is_filled(row, column->end - 1);
        const text_span cell = trim(bytes_of(row, start, end), " ");
        const text_span first = cut_at(cell, " ,;");
        if (!column->holds_text && first.length < cell.length && parse_number(first).valid) {
            return false; /* several numbers in one cell */
        }
        keep_field(fields, i, cell);
    }
    return !strchr(line, '\t');
}
