/* Formats that are not read, and the way round each. */
#ifndef AELENS_TEXT_FORMATS_H
#define AELENS_TEXT_FORMATS_H

typedef struct {
    const char *signature; /* the file's first bytes */
    const char *advice;
} binary_format;

/* Ends with a null signature. */
extern const binary_format BINARY_FORMATS[];

/* Advice if a file's first line starts like XML, HTML or JSON, or else null. A title may look the
 * same, so this only explains a failure. */
const char *detect_markup(const char *line);

#endif
