/* The functions of aelens._core, one table for each file. Their types are in _core.pyi. */
#ifndef AELENS_PYTHON_FUNCTIONS_H
#define AELENS_PYTHON_FUNCTIONS_H

#include "arguments.h"

/* The module checks the number of arguments before `body` runs, and releases `held` after it. */
typedef struct {
    PyMethodDef method;
    Py_ssize_t argument_count;
    PyObject *(*body)(borrowed *held, PyObject *const *args);
} function;

PyObject *call_function(PyObject *capsule, PyObject *const *args, Py_ssize_t count);

#define FUNCTION(name, argument_count)                                                             \
    {                                                                                              \
        {#name, (PyCFunction)(void (*)(void))call_function, METH_FASTCALL, NULL}, argument_count,  \
            name                                                                                   \
    }
#define END_OF_FUNCTIONS                                                                           \
    { {NULL, NULL, 0, NULL}, 0, NULL }

extern const function point_functions[];
extern const function array_functions[];
extern const function model_functions[];
extern const function geometry_functions[];
extern const function parallax_functions[];
extern const function photometry_functions[];
extern const function roots_functions[];
extern const function vbm_functions[];

/* The lens in a capsule from lens_create, or null with an exception set. */
const aelens_lens *lens_in(PyObject *capsule);

#endif
