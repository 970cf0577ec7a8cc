/* The methods that the paper compares, written from their published descriptions.
 *
 * Each takes the degree, the coefficients with the constant term first, and the array of roots.
 * A warm form reads its guesses from that array. All stop when p(z) is lost in rounding. */
#ifndef PAPER_BASELINES_H
#define PAPER_BASELINES_H

#include <gsl/gsl_rng.h>

#include "arithmetic.h"

enum { MAX_DEGREE = 300 };

/* One root at a time, dividing each out, and then a polish on the whole polynomial. */
void newton_roots(int degree, const cplx *c, cplx *z);
void laguerre_roots(int degree, const cplx *c, cplx *z);

/* Skowron & Gould (2012, arXiv:1203.1034). The polish is optional in their general solver. */
void skowron_gould_roots(int degree, const cplx *c, cplx *z);
void skowron_gould_unpolished(int degree, const cplx *c, cplx *z);
void skowron_gould_warm(int degree, const cplx *c, cplx *z);

/* Their warm start for quintics alone, with its fail-safe. */
void skowron_gould_warm_quintic(int degree, const cplx *c, cplx *z);

/* The paper's iteration with none of the library's safeguards, from the guesses in z. */
void plain_aberth(int degree, const cplx *c, cplx *z);

/* Starting points by the paper's formulas, as printed. */
void paper_starts(int degree, const cplx *c, gsl_rng *rng, cplx *z);
void guggenheimer_starts(int degree, const cplx *c, gsl_rng *rng, cplx *z);

#endif
