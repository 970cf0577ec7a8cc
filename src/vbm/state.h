/* How every call begins and ends. */
#ifndef AELENS_VBM_STATE_H
#define AELENS_VBM_STATE_H

#include <complex.h>
#include <math.h>

#include "aelens/vbm/conventions.h"

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* A fitter rejects a step that gives this magnification, whereas it would follow one to a NaN. */
#define FAILED_MAGNIFICATION (-1.0)

/* For the calls that take no tolerance: the tightest that the library promises everywhere. */
#define EXACT_TOLERANCE 1e-6

/* x + i y in a plane, or north + i east on the sky. */
typedef double complex planar;

static inline planar planar_at(double x, double y) {
    return __builtin_complex(x, y);
}

static inline planar unit_at(double angle) {
    return planar_at(cos(angle), sin(angle));
}

/* Checks the struct, and forgets the last explanation. */
aelens_status vbm_begin(aelens_vbm *vbm);

/* Records the explanation, and returns the status. */
__attribute__((format(printf, 3, 4))) aelens_status
vbm_explain(aelens_vbm *vbm, aelens_status status, const char *format, ...);

/* Returns the status. The explanation becomes its usual one, unless it has been given its own. */
aelens_status vbm_end(aelens_vbm *vbm, aelens_status status);

void vbm_fill(size_t count, double *array, double value);

#endif
