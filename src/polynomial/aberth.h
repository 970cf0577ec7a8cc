/* The Aberth-Ehrlich iteration, and the rule that stops each root. */
#ifndef AELENS_POLYNOMIAL_ABERTH_H
#define AELENS_POLYNOMIAL_ABERTH_H

#include <stdint.h>

#include "aelens/options.h"
#include "polynomial/evaluate.h"

/* All zero at the start. */
typedef struct {
    double residual; /* the backward error, once stopped */
    bool stopped;
    bool near_noise; /* its residual has been within the rounding error of doubles */
    bool precise;    /* doubles cannot place it, so it is evaluated with twice the digits */
} root_state;

/* The caller's callback. A sweep of a high degree takes minutes, so it is called within one too. */
typedef struct {
    aelens_progress callback; /* may be null */
    void *context;
    size_t done, total; /* roots, as of the last whole sweep */
    size_t work;        /* terms evaluated since the last call */
    bool cancelled;     /* if so, what the calls below return means nothing */
} progress_report;

typedef struct {
    polynomial p;
    double tolerance;
    uint64_t random;
    number *z;
    root_state *states;
    progress_report progress;
} aberth_iteration;

/* Moves each root that has not stopped, using the newest places of the others, and returns how
 * many have still not stopped. `swerve` bends the steps at random, to break a symmetry. */
size_t aberth_sweep(aberth_iteration *iteration, bool swerve);

/* The largest over the roots, where they are now. */
double aberth_backward_error(aberth_iteration *iteration);

#endif
