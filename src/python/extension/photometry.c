/* Tables, magnitudes and the flux fit. */
#include "functions.h"
#include "table_source.h"

/* Frees the table, and returns (status, message, [column, ...], [warning, ...]). The texts hold a
 * path, so they stay in bytes. */
static PyObject *take_table(aelens_status status, const char *message, aelens_table *table) {
    const size_t size = aelens_table_rows(table) * sizeof(double);
    size_t count = 0;
    while (aelens_table_column(table, count)) {
        count++;
    }
    PyObject *columns = PyList_New((Py_ssize_t)count);
    for (size_t i = 0; columns && i < count; i++) {
        columns = with_item(columns, i, copy_bytes(aelens_table_column(table, i), size));
    }
    for (count = 0; aelens_table_warning(table, count);) {
        count++;
    }
    PyObject *warnings = columns ? PyList_New((Py_ssize_t)count) : NULL;
    for (size_t i = 0; warnings && i < count; i++) {
        warnings = with_item(warnings, i, PyBytes_FromString(aelens_table_warning(table, i)));
    }
    aelens_table_free(table);
    return Py_BuildValue("iyNN", status, message, columns, warnings);
}

/* table_read(source, columns in bytes) */
static PyObject *table_read(borrowed *held, PyObject *const *args) {
    (void)held;
    table_source source;
    char *columns = NULL;
    if (!read_table_source(args[0], &source) ||
        PyBytes_AsStringAndSize(args[1], &columns, NULL) != 0) {
        return NULL;
    }
    aelens_table *table = NULL;
    char message[AELENS_MESSAGE_SIZE] = "";
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_table_read_with(source.name, columns, &source.options,
                                                        &table, message, sizeof message);
    PyEval_RestoreThread(thread);
    return take_table(status, message, table);
}

static const char *kind_name(int kind) {
    static const char *const NAMES[] = {
        [AELENS_PHOTOMETRY_MAG] = "mag",
        [AELENS_PHOTOMETRY_FLUX] = "flux",
    };
    return (size_t)kind < LENGTH(NAMES) ? NAMES[kind] : NULL;
}

/* photometry_read(source, kind) */
static PyObject *photometry_read(borrowed *held, PyObject *const *args) {
    (void)held;
    table_source source;
    int kind = 0;
    if (!read_table_source(args[0], &source) || !read_choice(args[1], "kind", kind_name, &kind)) {
        return NULL;
    }
    aelens_table *table = NULL;
    char message[AELENS_MESSAGE_SIZE] = "";
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_photometry_read_with(source.name, kind, &source.options,
                                                             &table, message, sizeof message);
    PyEval_RestoreThread(thread);
    return take_table(status, message, table);
}

/* mag_to_flux((mag, mag_error), flux, flux_error) -> status */
static PyObject *mag_to_flux(borrowed *held, PyObject *const *args) {
    const double *columns[2];
    size_t count = 0;
    double *flux = NULL;
    double *flux_error = NULL;
    if (!borrow_columns(held, args[0], LENGTH(columns), columns, &count) ||
        !borrow_output(held, args[1], count, &flux) ||
        !borrow_output(held, args[2], count, &flux_error)) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status =
        aelens_mag_to_flux(count, columns[0], columns[1], flux, flux_error);
    PyEval_RestoreThread(thread);
    return PyLong_FromLong(status);
}

/* fit_fluxes((magnification, flux, flux_error), residuals or None)
 *     -> (status, source_flux, blend_flux, chi2) */
static PyObject *fit_fluxes(borrowed *held, PyObject *const *args) {
    const double *columns[3];
    size_t count = 0;
    double *residuals = NULL;
    if (!borrow_columns(held, args[0], LENGTH(columns), columns, &count) ||
        (args[1] != Py_None && !borrow_output(held, args[1], count, &residuals))) {
        return NULL;
    }
    aelens_flux_fit fit;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status =
        aelens_fit_fluxes(count, columns[0], columns[1], columns[2], &fit, residuals);
    PyEval_RestoreThread(thread);
    return Py_BuildValue("iddd", status, fit.source_flux, fit.blend_flux, fit.chi2);
}

/* residual_jacobian((magnification, flux, flux_error), rows) -> status. The rows change in place.
 */
static PyObject *residual_jacobian(borrowed *held, PyObject *const *args) {
    const double *columns[3];
    size_t count = 0;
    void *rows = NULL;
    size_t total = 0;
    if (!borrow_columns(held, args[0], LENGTH(columns), columns, &count) ||
        !borrow(held, args[1], true, sizeof(double), &rows, &total)) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_residual_jacobian(count, columns[0], columns[1], columns[2],
                                                          count ? total / count : 0, rows, rows);
    PyEval_RestoreThread(thread);
    return PyLong_FromLong(status);
}

const function photometry_functions[] = {
    FUNCTION(table_read, 2), FUNCTION(photometry_read, 2),   FUNCTION(mag_to_flux, 3),
    FUNCTION(fit_fluxes, 2), FUNCTION(residual_jacobian, 2), END_OF_FUNCTIONS,
};
