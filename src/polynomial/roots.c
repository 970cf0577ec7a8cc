/* The public call: checks its input, sets aside the zero roots and iterates on the others. */
#include "aelens/polynomial.h"

#include <gsl/gsl_sort_double.h>
#include <stdlib.h>

#include "polynomial/aberth.h"
#include "polynomial/random.h"
#include "polynomial/starts.h"

enum {
    /* Real guesses of a real polynomial never leave the axis unless their steps are bent. */
    SWEEPS_PER_SWERVE = 8,
    /* Starts of the wrong size close in by only 2 / degree a sweep, so in the end the polygon's
     * replace them. The paper's starts usually need a quarter of this at degree 300. */
    SWEEPS_BEFORE_RESTART = 500,
};

/* The work grows as its square, and takes minutes here. */
enum { MAX_DEGREE = 100000 };

static const aelens_roots_options DEFAULTS = {
    .size = sizeof(aelens_roots_options), .max_iterations = 1000, .start = AELENS_START_POLYGON};

const char *aelens_start_name(int start) {
    static const char *const NAMES[] = {"polygon", "paper"};
    return start >= 0 && start <= AELENS_START_PAPER ? NAMES[start] : NULL;
}

aelens_status aelens_roots_options_init(aelens_roots_options *options, size_t size) {
    if (!options) {
        return AELENS_INVALID_POINTER;
    }
    if (size != sizeof DEFAULTS) {
        return AELENS_INVALID_SIZE;
    }
    *options = DEFAULTS;
    return AELENS_OK;
}

static number number_at(const double *array, size_t k) {
    return (number){array[2 * k], array[2 * k + 1]};
}

static bool all_finite(size_t count, const double *array) {
    for (size_t k = 0; k < count; k++) {
        if (!is_finite(number_at(array, k))) {
            return false;
        }
    }
    return true;
}

static aelens_status check_options(const aelens_roots_options *options) {
    if (options->size != sizeof DEFAULTS) {
        return AELENS_INVALID_SIZE;
    }
    if (!(options->tolerance >= 0 && options->tolerance < 1)) {
        return AELENS_INVALID_TOLERANCE;
    }
    if (options->max_iterations < 1) {
        return AELENS_INVALID_MAX_ITERATIONS;
    }
    return aelens_start_name(options->start) ? AELENS_OK : AELENS_INVALID_START;
}

static aelens_status check_arrays(size_t count, const double *coefficients, const double *roots) {
    if (count == 0) {
        return AELENS_NO_COEFFICIENTS;
    }
    if (!coefficients || (!roots && count > 1)) {
        return AELENS_INVALID_POINTER;
    }
    return all_finite(count, coefficients) ? AELENS_OK : AELENS_INVALID_COEFFICIENTS;
}

static bool guesses_fit(const aelens_roots_options *options, size_t count, size_t degree) {
    if (options->guess_count == 0) {
        return true;
    }
    return (options->guess_count == degree || options->guess_count == count - 1) &&
           options->guesses && all_finite(degree, options->guesses);
}

/* One allocation holds every array. */
typedef struct {
    size_t degree, zero_roots;
    aberth_iteration iteration; /* of the polynomial divided by z^zero_roots */
    newton_polygon polygon;
    bool *holds_zero; /* for each place in the caller's array of roots */
    void *memory;
} workspace;

static bool open_workspace(workspace *work, const double *coefficients) {
    const size_t room = work->degree + 1;
    work->memory = calloc(room, 2 * sizeof(number) + 2 * sizeof(double) + sizeof(root_state) +
                                    sizeof(size_t) + sizeof(bool));
    if (!work->memory) {
        return false;
    }
    number *kept = work->memory;
    work->iteration.z = kept + room;
    double *moduli = (double *)(work->iteration.z + room);
    work->polygon.heights = moduli + room;
    work->iteration.states = (root_state *)(work->polygon.heights + room);
    work->polygon.powers = (size_t *)(work->iteration.states + room);
    work->holds_zero = (bool *)(work->polygon.powers + room);

    for (size_t k = work->zero_roots; k < room; k++) {
        kept[k - work->zero_roots] = number_at(coefficients, k);
    }
    work->iteration.p = polynomial_make(work->degree - work->zero_roots, kept, moduli);
    return true;
}

static double size_of_guess(const double *guesses, size_t k) {
    return guesses ? modulus(number_at(guesses, k)) : 0;
}

/* The zero roots take the places of the smallest guesses, or else the first places. */
static void place_zero_roots(workspace *work, const double *guesses) {
    if (work->zero_roots == 0) {
        return;
    }
    double *sorted = work->polygon.heights; /* the polygon is not built yet */
    for (size_t k = 0; k < work->degree; k++) {
        sorted[k] = size_of_guess(guesses, k);
    }
    gsl_sort(sorted, 1, work->degree);
    const double largest = sorted[work->zero_roots - 1];
    size_t ties = 0;
    for (size_t k = 0; k < work->zero_roots; k++) {
        ties += sorted[k] == largest;
    }
    for (size_t k = 0; k < work->degree; k++) {
        const double size = size_of_guess(guesses, k);
        const bool tied = size == largest && ties > 0;
        work->holds_zero[k] = size < largest || tied;
        ties -= tied;
    }
}

