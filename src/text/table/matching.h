/* Where a header puts the wanted columns. */
#ifndef AELENS_TEXT_TABLE_MATCHING_H
#define AELENS_TEXT_TABLE_MATCHING_H

#include "text/table/columns.h"
#include "text/table/header.h"

typedef enum {
    MATCH_SOUND,
    MATCH_UNPLACED,   /* the header rules out the column's usual place, and shows no other */
    MATCH_WRONG_KIND, /* fluxes where magnitudes are wanted, or the reverse */
    MATCH_NO_CHOICE,  /* the chosen column is not there */
    MATCH_REPEATED,   /* it was chosen twice */
} match_fault;

typedef struct {
    size_t position[AELENS_TABLE_MAX_COLUMNS]; /* SIZE_MAX for an optional column that is absent */
    bool named[AELENS_TABLE_MAX_COLUMNS];      /* by the header or the caller */
    size_t named_count;
    bool moved;          /* not all are in their usual places */
    bool band_is_column; /* the filter was chosen among columns, not rows */
    size_t rival;        /* another column that could as well be the value, or SIZE_MAX */
    match_fault fault;
    size_t faulty, culprit; /* the wanted column at fault, and the file's column that shows it */
} column_match;

/* `row` is the first, or null. A header of width 0 leaves the columns in their usual places. */
column_match match_columns(const column_list *columns, const table_header *header,
                           const line_fields *row);

/* Whether a name has a known meaning, or is one that the caller gave. */
bool is_known_name(const column_list *columns, const header_column *column);

/* Fails the report if the match has a fault, and warns of a rival. */
aelens_status report_match(const column_list *columns, const table_header *header,
                           const column_match *match, text_report *report);

#endif
