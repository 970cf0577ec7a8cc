/* VBMicrolensing's conventions, for aelens.vbm. Most calls return what vbm_outcome makes. */
#include "functions.h"
#include "vbm_state.h"

/* An ephemeris and a lens are the package's usual capsules. */
static const char EPHEMERIS[] = "aelens.ephemeris";
static const char LENS[] = "aelens.lens";
static const char SUN[] = "aelens.vbm_sun";
static const char OBSERVER[] = "aelens.vbm_observer";

enum { MOST_SATELLITES = 256, MOST_COLUMNS = 16, SKY_COLUMNS = 5 };

static void free_pointer(const char *kind, void *pointer) {
    if (kind == EPHEMERIS) {
        aelens_ephemeris_free(pointer);
    } else if (kind == LENS) {
        aelens_lens_free(pointer);
    } else if (kind == SUN) {
        aelens_vbm_sun_free(pointer);
    } else {
        aelens_vbm_observer_free(pointer);
    }
}

static void free_capsule(PyObject *capsule) {
    const char *kind = PyCapsule_GetName(capsule);
    free_pointer(kind, PyCapsule_GetPointer(capsule, kind));
}

/* None stands for a null pointer, here and below. */
static PyObject *wrap(void *pointer, const char *kind) {
    PyObject *capsule = pointer ? PyCapsule_New(pointer, kind, free_capsule) : Py_NewRef(Py_None);
    if (!capsule) {
        free_pointer(kind, pointer);
    }
    return capsule;
}

static bool unwrap(PyObject *capsule, const char *kind, void **pointer) {
    *pointer = capsule == Py_None ? NULL : PyCapsule_GetPointer(capsule, kind);
    return *pointer || capsule == Py_None;
}

/* `names` ends with null. */
static bool read_doubles(PyObject *const *objects, const char *const *names, double *values) {
    for (size_t k = 0; names[k]; k++) {
        if (!read_double(objects[k], names[k], &values[k])) {
            return false;
        }
    }
    return true;
}

static PyObject *vbm_defaults(borrowed *held, PyObject *const *args) {
    (void)held;
    (void)args;
    return vbm_defaults_list();
}

/* vbm_lens(masses) */
static PyObject *vbm_lens(borrowed *held, PyObject *const *args) {
    aelens_vbm vbm;
    void *masses = NULL;
    size_t count = 0;
    if (!read_vbm(Py_None, &vbm) ||
        !borrow(held, args[0], false, sizeof(double), &masses, &count)) {
        return NULL;
    }
    aelens_lens *lens = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_vbm_lens_create(&vbm, count / 3, masses, &lens);
    PyEval_RestoreThread(thread);
    return vbm_outcome(&vbm, status, wrap(lens, LENS));
}

/* vbm_binary(s, q) */
static PyObject *vbm_binary(borrowed *held, PyObject *const *args) {
    (void)held;
    aelens_vbm vbm;
    double s = 0;
    double q = 0;
    if (!read_vbm(Py_None, &vbm) || !read_double(args[0], "s", &s) ||
        !read_double(args[1], "q", &q)) {
        return NULL;
    }
    aelens_lens *lens = NULL;
    const aelens_status status = aelens_vbm_lens_create_binary(&vbm, s, q, &lens);
    return vbm_outcome(&vbm, status, wrap(lens, LENS));
}

/* vbm_magnifications(state, kind, disc, lens, q, rho, accuracy, (s, y1, y2), magnifications) */
static PyObject *vbm_magnifications(borrowed *held, PyObject *const *args) {
    aelens_vbm vbm;
    aelens_vbm_sources sources = {.size = sizeof sources};
    void *lens = NULL;
    const double *columns[3];
    double *magnifications = NULL;
    if (!read_vbm(args[0], &vbm) || !read_int(args[1], "kind", &sources.kind) ||
        !read_int(args[2], "disc", &sources.disc) || !unwrap(args[3], LENS, &lens) ||
        !read_double(args[4], "q", &sources.q) || !read_double(args[5], "rho", &sources.rho) ||
        !read_double(args[6], "Tol", &sources.accuracy) ||
        !borrow_columns(held, args[7], LENGTH(columns), columns, &sources.count) ||
        !borrow_output(held, args[8], sources.count, &magnifications)) {
        return NULL;
    }
    sources.lens = lens;
    sources.s = columns[0];
    sources.y1 = columns[1];
    sources.y2 = columns[2];
    interruptible unlocked;
    begin_vbm_call(&vbm, &unlocked);
    const aelens_status status = aelens_vbm_magnifications(&vbm, &sources, magnifications);
    return end_interruptible(&unlocked) ? vbm_outcome(&vbm, status, Py_NewRef(Py_None)) : NULL;
}

