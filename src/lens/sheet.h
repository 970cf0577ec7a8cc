/* A uniform sheet, of convergence K and shear G, adds -K z - G conj(z) to the lens equation.
 *
 * The engine never sees K. With r = sqrt(1 - K), it multiplies lengths in the lens plane by r and
 * divides those in the source plane by r. That leaves the reduced shear g = G / (1 - K), and
 * magnifications that are (1 - K)^2 times the true ones. */
#ifndef AELENS_LENS_SHEET_H
#define AELENS_LENS_SHEET_H

#include <stdbool.h>

#include "aelens/lens.h"
#include "simd/scalar.h"

/* Centred on the origin of the caller's frame. */
typedef struct {
    double convergence;
    cplx shear;
} lens_sheet;

/* A reduced shear below this moves a source by less than its rounding. Only the kernels of a
 * sheared lens give derivatives by the shear, so those at 0 are taken here. */
#define LEAST_SHEAR 1e-16

static inline aelens_status check_sheet(lens_sheet sheet) {
    if (!(sheet.convergence >= AELENS_MIN_CONVERGENCE &&
          sheet.convergence <= AELENS_MAX_CONVERGENCE)) {
        return AELENS_INVALID_CONVERGENCE;
    }
    /* A shear that is on the limit stays within it when it is turned and rounded. */
    double limit = (AELENS_MAX_REDUCED_SHEAR + 1e-12) * (1 - sheet.convergence);
    return modulus(sheet.shear) <= limit ? AELENS_OK : AELENS_INVALID_SHEAR;
}

static inline bool is_empty_sheet(lens_sheet sheet) {
    return sheet.convergence == 0 && sheet.shear == 0;
}

/* The sheet as the engine takes it: a negligible shear is 0, unless its derivatives are wanted. */
static inline lens_sheet settle_sheet(lens_sheet sheet, bool for_derivatives) {
    double least = LEAST_SHEAR * (1 - sheet.convergence);
    if (norm(sheet.shear) < least * least) {
        sheet.shear = for_derivatives ? least : 0;
    }
    return sheet;
}

/* What the engine's magnifications are multiplied by. No source is fainter. */
static inline double sheet_gain(lens_sheet sheet) {
    return 1 / ((1 - sheet.convergence) * (1 - sheet.convergence));
}

/* Where the sheet alone sends a ray through z. */
static inline cplx through_sheet(lens_sheet sheet, cplx z) {
    return z - (sheet.convergence * z + product(sheet.shear, conj(z)));
}

/* The inverse of that. */
static inline cplx image_in_sheet(lens_sheet sheet, cplx y) {
    double focus = 1 - sheet.convergence;
    return (focus * y + product(sheet.shear, conj(y))) / (focus * focus - norm(sheet.shear));
}

#endif
