#include "text/table/layout.h"

#include "text/table/scales.h"

/* False for a comment or an empty row. */
static bool cut_row(const table_layout *layout, char *line, line_fields *fields) {
    const table_format format = layout->declared.format;
    const table_header *header = &layout->declared.header;
    if (format == FORMAT_CDS) {
        cut_cds_row(header, line, fields);
        return line[strspn(line, BLANKS "-=")] != '\0';
    }
    if (format == FORMAT_ECSV) {
        split_fields_at(line, header->separator, fields);
        return fields->count > 0 && line[0] != '#';
    }
    const char opening[] = {line[strspn(line, BLANKS)], '\0'};
    const bool may_be_comment = strpbrk(opening, "#%!\\/`") != NULL;
    if (format == FORMAT_IPAC && !may_be_comment && cut_ipac_row(header, line, fields)) {
        return fields->count > 0;
    }
    if (strip_comment(line)) {
        return false;
    }
    if (layout->verdict.tabbed) {
        split_fields_at(line, '\t', fields);
    }
    /* A row typed into such a table may have blanks in place of tabs, or more tabs to align it. */
    if (!layout->verdict.tabbed || fields->tabs + 1 < layout->header.width ||
        fields->count > layout->header.width) {
        split_fields(line, fields);
        restore_first_cell(&layout->header, line, fields);
    }
    return fields->count > 0;
}

static size_t count_numbers(const line_fields *fields) {
    size_t numbers = 0;
    for (size_t i = 0; i < fields->count && i < KEPT_FIELDS; i++) {
        numbers += parse_number(fields->field[i]).valid;
    }
    return numbers;
}

/* A header that is at fault places no column, and the fault must still be told. */
static bool is_first_row(const table_layout *layout, const column_list *columns,
                         const line_fields *fields) {
    const column_match *match = &layout->verdict.match;
    size_t position[AELENS_TABLE_MAX_COLUMNS] = {0};
    for (size_t i = 0; i < columns->count; i++) {
        position[i] = match->fault == MATCH_SOUND ? match->position[i] : i;
    }
    const bool disputed = match->fault != MATCH_SOUND || layout->verdict.dissent;
    const size_t numbers = count_numbers(fields);
    return looks_like_row(columns, position, fields) ||
           ((disputed || layout->verdict.fits) && numbers >= columns->required && numbers > 1);
}

static bool try_declared_row(table_layout *layout, const column_list *columns, char *line,
                             line_fields *fields) {
    layout->verdict = (header_verdict){.fits = true};
    if (!cut_row(layout, line, fields)) {
        return false;
    }
    layout->header = layout->declared.header;
    layout->verdict.match = match_columns(columns, &layout->header, fields);
    return layout->declared.format != FORMAT_IPAC || is_first_row(layout, columns, fields);
}

static bool try_plain_row(table_layout *layout, const column_list *columns, char *line,
                          line_fields *fields) {
    layout->verdict = choose_header(&layout->candidates, columns, line, &layout->header);
    return cut_row(layout, line, fields) && is_first_row(layout, columns, fields);
}

static bool continues_title(const table_layout *layout, const char *line) {
    const text_span text = trim(span_of(line), BLANKS DIGITS ".,;+-eEdD");
    return layout->after_title && line[0] == ' ' && text.length > 2;
}

/* VizieR's line of units opens with a bar if the first column has none. */
static bool follows_barred_names(const table_layout *layout, size_t number) {
    const header_candidate *names = &layout->candidates.of_kind[LINE_OF_NAMES];
    return names->line + 1 == number && names->known > 1 && strchr(names->names, '|');
}

/* False if it is the first row. */
static bool take_leading_line(table_layout *layout, const column_list *columns, char *line,
                              size_t number, line_fields *fields) {
    declaration *declared = &layout->declared;
    if (!line[strspn(line, BLANKS)] || take_ecsv_line(declared, line, number) ||
        take_cds_line(declared, line, number)) {
        return true;
    }
    if (declared->format == FORMAT_ECSV || declared->format == FORMAT_CDS) {
        return !try_declared_row(layout, columns, line, fields);
    }
    const bool barred = line[strspn(line, BLANKS)] == '|';
    if (declared->format == FORMAT_IPAC && !barred &&
        try_declared_row(layout, columns, line, fields)) {
        return false;
    }
    char *comment = strip_comment(line);
    if (comment) {
        note_candidate(&layout->candidates, columns, comment, number, true);
        return true;
    }
    /* Rows with bars are those of Markdown. IPAC's line of nulls may hold numbers too. */
    const table_format format = declared->format;
    const bool declares_nulls = format == FORMAT_IPAC && barred && expects_ipac_nulls(declared);
    declared->format = FORMAT_PLAIN;
    if (!declares_nulls && !continues_title(layout, line) &&
        try_plain_row(layout, columns, line, fields)) {
        return false;
    }
    declared->format = format;
    if (format == FORMAT_IPAC || !follows_barred_names(layout, number)) {
        note_ipac_line(declared, line, number);
    }
    layout->title_has_commas = strchr(line, ',') != NULL;
    layout->after_title = layout->after_title || starts_with(line, "Title:");
    if (!note_candidate(&layout->candidates, columns, line, number, false) && !declares_nulls &&
        !layout->title_line && strpbrk(line, DIGITS)) {
        layout->title_line = number;
    }
    return true;
}

static void report_dissent(const table_layout *layout, const column_list *columns, size_t cells,
                           text_report *report) {
    static const char CAUSE[] =
        "the names on this line put the columns in another order, but do not match the";
    const header_verdict *verdict = &layout->verdict;
    if (verdict->dissent_is_comment) {
        report_warning(report, verdict->dissent, "%s %zu cells of a row, so they are ignored; %s",
                       CAUSE, cells, advice_on_columns(columns));
    } else {
        report_fault(report, AELENS_INVALID_TABLE, verdict->dissent, "%s %zu cells of a row; %s",
                     CAUSE, cells, advice_on_columns(columns));
    }
}

static void settle(table_layout *layout, const column_list *columns, const line_fields *row,
                   text_report *report) {
    const column_match *match = &layout->verdict.match;
    layout->settled = true;
    if (layout->declared.format != FORMAT_PLAIN && layout->declared.overflowed) {
        report_fault(report, AELENS_INVALID_TABLE, layout->header.line, "the header is too long");
        return;
    }
    if (layout->title_line && layout->declared.format != FORMAT_CDS) {
        report_warning(report, layout->title_line, "this line is taken as a title, not as a row");
    }
    if (layout->verdict.dissent && match->fault == MATCH_SOUND &&
        match->named_count < columns->count) {
        report_dissent(layout, columns, row->count, report);
    }
    if (report->status == AELENS_OK &&
        report_match(columns, &layout->header, match, report) == AELENS_OK) {
        find_divisors(columns, &layout->header, match->position, layout->divisor, report);
    }
}

bool split_row(table_layout *layout, const column_list *columns, char *line, size_t number,
               line_fields *fields, text_report *report) {
    if (layout->settled) {
        return cut_row(layout, line, fields);
    }
    if (take_leading_line(layout, columns, line, number, fields)) {
        return false;
    }
    settle(layout, columns, fields, report);
    return true;
}