/* vbm_sheared(state, s, q, y1, y2, convergence, shear_re, shear_im) */
static PyObject *vbm_sheared(borrowed *held, PyObject *const *args) {
    (void)held;
    static const char *const NAMES[] = {"s",           "q",        "y1",       "y2",
                                        "convergence", "shear_re", "shear_im", NULL};
    aelens_vbm vbm;
    double given[LENGTH(NAMES)];
    if (!read_vbm(args[0], &vbm) || !read_doubles(args + 1, NAMES, given)) {
        return NULL;
    }
    double value = 0;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status = aelens_vbm_sheared(&vbm, given[0], given[1], given[2], given[3],
                                                    given + 4, &value, NULL, NULL);
    PyEval_RestoreThread(thread);
    return vbm_outcome(&vbm, status, PyFloat_FromDouble(value));
}

typedef struct {
    PyThreadState *thread;
    PyObject *list; /* of (x, y), or null after an exception */
} outlines;

static int add_outline(void *context, size_t count, const double *x, const double *y) {
    outlines *found = context;
    PyEval_RestoreThread(found->thread);
    PyObject *pair =
        Py_BuildValue("NN", copy_bytes(x, count * sizeof *x), copy_bytes(y, count * sizeof *y));
    if (!pair || PyList_Append(found->list, pair) != 0) {
        Py_CLEAR(found->list);
    }
    Py_XDECREF(pair);
    found->thread = PyEval_SaveThread();
    return !found->list;
}

static bool begin_outlines(outlines *found) {
    found->list = PyList_New(0);
    found->thread = found->list ? PyEval_SaveThread() : NULL;
    return found->list;
}

static PyObject *end_outlines(const outlines *found, const aelens_vbm *vbm, aelens_status status) {
    PyEval_RestoreThread(found->thread);
    return vbm_outcome(vbm, status, found->list);
}

/* vbm_caustics(state, lens, critical) */
static PyObject *vbm_caustics(borrowed *held, PyObject *const *args) {
    (void)held;
    aelens_vbm vbm;
    void *lens = NULL;
    outlines found;
    if (!read_vbm(args[0], &vbm) || !unwrap(args[1], LENS, &lens) || !begin_outlines(&found)) {
        return NULL;
    }
    return end_outlines(&found, &vbm,
                        aelens_vbm_caustics(&vbm, lens, args[2] == Py_True, add_outline, &found));
}

/* vbm_contours(state, lens, y1, y2, rho) */
static PyObject *vbm_contours(borrowed *held, PyObject *const *args) {
    (void)held;
    static const char *const NAMES[] = {"y1", "y2", "rho", NULL};
    aelens_vbm vbm;
    void *lens = NULL;
    double disc[LENGTH(NAMES)];
    outlines found;
    if (!read_vbm(args[0], &vbm) || !unwrap(args[1], LENS, &lens) ||
        !read_doubles(args + 2, NAMES, disc) || !begin_outlines(&found)) {
        return NULL;
    }
    return end_outlines(
        &found, &vbm,
        aelens_vbm_contours(&vbm, lens, disc[0], disc[1], disc[2], add_outline, &found));
}

