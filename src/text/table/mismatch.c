/* Words for what is wrong with a match. */
#include <stdint.h>

#include "text/table/matching.h"

static aelens_status report_wrong_kind(const column_list *columns, const table_header *header,
                                       const column_match *match, text_report *report) {
    const header_column *culprit = &header->column[match->culprit];
    const bool wants_mag = columns->column[match->faulty].kind == KIND_MAG;
    return report_fault(report, AELENS_INVALID_TABLE, header->line,
                        "the header says that column %zu (%.*s%s%.*s) holds %s, but the file is "
                        "read as %s; read it as %s",
                        match->culprit + 1, SHOWN(culprit->name),
                        culprit->unit.length ? ", in " : "", SHOWN(culprit->unit),
                        wants_mag ? "fluxes" : "magnitudes", wants_mag ? "mag" : "flux",
                        wants_mag ? "flux" : "mag");
}

aelens_status report_match(const column_list *columns, const table_header *header,
                           const column_match *match, text_report *report) {
    const text_span wanted = column_name(columns, match->faulty);
    const text_span choice = columns->column[match->faulty].choice;
    char names[CAUSE_SIZE / 2];
    list_header(header, names, sizeof names);
    switch (match->fault) {
    case MATCH_WRONG_KIND:
        return report_wrong_kind(columns, header, match, report);
    case MATCH_UNPLACED:
        return report_fault(report, AELENS_INVALID_TABLE, header->line,
                            "the header (%s) does not show which column is %.*s; %s", names,
                            SHOWN(wanted), advice_on_columns(columns));
    case MATCH_NO_CHOICE:
        return report_fault(report, AELENS_INVALID_SELECTION, header->line,
                            "there is no column \"%.*s\"; columns are numbered from 1, and %s%s",
                            SHOWN(choice), header->width ? "named " : "no header names them",
                            names);
    case MATCH_REPEATED:
        return report_fault(report, AELENS_INVALID_SELECTION, 0, "column %zu is chosen twice",
                            match->culprit + 1);
    default:
        break;
    }
    if (match->rival != SIZE_MAX) {
        const text_span taken = header->column[match->position[value_column(columns)]].name;
        report_warning(report, header->line,
                       "the file has columns for several filters or measurements: %.*s is read, "
                       "and %.*s is not; %s",
                       SHOWN(taken), SHOWN(header->column[match->rival].name),
                       advice_on_columns(columns));
    }
    return report->status;
}
