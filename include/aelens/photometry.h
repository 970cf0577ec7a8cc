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

/* The general flux fit of one data set:
 *
 *     flux = source_flux magnification + source_flux_2 magnification_2 + blend_flux
 */
typedef struct aelens_flux_problem {
    size_t size;
    size_t count;
    const double *flux, *flux_error;
    const double *magnification;
    const double *magnification_2; /* null, the default, for one source */

    double blend_flux;      /* holds it at this value; NaN, the default, fits it */
    double min_blend_flux;  /* 0 keeps it from being negative; the default is -infinity */
    double min_source_flux; /* the same for each source */

    /* Of each magnification, parameter after parameter. Only a solution's `jacobian` needs them. */
    size_t parameter_count;
    const double *derivatives, *derivatives_2;
} aelens_flux_problem;

typedef struct aelens_flux_solution {
    size_t size;
    double source_flux, source_flux_2, blend_flux; /* source_flux_2 is 0 for one source */
    double chi2;

    /* The caller's arrays, as in the two functions above; what is null is not computed. `jacobian`
     * may be either array of derivatives. In it, a flux that is on its bound stays there. */
    double *residuals, *jacobian;
} aelens_flux_solution;

AELENS_API aelens_status aelens_flux_problem_init(aelens_flux_problem *problem, size_t size);
AELENS_API aelens_status aelens_flux_solution_init(aelens_flux_solution *solution, size_t size);

/* No data, one source, and no bounds. */
static inline aelens_flux_problem aelens_flux_problem_default(void) {
    aelens_flux_problem problem;
    aelens_flux_problem_init(&problem, sizeof problem);
    return problem;
}

/* Both arrays null. */
static inline aelens_flux_solution aelens_flux_solution_default(void) {
    aelens_flux_solution solution;
    aelens_flux_solution_init(&solution, sizeof solution);
    return solution;
}

/* Finds the fluxes of least chi2 within their bounds.
 *
 * A positive status means that other fluxes fit as well: AELENS_DEGENERATE_FLUXES if every
 * magnification is constant, and otherwise AELENS_DEGENERATE_SOURCES, as for two sources that are
 * magnified alike or for two points. chi2 is still the least possible. The second source then gets
 * no flux (or min_source_flux) if the fit can do without it, and next the blend likewise.
 *
 * A negative status leaves NaN in the fluxes and chi2, and `jacobian` as it was. */
AELENS_API aelens_status aelens_solve_fluxes(const aelens_flux_problem *problem,
                                             aelens_flux_solution *solution);

#endif
