/* A table's bytes in memory, for the calls that read files. */
#ifndef AELENS_PYTHON_TABLE_SOURCE_H
#define AELENS_PYTHON_TABLE_SOURCE_H

#include <string.h>

#include "arguments.h"

typedef struct {
    aelens_table_options options;
    char *name; /* the path, or what messages call the bytes */
    char *unread;
    Py_ssize_t length;
} table_source;

static inline ptrdiff_t supply_bytes(void *context, char *buffer, size_t capacity) {
    table_source *source = context;
    const Py_ssize_t count = Py_MIN(source->length, (Py_ssize_t)capacity);
    memcpy(buffer, source->unread, (size_t)count);
    source->unread += count;
    source->length -= count;
    return count;
}

static inline bool read_optional_text(PyObject *object, const char **text) {
    char *bytes = NULL;
    const bool done = object == Py_None || PyBytes_AsStringAndSize(object, &bytes, NULL) == 0;
    *text = bytes;
    return done;
}

/* From (name, content, columns, filter, skip_bad_rows), in bytes. The middle three may be None. */
static inline bool read_table_source(PyObject *tuple, table_source *source) {
    *source = (table_source){.options = aelens_table_options_default()};
    if (!expect_tuple(tuple, 5) ||
        PyBytes_AsStringAndSize(PyTuple_GetItem(tuple, 0), &source->name, NULL) != 0 ||
        !read_optional_text(PyTuple_GetItem(tuple, 2), &source->options.columns) ||
        !read_optional_text(PyTuple_GetItem(tuple, 3), &source->options.filter)) {
        return false;
    }
    source->options.skip_bad_rows = PyTuple_GetItem(tuple, 4) == Py_True;
    PyObject *content = PyTuple_GetItem(tuple, 1);
    if (content == Py_None) {
        return true;
    }
    source->options.source = supply_bytes;
    source->options.source_context = source;
    return PyBytes_AsStringAndSize(content, &source->unread, &source->length) == 0;
}

#endif
