/* The prepared lens, with its images and curves. */
#include "functions.h"
#include "model.h"

static const char LENS_CAPSULE[] = "aelens.lens";

const aelens_lens *lens_in(PyObject *capsule) {
    return PyCapsule_GetPointer(capsule, LENS_CAPSULE);
}

static void free_lens(PyObject *capsule) {
    aelens_lens_free(PyCapsule_GetPointer(capsule, LENS_CAPSULE));
}

static PyObject *take_lens(aelens_status status, aelens_lens *lens) {
    if (status < 0) {
        return raise_status(status);
    }
    PyObject *capsule = PyCapsule_New(lens, LENS_CAPSULE, free_lens);
    if (!capsule) {
        aelens_lens_free(lens);
    }
    return capsule;
}

/* lens_create(s, q) */
static PyObject *lens_create(borrowed *held, PyObject *const *args) {
    (void)held;
    double s = 0;
    double q = 0;
    if (!read_double(args[0], "s", &s) || !read_double(args[1], "q", &q)) {
        return NULL;
    }
    aelens_lens *lens = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_lens_create_binary(s, q, &lens);
    PyEval_RestoreThread(thread);
    return take_lens(status, lens);
}

/* lens_from_masses((mass, x, y)) */
static PyObject *lens_from_masses(borrowed *held, PyObject *const *args) {
    const double *columns[3];
    size_t count = 0;
    if (!borrow_columns(held, args[0], LENGTH(columns), columns, &count)) {
        return NULL;
    }
    aelens_lens *lens = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status =
        aelens_lens_create(count, columns[0], columns[1], columns[2], &lens);
    PyEval_RestoreThread(thread);
    return take_lens(status, lens);
}

/* lens_in_sheet(lens, convergence, shear_re, shear_im) */
static PyObject *lens_in_sheet(borrowed *held, PyObject *const *args) {
    (void)held;
    double convergence = 0;
    double re = 0;
    double im = 0;
    const aelens_lens *masses = lens_in(args[0]);
    if (!masses || !read_double(args[1], "convergence", &convergence) ||
        !read_double(args[2], "shear_re", &re) || !read_double(args[3], "shear_im", &im)) {
        return NULL;
    }
    aelens_lens *lens = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_lens_create_sheared(masses, convergence, re, im, &lens);
    PyEval_RestoreThread(thread);
    return take_lens(status, lens);
}

/* lens_sheet(lens) -> (convergence, shear_re, shear_im) */
static PyObject *lens_sheet(borrowed *held, PyObject *const *args) {
    (void)held;
    const aelens_lens *lens = lens_in(args[0]);
    double sheet[3] = {0};
    if (!lens) {
        return NULL;
    }
    const aelens_status status = aelens_lens_sheet(lens, &sheet[0], &sheet[1], &sheet[2]);
    return status < 0 ? raise_status(status) : Py_BuildValue("ddd", sheet[0], sheet[1], sheet[2]);
}

/* lens_at(model, t) */
static PyObject *lens_at(borrowed *held, PyObject *const *args) {
    (void)held;
    call_model given;
    double t = 0;
    if (!read_model(args[0], &given) || !read_double(args[1], "t", &t)) {
        return NULL;
    }
    aelens_lens *lens = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_lens_create_at(&given.model, t, &lens);
    PyEval_RestoreThread(thread);
    return take_lens(status, lens);
}

/* lens_masses(lens) -> (mass, x, y) */
static PyObject *lens_masses(borrowed *held, PyObject *const *args) {
    (void)held;
    const aelens_lens *lens = lens_in(args[0]);
    if (!lens) {
        return NULL;
    }
    double mass[AELENS_MAX_MASSES];
    double x[AELENS_MAX_MASSES];
    double y[AELENS_MAX_MASSES];
    const size_t size = aelens_lens_masses(lens, LENGTH(mass), mass, x, y) * sizeof(double);
    return Py_BuildValue("NNN", copy_bytes(mass, size), copy_bytes(x, size), copy_bytes(y, size));
}

