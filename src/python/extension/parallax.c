/* The observer's offsets, and satellites' ephemerides. */
#include <math.h>

#include "functions.h"
#include "table_source.h"

static const char EPHEMERIS_CAPSULE[] = "aelens.ephemeris";

static void free_ephemeris(PyObject *capsule) {
    aelens_ephemeris_free(PyCapsule_GetPointer(capsule, EPHEMERIS_CAPSULE));
}

/* Returns (status, message, (capsule, first date, last date) or None). */
static PyObject *take_ephemeris(aelens_status status, const char *message,
                                aelens_ephemeris *ephemeris) {
    if (status < 0) {
        return Py_BuildValue("iyO", status, message, Py_None);
    }
    double first = 0;
    double last = 0;
    aelens_ephemeris_span(ephemeris, &first, &last);
    PyObject *capsule = PyCapsule_New(ephemeris, EPHEMERIS_CAPSULE, free_ephemeris);
    if (!capsule) {
        aelens_ephemeris_free(ephemeris);
    }
    return Py_BuildValue("iy(Ndd)", status, message, capsule, first, last);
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

/* ephemeris_create(t, positions, time_scale, center or None); None leaves the path unchecked. */
static PyObject *ephemeris_create(borrowed *held, PyObject *const *args) {
    void *t = NULL;
    size_t count = 0;
    const double *positions = NULL;
    int time_scale = 0;
    int center = 0;
    if (!borrow(held, args[0], false, sizeof(double), &t, &count) ||
        !borrow_input(held, args[1], 3 * count, &positions) ||
        !read_time_scale(args[2], &time_scale) ||
        (args[3] != Py_None && !read_choice(args[3], "center", aelens_center_name, &center))) {
        return NULL;
    }
    aelens_ephemeris *ephemeris = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status =
        args[3] == Py_None
            ? aelens_ephemeris_create(count, t, positions, time_scale, &ephemeris)
            : aelens_ephemeris_create_about(count, t, positions, time_scale, center, &ephemeris);
    PyEval_RestoreThread(thread);
    return take_ephemeris(status, "", ephemeris);
}

/* ephemeris_read(source, center) */
static PyObject *ephemeris_read(borrowed *held, PyObject *const *args) {
    (void)held;
    table_source source;
    int center = 0;
    if (!read_table_source(args[0], &source) ||
        !read_choice(args[1], "center", aelens_center_name, &center)) {
        return NULL;
    }
    aelens_ephemeris *ephemeris = NULL;
    char message[AELENS_MESSAGE_SIZE] = "";
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_ephemeris_read_with(source.name, center, &source.options,
                                                            &ephemeris, message, sizeof message);
    PyEval_RestoreThread(thread);
    return take_ephemeris(status, message, ephemeris);
}

static bool read_site(PyObject *tuple, aelens_parallax *parallax) {
    /* To the library, NaN would mean the Earth's centre. */
    return expect_tuple(tuple, 3) &&
           read_double(PyTuple_GetItem(tuple, 0), "longitude", &parallax->site_longitude) &&
           read_double(PyTuple_GetItem(tuple, 1), "latitude", &parallax->site_latitude) &&
           read_double(PyTuple_GetItem(tuple, 2), "height", &parallax->site_height) &&
           (!isnan(parallax->site_longitude) || raise_status(AELENS_INVALID_SITE_LONGITUDE));
}

/* From (ra, dec, t0_par, time_scale, time_offset, ephemeris or None, site or None). */
static bool read_parallax(PyObject *tuple, aelens_parallax *parallax) {
    *parallax = aelens_parallax_default();
    if (!expect_tuple(tuple, 7) || !read_double(PyTuple_GetItem(tuple, 0), "ra", &parallax->ra) ||
        !read_double(PyTuple_GetItem(tuple, 1), "dec", &parallax->dec) ||
        !read_double(PyTuple_GetItem(tuple, 2), "t0_par", &parallax->t0_par) ||
        !read_time_scale(PyTuple_GetItem(tuple, 3), &parallax->time_scale) ||
        !read_double(PyTuple_GetItem(tuple, 4), "time_offset", &parallax->time_offset)) {
        return false;
    }
    PyObject *site = PyTuple_GetItem(tuple, 6);
    if (site != Py_None && !read_site(site, parallax)) {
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

/* parallax_frame(parallax) -> (t0_par, velocity north, velocity east) */
static PyObject *parallax_frame(borrowed *held, PyObject *const *args) {
    (void)held;
    aelens_parallax parallax;
    if (!read_parallax(args[0], &parallax)) {
        return NULL;
    }
    aelens_sky_frame frame = aelens_sky_frame_default();
    const aelens_status status = aelens_parallax_frame(&parallax, &frame);
    return status < 0
               ? raise_status(status)
               : Py_BuildValue("ddd", frame.t0_par, frame.velocity_north, frame.velocity_east);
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

/* parse_site(bytes) -> (longitude, latitude, height) */
static PyObject *parse_site(borrowed *held, PyObject *const *args) {
    (void)held;
    char *text = NULL;
    if (PyBytes_AsStringAndSize(args[0], &text, NULL) != 0) {
        return NULL;
    }
    double site[3] = {0};
    const aelens_status status = aelens_parse_site(text, &site[0], &site[1], &site[2]);
    return status < 0 ? raise_status(status) : Py_BuildValue("ddd", site[0], site[1], site[2]);
}

const function parallax_functions[] = {
    FUNCTION(ephemeris_create, 4),
    FUNCTION(ephemeris_read, 2),
    FUNCTION(parallax_offsets, 6),
    FUNCTION(parallax_frame, 1),
    FUNCTION(parse_coordinates, 1),
    FUNCTION(parse_site, 1),
    END_OF_FUNCTIONS,
};
