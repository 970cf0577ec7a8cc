/* The general polynomial solver. */
#include "functions.h"
#include "interrupt.h"

static const size_t COMPLEX_SIZE = 2 * sizeof(double);

/* From (guesses, seed, tolerance, max_iterations, start); guesses may be None. */
static bool read_roots_options(borrowed *held, PyObject *const *args,
                               aelens_roots_options *options) {
    *options = aelens_roots_options_default();
    void *guesses = NULL;
    if (args[0] != Py_None &&
        !borrow(held, args[0], false, COMPLEX_SIZE, &guesses, &options->guess_count)) {
        return false;
    }
    options->guesses = guesses;
    options->seed = PyLong_AsUnsignedLongLongMask(args[1]);
    return !PyErr_Occurred() && read_double(args[2], "tolerance", &options->tolerance) &&
           read_int(args[3], "max_iterations", &options->max_iterations) &&
           read_choice(args[4], "start", aelens_start_name, &options->start);
}

/* roots(coefficients, roots, guesses, seed, tolerance, max_iterations, start)
 *     -> (degree, backward_error, iterations, status), with roots as long as coefficients */
static PyObject *roots(borrowed *held, PyObject *const *args) {
    void *coefficients = NULL;
    size_t count = 0;
    double *found = NULL;
    aelens_roots_options options;
    if (!borrow(held, args[0], false, COMPLEX_SIZE, &coefficients, &count) ||
        !borrow_output(held, args[1], 2 * count, &found) ||
        !read_roots_options(held, args + 2, &options)) {
        return NULL;
    }
    interruptible unlocked;
    options.progress = check_signals;
    options.progress_context = begin_interruptible(&unlocked);
    const aelens_roots_result result = aelens_roots(count, coefficients, &options, found);
    if (!end_interruptible(&unlocked)) {
        return NULL;
    }
    if (result.status < 0) {
        return raise_status(result.status);
    }
    return Py_BuildValue("ndii", (Py_ssize_t)result.degree, result.backward_error,
                         result.iterations, result.status);
}

const function roots_functions[] = {FUNCTION(roots, 7), END_OF_FUNCTIONS};