/* images(lens, x, y) -> (status, [(x, y, magnification, parity), ...]) */
static PyObject *images(borrowed *held, PyObject *const *args) {
    (void)held;
    double x = 0;
    double y = 0;
    const aelens_lens *lens = lens_in(args[0]);
    if (!lens || !read_double(args[1], "x", &x) || !read_double(args[2], "y", &y)) {
        return NULL;
    }
    aelens_image found[AELENS_MAX_IMAGES];
    size_t found_count = 0;
    const aelens_status status = aelens_images(lens, x, y, LENGTH(found), found, &found_count);
    if (status < 0) {
        return raise_status(status);
    }
    PyObject *list = PyList_New((Py_ssize_t)found_count);
    for (size_t i = 0; list && i < found_count; i++) {
        const aelens_image *image = &found[i];
        list = with_item(
            list, i,
            Py_BuildValue("dddi", image->x, image->y, image->magnification, image->parity));
    }
    return Py_BuildValue("iN", status, list);
}

static PyObject *copy_curve(const aelens_curves *curves, size_t index) {
    const size_t size = aelens_curves_length(curves, index) * sizeof(double);
    const size_t cusps_size = aelens_curves_cusp_count(curves, index) * sizeof(size_t);
    return Py_BuildValue("NNN", copy_bytes(aelens_curves_x(curves, index), size),
                         copy_bytes(aelens_curves_y(curves, index), size),
                         copy_bytes(aelens_curves_cusps(curves, index), cusps_size));
}

/* Frees the curves, and returns (status, [(x, y, cusps), ...]). */
static PyObject *take_curves(aelens_status status, aelens_curves *curves) {
    if (status < 0) {
        return raise_status(status);
    }
    const size_t count = aelens_curves_count(curves);
    PyObject *list = PyList_New((Py_ssize_t)count);
    for (size_t i = 0; list && i < count; i++) {
        list = with_item(list, i, copy_curve(curves, i));
    }
    aelens_curves_free(curves);
    return Py_BuildValue("iN", status, list);
}

/* A negative count becomes 0, which the library refuses. */
static bool read_points(PyObject *object, size_t *points) {
    int value = 0;
    const bool done = read_int(object, "points", &value);
    *points = value > 0 ? (size_t)value : 0;
    return done;
}

/* contours(lens, x, y, rho, points) */
static PyObject *contours(borrowed *held, PyObject *const *args) {
    (void)held;
    double x = 0;
    double y = 0;
    double rho = 0;
    size_t points = 0;
    const aelens_lens *lens = lens_in(args[0]);
    if (!lens || !read_double(args[1], "x", &x) || !read_double(args[2], "y", &y) ||
        !read_double(args[3], "rho", &rho) || !read_points(args[4], &points)) {
        return NULL;
    }
    aelens_curves *curves = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_contours(lens, x, y, rho, points, &curves);
    PyEval_RestoreThread(thread);
    return take_curves(status, curves);
}

static PyObject *trace(aelens_status (*tracer)(const aelens_lens *, size_t, aelens_curves **),
                       PyObject *const *args) {
    size_t points = 0;
    const aelens_lens *lens = lens_in(args[0]);
    if (!lens || !read_points(args[1], &points)) {
        return NULL;
    }
    aelens_curves *curves = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = tracer(lens, points, &curves);
    PyEval_RestoreThread(thread);
    return take_curves(status, curves);
}

/* caustics(lens, points) */
static PyObject *caustics(borrowed *held, PyObject *const *args) {
    (void)held;
    return trace(aelens_caustics, args);
}

/* critical_curves(lens, points) */
static PyObject *critical_curves(borrowed *held, PyObject *const *args) {
    (void)held;
    return trace(aelens_critical_curves, args);
}

const function geometry_functions[] = {
    FUNCTION(lens_create, 2),   FUNCTION(lens_from_masses, 1),
    FUNCTION(lens_in_sheet, 4), FUNCTION(lens_sheet, 1),
    FUNCTION(lens_at, 2),       FUNCTION(lens_masses, 1),
    FUNCTION(images, 3),        FUNCTION(contours, 5),
    FUNCTION(caustics, 2),      FUNCTION(critical_curves, 2),
    END_OF_FUNCTIONS,
};
