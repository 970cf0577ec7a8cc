/* All roots of a complex polynomial of degree up to 100,000, by the Aberth-Ehrlich iteration.
 *
 * A complex array is a plain array of doubles, each real part followed by its imaginary part. That
 * is the layout of C's double complex, Fortran's complex(8) and NumPy's complex128.
 */
#ifndef AELENS_POLYNOMIAL_H
#define AELENS_POLYNOMIAL_H

#include <stddef.h>
#include <stdint.h>

#include "aelens/options.h"
#include "aelens/status.h"

/* Where the iteration starts when there are no guesses. */
enum {
    AELENS_START_POLYGON = 0, /* circles from the coefficients' Newton polygon (Bini 1996) */
    AELENS_START_PAPER = 1,   /* at random between the roots' bounds (Fatheddin & Sajadian 2022) */
};

/* "polygon" or "paper"; null past the last one. */
AELENS_API const char *aelens_start_name(int start);

typedef struct aelens_roots_options {
    size_t size;

    /* A root z stops once p(z) is lost in rounding, or once it is clear of the others and its step
     * is at most tolerance |z|. From 0 (the default: as accurate as doubles allow) to below 1. */
    double tolerance;
    int max_iterations; /* default 1000; at least 1 */
    int start;          /* default AELENS_START_POLYGON */
    uint64_t seed;      /* of the starting points; default 0. The same seed gives the same bits. */

    /* A warm start: one complex guess for each root, such as the roots of a nearby polynomial.
     * Root k is the one that guess k leads to. `guesses` may be the call's `roots` array. */
    size_t guess_count; /* default 0: none. Otherwise the degree, or count - 1. */
    const double *guesses;

    /* Called after each iteration and during a long one, with the number of roots that have
     * stopped and their total. */
    aelens_progress progress;
    void *progress_context;
} aelens_roots_options;

typedef struct aelens_roots_result {
    size_t degree;         /* the number of roots; 0 when the status is negative */
    double backward_error; /* the largest |p(z)| / sum |c[k]| |z|^k; NaN when it is negative */
    int iterations;        /* sweeps over the roots */
    aelens_status status;  /* AELENS_OK: converged. AELENS_INACCURATE: max_iterations ran out. */
} aelens_roots_result;

/* Fill a struct of `size` bytes with the defaults. C callers use the `_default` form below. */
AELENS_API aelens_status aelens_roots_options_init(aelens_roots_options *options, size_t size);

static inline aelens_roots_options aelens_roots_options_default(void) {
    aelens_roots_options options;
    aelens_roots_options_init(&options, sizeof options);
    return options;
}

/* The roots of c[0] + c[1] z + ... + c[count - 1] z^(count - 1). Null `options` means the defaults.
 *
 * `coefficients` holds `count` complex numbers, and `roots` has room for count - 1. A root of
 * multiplicity m comes m times, and the order is arbitrary. Zeros in the highest coefficients
 * lower the degree, and the entries of `roots` past it are NaN; a nonzero constant has no roots.
 * A degree above 100,000 is AELENS_INVALID_COEFFICIENTS. A negative status leaves `roots` as it
 * was. */
AELENS_API aelens_roots_result aelens_roots(size_t count, const double *coefficients,
                                            const aelens_roots_options *options, double *roots);

#endif
