/* How a magnification is computed: tolerance, limb darkening, threads and instruction set. */
#ifndef AELENS_OPTIONS_H
#define AELENS_OPTIONS_H

#include <stddef.h>

#include "aelens/status.h"

/* Builds of the vector kernels. Their results agree within the tolerance, not to the bit. */
enum {
    AELENS_ISA_AUTO = 0, /* the fastest that this CPU runs */
    AELENS_ISA_BASELINE = 1,
    AELENS_ISA_AVX2 = 2,
    AELENS_ISA_AVX512 = 3,
    AELENS_ISA_BASELINE8 = 4, /* the eight lanes of AVX-512 on any CPU, for tests */
};

/* "auto", "baseline", "avx2", "avx512" or "baseline8"; null past the last one. */
AELENS_API const char *aelens_isa_name(int isa);

/* 1 if this build and this CPU can run `isa`, otherwise 0. */
AELENS_API int aelens_isa_available(int isa);

/* What AELENS_ISA_AUTO stands for here. */
AELENS_API int aelens_isa_best(void);

/* Brightness I(mu) across the star, with mu = 1 at the centre and 0 at the limb. */
enum {
    AELENS_LAW_LINEAR = 0,      /* 1 - u1 (1 - mu) */
    AELENS_LAW_GAMMA = 1,       /* 1 - u1 (1 - 3 mu / 2): u1 holds Gamma */
    AELENS_LAW_QUADRATIC = 2,   /* 1 - u1 (1 - mu) - u2 (1 - mu)^2 */
    AELENS_LAW_SQUARE_ROOT = 3, /* 1 - u1 (1 - mu) - u2 (1 - sqrt(mu)) */
    AELENS_LAW_LOGARITHMIC = 4, /* 1 - u1 (1 - mu) - u2 mu ln(mu) */
    AELENS_LAW_TABLE = 5,       /* straight lines between the points (mu, intensity) */
};

enum { AELENS_MAX_BANDS = 16 };

/* The limb darkening in one band. A profile that goes negative is invalid. */
typedef struct aelens_darkening {
    size_t size;
    int law;
    double u1, u2;           /* one that the law does not use must be 0 */
    size_t table_count;      /* from 2 to 20,000 for AELENS_LAW_TABLE */
    const double *mu;        /* rising from 0 to 1 */
    const double *intensity; /* in any unit */
} aelens_darkening;

/* Called now and then on the calling thread. A nonzero return cancels the call. */
typedef int (*aelens_progress)(void *context, size_t done, size_t total);

/* With status AELENS_OK, |A - true A| <= max(abs_tol, rel_tol A). */
typedef struct aelens_options {
    size_t size;
    double rel_tol; /* default 1e-4 */
    double abs_tol; /* default 0; at least one tolerance must be positive */
    double u1;      /* linear limb darkening, from 0 (the default) to 1 */
    int threads;    /* default 0: OpenMP's choice. Results never depend on it. */
    int isa;        /* default AELENS_ISA_AUTO */
    int shortcut;   /* default 1; 0 integrates every source: no expansion, no interpolation */

    /* In place of u1: up to AELENS_MAX_BANDS laws, which share one set of rings. */
    size_t band_count;
    const aelens_darkening *bands;

    aelens_progress progress;
    void *progress_context;

    /* A second source's own darkening: u1_2, or a law for each of the first one's bands (or one, if
     * band_count is 0). By default they are NaN and null, and it has the first one's. */
    double u1_2;
    const aelens_darkening *bands_2;
} aelens_options;

/* Fill a struct of `size` bytes with the defaults. C callers use the `_default` forms below. */
AELENS_API aelens_status aelens_options_init(aelens_options *options, size_t size);
AELENS_API aelens_status aelens_darkening_init(aelens_darkening *darkening, size_t size);

static inline aelens_options aelens_options_default(void) {
    aelens_options options;
    aelens_options_init(&options, sizeof options);
    return options;
}

/* A uniform disc. */
static inline aelens_darkening aelens_darkening_default(void) {
    aelens_darkening darkening;
    aelens_darkening_init(&darkening, sizeof darkening);
    return darkening;
}

#endif
