#include "arguments.h"

#include <limits.h>
#include <math.h>

bool borrow(borrowed *held, PyObject *array, bool writable, size_t item_size, void **data,
            size_t *count) {
    if (held->count == MAX_BUFFERS) {
        PyErr_SetString(PyExc_ValueError, "too many arrays in one call");
        return false;
    }
    Py_buffer *view = &held->views[held->count];
    if (PyObject_GetBuffer(array, view, writable ? PyBUF_WRITABLE : PyBUF_SIMPLE) != 0) {
        return false;
    }
    held->count++;
    *data = view->buf;
    *count = (size_t)view->len / item_size;
    return true;
}

static bool borrow_exactly(borrowed *held, PyObject *array, bool writable, size_t item_size,
                           size_t count, void **data) {
    size_t found = 0;
    if (!borrow(held, array, writable, item_size, data, &found)) {
        return false;
    }
    if (found != count) {
        PyErr_Format(PyExc_ValueError, "expected an array of %zu values, not %zu", count, found);
        return false;
    }
    return true;
}

bool borrow_input(borrowed *held, PyObject *array, size_t count, const double **data) {
    void *start = NULL;
    const bool done = borrow_exactly(held, array, false, sizeof **data, count, &start);
    *data = start;
    return done;
}

bool borrow_output(borrowed *held, PyObject *array, size_t count, double **data) {
    void *start = NULL;
    const bool done = borrow_exactly(held, array, true, sizeof **data, count, &start);
    *data = start;
    return done;
}

bool borrow_statuses(borrowed *held, PyObject *array, size_t count, aelens_status **data) {
    void *start = NULL;
    const bool done = borrow_exactly(held, array, true, sizeof **data, count, &start);
    *data = start;
    return done;
}

bool borrow_columns(borrowed *held, PyObject *tuple, size_t arity, const double **columns,
                    size_t *count) {
    void *first = NULL;
    if (!expect_tuple(tuple, arity) ||
        !borrow(held, PyTuple_GetItem(tuple, 0), false, sizeof(double), &first, count)) {
        return false;
    }
    columns[0] = first;
    for (size_t i = 1; i < arity; i++) {
        if (!borrow_input(held, PyTuple_GetItem(tuple, (Py_ssize_t)i), *count, &columns[i])) {
            return false;
        }
    }
    return true;
}

void release(borrowed *held) {
    while (held->count > 0) {
        PyBuffer_Release(&held->views[--held->count]);
    }
}

bool expect_tuple(PyObject *tuple, size_t length) {
    if (!PyTuple_Check(tuple) || (size_t)PyTuple_Size(tuple) != length) {
        PyErr_Format(PyExc_TypeError, "expected a tuple of %zu items", length);
        return false;
    }
    return true;
}

/* Python's own message for a failed conversion would not say which argument it was. */
static bool name_the_field(PyObject *object, const char *name, const char *kind) {
    if (PyErr_ExceptionMatches(PyExc_OverflowError)) {
        PyErr_Format(PyExc_ValueError, "%s is too large", name);
    } else if (PyErr_ExceptionMatches(PyExc_TypeError)) {
        PyErr_Clear();
        PyErr_Format(PyExc_TypeError, "%s must be %s, not %.80R", name, kind, object);
    }
    return false;
}

static bool read_real(PyObject *object, const char *name, double *value) {
    if (!PyFloat_CheckExact(object) && PyComplex_Check(object)) {
        PyErr_SetNone(PyExc_TypeError); /* NumPy's would drop its imaginary part */
        return name_the_field(object, name, "one real number");
    }
    *value = PyFloat_AsDouble(object);
    if (*value == -1.0 && PyErr_Occurred()) {
        return name_the_field(object, name, "one real number");
    }
    return true;
}

bool read_double(PyObject *object, const char *name, double *value) {
    if (is_plain_number(object)) {
        return read_real(object, name, value);
    }
    PyObject *units = PyImport_ImportModule("aelens._units");
    PyObject *plain = units ? PyObject_CallMethod(units, "without_unit", "sO", name, object) : NULL;
    const bool done = plain && read_real(plain, name, value);
    Py_XDECREF(plain);
    Py_XDECREF(units);
    return done;
}

bool read_int(PyObject *object, const char *name, int *value) {
    const long wide = PyLong_AsLong(object);
    if (wide == -1 && PyErr_Occurred()) {
        return name_the_field(object, name, "an integer");
    }
    if (wide < INT_MIN || wide > INT_MAX) {
        PyErr_Format(PyExc_ValueError, "%s is too large", name);
        return false;
    }
    *value = (int)wide;
    return true;
}

bool read_choice(PyObject *object, const char *name, const char *(*name_of)(int), int *choice) {
    for (int i = 0; PyUnicode_Check(object) && name_of(i); i++) {
        if (PyUnicode_CompareWithASCIIString(object, name_of(i)) == 0) {
            *choice = i;
            return true;
        }
    }
    PyObject *choices = PyUnicode_FromFormat("'%s'", name_of(0));
    for (int i = 1; choices && name_of(i); i++) {
        PyObject *longer = PyUnicode_FromFormat("%U, '%s'", choices, name_of(i));
        Py_DECREF(choices);
        choices = longer;
    }
    if (choices) {
        PyErr_Format(PyExc_ValueError, "%s must be one of %U, not %.80R", name, choices, object);
        Py_DECREF(choices);
    }
    return false;
}

