/* The columns that a file says it has. */
#ifndef AELENS_TEXT_TABLE_HEADER_H
#define AELENS_TEXT_TABLE_HEADER_H

#include "text/fields.h"
#include "text/table/names.h"

typedef struct {
    text_span name;
    text_span unit;    /* as the format declares it; a name may hold one too */
    text_span null;    /* what stands for no value */
    size_t start, end; /* of its cells, in bytes, where they have a fixed width */
    bool holds_text;
    name_meaning meaning;
} header_column;

typedef struct {
    size_t line; /* of the names; 0 if there is no header */
    size_t width;
    char separator;    /* of the names */
    size_t inner_bars; /* between the names, if no bar opens their line; otherwise 0 */
    bool commented;
    header_column column[KEPT_FIELDS];
} table_header;

/* Ways to part a line of names. Where blanks separate them, they may also lie within a name. */
typedef enum {
    NAMES_AT_TABS,
    NAMES_AS_FIELDS,    /* as a row is split, but a unit or an offset stays with its name */
    NAMES_AT_WIDE_GAPS, /* two blanks or more */
    NAMES_AS_PHRASES,   /* "mag err" is one name where "mag" came before it */
    NAME_SPLITS
} name_split;

/* Fills in the width, the separator and the columns, which point into `line`. */
void split_names(const char *line, name_split split, table_header *header);

/* Under names without a border, a bar that opens a line follows an empty cell. */
void restore_first_cell(const table_header *header, const char *line, line_fields *fields);

/* Null if the header is full. */
header_column *add_header_column(table_header *header, text_span name);

/* Sets each column's meaning, from its name, its unit and its neighbours. */
void interpret_header(table_header *header);

/* Whether the names read as a sentence. */
bool is_prose(const table_header *header);

/* The column with this name, or with this number from 1; SIZE_MAX if there is none. */
size_t find_header_column(const table_header *header, text_span choice);

/* The names, with commas between them. */
void list_header(const table_header *header, char *list, size_t capacity);

#endif
