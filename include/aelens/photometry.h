/* Photometry, and its comparison with a light curve. */
#ifndef AELENS_PHOTOMETRY_H
#define AELENS_PHOTOMETRY_H

#include <stddef.h>

#include "aelens/status.h"
#include "aelens/table.h"

/* The magnitude of unit flux. */
#define AELENS_ZERO_POINT 22.0

/* flux = 10^(0.4 (22 - mag)) and flux_error = 0.4 ln(10) flux mag_error. The outputs may be the
 * inputs. A bad entry gives NaN and does not spoil the others; the first one's status is returned.
 */
AELENS_API aelens_status aelens_mag_to_flux(size_t count, const double *mag,
                                            const double *mag_error, double *flux,
                                            double *flux_error);

/* What the values and errors of a file are. */
enum { AELENS_PHOTOMETRY_MAG = 0, AELENS_PHOTOMETRY_FLUX = 1 };

/* Reads rows of time, value and error into a table whose columns are time, flux and flux error.
 * Each must be finite, and the error positive. A file whose header or numbers contradict `kind` is
 * refused. Placeholders such as 99.999, and rows of several filters, get a warning. Otherwise as
 * aelens_table_read. */
AELENS_API aelens_status aelens_photometry_read(const char *path, int kind, aelens_table **table,
                                                char *message, size_t capacity);

/* The same with options, which may be null. To skip_bad_rows, placeholders are bad too. */
AELENS_API aelens_status aelens_photometry_read_with(const char *path, int kind,
                                                     const aelens_table_options *options,
                                                     aelens_table **table, char *message,
                                                     size_t capacity);

typedef struct aelens_flux_fit {
    double source_flux, blend_flux;
    double chi2;
} aelens_flux_fit;

/* Weighted least squares for flux = source_flux magnification + blend_flux; either may come out
 * negative. `residuals` may be null, or receives (flux - model) / flux_error.
 *
 * AELENS_DEGENERATE_FLUXES means that the magnification is constant, as it is for one point: chi2
 * is still the least possible, and blend_flux is 0. A negative status leaves NaN in *fit. */
AELENS_API aelens_status aelens_fit_fluxes(size_t count, const double *magnification,
                                           const double *flux, const double *flux_error,
                                           aelens_flux_fit *fit, double *residuals);

/* Turns derivatives of the magnification into those of the residuals of aelens_fit_fluxes. They
 * include the change of the best fluxes, so a least-squares fit need not carry the fluxes.
 *
 * Both arrays hold parameter_count * count values, parameter after parameter, and may be the same
 * array. Returns as aelens_fit_fluxes does; with AELENS_DEGENERATE_FLUXES the source flux is held
 * fixed. A negative status leaves `jacobian` as it was. */
AELENS_API aelens_status aelens_residual_jacobian(size_t count, const double *magnification,
                                                  const double *flux, const double *flux_error,
                                                  size_t parameter_count, const double *derivatives,
                                                  double *jacobian);

#endif
