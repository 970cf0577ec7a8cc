/* Least squares with lower bounds, in the three fluxes of a data set. */
#ifndef AELENS_PHOTOMETRY_BOUNDED_H
#define AELENS_PHOTOMETRY_BOUNDED_H

#include <stdbool.h>

enum { BLEND, SOURCE_1, SOURCE_2, FLUXES };

/* Bit k stands for flux k. */
typedef unsigned flux_set;

static inline bool has_flux(flux_set set, int flux) {
    return (set >> (unsigned)flux & 1U) != 0;
}

/* chi2 is |matrix x - target|^2, but for a constant and a factor. */
typedef struct {
    double matrix[FLUXES][FLUXES], target[FLUXES];
    double rounding[FLUXES]; /* a column that adds no more than this to the others adds nothing */
    flux_set unknown;
    double least[FLUXES]; /* the bound of an unknown, which may be -infinity; any other's value */
} flux_system;

/* Whether the data tell these fluxes apart. */
bool are_distinct(const flux_system *system, flux_set fluxes);

/* Finds the best fluxes x, and returns those that are not held. x is NaN if chi2 overflows. */
flux_set solve_bounded(const flux_system *system, double x[FLUXES]);

/* Minimises |matrix x - target|^2 - 2 pull x over `moving`, which must be distinct. The rest of x
 * is 0. */
void solve_pulled(const flux_system *system, flux_set moving, const double target[FLUXES],
                  const double pull[FLUXES], double x[FLUXES]);

#endif
