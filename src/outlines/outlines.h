/* Caustics, critical curves and image contours, as polygons in the caller's frame. */
#ifndef AELENS_OUTLINES_OUTLINES_H
#define AELENS_OUTLINES_OUTLINES_H

#include "caustics/caustic.h"
#include "multipole/points.h"
#include "outlines/curves.h"

/* Adds the caustics to `curves`, or with `critical` their images. */
void trace_caustics(const caustic *caustics, bool critical, size_t points, aelens_curves *curves);

typedef struct {
    const caustic *caustics;
    point_kernel *solve;
    source_position centre; /* in the frame, as are the next two */
    double radius;
    double magnification; /* a rough value, which tells how long the images are */
    size_t points;
} contour_request;

/* Adds the outlines of a disc's images. Returns false if the limb could not be solved. */
bool trace_contours(const contour_request *request, aelens_curves *curves);

#endif
