/* The observer's offsets, and satellites' ephemerides. */
#include "functions.h"

static const char EPHEMERIS_CAPSULE[] = "aelens.ephemeris";

static void free_ephemeris(PyObject *capsule) {
    aelens_ephemeris_free(PyCapsule_GetPointer(capsule, EPHEMERIS_CAPSULE));
}

/* Returns (capsule, first date, last date). */
static PyObject *take_ephemeris(aelens_status status, aelens_ephemeris *ephemeris) {
    if (status < 0) {
        return raise_status(status);
    }
    double first = 0;
    double last = 0;
    aelens_ephemeris_span(ephemeris, &first, &last);
    PyObject *capsule = PyCapsule_New(ephemeris, EPHEMERIS_CAPSULE, free_ephemeris);
    if (!capsule) {
        aelens_ephemeris_free(ephemeris);
    }
    return Py_BuildValue("Ndd", capsule, first, last);
}

static const char *time_scale_from_zero(int index) {
    return aelens_time_scale_name(index + AELENS_TIME_JD_UTC);
}

static bool read_time_scale(PyObject *object, int *time_scale) {
    int index = 0;
    const bool done = read_choice(object, "time_scale", time_scale_from_zero, &index);
    *time_scale = index + AELENS_TIME_JD_UTC;
    return done;
}

/* ephemeris_create(t, positions, time_scale) */
static PyObject *ephemeris_create(borrowed *held, PyObject *const *args) {
    void *t = NULL;
    size_t count = 0;
    const double *positions = NULL;
    int time_scale = 0;
    if (!borrow(held, args[0], false, sizeof(double), &t, &count) ||
        !borrow_input(held, args[1], 3 * count, &positions) ||
        !read_time_scale(args[2], &time_scale)) {
        return NULL;
    }
    aelens_ephemeris *ephemeris = NULL;
    const aelens_status status =
        aelens_ephemeris_create(count, t, positions, time_scale, &ephemeris);
    return take_ephemeris(status, ephemeris);
}

/* ephemeris_parse(text, name for messages) */
static PyObject *ephemeris_parse(borrowed *held, PyObject *const *args) {
    void *text = NULL;
    size_t length = 0;
    if (!borrow(held, args[0], false, 1, &text, &length)) {
        return NULL;
    }
    aelens_ephemeris *ephemeris = NULL;
    size_t line = 0;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_ephemeris_parse(text, length, &ephemeris, &line);
    PyEval_RestoreThread(thread);
    if (status >= 0 || status == AELENS_NO_MEMORY) {
        return take_ephemeris(status, ephemeris);
    }
    const char *message = aelens_status_message(status);
    return line > 0 ? PyErr_Format(PyExc_ValueError, "%S:%zu: %s", args[1], line, message)
                    : PyErr_Format(PyExc_ValueError, "%S: %s", args[1], message);
}

/* From (ra, dec, t0_par, time_scale, time_offset, ephemeris or None). */
static bool read_parallax(PyObject *tuple, aelens_parallax *parallax) {
    *parallax = aelens_parallax_default();
    if (!expect_tuple(tuple, 6) || !read_double(PyTuple_GetItem(tuple, 0), "ra", &parallax->ra) ||
        !read_double(PyTuple_GetItem(tuple, 1), "dec", &parallax->dec) ||
        !read_double(PyTuple_GetItem(tuple, 2), "t0_par", &parallax->t0_par) ||
        !read_time_scale(PyTuple_GetItem(tuple, 3), &parallax->time_scale) ||
        !read_double(PyTuple_GetItem(tuple, 4), "time_offset", &parallax->time_offset)) {
        return false;
    }
    PyObject *capsule = PyTuple_GetItem(tuple, 5);
    if (capsule == Py_None) {
        return true;
    }
    parallax->ephemeris = PyCapsule_GetPointer(capsule, EPHEMERIS_CAPSULE);
    return parallax->ephemeris != NULL;
}

/* parallax_offsets(parallax, t, positions or None, north, east, statuses) -> status */
static PyObject *parallax_offsets(borrowed *held, PyObject *const *args) {
    aelens_parallax parallax;
    void *t = NULL;
    size_t count = 0;
    double *north = NULL;
    double *east = NULL;
    aelens_status *statuses = NULL;
    if (!read_parallax(args[0], &parallax) ||
        !borrow(held, args[1], false, sizeof(double), &t, &count) ||
        (args[2] != Py_None && !borrow_input(held, args[2], 3 * count, &parallax.positions)) ||
        !borrow_output(held, args[3], count, &north) ||
        !borrow_output(held, args[4], count, &east) ||
        !borrow_statuses(held, args[5], count, &statuses)) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status =
        aelens_parallax_offsets(&parallax, count, t, north, east, statuses);
    PyEval_RestoreThread(thread);
    return PyLong_FromLong(status);
}

/* parse_coordinates(bytes) -> (ra, dec) */
static PyObject *parse_coordinates(borrowed *held, PyObject *const *args) {
    (void)held;
    char *text = NULL;
    if (PyBytes_AsStringAndSize(args[0], &text, NULL) != 0) {
        return NULL;
    }
    double ra = 0;
    double dec = 0;
    const aelens_status status = aelens_parse_coordinates(text, &ra, &dec);
    return status < 0 ? raise_status(status) : Py_BuildValue("dd", ra, dec);
}

const function parallax_functions[] = {
    FUNCTION(ephemeris_create, 3),
    FUNCTION(ephemeris_parse, 2),
    FUNCTION(parallax_offsets, 6),
    FUNCTION(parse_coordinates, 1),
    END_OF_FUNCTIONS,
};
