#include "text/table/filters.h"

#include <stdint.h>
#include <stdio.h>

static size_t find_role(const table_header *header, column_role role) {
    for (size_t i = 0; i < header->width; i++) {
        if (header->column[i].meaning.role == role) {
            return i;
        }
    }
    return SIZE_MAX;
}

/* Such as "ZTF_g", "V-band" or "r'". */
static bool mentions_band(text_span cell) {
    static const char BREAKS[] = "_-/.' ";
    while (cell.length) {
        const text_span part = cut_at(cell, BREAKS);
        if (is_band_name(part)) {
            return true;
        }
        cell = trim((text_span){cell.start + part.length, cell.length - part.length}, BREAKS);
    }
    return false;
}

static size_t guess_filters(const table_header *header, const line_fields *row) {
    size_t found = SIZE_MAX;
    for (size_t i = 0; i < row->count && i < KEPT_FIELDS; i++) {
        const column_role role = i < header->width ? header->column[i].meaning.role : ROLE_UNKNOWN;
        if (role == ROLE_OTHER || role == ROLE_TELESCOPE) {
            continue;
        }
        if (is_band_name(row->field[i])) {
            return i;
        }
        found = mentions_band(row->field[i]) ? i : found;
    }
    return found;
}

aelens_status start_filter(row_filter *filter, const column_list *columns,
                           const table_header *header, const column_match *match,
                           const line_fields *row, text_report *report) {
    const size_t named = find_role(header, ROLE_FILTER);
    filter->filters.guessed = named == SIZE_MAX;
    filter->filters.position = named == SIZE_MAX ? guess_filters(header, row) : named;
    filter->telescopes.position = find_role(header, ROLE_TELESCOPE);
    filter->condition_count = match->band_is_column ? 0 : columns->condition_count;
    for (size_t i = 0; i < filter->condition_count; i++) {
        const text_span column = columns->condition[i].column;
        filter->position[i] = column.length ? find_header_column(header, column) : SIZE_MAX;
        const bool labelled =
            filter->filters.position != SIZE_MAX || filter->telescopes.position != SIZE_MAX;
        if (column.length ? filter->position[i] == SIZE_MAX : !labelled) {
            return report_fault(report, AELENS_INVALID_SELECTION, header->line,
                                "there is no column \"%.*s\"; write the option filter as "
                                "COLUMN=VALUE, with the column's name or its number from 1",
                                SHOWN(column.length ? column : span_of("filter")));
        }
    }
    return AELENS_OK;
}

static void tally(label_tally *labels, text_span cell) {
    labels->rows++;
    cell.length = cell.length < LABEL_SIZE ? cell.length : LABEL_SIZE - 1;
    bool is_new = cell.length && labels->count < MAX_LABELS;
    for (size_t i = 0; is_new && i < labels->count; i++) {
        is_new = !same_text(cell, span_of(labels->label[i]));
    }
    if (is_new) {
        memcpy(labels->label[labels->count++], cell.start, cell.length);
    }
}

/* Case counts, as r and R are different filters. */
static bool has_value(text_span cell, text_span value) {
    const parsed_number number = parse_number(value);
    return same_text(cell, value) ||
           (number.valid && parse_number(cell).valid && parse_number(cell).value == number.value);
}

bool keeps_row(row_filter *filter, const column_list *columns, const line_fields *row) {
    const text_span band = field_at(row, filter->filters.position);
    const text_span telescope = field_at(row, filter->telescopes.position);
    for (size_t i = 0; i < filter->condition_count; i++) {
        const bool bare = filter->position[i] == SIZE_MAX;
        const text_span cell = bare ? band : field_at(row, filter->position[i]);
        const text_span value = columns->condition[i].value;
        if (!has_value(cell, value) && !(bare && has_value(telescope, value))) {
            tally(&filter->passed_over, cell);
            tally(&filter->passed_over, bare ? telescope : span_of(""));
            return false;
        }
    }
    tally(&filter->filters, band);
    tally(&filter->telescopes, telescope);
    return true;
}

static void list_labels(const label_tally *labels, char *list, size_t capacity) {
    list[0] = '\0';
    for (size_t i = 0; i < labels->count; i++) {
        append_item(list, capacity, span_of(labels->label[i]));
    }
}

/* Names of images and numbers of observations do not. */
static bool labels_repeat(const label_tally *labels) {
    return labels->count < MAX_LABELS && labels->count < labels->rows;
}

static bool holds_filters(const label_tally *labels) {
    for (size_t i = 0; labels->guessed && i < labels->count; i++) {
        const text_span label = span_of(labels->label[i]);
        if (!is_band_name(label) && !(mentions_band(label) && labels_repeat(labels))) {
            return false;
        }
    }
    return true;
}

static void warn_of_mixture(const label_tally *labels, const char *what, const column_list *columns,
                            text_report *report) {
    char list[CAUSE_SIZE / 2];
    list_labels(labels, list, sizeof list);
    if (labels->count > 1) {
        report_warning(
            report, 0,
            "column %zu holds several %s (%s), which share one source and blend flux; %s",
            labels->position + 1, what, list,
            columns->offers_options ? "read each in turn with the option filter"
                                    : "give each a file");
    }
}

void finish_filter(const row_filter *filter, const column_list *columns, text_report *report) {
    if (filter->filters.rows == 0) {
        char list[CAUSE_SIZE / 2];
        list_labels(&filter->passed_over, list, sizeof list);
        report_fault(report, AELENS_INVALID_SELECTION, 0,
                     "no row matches the option filter; the rows have: %s", list);
        return;
    }
    if (columns->purpose == TABLE_OF_PHOTOMETRY && holds_filters(&filter->filters)) {
        warn_of_mixture(&filter->filters, "filters", columns, report);
    }
    if (columns->purpose == TABLE_OF_PHOTOMETRY && labels_repeat(&filter->telescopes)) {
        warn_of_mixture(&filter->telescopes, "telescopes", columns, report);
    }
}
