/* Images, image contours, caustics and critical curves. */
#ifndef AELENS_GEOMETRY_H
#define AELENS_GEOMETRY_H

#include <stddef.h>

#include "aelens/lens.h"
#include "aelens/status.h"

/* N masses make at most 5 N - 5 images (Khavinson & Neumann 2006), or 5 N - 1 with a shear. */
enum { AELENS_BINARY_MAX_IMAGES = 5, AELENS_MAX_IMAGES = 5 * AELENS_MAX_MASSES - 1 };

typedef struct aelens_image {
    double x, y;
    double magnification; /* positive */
    int parity;           /* +1 or -1 */
} aelens_image;

/* The images of a point source, brightest first: N + 1 for N masses, or more inside a caustic.
 * Sets *count even when `capacity` is too small, which gives AELENS_INVALID_CAPACITY.
 * AELENS_INACCURATE means that the source is on a caustic, to within rounding. */
AELENS_API aelens_status aelens_images(const aelens_lens *lens, double x, double y, size_t capacity,
                                       aelens_image *images, size_t *count);

/* A set of closed curves. In each, the last point repeats the first. */
typedef struct aelens_curves aelens_curves;

/* Limits of the `points` argument below. */
enum { AELENS_MIN_POINTS = 8, AELENS_MAX_POINTS = 10000000 };

/* Outlines of the images of a disc of radius rho > 0, from at least `points` points on its limb.
 * The image is to the left of each curve, so the signed areas add up to pi rho^2 A.
 * On failure *contours is null, as below. */
AELENS_API aelens_status aelens_contours(const aelens_lens *lens, double x, double y, double rho,
                                         size_t points, aelens_curves **contours);

/* Closed curves with at least `points` points in all, cusps among them. Point k of
 * caustic i is the source of point k of critical curve i. A single lens without shear has one point
 * as its caustic, and the Einstein ring as its critical curve. */
AELENS_API aelens_status aelens_caustics(const aelens_lens *lens, size_t points,
                                         aelens_curves **caustics);
AELENS_API aelens_status aelens_critical_curves(const aelens_lens *lens, size_t points,
                                                aelens_curves **critical_curves);

/* The arrays live until aelens_curves_free. A null set or an index past the end gives 0 or null. */
AELENS_API size_t aelens_curves_count(const aelens_curves *curves);
AELENS_API size_t aelens_curves_length(const aelens_curves *curves, size_t index);
AELENS_API const double *aelens_curves_x(const aelens_curves *curves, size_t index);
AELENS_API const double *aelens_curves_y(const aelens_curves *curves, size_t index);

/* Which points of curve `index` are cusps, or images of cusps. Contours have none. */
AELENS_API size_t aelens_curves_cusp_count(const aelens_curves *curves, size_t index);
AELENS_API const size_t *aelens_curves_cusps(const aelens_curves *curves, size_t index);

/* Null is allowed. */
AELENS_API void aelens_curves_free(aelens_curves *curves);

#endif
