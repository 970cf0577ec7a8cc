#include "solvers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "aelens/aelens.h"

solver_state open_state(int degree) {
    return (solver_state){gsl_rng_alloc(gsl_rng_taus2),
                          gsl_poly_complex_workspace_alloc((size_t)degree + 1), 0};
}

void close_state(solver_state *state) {
    gsl_rng_free(state->rng);
    gsl_poly_complex_workspace_free(state->gsl);
}

static void call_library(solver_state *state, int start, bool warm, int degree, const cplx *c,
                         cplx *z) {
    aelens_roots_options options = aelens_roots_options_default();
    options.start = start;
    options.seed = (uint64_t)state->sweeps;
    options.guess_count = warm ? (size_t)degree : 0;
    options.guesses = (const double *)z;
    const aelens_roots_result result =
        aelens_roots((size_t)degree + 1, (const double *)c, &options, (double *)z);
    state->sweeps += result.iterations;
    if (result.status != AELENS_OK) {
        z[0] = NAN;
    }
}

static void library_cold(solver_state *state, int degree, const cplx *c, cplx *z) {
    call_library(state, AELENS_START_POLYGON, false, degree, c, z);
}

static void library_paper(solver_state *state, int degree, const cplx *c, cplx *z) {
    call_library(state, AELENS_START_PAPER, false, degree, c, z);
}

static void library_warm(solver_state *state, int degree, const cplx *c, cplx *z) {
    call_library(state, AELENS_START_POLYGON, true, degree, c, z);
}

static void starts_of_paper(solver_state *state, int degree, const cplx *c, cplx *z) {
    paper_starts(degree, c, state->rng, z);
}

static void starts_of_guggenheimer(solver_state *state, int degree, const cplx *c, cplx *z) {
    guggenheimer_starts(degree, c, state->rng, z);
}

static void library_guggenheimer(solver_state *state, int degree, const cplx *c, cplx *z) {
    starts_of_guggenheimer(state, degree, c, z);
    library_warm(state, degree, c, z);
}

static void plain_cold(solver_state *state, int degree, const cplx *c, cplx *z) {
    starts_of_paper(state, degree, c, z);
    plain_aberth(degree, c, z);
}

/* GSL takes real coefficients only. */
static void by_gsl(solver_state *state, int degree, const cplx *c, cplx *z) {
    double real[MAX_DEGREE + 1];
    for (int k = 0; k <= degree; k++) {
        real[k] = creal(c[k]);
    }
    if (gsl_poly_complex_solve(real, (size_t)degree + 1, state->gsl, (double *)z) != 0) {
        z[0] = NAN;
    }
}

static const solver SOLVERS[] = {
    {"aelens", library_cold, .library = true},
    {"aelens_paper", library_paper, .library = true},
    {"aelens_guggenheimer", library_guggenheimer, .library = true},
    {"aelens_warm", library_warm, .library = true, .warm = true},
    {"plain", .with_state = plain_cold},
    {"plain_warm", .stateless = plain_aberth, .warm = true},
    {"newton", .stateless = newton_roots},
    {"laguerre", .stateless = laguerre_roots},
    {"sg", .stateless = skowron_gould_roots},
    {"sg_unpolished", .stateless = skowron_gould_unpolished},
    {"sg_warm", .stateless = skowron_gould_warm, .warm = true},
    {"sg_warm_quintic", .stateless = skowron_gould_warm_quintic, .warm = true},
    {"gsl", .with_state = by_gsl},
    {"paper_starts", .with_state = starts_of_paper},
    {"guggenheimer_starts", .with_state = starts_of_guggenheimer},
};

const solver *find_solver(const char *name) {
    for (size_t k = 0; k < sizeof SOLVERS / sizeof SOLVERS[0]; k++) {
        if (strcmp(SOLVERS[k].name, name) == 0) {
            return &SOLVERS[k];
        }
    }
    fprintf(stderr, "paper_results: no solver is named %s\n", name);
    abort();
}
