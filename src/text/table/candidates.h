/* The lines of a plain table that may name its columns, and which of them to believe. */
#ifndef AELENS_TEXT_TABLE_CANDIDATES_H
#define AELENS_TEXT_TABLE_CANDIDATES_H

#include "text/table/matching.h"

typedef enum {
    LINE_OF_NAMES,
    COMMENT_OF_NAMES,
    NUMBERED_COMMENTS, /* one for each column, as in "# 2 mag"; joined here by tabs */
    CANDIDATE_KINDS
} candidate_kind;

typedef struct {
    size_t line;  /* 0 if there is none */
    size_t known; /* how many of its names */
    char names[AELENS_TABLE_MAX_LINE + 1];
    char units[AELENS_TABLE_MAX_LINE + 1]; /* a line of them below the names, or empty */
} header_candidate;

/* Starts zeroed. */
typedef struct {
    header_candidate of_kind[CANDIDATE_KINDS];
    size_t numbered;
    table_header trial;
} candidate_list;

typedef struct {
    column_match match;
    bool fits;      /* the header has a name for each cell of the row */
    bool tabbed;    /* single tabs separate the cells */
    size_t dissent; /* the line of names that disagree with the match but do not fit, or 0 */
    bool dissent_is_comment;
} header_verdict;

/* Notes a line above the first row, which it may change. False if it has no known name or unit. */
bool note_candidate(candidate_list *candidates, const column_list *columns, char *text, size_t line,
                    bool commented);

/* Fills in the header that goes with `row`, of width 0 if none does. It points into `candidates`.
 */
header_verdict choose_header(candidate_list *candidates, const column_list *columns,
                             const char *row, table_header *header);

/* Shortened Julian dates have had four digits since 1998. */
enum { LEAST_DATE = 1000 };

/* The magnitudes of lensed stars lie between these. */
enum { BRIGHT_STAR = 8, FAINT_STAR = 28 };

#endif