/* vbm_roots(coefficients, roots) */
static PyObject *vbm_roots(borrowed *held, PyObject *const *args) {
    aelens_vbm vbm;
    void *coefficients = NULL;
    size_t count = 0;
    double *roots = NULL;
    if (!read_vbm(Py_None, &vbm) ||
        !borrow(held, args[0], false, 2 * sizeof(double), &coefficients, &count) ||
        !borrow_output(held, args[1], count > 0 ? 2 * (count - 1) : 0, &roots)) {
        return NULL;
    }
    interruptible unlocked;
    begin_vbm_call(&vbm, &unlocked);
    const aelens_status status = aelens_vbm_roots(&vbm, count, coefficients, roots);
    return end_interruptible(&unlocked) ? vbm_outcome(&vbm, status, Py_NewRef(Py_None)) : NULL;
}

/* vbm_target(text) gives (ra, dec). */
static PyObject *vbm_target(borrowed *held, PyObject *const *args) {
    (void)held;
    aelens_vbm vbm;
    const char *text = PyBytes_AsString(args[0]);
    if (!text || !read_vbm(Py_None, &vbm)) {
        return NULL;
    }
    double ra = 0;
    double dec = 0;
    const aelens_status status = aelens_vbm_parse_target(&vbm, text, &ra, &dec);
    return vbm_outcome(&vbm, status, Py_BuildValue("dd", ra, dec));
}

/* vbm_table(name, text, is_sun) gives the Sun's table or a satellite's ephemeris. */
static PyObject *vbm_table(borrowed *held, PyObject *const *args) {
    aelens_vbm vbm;
    const char *name = PyBytes_AsString(args[0]);
    void *text = NULL;
    size_t length = 0;
    if (!name || !read_vbm(Py_None, &vbm) || !borrow(held, args[1], false, 1, &text, &length)) {
        return NULL;
    }
    aelens_vbm_sun *sun = NULL;
    aelens_ephemeris *satellite = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status =
        args[2] == Py_True ? aelens_vbm_parse_sun(&vbm, name, text, length, &sun)
                           : aelens_vbm_parse_satellite(&vbm, name, text, length, &satellite);
    PyEval_RestoreThread(thread);
    return vbm_outcome(&vbm, status, sun ? wrap(sun, SUN) : wrap(satellite, EPHEMERIS));
}

/* vbm_observer(ra, dec, satellites, sun). The caller keeps the last two alive. */
static PyObject *vbm_observer(borrowed *held, PyObject *const *args) {
    (void)held;
    double ra = 0;
    double dec = 0;
    void *sun = NULL;
    const Py_ssize_t count = PyTuple_Size(args[2]);
    if (count < 0 || !read_double(args[0], "ra", &ra) || !read_double(args[1], "dec", &dec) ||
        !unwrap(args[3], SUN, &sun)) {
        return NULL;
    }
    if (count > MOST_SATELLITES) {
        return PyErr_Format(PyExc_ValueError, "there are over %d satellites", MOST_SATELLITES);
    }
    const aelens_ephemeris *satellites[MOST_SATELLITES];
    for (Py_ssize_t k = 0; k < count; k++) {
        satellites[k] = PyCapsule_GetPointer(PyTuple_GetItem(args[2], k), EPHEMERIS);
        if (!satellites[k]) {
            return NULL;
        }
    }
    aelens_vbm_observer *observer = NULL;
    const aelens_status status =
        aelens_vbm_observer_create(ra, dec, (size_t)count, satellites, sun, &observer);
    return status < 0 ? raise_status(status) : wrap(observer, OBSERVER);
}

