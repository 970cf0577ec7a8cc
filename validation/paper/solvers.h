/* Every solver behind one signature. */
#ifndef PAPER_SOLVERS_H
#define PAPER_SOLVERS_H

#include <gsl/gsl_poly.h>
#include <stdbool.h>

#include "baselines.h"

/* What solvers keep between calls, so that setting it up is not timed. */
typedef struct {
    gsl_rng *rng;
    gsl_poly_complex_workspace *gsl;
    long sweeps; /* summed over the library's calls */
} solver_state;

solver_state open_state(int degree);
void close_state(solver_state *state);

typedef struct {
    const char *name;
    void (*with_state)(solver_state *state, int degree, const cplx *c, cplx *z);
    void (*stateless)(int degree, const cplx *c, cplx *z);
    bool warm;    /* it reads guesses from z */
    bool library; /* it is held to the library's promise */
} solver;

/* The solver of this name, which must exist. */
const solver *find_solver(const char *name);

static inline void run_solver(const solver *method, solver_state *state, int degree, const cplx *c,
                              cplx *z) {
    if (method->stateless) {
        method->stateless(degree, c, z);
    } else {
        method->with_state(state, degree, c, z);
    }
}

#endif