static void start_from_guesses(workspace *work, const double *guesses) {
    number *z = work->iteration.z;
    for (size_t k = 0; k < work->degree; k++) {
        if (work->holds_zero[k]) {
            continue;
        }
        *z = number_at(guesses, k);
        if (is_zero(*z)) {
            /* Steps are relative to |z|, so zero could never move. */
            *z = polar(polygon_inner_radius(&work->polygon) / 2,
                       FULL_TURN * random_uniform(&work->iteration.random));
        }
        z++;
    }
}

static void start_cold(workspace *work, int start) {
    aberth_iteration *iteration = &work->iteration;
    if (start == AELENS_START_PAPER) {
        start_as_paper(&iteration->p, &iteration->random, iteration->z);
    } else {
        start_on_polygon(&iteration->p, &work->polygon, &iteration->random, iteration->z);
    }
}

static void restart(workspace *work) {
    for (size_t i = 0; i < work->iteration.p.degree; i++) {
        work->iteration.states[i] = (root_state){0};
    }
    start_cold(work, AELENS_START_POLYGON);
}

static aelens_status iterate(workspace *work, const aelens_roots_options *options, int *sweeps) {
    const bool warm = options->guess_count > 0;
    while (*sweeps < options->max_iterations) {
        if (*sweeps == SWEEPS_BEFORE_RESTART && (warm || options->start != AELENS_START_POLYGON)) {
            restart(work);
        }
        ++*sweeps;
        const bool swerve = warm && *sweeps % SWEEPS_PER_SWERVE == 0;
        const size_t moving = aberth_sweep(&work->iteration, swerve);
        if (work->iteration.progress.cancelled) {
            return AELENS_CANCELLED;
        }
        if (moving == 0) {
            return AELENS_OK;
        }
    }
    return AELENS_INACCURATE;
}

static aelens_status solve(workspace *work, const aelens_roots_options *options, int *sweeps) {
    const double *guesses = options->guess_count > 0 ? options->guesses : NULL;
    place_zero_roots(work, guesses);
    if (work->zero_roots == work->degree) {
        return AELENS_OK;
    }
    polygon_build(&work->iteration.p, &work->polygon);
    if (!polygon_in_range(&work->polygon)) {
        return AELENS_ROOT_OUT_OF_RANGE;
    }
    if (guesses) {
        start_from_guesses(work, guesses);
    } else {
        start_cold(work, options->start);
    }
    return iterate(work, options, sweeps);
}

static void write_roots(const workspace *work, size_t places, double *roots) {
    const number *z = work->iteration.z;
    for (size_t k = 0; k < places; k++) {
        number root = {NAN, NAN};
        if (k < work->degree) {
            root = work->holds_zero[k] ? (number){0, 0} : *z++;
        }
        roots[2 * k] = root.re;
        roots[2 * k + 1] = root.im;
    }
}

static aelens_status find_shape(size_t count, const double *coefficients, workspace *work) {
    work->degree = count - 1;
    while (is_zero(number_at(coefficients, work->degree))) {
        if (work->degree == 0) {
            return AELENS_ZERO_POLYNOMIAL;
        }
        work->degree--;
    }
    if (work->degree > MAX_DEGREE) {
        return AELENS_INVALID_COEFFICIENTS;
    }
    while (is_zero(number_at(coefficients, work->zero_roots))) {
        work->zero_roots++;
    }
    return AELENS_OK;
}

static aelens_status prepare(size_t count, const double *coefficients,
                             const aelens_roots_options *options, workspace *work) {
    aelens_status status = check_options(options);
    if (status == AELENS_OK) {
        status = find_shape(count, coefficients, work);
    }
    if (status != AELENS_OK) {
        return status;
    }
    if (!guesses_fit(options, count, work->degree)) {
        return AELENS_INVALID_GUESSES;
    }
    work->iteration.tolerance = options->tolerance;
    work->iteration.random = options->seed;
    work->iteration.progress = (progress_report){
        .callback = options->progress, .context = options->progress_context, .total = work->degree};
    return open_workspace(work, coefficients) ? AELENS_OK : AELENS_NO_MEMORY;
}

aelens_roots_result aelens_roots(size_t count, const double *coefficients,
                                 const aelens_roots_options *options, double *roots) {
    options = options ? options : &DEFAULTS;
    workspace work = {0};
    aelens_roots_result result = {.backward_error = NAN,
                                  .status = check_arrays(count, coefficients, roots)};
    if (result.status == AELENS_OK) {
        result.status = prepare(count, coefficients, options, &work);
    }
    if (result.status == AELENS_OK) {
        result.status = solve(&work, options, &result.iterations);
    }
    if (result.status >= AELENS_OK) {
        result.backward_error = aberth_backward_error(&work.iteration);
        result.status = work.iteration.progress.cancelled ? AELENS_CANCELLED : result.status;
    }
    if (result.status >= AELENS_OK) {
        result.degree = work.degree;
        write_roots(&work, count - 1, roots);
    }
    free(work.memory);
    return result;
}
