/* Brings a Horizons file into memory. It may be a pipe, so its size is not known beforehand. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "aelens/parallax.h"

enum { FIRST_BYTES = 1 << 16, MAX_BYTES = 1 << 28 };

static aelens_status read_all(FILE *file, char **text, size_t *length) {
    for (size_t capacity = FIRST_BYTES; capacity <= MAX_BYTES; capacity *= 2) {
        /* The extra byte tells a file that fits exactly from a longer one. */
        char *grown = realloc(*text, capacity + 1);
        if (!grown) {
            return AELENS_NO_MEMORY;
        }
        *text = grown;
        *length += fread(*text + *length, 1, capacity + 1 - *length, file);
        if (*length <= capacity) {
            return ferror(file) ? AELENS_INVALID_FILE : AELENS_OK;
        }
    }
    errno = EFBIG;
    return AELENS_INVALID_FILE;
}

aelens_status aelens_ephemeris_read(const char *path, aelens_ephemeris **ephemeris, size_t *line) {
    if (line) {
        *line = 0;
    }
    if (ephemeris) {
        *ephemeris = NULL;
    }
    if (!path || !ephemeris) {
        return AELENS_INVALID_POINTER;
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        return AELENS_INVALID_FILE;
    }
    char *text = NULL;
    size_t length = 0;
    aelens_status status = read_all(file, &text, &length);
    const int cause = errno;
    (void)fclose(file);
    if (status == AELENS_OK) {
        status = aelens_ephemeris_parse(text, length, ephemeris, line);
    }
    free(text);
    errno = cause;
    return status;
}
