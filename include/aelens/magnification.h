/* Magnification of a disc of radius rho centred on (x, y); rho = 0 is a point source.
 *
 * The status is AELENS_OK for s from 0.01 to 100, q = 0 or from 1e-9 to 1e9, rho = 0 or from 1e-6
 * to 1e3, rel_tol from 1e-6 to 0.1 and any position, except for a point source on a caustic to
 * within rounding. Beyond that, work stays bounded and the status tells whether the tolerance was
 * met. A null `options` means the defaults.
 */
#ifndef AELENS_MAGNIFICATION_H
#define AELENS_MAGNIFICATION_H

#include <stddef.h>

#include "aelens/lens.h"
#include "aelens/options.h"
#include "aelens/status.h"

typedef struct aelens_result {
    double magnification; /* NaN when the status is negative */
    double error;         /* estimate of the absolute error */
    aelens_status status;
} aelens_result;

/* Where an array call writes. Only `magnification` is required, and what is null is not computed.
 *
 * Each array holds `count` values. With several bands, all but x, y and s hold band_count * count,
 * band after band. An entry with a negative status holds NaN. Outputs must not overlap inputs. */
typedef struct aelens_output {
    size_t size;
    double *magnification;
    double *error;
    aelens_status *status;

    /* The source's position and the lens's separation at each epoch. */
    double *x, *y, *s;

    /* Centre of the images' light, in the frame of x and y. With status AELENS_OK it is within
     * max(rel_tol, abs_tol / A) max(1, rho) of the truth. */
    double *centroid_x, *centroid_y, *centroid_error;

    /* Derivatives of the magnification. Two of them are dear: d_u1 (or d_u2) needs the inner rings
     * even of a uniform source, and d_q at q = 0 needs a binary lens. */
    double *d_x, *d_y, *d_s, *d_q, *d_rho, *d_u1, *d_u2;

    /* Derivatives by the other fields of aelens_model; 0 in a call that has no model. */
    double *d_t0, *d_u0, *d_tE, *d_alpha, *d_piEN, *d_piEE;
    double *d_ds_dt, *d_dalpha_dt, *d_dsz_dt, *d_sz, *d_semi_major;

    /* The error estimate of d_x, d_y and d_rho, from which that of every other derivative follows;
     * see docs/derivatives.md. With d_status AELENS_OK it is within
     *
     *     20 max(rel_tol, abs_tol / A) (A / rho + hypot(d_x, d_y))
     *
     * where a point source counts as rho = 1. `status` and the call's result speak only for A. */
    double *d_error;
    aelens_status *d_status;

    /* Three arrays for each of a model's further companions, one after another: the derivatives by
     * its s, its q and its psi. */
    double *d_companions;

    /* Three arrays for each mass of an aelens_lens, one after another: the derivatives by its mass
     * (as aelens_lens_masses gives it, before they are divided by their sum again), its x and its
     * y. Other calls leave it alone. A lens that was not made as a binary has d_s = d_q = 0, and
     * NaN for s. */
    double *d_masses;

    /* From here to east_jacobian is for light curves. Other calls leave it alone. */

    /* Whose light every array describes: 1 or 2 for that source alone. With 0, the default, two
     * sources need the model's flux_ratio F, and give (A1 + F A2) / (1 + F); x and y are then the
     * first one's, and d_x and d_y are by a shift of both. */
    int source;

    /* Derivatives by any parameters, whose numbers from parameters.h are in `by`. Each jacobian
     * holds by_count arrays, one after another. Those of a position cost three magnifications'. */
    size_t by_count;
    const int *by;
    double *jacobian; /* of the magnification */
    double *centroid_x_jacobian, *centroid_y_jacobian;

    /* On the sky, in mas; only from aelens_light_curve_sky. The centres of the images' light, of
     * the lens's, and of both. With status AELENS_OK they are within thetaE times the centroid's
     * tolerance. */
    double *images_north, *images_east;
    double *lens_north, *lens_east;
    double *north, *east;
    double *sky_error;
    double *north_jacobian, *east_jacobian;

    /* Derivatives by the sheet of a model or of an aelens_lens, even an empty one.
     * aelens_magnifications leaves them alone. */
    double *d_convergence, *d_shear_re, *d_shear_im;
} aelens_output;

AELENS_API aelens_status aelens_output_init(aelens_output *output, size_t size);

/* Every array null. */
static inline aelens_output aelens_output_default(void) {
    aelens_output output;
    aelens_output_init(&output, sizeof output);
    return output;
}

/* One source, in at most one band. */
AELENS_API aelens_result aelens_magnification(double s, double q, double x, double y, double rho,
                                              const aelens_options *options);

/* The same, without the cost of finding the caustics again. */
AELENS_API aelens_result aelens_lens_magnification(const aelens_lens *lens, double x, double y,
                                                   double rho, const aelens_options *options);

/* `count` sources, each with its own lens. Neighbours that are alike are the fastest, and those
 * that lie densely along a path are interpolated within the tolerance, as a light curve's are.
 *
 * Returns the first negative status if there is one, or else the largest. A bad entry does not
 * spoil the others; a bad option fails every entry. */
AELENS_API aelens_status aelens_magnifications(size_t count, const double *s, const double *q,
                                               const double *x, const double *y, const double *rho,
                                               const aelens_options *options,
                                               const aelens_output *output);

/* `count` positions of one source behind one lens. Returns as aelens_magnifications does. */
AELENS_API aelens_status aelens_lens_magnifications(const aelens_lens *lens, size_t count,
                                                    const double *x, const double *y, double rho,
                                                    const aelens_options *options,
                                                    const aelens_output *output);

#endif
