/* One magnification, with the least overhead: fitting codes call this once for each epoch. */
#include "functions.h"

/* Sets no exception. */
static bool read_plain_numbers(PyObject *const *objects, size_t count, double *values) {
    for (size_t i = 0; i < count; i++) {
        if (!is_plain_number(objects[i])) {
            return false;
        }
        values[i] = PyFloat_AsDouble(objects[i]);
        if (values[i] == -1.0 && PyErr_Occurred()) {
            PyErr_Clear();
            return false;
        }
    }
    return true;
}

static aelens_options options_from(const double *values) {
    aelens_options options = aelens_options_default();
    options.u1 = values[0];
    options.rel_tol = values[1];
    options.abs_tol = values[2];
    return options;
}

/* Py_RETURN_NONE from newer headers takes no reference, which Python 3.11 still needs. */
static PyObject *none(void) {
    return Py_NewRef(Py_None);
}

static PyObject *from_result(aelens_result result) {
    if (result.status == AELENS_OK) {
        return PyFloat_FromDouble(result.magnification);
    }
    return Py_BuildValue("ddi", result.magnification, result.error, result.status);
}

/* point(s, q, x, y, rho, u1, rel_tol, abs_tol) */
static PyObject *point(borrowed *held, PyObject *const *args) {
    (void)held;
    double values[8];
    if (!read_plain_numbers(args, LENGTH(values), values)) {
        return none();
    }
    const aelens_options options = options_from(values + 5);
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_result result =
        aelens_magnification(values[0], values[1], values[2], values[3], values[4], &options);
    PyEval_RestoreThread(thread);
    return from_result(result);
}

/* lens_point(lens, x, y, rho, u1, rel_tol, abs_tol) */
static PyObject *lens_point(borrowed *held, PyObject *const *args) {
    (void)held;
    double values[6];
    const aelens_lens *lens = lens_in(args[0]);
    if (!lens) {
        return NULL;
    }
    if (!read_plain_numbers(args + 1, LENGTH(values), values)) {
        return none();
    }
    const aelens_options options = options_from(values + 3);
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_result result =
        aelens_lens_magnification(lens, values[0], values[1], values[2], &options);
    PyEval_RestoreThread(thread);
    return from_result(result);
}

const function point_functions[] = {FUNCTION(point, 8), FUNCTION(lens_point, 7), END_OF_FUNCTIONS};
