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

static bool read_flux_bounds(PyObject *tuple, aelens_flux_problem *problem) {
    return tuple == Py_None ||
           (expect_tuple(tuple, 3) &&
            read_double(PyTuple_GetItem(tuple, 0), "blend_flux", &problem->blend_flux) &&
            read_double(PyTuple_GetItem(tuple, 1), "min_blend_flux", &problem->min_blend_flux) &&
            read_double(PyTuple_GetItem(tuple, 2), "min_source_flux", &problem->min_source_flux));
}

/* The rows of the first source become the Jacobian. */
static bool borrow_rows(borrowed *held, PyObject *first, PyObject *second,
                        aelens_flux_problem *problem, aelens_flux_solution *solution) {
    void *rows = NULL;
    size_t total = 0;
    if (!borrow(held, first, true, sizeof(double), &rows, &total)) {
        return false;
    }
    problem->parameter_count = problem->count ? total / problem->count : 0;
    problem->derivatives = solution->jacobian = rows;
    return second == Py_None || borrow_input(held, second, total, &problem->derivatives_2);
}

/* solve_fluxes((magnification, flux, flux_error), magnification_2,
 *              (blend_flux, min_blend_flux, min_source_flux), residuals, rows, rows_2)
 *     -> (status, source_flux, source_flux_2, blend_flux, chi2)
 * All but the first may be None. */
static PyObject *solve_fluxes(borrowed *held, PyObject *const *args) {
    aelens_flux_problem problem = aelens_flux_problem_default();
    aelens_flux_solution solution = aelens_flux_solution_default();
    const double *columns[3];
    if (!borrow_columns(held, args[0], LENGTH(columns), columns, &problem.count) ||
        (args[1] != Py_None &&
         !borrow_input(held, args[1], problem.count, &problem.magnification_2)) ||
        !read_flux_bounds(args[2], &problem) ||
        (args[3] != Py_None && !borrow_output(held, args[3], problem.count, &solution.residuals)) ||
        (args[4] != Py_None && !borrow_rows(held, args[4], args[5], &problem, &solution))) {
        return NULL;
    }
    problem.magnification = columns[0];
    problem.flux = columns[1];
    problem.flux_error = columns[2];
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_solve_fluxes(&problem, &solution);
    PyEval_RestoreThread(thread);
    return Py_BuildValue("idddd", status, solution.source_flux, solution.source_flux_2,
                         solution.blend_flux, solution.chi2);
}

const function photometry_functions[] = {
    FUNCTION(table_read, 2),  FUNCTION(photometry_read, 2),
    FUNCTION(mag_to_flux, 3), FUNCTION(solve_fluxes, 6),
    END_OF_FUNCTIONS,
};
