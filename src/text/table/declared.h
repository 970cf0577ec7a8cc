/* Formats whose header declares the columns: IPAC, ECSV and the CDS's machine-readable tables. */
#ifndef AELENS_TEXT_TABLE_DECLARED_H
#define AELENS_TEXT_TABLE_DECLARED_H

#include "aelens/table.h"
#include "text/table/header.h"

typedef enum { FORMAT_PLAIN, FORMAT_IPAC, FORMAT_ECSV, FORMAT_CDS } table_format;

/* Starts zeroed. */
typedef struct {
    table_format format;
    int stage; /* how far the format's header has come */
    table_header header;
    bool typed;
    bool overflowed; /* the header is longer than `kept` */
    size_t used;
    char kept[4 * AELENS_TABLE_MAX_LINE]; /* the texts of `header` */
} declaration;

/* Each is shown the lines above the first row, and returns true for those of its header. An IPAC
 * header's lines could also be those of a Markdown table, so note_ipac_line claims none. */
void note_ipac_line(declaration *declared, const char *line, size_t number);
bool take_ecsv_line(declaration *declared, const char *line, size_t number);
bool take_cds_line(declaration *declared, const char *line, size_t number);

/* Whether an IPAC header has had its names, types and units. */
bool expects_ipac_nulls(const declaration *declared);

/* False if the cells do not lie between the header's bars. */
bool cut_ipac_row(const table_header *header, const char *line, line_fields *fields);
void cut_cds_row(const table_header *header, const char *line, line_fields *fields);

/* Starts the header anew. */
static inline void start_format(declaration *declared, table_format format) {
    declared->format = format;
    declared->stage = 0;
    declared->header.width = declared->used = 0;
    declared->typed = declared->overflowed = false;
}

/* A copy, ended by a null, that lasts as long as the declaration. */
static inline text_span keep_text(declaration *declared, text_span text) {
    if (text.length >= sizeof declared->kept - declared->used) {
        declared->overflowed = true;
        return span_of("");
    }
    char *copy = memcpy(declared->kept + declared->used, text.start, text.length);
    copy[text.length] = '\0';
    declared->used += text.length + 1;
    return (text_span){copy, text.length};
}

/* The bytes of a line from `start` up to `end`, as far as it reaches. */
static inline text_span bytes_of(text_span line, size_t start, size_t end) {
    end = end < line.length ? end : line.length;
    return start < end ? (text_span){line.start + start, end - start} : span_of("");
}

#endif
