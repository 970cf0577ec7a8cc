#include "vbm_state.h"

#include <limits.h>
#include <math.h>

typedef struct {
    const char *name;
    size_t offset;
    char kind; /* 'd' for a double, 'i' for an int, 'b' for a bool */
} setting;

#define KIND_OF(value) _Generic(value, double : 'd', int : 'i', bool : 'b')
#define SETTING(name)                                                                              \
    { #name, offsetof(aelens_vbm, name), KIND_OF(((aelens_vbm *)NULL)->name) }
static const setting SETTINGS[] = {
    SETTING(Tol),
    SETTING(RelTol),
    SETTING(a1),
    SETTING(a2),
    SETTING(astrometry),
    SETTING(astrox1),
    SETTING(astrox2),
    SETTING(NPcrit),
    SETTING(satellite),
    SETTING(parallaxsystem),
    SETTING(t0_par_fixed),
    SETTING(t0_par),
    SETTING(t_in_HJD),
    SETTING(parallaxephemeris),
    SETTING(mass_luminosity_exponent),
    SETTING(mass_radius_exponent),
    SETTING(lens_mass_luminosity_exponent),
    SETTING(turn_off_secondary_source),
    SETTING(turn_off_secondary_lens),
    SETTING(block_tertiary_lens),
};

static PyObject *value_of(const aelens_vbm *vbm, const setting *field) {
    const void *place = (const char *)vbm + field->offset;
    if (field->kind == 'd') {
        return PyFloat_FromDouble(*(const double *)place);
    }
    return field->kind == 'i' ? PyLong_FromLong(*(const int *)place)
                              : PyBool_FromLong(*(const bool *)place);
}

PyObject *vbm_defaults_list(void) {
    aelens_vbm vbm;
    aelens_vbm_init(&vbm, sizeof vbm);
    PyObject *list = PyList_New(LENGTH(SETTINGS));
    for (size_t k = 0; list && k < LENGTH(SETTINGS); k++) {
        const setting *field = &SETTINGS[k];
        list = with_item(list, k, Py_BuildValue("sN", field->name, value_of(&vbm, field)));
    }
    return list;
}

/* Also takes 1.0, or NumPy's truth values. */
static bool read_whole(PyObject *value, const char *name, int *whole) {
    const double number = value == Py_None ? 0 : PyFloat_AsDouble(value);
    if (!PyErr_Occurred() && fabs(number) <= INT_MAX && number == trunc(number)) {
        *whole = (int)number;
        return true;
    }
    PyErr_Clear();
    return read_int(value, name, whole);
}

/* Every call reads every setting, so one that it does not use may be None. */
static bool read_setting(PyObject *value, const setting *field, aelens_vbm *vbm) {
    void *place = (char *)vbm + field->offset;
    if (field->kind == 'd') {
        *(double *)place = NAN;
        return value == Py_None || read_double(value, field->name, place);
    }
    if (field->kind == 'i') {
        return read_whole(value, field->name, place);
    }
    const int truth = PyObject_IsTrue(value);
    *(bool *)place = truth > 0;
    return truth >= 0;
}

bool read_vbm(PyObject *state, aelens_vbm *vbm) {
    aelens_vbm_init(vbm, sizeof *vbm);
    if (state == Py_None) {
        return true;
    }
    if (!expect_tuple(state, 3) || !expect_tuple(PyTuple_GetItem(state, 0), LENGTH(SETTINGS))) {
        return false;
    }
    PyObject *values = PyTuple_GetItem(state, 0);
    for (size_t k = 0; k < LENGTH(SETTINGS); k++) {
        if (!read_setting(PyTuple_GetItem(values, (Py_ssize_t)k), &SETTINGS[k], vbm)) {
            return false;
        }
    }
    return read_int(PyTuple_GetItem(state, 1), "profile", &vbm->profile) &&
           read_int(PyTuple_GetItem(state, 2), "threads", &vbm->threads);
}

void begin_vbm_call(aelens_vbm *vbm, interruptible *unlocked) {
    vbm->progress = check_signals;
    vbm->progress_context = begin_interruptible(unlocked);
}

PyObject *vbm_outcome(const aelens_vbm *vbm, aelens_status status, PyObject *value) {
    return Py_BuildValue("iydddiN", status, vbm->explanation, vbm->t0_par, vbm->astrox1,
                         vbm->astrox2, vbm->parallaxextrapolation, value);
}
