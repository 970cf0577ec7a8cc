/* Brings a satellite's file into memory, and hands it to the reader of its form. */
#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "text/satellite/horizons.h"
#include "text/satellite/positions.h"
#include "text/table/table.h"

enum { FIRST_BYTES = 1 << 16, MAX_BYTES = 1 << 28 };

typedef struct {
    char *bytes;
    size_t length;
} file_content;

/* It may be a pipe, so its size is not known beforehand. */
static aelens_status read_all(aelens_table_source source, void *context, file_content *content) {
    for (size_t capacity = FIRST_BYTES; capacity <= MAX_BYTES; capacity *= 2) {
        /* The extra byte tells a file that fits exactly from a longer one. */
        char *grown = realloc(content->bytes, capacity + 1);
        if (!grown) {
            return AELENS_NO_MEMORY;
        }
        content->bytes = grown;
        while (content->length <= capacity) {
            const size_t room = capacity + 1 - content->length;
            errno = 0;
            const ptrdiff_t count = source(context, grown + content->length, room);
            if (count <= 0 || (size_t)count > room) {
                return count == 0 ? AELENS_OK : AELENS_INVALID_FILE;
            }
            content->length += (size_t)count;
        }
    }
    errno = EFBIG;
    return AELENS_INVALID_FILE;
}

/* After AELENS_INVALID_FILE, errno holds the cause. */
static aelens_status read_path(const char *path, file_content *content) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return AELENS_INVALID_FILE;
    }
    const aelens_status status = read_all(read_descriptor, &descriptor, content);
    const int cause = errno;
    close(descriptor);
    errno = cause;
    return status;
}

aelens_status aelens_ephemeris_parse(const char *text, size_t length, aelens_ephemeris **ephemeris,
                                     size_t *line) {
    size_t unwanted = 0;
    line = line ? line : &unwanted;
    *line = 0;
    if (ephemeris) {
        *ephemeris = NULL;
    }
    return text && ephemeris
               ? read_horizons((text_span){text, length}, AELENS_CENTER_AUTO, ephemeris, line)
               : AELENS_INVALID_POINTER;
}

aelens_status aelens_ephemeris_read(const char *path, aelens_ephemeris **ephemeris, size_t *line) {
    file_content content = {0};
    const aelens_status status =
        path && ephemeris ? read_path(path, &content) : AELENS_INVALID_POINTER;
    const int cause = errno;
    const aelens_status parsed = aelens_ephemeris_parse(status == AELENS_OK ? content.bytes : NULL,
                                                        content.length, ephemeris, line);
    free(content.bytes);
    errno = cause;
    return status == AELENS_OK ? parsed : status;
}

aelens_status aelens_ephemeris_read_with(const char *path, int center,
                                         const aelens_table_options *options,
                                         aelens_ephemeris **ephemeris, char *message,
                                         size_t capacity) {
    if (ephemeris) {
        *ephemeris = NULL;
    }
    aelens_table_options chosen;
    aelens_status status =
        path && ephemeris ? read_table_options(options, &chosen) : AELENS_INVALID_POINTER;
    if (status != AELENS_OK || !aelens_center_name(center)) {
        return refuse_call(path, status == AELENS_OK ? AELENS_INVALID_CENTER : status, message,
                           capacity);
    }
    file_content content = {0};
    status = chosen.source ? read_all(chosen.source, chosen.source_context, &content)
                           : read_path(path, &content);
    const int cause = errno;
    const text_span text = {content.bytes, content.length};
    if (status == AELENS_OK && !is_horizons(text)) {
        status = read_positions(path, text, center, chosen, ephemeris, message, capacity);
        free(content.bytes);
        return status;
    }
    size_t line = 0;
    status = status == AELENS_OK ? read_horizons(text, center, ephemeris, &line) : status;
    free(content.bytes);
    text_report report = {.name = path};
    if (status == AELENS_INVALID_FILE && cause != EFBIG) {
        report_errno(&report, status, cause);
    } else if (status != AELENS_OK) {
        report_status(&report, status, line);
    }
    return close_report(&report, message, capacity);
}
