#include "model.h"

#include <stddef.h>

#include "functions.h"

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
enum { REQUIRED_MODEL_FIELDS = 7, COMPANION_ITEMS = 4 };

/* The items that follow those fields. Most models end with the orbit. */
enum { ORBIT = LENGTH(MODEL_FIELDS), LAYOUT, SOURCE, ORIGIN, ORIGIN_COMPANION, FIRST_COMPANION };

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
    const Py_ssize_t first = (Py_ssize_t)(FIRST_COMPANION + COMPANION_ITEMS * index);
    PyObject *kind = PyTuple_GetItem(tuple, first + 3);
    *companion = aelens_companion_default();
    return read_double(PyTuple_GetItem(tuple, first), s, &companion->s) &&
           read_double(PyTuple_GetItem(tuple, first + 1), q, &companion->q) &&
           read_double(PyTuple_GetItem(tuple, first + 2), psi, &companion->psi) &&
           (kind == Py_None || read_choice(kind, motion, motion_name, &companion->motion));
}

static bool read_choices(PyObject *tuple, call_model *call) {
    aelens_model *model = &call->model;
    PyObject *source = PyTuple_GetItem(tuple, SOURCE);
    PyObject *origin = PyTuple_GetItem(tuple, ORIGIN);
    PyObject *companion = PyTuple_GetItem(tuple, ORIGIN_COMPANION);
    return (source == Py_None || read_int(source, "source", &call->source)) &&
           (origin == Py_None ||
            read_choice(origin, "origin", aelens_origin_name, &model->origin)) &&
           (companion == Py_None ||
            read_int(companion, "origin_companion", &model->origin_companion));
}

static bool read_parameter(PyObject *key, PyObject *item, aelens_model *model) {
    int number = 0;
    double value = 0;
    if (!read_int(key, "a parameter's number", &number)) {
        return false;
    }
    const char *name = aelens_parameter_name(number);
    if (name && !read_double(item, name, &value)) {
        return false;
    }
    const aelens_status status = aelens_model_set(model, number, value);
    return status == AELENS_OK || raise_status(status);
}

static bool read_further(PyObject *tuple, call_model *call) {
    PyObject *layout = PyTuple_GetItem(tuple, LAYOUT);
    PyObject *numbers = PyTuple_GetItem(layout, 1);
    const Py_ssize_t number_count = numbers ? PyTuple_Size(numbers) : -1;
    int count = 0;
    if (number_count < 0 || !read_int(PyTuple_GetItem(layout, 0), "companion_count", &count)) {
        return false;
    }
    if ((size_t)count > LENGTH(call->companions)) {
        return raise_status(AELENS_INVALID_COMPANION_COUNT);
    }
    const Py_ssize_t first_value = FIRST_COMPANION + (Py_ssize_t)COMPANION_ITEMS * count;
    bool done =
        expect_tuple(tuple, (size_t)(first_value + number_count)) && read_choices(tuple, call);
    call->model.companion_count = (size_t)count;
    call->model.companions = call->companions;
    for (size_t i = 0; done && i < (size_t)count; i++) {
        done = read_companion(tuple, i, &call->companions[i]);
    }
    for (Py_ssize_t i = 0; done && i < number_count; i++) {
        done = read_parameter(PyTuple_GetItem(numbers, i), PyTuple_GetItem(tuple, first_value + i),
                              &call->model);
    }
    return done;
}

bool read_model(PyObject *tuple, call_model *call) {
    aelens_model *model = &call->model;
    *model = aelens_model_default();
    call->source = 0;
    const bool is_long = PyTuple_Check(tuple) && PyTuple_Size(tuple) > LAYOUT;
    if (!is_long && !expect_tuple(tuple, LAYOUT)) {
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
    return (!is_long || read_further(tuple, call)) &&
           read_choice(PyTuple_GetItem(tuple, ORBIT), "orbit", orbit_name, &model->orbit);
}

/* parameters() -> a list of (name, summary, unit, effect, traits), in the order of their numbers */
static PyObject *parameters(borrowed *held, PyObject *const *args) {
    (void)held;
    (void)args;
    int count = 0;
    while (aelens_parameter_name(count)) {
        count++;
    }
    PyObject *list = PyList_New(count);
    for (int k = 0; list && k < count; k++) {
        list = with_item(list, (size_t)k,
                         Py_BuildValue("ssssi", aelens_parameter_name(k),
                                       aelens_parameter_summary(k), aelens_parameter_unit(k),
                                       aelens_parameter_effect(k), aelens_parameter_traits(k)));
    }
    return list;
}

const function model_functions[] = {
    FUNCTION(parameters, 0),
    END_OF_FUNCTIONS,
};
