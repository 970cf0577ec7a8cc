#include "model.h"

#include <stddef.h>

/* In the order of the package's tuple. */
#define MODEL(name)                                                                                \
    { #name, offsetof(aelens_model, name) }
static const struct {
    const char *name;
    size_t offset;
} MODEL_FIELDS[] = {
    MODEL(s),     MODEL(q),         MODEL(rho),    MODEL(t0),   MODEL(u0),
    MODEL(tE),    MODEL(alpha),     MODEL(piEN),   MODEL(piEE), MODEL(t0_kep),
    MODEL(ds_dt), MODEL(dalpha_dt), MODEL(dsz_dt), MODEL(sz),   MODEL(semi_major),
};
enum { REQUIRED_MODEL_FIELDS = 7, BINARY_ITEMS = LENGTH(MODEL_FIELDS) + 1, COMPANION_ITEMS = 4 };

static const char *orbit_name(int orbit) {
    static const char *const NAMES[] = {
        [AELENS_ORBIT_LINEAR] = "linear",
        [AELENS_ORBIT_CIRCULAR] = "circular",
        [AELENS_ORBIT_KEPLERIAN] = "keplerian",
    };
    return (size_t)orbit < LENGTH(NAMES) ? NAMES[orbit] : NULL;
}

static const char *motion_name(int motion) {
    static const char *const NAMES[] = {
        [AELENS_COMPANION_AT_REST] = "rest",
        [AELENS_COMPANION_COPLANAR] = "coplanar",
    };
    return (size_t)motion < LENGTH(NAMES) ? NAMES[motion] : NULL;
}

static bool read_companion(PyObject *tuple, size_t index, aelens_companion *companion) {
    _Static_assert(AELENS_MAX_MASSES <= 10, "a companion's number is one digit");
    const char digit = (char)('2' + index);
    const char s[] = {'s', digit, 0};
    const char q[] = {'q', digit, 0};
    const char psi[] = {'p', 's', 'i', digit, 0};
    const char motion[] = {'m', 'o', 't', 'i', 'o', 'n', digit, 0};
    const Py_ssize_t first = (Py_ssize_t)(BINARY_ITEMS + COMPANION_ITEMS * index);
    PyObject *kind = PyTuple_GetItem(tuple, first + 3);
    *companion = aelens_companion_default();
    return read_double(PyTuple_GetItem(tuple, first), s, &companion->s) &&
           read_double(PyTuple_GetItem(tuple, first + 1), q, &companion->q) &&
           read_double(PyTuple_GetItem(tuple, first + 2), psi, &companion->psi) &&
           (kind == Py_None || read_choice(kind, motion, motion_name, &companion->motion));
}

bool read_model(PyObject *tuple, call_model *call) {
    aelens_model *model = &call->model;
    *model = aelens_model_default();
    const size_t items = PyTuple_Check(tuple) ? (size_t)PyTuple_Size(tuple) : 0;
    const size_t count = items > BINARY_ITEMS ? (items - BINARY_ITEMS) / COMPANION_ITEMS : 0;
    if (count > LENGTH(call->companions)) {
        raise_status(AELENS_INVALID_COMPANION_COUNT);
        return false;
    }
    if (!expect_tuple(tuple, BINARY_ITEMS + COMPANION_ITEMS * count)) {
        return false;
    }
    for (size_t i = 0; i < LENGTH(MODEL_FIELDS); i++) {
        PyObject *item = PyTuple_GetItem(tuple, (Py_ssize_t)i);
        double *value = (double *)((char *)model + MODEL_FIELDS[i].offset);
        const bool unset = item == Py_None && i >= REQUIRED_MODEL_FIELDS;
        if (!unset && !read_double(item, MODEL_FIELDS[i].name, value)) {
            return false;
        }
    }
    model->companion_count = count;
    model->companions = call->companions;
    for (size_t i = 0; i < count; i++) {
        if (!read_companion(tuple, i, &call->companions[i])) {
            return false;
        }
    }
    PyObject *orbit = PyTuple_GetItem(tuple, LENGTH(MODEL_FIELDS));
    return read_choice(orbit, "orbit", orbit_name, &model->orbit);
}
