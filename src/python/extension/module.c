/* aelens._core: the extension module, and what the library says about itself. */
#include "functions.h"

#include <fenv.h>

/* Idle vector lanes raise these, and numpy.vectorize would report them as warnings. */
enum { NOISY_FLAGS = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW };

static PyObject *version(borrowed *held, PyObject *const *args) {
    (void)held;
    (void)args;
    return PyUnicode_FromString(aelens_version());
}

/* status_message(status) */
static PyObject *status_message(borrowed *held, PyObject *const *args) {
    (void)held;
    int status = 0;
    if (!read_int(args[0], "status", &status)) {
        return NULL;
    }
    return PyUnicode_FromString(aelens_status_message(status));
}

static PyObject *best_isa(borrowed *held, PyObject *const *args) {
    (void)held;
    (void)args;
    return PyUnicode_FromString(aelens_isa_name(aelens_isa_best()));
}

static PyObject *available_isas(borrowed *held, PyObject *const *args) {
    (void)held;
    (void)args;
    PyObject *names = PyList_New(0);
    for (int isa = AELENS_ISA_BASELINE; names && aelens_isa_name(isa); isa++) {
        if (aelens_isa_available(isa)) {
            PyObject *name = PyUnicode_FromString(aelens_isa_name(isa));
            if (!name || PyList_Append(names, name) != 0) {
                Py_CLEAR(names);
            }
            Py_XDECREF(name);
        }
    }
    return names;
}

static const function library_functions[] = {
    FUNCTION(version, 0),  FUNCTION(status_message, 1),
    FUNCTION(best_isa, 0), FUNCTION(available_isas, 0),
    END_OF_FUNCTIONS,
};

PyObject *call_function(PyObject *capsule, PyObject *const *args, Py_ssize_t count) {
    const function *called = PyCapsule_GetPointer(capsule, NULL);
    if (count != called->argument_count) {
        return PyErr_Format(PyExc_TypeError, "%s takes %zd arguments, not %zd",
                            called->method.ml_name, called->argument_count, count);
    }
    borrowed held;
    held.count = 0;
    const int flags_before = fetestexcept(NOISY_FLAGS);
    PyObject *result = called->body(&held, args);
    const int new_flags = fetestexcept(NOISY_FLAGS & ~flags_before);
    if (new_flags) {
        feclearexcept(new_flags);
    }
    release(&held);
    return result;
}

/* The capsule stands in for `self`, and tells call_function which entry was called. */
static bool add_function(PyObject *module, const function *entry) {
    PyObject *capsule = PyCapsule_New((void *)entry, NULL, NULL);
    PyObject *callable = capsule ? PyCFunction_New((PyMethodDef *)&entry->method, capsule) : NULL;
    const bool added = PyModule_AddObjectRef(module, entry->method.ml_name, callable) == 0;
    Py_XDECREF(callable);
    Py_XDECREF(capsule);
    return added;
}

static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "aelens._core",
    .m_doc = "Private binding of the aelens C library.",
};

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void) {
    const function *const tables[] = {
        library_functions,    point_functions,    array_functions,
        model_functions,      geometry_functions, parallax_functions,
        photometry_functions, roots_functions,    vbm_functions,
    };
    PyObject *module = PyModule_Create(&definition);
#ifdef Py_GIL_DISABLED
    /* The module has no state, nothing in a capsule changes once it is made, and references are
     * borrowed only from tuples and bytes. Keep it so. */
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) != 0) {
        Py_CLEAR(module);
    }
#endif
    for (size_t i = 0; i < LENGTH(tables); i++) {
        for (const function *entry = tables[i]; module && entry->body; entry++) {
            if (!add_function(module, entry)) {
                Py_CLEAR(module);
            }
        }
    }
    return module;
}
