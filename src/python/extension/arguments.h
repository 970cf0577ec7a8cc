/* Python objects as the library's numbers, arrays and options.
 *
 * The extension is private: the package's Python code converts and broadcasts the user's input, so
 * arrays arrive here contiguous and of the right type. Functions that return bool set a Python
 * exception when they return false.
 */
#ifndef AELENS_PYTHON_ARGUMENTS_H
#define AELENS_PYTHON_ARGUMENTS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>

#include "aelens/aelens.h"

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Enough for a table in every band of both sources, and a call's inputs and outputs. */
enum { MAX_BUFFERS = 4 * AELENS_MAX_BANDS + 8 };

/* The arrays that one call has borrowed. They cannot be resized or freed until it releases them. */
typedef struct {
    size_t count;
    Py_buffer views[MAX_BUFFERS];
} borrowed;

/* The bytes of a contiguous array, and how many items of `item_size` they make. */
bool borrow(borrowed *held, PyObject *array, bool writable, size_t item_size, void **data,
            size_t *count);

/* Arrays of exactly `count` items. */
bool borrow_input(borrowed *held, PyObject *array, size_t count, const double **data);
bool borrow_output(borrowed *held, PyObject *array, size_t count, double **data);
bool borrow_statuses(borrowed *held, PyObject *array, size_t count, aelens_status **data);

/* A tuple of `arity` arrays of doubles, all of one length, which is put in *count. */
bool borrow_columns(borrowed *held, PyObject *tuple, size_t arity, const double **columns,
                    size_t *count);

void release(borrowed *held);

bool expect_tuple(PyObject *tuple, size_t length);

/* Floats, numpy.float64 and integers, but no subclass written in Python, which may have a unit. */
static inline bool is_plain_number(PyObject *object) {
    return PyFloat_CheckExact(object) ||
           ((PyFloat_Check(object) || PyLong_Check(object)) &&
            !(PyType_GetFlags(Py_TYPE(object)) & Py_TPFLAGS_HEAPTYPE));
}

/* These name the field in their errors. A quantity is converted to the unit that goes with `name`
 * in aelens._units. */
bool read_double(PyObject *object, const char *name, double *value);
bool read_int(PyObject *object, const char *name, int *value);

/* The index of a string in a list that `name_of` gives, and ends with null. */
bool read_choice(PyObject *object, const char *name, const char *(*name_of)(int), int *choice);

typedef struct {
    aelens_options options;
    aelens_darkening bands[AELENS_MAX_BANDS], bands_2[AELENS_MAX_BANDS];
} call_options;

/* From (u1, bands, rel_tol, abs_tol, threads, isa, shortcut), in which bands is a tuple of
 * (law, u1, u2, table), and table is None or (mu, intensity). A second source's u1 and bands may
 * follow the first one's. */
bool read_options(borrowed *held, PyObject *tuple, call_options *call);

/* Raises ValueError or MemoryError for a negative status, and returns null. */
PyObject *raise_status(aelens_status status);

/* A bytearray that holds a copy, for NumPy to wrap. */
PyObject *copy_bytes(const void *data, size_t size);

/* Puts `item` in a new list and returns the list. Both are given up if the item is null. */
PyObject *with_item(PyObject *list, size_t index, PyObject *item);

#endif