/* vbm_approach(state, observer, t0, tE, u0, piEN, piEE) gives the list of t0_from_t0_par. */
static PyObject *vbm_approach(borrowed *held, PyObject *const *args) {
    (void)held;
    static const char *const NAMES[] = {"t0", "tE", "u0", "piEN", "piEE", NULL};
    aelens_vbm vbm;
    void *observer = NULL;
    double given[LENGTH(NAMES)];
    if (!read_vbm(args[0], &vbm) || !unwrap(args[1], OBSERVER, &observer) ||
        !read_doubles(args + 2, NAMES, given)) {
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    const aelens_status status =
        aelens_vbm_t0_from_t0_par(&vbm, observer, given[0], given[1], given[2], given[3], given[4]);
    PyEval_RestoreThread(thread);
    return vbm_outcome(&vbm, status,
                       Py_BuildValue("[dddddd]", vbm.t0_out, vbm.tE_out, vbm.u0_out, vbm.alpha_out,
                                     vbm.pai1_out, vbm.pai2_out));
}

static size_t count_names(const char *(*name_of)(const char *, size_t), const char *curve) {
    size_t count = 0;
    while (name_of(curve, count)) {
        count++;
    }
    return count;
}

static PyObject *list_names(const char *(*name_of)(const char *, size_t), const char *curve) {
    const size_t count = count_names(name_of, curve);
    PyObject *names = PyList_New((Py_ssize_t)count);
    for (size_t k = 0; names && k < count; k++) {
        names = with_item(names, k, PyUnicode_FromString(name_of(curve, k)));
    }
    return names;
}

/* vbm_form(curve) -> (the names of its parameters, those of its columns) */
static PyObject *vbm_form(borrowed *held, PyObject *const *args) {
    (void)held;
    const char *curve = PyUnicode_AsUTF8AndSize(args[0], NULL);
    return curve ? Py_BuildValue("NN", list_names(aelens_vbm_curve_parameter, curve),
                                 list_names(aelens_vbm_curve_column, curve))
                 : NULL;
}

/* vbm_curve(state, observer, curve, parameters, t, columns) gives the bytes of its masses. */
static PyObject *vbm_curve(borrowed *held, PyObject *const *args) {
    aelens_vbm vbm;
    void *observer = NULL;
    const char *curve = PyUnicode_AsUTF8AndSize(args[2], NULL);
    const size_t column_count = count_names(aelens_vbm_curve_column, curve);
    void *parameters = NULL;
    void *t = NULL;
    size_t parameter_count = 0;
    size_t count = 0;
    double *columns[MOST_COLUMNS] = {NULL};
    if (!curve || !read_vbm(args[0], &vbm) || !unwrap(args[1], OBSERVER, &observer) ||
        !borrow(held, args[3], false, sizeof(double), &parameters, &parameter_count) ||
        !borrow(held, args[4], false, sizeof(double), &t, &count) ||
        !borrow_output(held, args[5], column_count * count, &columns[0])) {
        return NULL;
    }
    for (size_t k = 1; k < column_count; k++) {
        columns[k] = columns[0] + k * count;
    }
    interruptible unlocked;
    begin_vbm_call(&vbm, &unlocked);
    const aelens_status status =
        aelens_vbm_curve(&vbm, observer, curve, parameter_count, parameters, count, t, columns);
    if (!end_interruptible(&unlocked)) {
        return NULL;
    }
    return vbm_outcome(&vbm, status,
                       copy_bytes(vbm.curve_masses, 3 * vbm.curve_mass_count * sizeof(double)));
}

/* vbm_combine_centroids(columns, blend, centroids) */
static PyObject *vbm_combine_centroids(borrowed *held, PyObject *const *args) {
    const double *columns[SKY_COLUMNS];
    size_t count = 0;
    double blend = 0;
    double *north = NULL;
    if (!borrow_columns(held, args[0], LENGTH(columns), columns, &count) ||
        !read_double(args[1], "blend", &blend) ||
        !borrow_output(held, args[2], 2 * count, &north)) {
        return NULL;
    }
    aelens_vbm_combine_centroids(count, columns, blend, north, north + count);
    return Py_NewRef(Py_None);
}

const function vbm_functions[] = {
    FUNCTION(vbm_defaults, 0),
    FUNCTION(vbm_lens, 1),
    FUNCTION(vbm_binary, 2),
    FUNCTION(vbm_magnifications, 9),
    FUNCTION(vbm_sheared, 8),
    FUNCTION(vbm_caustics, 3),
    FUNCTION(vbm_contours, 5),
    FUNCTION(vbm_roots, 2),
    FUNCTION(vbm_target, 1),
    FUNCTION(vbm_table, 3),
    FUNCTION(vbm_observer, 4),
    FUNCTION(vbm_approach, 7),
    FUNCTION(vbm_form, 1),
    FUNCTION(vbm_curve, 6),
    FUNCTION(vbm_combine_centroids, 3),
    END_OF_FUNCTIONS,
};
