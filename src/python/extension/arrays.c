/* The calls that fill an aelens_output.
 *
 * Each takes (fixed, columns, options, fields, values, statuses) and returns the library's status.
 * `fixed` is what all entries share, and `columns` a tuple of arrays with one value per entry.
 * `values` has a row for each name in `fields`, and `statuses` may be None. If d_error is among
 * the fields, `statuses` has a second row, for the derivatives. d_companions and d_masses take
 * three rows for each of their members.
 */
#include "functions.h"
#include "interrupt.h"
#include "model.h"

#include <stddef.h>

enum { FIXED, COLUMNS, OPTIONS, FIELDS, VALUES, STATUSES, ARGUMENT_COUNT };
enum { MAX_COLUMNS = 5 };

typedef struct {
    const char *name;
    size_t offset;
} field;

#define OUTPUT(name)                                                                               \
    { #name, offsetof(aelens_output, name) }
static const field OUTPUT_FIELDS[] = {
    OUTPUT(magnification),
    OUTPUT(error),
    OUTPUT(x),
    OUTPUT(y),
    OUTPUT(s),
    OUTPUT(centroid_x),
    OUTPUT(centroid_y),
    OUTPUT(centroid_error),
    OUTPUT(d_x),
    OUTPUT(d_y),
    OUTPUT(d_s),
    OUTPUT(d_q),
    OUTPUT(d_rho),
    OUTPUT(d_u1),
    OUTPUT(d_u2),
    OUTPUT(d_t0),
    OUTPUT(d_u0),
    OUTPUT(d_tE),
    OUTPUT(d_alpha),
    OUTPUT(d_piEN),
    OUTPUT(d_piEE),
    OUTPUT(d_ds_dt),
    OUTPUT(d_dalpha_dt),
    OUTPUT(d_dsz_dt),
    OUTPUT(d_sz),
    OUTPUT(d_semi_major),
    OUTPUT(d_error),
    OUTPUT(d_companions),
    OUTPUT(d_masses),
};

typedef struct {
    size_t count;
    const double *columns[MAX_COLUMNS];
    call_options settings;
    aelens_output output;
} array_call;

typedef aelens_status (*array_kernel)(const void *fixed, const array_call *call);

static const char *output_name(int index) {
    return (size_t)index < LENGTH(OUTPUT_FIELDS) ? OUTPUT_FIELDS[index].name : NULL;
}

static bool read_values(borrowed *held, PyObject *names, PyObject *values, size_t row_length,
                        size_t members, aelens_output *output) {
    const Py_ssize_t count = PyTuple_Size(names);
    void *first = NULL;
    size_t room = 0;
    if (count < 0 || !borrow(held, values, true, sizeof(double), &first, &room)) {
        return false;
    }
    size_t used = 0;
    for (Py_ssize_t i = 0; i < count && used <= room; i++) {
        int index = 0;
        if (!read_choice(PyTuple_GetItem(names, i), "field", output_name, &index)) {
            return false;
        }
        double **array = (double **)((char *)output + OUTPUT_FIELDS[index].offset);
        *array = (double *)first + used;
        const bool is_block = array == &output->d_companions || array == &output->d_masses;
        used += is_block ? 3 * members * row_length : row_length;
    }
    if (used != room) {
        PyErr_SetString(PyExc_ValueError, "the array of values does not fit the fields");
    }
    return used == room;
}

static bool read_statuses(borrowed *held, PyObject *statuses, size_t row_length,
                          aelens_output *output) {
    if (!borrow_statuses(held, statuses, (output->d_error ? 2 : 1) * row_length, &output->status)) {
        return false;
    }
    output->d_status = output->d_error ? output->status + row_length : NULL;
    return true;
}

static bool read_call(borrowed *held, PyObject *const *args, size_t arity, size_t members,
                      array_call *call) {
    if (!borrow_columns(held, args[COLUMNS], arity, call->columns, &call->count) ||
        !read_options(held, args[OPTIONS], &call->settings)) {
        return false;
    }
    const size_t bands = call->settings.options.band_count;
    const size_t row_length = call->count * (bands > 0 ? bands : 1);
    call->output = aelens_output_default();
    return read_values(held, args[FIELDS], args[VALUES], row_length, members, &call->output) &&
           (args[STATUSES] == Py_None ||
            read_statuses(held, args[STATUSES], row_length, &call->output));
}

/* `members` counts the lens's masses, or the model's further companions. */
static PyObject *run(array_kernel kernel, const void *fixed, borrowed *held, PyObject *const *args,
                     size_t arity, size_t members) {
    array_call call;
    if (!read_call(held, args, arity, members, &call)) {
        return NULL;
    }
    interruptible unlocked;
    call.settings.options.progress = check_signals;
    call.settings.options.progress_context = begin_interruptible(&unlocked);
    const aelens_status status = kernel(fixed, &call);
    return end_interruptible(&unlocked) ? PyLong_FromLong(status) : NULL;
}

static aelens_status run_magnifications(const void *fixed, const array_call *call) {
    (void)fixed;
    const double *const *column = call->columns;
    return aelens_magnifications(call->count, column[0], column[1], column[2], column[3], column[4],
                                 &call->settings.options, &call->output);
}

/* fixed is empty, and columns is (s, q, x, y, rho). */
static PyObject *magnifications(borrowed *held, PyObject *const *args) {
    return run(run_magnifications, NULL, held, args, 5, 0);
}

typedef struct {
    const aelens_lens *lens;
    double rho;
} lens_and_source;

static aelens_status run_lens_magnifications(const void *fixed, const array_call *call) {
    const lens_and_source *shared = fixed;
    return aelens_lens_magnifications(shared->lens, call->count, call->columns[0], call->columns[1],
                                      shared->rho, &call->settings.options, &call->output);
}

/* fixed is (lens, rho), and columns is (x, y). */
static PyObject *lens_magnifications(borrowed *held, PyObject *const *args) {
    if (!expect_tuple(args[FIXED], 2)) {
        return NULL;
    }
    lens_and_source shared = {lens_in(PyTuple_GetItem(args[FIXED], 0)), 0};
    if (!shared.lens || !read_double(PyTuple_GetItem(args[FIXED], 1), "rho", &shared.rho)) {
        return NULL;
    }
    return run(run_lens_magnifications, &shared, held, args, 2,
               aelens_lens_masses(shared.lens, 0, NULL, NULL, NULL));
}

static PyObject *run_model(array_kernel kernel, borrowed *held, PyObject *const *args,
                           size_t arity) {
    call_model given;
    if (!read_model(args[FIXED], &given)) {
        return NULL;
    }
    return run(kernel, &given.model, held, args, arity, given.model.companion_count);
}

static aelens_status run_light_curve(const void *model, const array_call *call) {
    return aelens_light_curve(model, call->count, call->columns[0], &call->settings.options,
                              &call->output);
}

/* fixed is the model, and columns is (t,). */
static PyObject *light_curve(borrowed *held, PyObject *const *args) {
    return run_model(run_light_curve, held, args, 1);
}

static aelens_status run_light_curve_parallax(const void *model, const array_call *call) {
    return aelens_light_curve_parallax(model, call->count, call->columns[0], call->columns[1],
                                       call->columns[2], &call->settings.options, &call->output);
}

/* fixed is the model, and columns is (t, north, east). */
static PyObject *light_curve_parallax(borrowed *held, PyObject *const *args) {
    return run_model(run_light_curve_parallax, held, args, 3);
}

const function array_functions[] = {
    FUNCTION(magnifications, ARGUMENT_COUNT),
    FUNCTION(lens_magnifications, ARGUMENT_COUNT),
    FUNCTION(light_curve, ARGUMENT_COUNT),
    FUNCTION(light_curve_parallax, ARGUMENT_COUNT),
    END_OF_FUNCTIONS,
};
