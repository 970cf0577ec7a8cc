/* A lens that is prepared once and used for many sources. */
#ifndef AELENS_LENS_H
#define AELENS_LENS_H

#include <stddef.h>

#include "aelens/status.h"

enum { AELENS_MAX_MASSES = 10 };

/* Holds the masses and their caustics. It never changes, so threads may share it. */
typedef struct aelens_lens aelens_lens;

/* Two masses in the ratio q >= 0 at separation s > 0; q = 0 is a single lens.
 * On failure *lens is null. */
AELENS_API aelens_status aelens_lens_create_binary(double s, double q, aelens_lens **lens);

/* From 1 to AELENS_MAX_MASSES masses at (x, y), in the caller's frame. They are divided by their
 * sum, so lengths are in Einstein radii of the total. A mass may be 0, and masses may coincide. On
 * failure *lens is null. */
AELENS_API aelens_status aelens_lens_create(size_t count, const double *mass, const double *x,
                                            const double *y, aelens_lens **lens);

/* The domain of a sheet: its convergence, and its shear's modulus over 1 - convergence. */
#define AELENS_MIN_CONVERGENCE (-1.0)
#define AELENS_MAX_CONVERGENCE 0.9
#define AELENS_MAX_REDUCED_SHEAR 0.9

/* The masses of another lens in a uniform sheet, which replaces any that it has. With K the
 * convergence and G the shear, a ray through z comes from
 *
 *     (1 - K) z - G conj(z) - sum of m / conj(z - mass)
 *
 * so the sheet is centred on the frame's origin. `masses` may be freed afterwards. On failure *lens
 * is null. */
AELENS_API aelens_status aelens_lens_create_sheared(const aelens_lens *masses, double convergence,
                                                    double shear_re, double shear_im,
                                                    aelens_lens **lens);

/* Writes a lens's sheet, or zeros if it has none. */
AELENS_API aelens_status aelens_lens_sheet(const aelens_lens *lens, double *convergence,
                                           double *shear_re, double *shear_im);

/* Returns the number of masses that the lens was made from, and writes up to `capacity` of them,
 * divided by their sum. Any array may be null. A null lens has none. */
AELENS_API size_t aelens_lens_masses(const aelens_lens *lens, size_t capacity, double *mass,
                                     double *x, double *y);

/* Null is allowed. */
AELENS_API void aelens_lens_free(aelens_lens *lens);

#endif
