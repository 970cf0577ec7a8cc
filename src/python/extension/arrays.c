/* The calls that fill an aelens_output.
 *
 * Each takes (fixed, columns, options, fields, values, statuses) and returns the library's status.
 * `fixed` is what all entries share, and `columns` a tuple of arrays with one value per entry.
 * `values` has a row for each name in `fields`, and `statuses` may be None. If d_error is among
 * the fields, `statuses` has a second row, for the derivatives. d_masses takes three rows for
 * each mass.
 *
 * A light curve's derivatives are asked for by the parameters' numbers, which stand together among
 * the fields. A later field such as north_jacobian is then named once for each of them.
 */
#include "functions.h"
#include "interrupt.h"
#include "model.h"

#include <stddef.h>

enum { FIXED, COLUMNS, OPTIONS, FIELDS, VALUES, STATUSES, ARGUMENT_COUNT };
enum { MAX_COLUMNS = 5, MAX_DERIVATIVES = 256 };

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
    OUTPUT(d_error),
    OUTPUT(d_masses),
    OUTPUT(d_convergence),
    OUTPUT(d_shear_re),
    OUTPUT(d_shear_im),
    OUTPUT(centroid_x_jacobian),
    OUTPUT(centroid_y_jacobian),
    OUTPUT(images_north),
    OUTPUT(images_east),
    OUTPUT(lens_north),
    OUTPUT(lens_east),
    OUTPUT(north),
    OUTPUT(east),
    OUTPUT(sky_error),
    OUTPUT(north_jacobian),
    OUTPUT(east_jacobian),
};

typedef struct {
    size_t count;
    const double *columns[MAX_COLUMNS];
    call_options settings;
    aelens_output output;
    int by[MAX_DERIVATIVES];
} array_call;

typedef aelens_status (*array_kernel)(const void *fixed, array_call *call);

static const char *output_name(int index) {
    return (size_t)index < LENGTH(OUTPUT_FIELDS) ? OUTPUT_FIELDS[index].name : NULL;
}

static bool is_position_jacobian(const aelens_output *output, double *const *array) {
    return array == &output->centroid_x_jacobian || array == &output->centroid_y_jacobian ||
           array == &output->north_jacobian || array == &output->east_jacobian;
}

static bool add_derivative(PyObject *number, double *row, size_t row_length, array_call *call) {
    aelens_output *output = &call->output;
    if (output->by_count == 0) {
        output->by = call->by;
        output->jacobian = row;
    }
    if (output->by_count == MAX_DERIVATIVES ||
        row != output->jacobian + output->by_count * row_length) {
        return raise_status(AELENS_INVALID_BY);
    }
    return read_int(number, "a parameter's number", &call->by[output->by_count++]);
}

static bool read_values(borrowed *held, PyObject *names, PyObject *values, size_t row_length,
                        size_t masses, array_call *call) {
    aelens_output *output = &call->output;
    const Py_ssize_t count = PyTuple_Size(names);
    void *first = NULL;
    size_t room = 0;
    if (count < 0 || !borrow(held, values, true, sizeof(double), &first, &room)) {
        return false;
    }
    size_t used = 0;
    for (Py_ssize_t i = 0; i < count && used <= room; i++) {
        PyObject *name = PyTuple_GetItem(names, i);
        double *row = (double *)first + used;
        size_t rows = 1;
        int index = 0;
        if (PyLong_CheckExact(name)) {
            if (!add_derivative(name, row, row_length, call)) {
                return false;
            }
        } else if (read_choice(name, "field", output_name, &index)) {
            double **array = (double **)((char *)output + OUTPUT_FIELDS[index].offset);
            *array = row;
            if (array == &output->d_masses) {
                rows = 3 * masses;
            } else if (is_position_jacobian(output, array) && output->by_count > 0) {
                rows = output->by_count;
                i += (Py_ssize_t)rows - 1;
            }
        } else {
            return false;
        }
        used += rows * row_length;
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

static bool read_call(borrowed *held, PyObject *const *args, size_t arity, size_t masses,
                      array_call *call) {
    if (!borrow_columns(held, args[COLUMNS], arity, call->columns, &call->count) ||
        !read_options(held, args[OPTIONS], &call->settings)) {
        return false;
    }
    const size_t bands = call->settings.options.band_count;
    const size_t row_length = call->count * (bands > 0 ? bands : 1);
    call->output = aelens_output_default();
    return read_values(held, args[FIELDS], args[VALUES], row_length, masses, call) &&
           (args[STATUSES] == Py_None ||
            read_statuses(held, args[STATUSES], row_length, &call->output));
}

static PyObject *run(array_kernel kernel, const void *fixed, borrowed *held, PyObject *const *args,
                     size_t arity, size_t masses) {
    array_call call;
    if (!read_call(held, args, arity, masses, &call)) {
        return NULL;
    }
    interruptible unlocked;
    call.settings.options.progress = check_signals;
    call.settings.options.progress_context = begin_interruptible(&unlocked);
    const aelens_status status = kernel(fixed, &call);
    return end_interruptible(&unlocked) ? PyLong_FromLong(status) : NULL;
}

static aelens_status run_magnifications(const void *fixed, array_call *call) {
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

static aelens_status run_lens_magnifications(const void *fixed, array_call *call) {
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

typedef struct {
    call_model given;
    const aelens_sky_frame *frame;
    size_t arity;
} curve_input;

static aelens_status run_light_curve(const void *fixed, array_call *call) {
    const curve_input *curve = fixed;
    const double *const *column = call->columns;
    const bool parallax = curve->arity > 1;
    call->output.source = curve->given.source;
    return aelens_light_curve_sky(&curve->given.model, curve->frame, call->count, column[0],
                                  parallax ? column[1] : NULL, parallax ? column[2] : NULL,
                                  &call->settings.options, &call->output);
}

static PyObject *run_model(borrowed *held, PyObject *const *args, size_t arity,
                           const aelens_sky_frame *frame) {
    curve_input curve;
    curve.frame = frame;
    curve.arity = arity;
    return read_model(args[FIXED], &curve.given)
               ? run(run_light_curve, &curve, held, args, arity, 0)
               : NULL;
}

/* fixed is the model, and columns is (t,). */
static PyObject *light_curve(borrowed *held, PyObject *const *args) {
    return run_model(held, args, 1, NULL);
}

/* fixed is the model, and columns is (t, north, east). */
static PyObject *light_curve_parallax(borrowed *held, PyObject *const *args) {
    return run_model(held, args, 3, NULL);
}

/* The same, after a first argument from parallax_frame. */
static PyObject *light_curve_sky(borrowed *held, PyObject *const *args) {
    aelens_sky_frame frame = aelens_sky_frame_default();
    return PyArg_ParseTuple(args[0], "ddd", &frame.t0_par, &frame.velocity_north,
                            &frame.velocity_east)
               ? run_model(held, args + 1, 3, &frame)
               : NULL;
}

const function array_functions[] = {
    FUNCTION(magnifications, ARGUMENT_COUNT),      FUNCTION(lens_magnifications, ARGUMENT_COUNT),
    FUNCTION(light_curve, ARGUMENT_COUNT),         FUNCTION(light_curve_parallax, ARGUMENT_COUNT),
    FUNCTION(light_curve_sky, ARGUMENT_COUNT + 1), END_OF_FUNCTIONS,
};