static const char *law_name(int law) {
    static const char *const NAMES[] = {
        [AELENS_LAW_LINEAR] = "linear",           [AELENS_LAW_GAMMA] = "gamma",
        [AELENS_LAW_QUADRATIC] = "quadratic",     [AELENS_LAW_SQUARE_ROOT] = "square_root",
        [AELENS_LAW_LOGARITHMIC] = "logarithmic", [AELENS_LAW_TABLE] = "table",
    };
    return (size_t)law < LENGTH(NAMES) ? NAMES[law] : NULL;
}

static bool read_band(borrowed *held, PyObject *tuple, aelens_darkening *band) {
    *band = aelens_darkening_default();
    if (!expect_tuple(tuple, 4) ||
        !read_choice(PyTuple_GetItem(tuple, 0), "law", law_name, &band->law) ||
        !read_double(PyTuple_GetItem(tuple, 1), "u1", &band->u1) ||
        !read_double(PyTuple_GetItem(tuple, 2), "u2", &band->u2)) {
        return false;
    }
    PyObject *table = PyTuple_GetItem(tuple, 3);
    const double *columns[2] = {NULL, NULL};
    if (table != Py_None && !borrow_columns(held, table, 2, columns, &band->table_count)) {
        return false;
    }
    band->mu = columns[0];
    band->intensity = columns[1];
    return true;
}

static bool read_bands(borrowed *held, PyObject *tuple, aelens_darkening *bands, size_t *count) {
    const Py_ssize_t length = PyTuple_Size(tuple);
    if (length < 0) {
        return false;
    }
    if (length > AELENS_MAX_BANDS) {
        PyErr_Format(PyExc_ValueError, "bands must hold at most %d laws", AELENS_MAX_BANDS);
        return false;
    }
    for (Py_ssize_t i = 0; i < length; i++) {
        if (!read_band(held, PyTuple_GetItem(tuple, i), &bands[i])) {
            return false;
        }
    }
    *count = (size_t)length;
    return true;
}

static bool read_second_darkening(borrowed *held, PyObject *tuple, call_options *call) {
    aelens_options *options = &call->options;
    size_t count = 0;
    if (!read_bands(held, PyTuple_GetItem(tuple, 3), call->bands_2, &count)) {
        return false;
    }
    if (count > 0) {
        options->bands_2 = call->bands_2;
        return count == Py_MAX(options->band_count, 1) || raise_status(AELENS_INVALID_BANDS_2);
    }
    /* To the library, NaN would mean the first source's. */
    return read_double(PyTuple_GetItem(tuple, 2), "u1_2", &options->u1_2) &&
           (!isnan(options->u1_2) || raise_status(AELENS_INVALID_U1_2));
}

bool read_options(borrowed *held, PyObject *tuple, call_options *call) {
    enum { PROFILE_ITEMS = 2, SETTING_ITEMS = 5 };
    aelens_options *options = &call->options;
    *options = aelens_options_default();
    const bool two = PyTuple_Check(tuple) && PyTuple_Size(tuple) > PROFILE_ITEMS + SETTING_ITEMS;
    const Py_ssize_t first = two ? 2 * PROFILE_ITEMS : PROFILE_ITEMS;
    if (!expect_tuple(tuple, (size_t)first + SETTING_ITEMS) ||
        !read_double(PyTuple_GetItem(tuple, 0), "u1", &options->u1) ||
        !read_bands(held, PyTuple_GetItem(tuple, 1), call->bands, &options->band_count) ||
        (two && !read_second_darkening(held, tuple, call))) {
        return false;
    }
    options->bands = options->band_count > 0 ? call->bands : NULL;
    PyObject *threads = PyTuple_GetItem(tuple, first + 2);
    options->shortcut = PyObject_IsTrue(PyTuple_GetItem(tuple, first + 4));
    return options->shortcut >= 0 &&
           read_double(PyTuple_GetItem(tuple, first), "rel_tol", &options->rel_tol) &&
           read_double(PyTuple_GetItem(tuple, first + 1), "abs_tol", &options->abs_tol) &&
           (threads == Py_None || read_int(threads, "threads", &options->threads)) &&
           read_choice(PyTuple_GetItem(tuple, first + 3), "isa", aelens_isa_name, &options->isa);
}

PyObject *raise_status(aelens_status status) {
    if (status == AELENS_NO_MEMORY) {
        return PyErr_NoMemory();
    }
    PyErr_SetString(PyExc_ValueError, aelens_status_message(status));
    return NULL;
}

PyObject *copy_bytes(const void *data, size_t size) {
    return PyByteArray_FromStringAndSize(data, (Py_ssize_t)size);
}

PyObject *with_item(PyObject *list, size_t index, PyObject *item) {
    if (!item || PyList_SetItem(list, (Py_ssize_t)index, item) != 0) {
        Py_DECREF(list);
        return NULL;
    }
    return list;
}
