/* The flux fit and its derivatives, on a chosen build of the passes. */
#ifndef AELENS_PHOTOMETRY_FLUX_FIT_H
#define AELENS_PHOTOMETRY_FLUX_FIT_H

#include "aelens/photometry.h"
#include "photometry/passes.h"

/* The fault of the first point that has one. */
aelens_status check_points(const flux_points *points);

/* About the heaviest point, the sums cancel by at most the number of points. */
flux_origin origin_at(const flux_points *points, size_t heaviest);

/* Checks the points, which may be none or null, and fits them. Returns as aelens_fit_fluxes does,
 * except that chi2 may yet overflow. */
aelens_status fit_line(const flux_passes *passes, const flux_points *points, flux_line *line);

/* For a line from fit_line, which must have succeeded. Returns AELENS_OK or an error. */
aelens_status jacobian_of_line(const flux_passes *passes, const flux_points *points,
                               const flux_line *line, size_t parameter_count,
                               const double *derivatives, double *jacobian);

/* As aelens_fit_fluxes, which also gives its line, and aelens_residual_jacobian. */
aelens_status fit_fluxes_with(const flux_passes *passes, const flux_points *points, flux_line *line,
                              aelens_flux_fit *fit, double *residuals);
aelens_status residual_jacobian_with(const flux_passes *passes, const flux_points *points,
                                     size_t parameter_count, const double *derivatives,
                                     double *jacobian);

#endif
