/* The passes over a data set that the flux fit and its derivatives are made of. */
#ifndef AELENS_PHOTOMETRY_PASSES_H
#define AELENS_PHOTOMETRY_PASSES_H

#include <stddef.h>

#include "simd/isa.h"

/* At least one point. */
typedef struct {
    size_t count;
    const double *magnification, *flux, *flux_error;
} flux_points;

/* Sums are taken about an origin among the data, and in their own units, so that they neither
 * cancel nor overflow. A point's weight is (least_error / flux_error)^2. */
typedef struct {
    double magnification, flux;
    double least_error;
    double flux_unit; /* a power of two */
} flux_origin;

/* Weighted sums of 1, a, f, a^2 and a f, with a and f the magnification and the flux from the
 * origin, and f in its unit. */
typedef struct {
    double weight, a, f, aa, af;
    double smallest; /* of the magnifications and the weights' roots */
} flux_sums;

/* flux - origin.flux = source_flux a + intercept */
typedef struct {
    flux_origin origin;
    size_t heaviest; /* the point with the least error */
    double source_flux, intercept;
    double weight, mean_a;
    double spread; /* the weighted sum of (a - mean_a)^2; infinite if it cannot fix a slope */
} flux_line;

/* For one parameter, with d its derivative of the magnification less `origin`. */
typedef struct {
    double origin;
    double mean;      /* of d */
    double flux_rate; /* the derivative of the source flux, in the flux's unit */
} flux_response;

typedef struct {
    /* The first point with the least error. NaN is passed over, unless it comes first. */
    size_t (*find_heaviest)(const flux_points *points);

    flux_sums (*sum_moments)(const flux_points *points, const flux_origin *origin);

    /* Returns chi2. `residuals` may be null. */
    double (*sum_residuals)(const flux_points *points, const flux_line *line, double *residuals);

    /* Both take `rows` rows of derivatives, each with a value for every point, and a response for
     * each row. The first returns chi2. The second may work in place. */
    double (*find_responses)(const flux_points *points, const flux_line *line, size_t rows,
                             const double *derivatives, flux_response *responses);
    void (*project)(const flux_points *points, const flux_line *line, size_t rows,
                    const double *derivatives, const flux_response *responses, double *jacobian);
} flux_passes;

DECLARE_KERNEL(extern const flux_passes, flux_passes);

#endif
