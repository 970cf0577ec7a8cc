/* Hands a solved point over to the contour stage. */
#ifndef AELENS_CONTOURS_CENTRE_H
#define AELENS_CONTOURS_CENTRE_H

#include "contours/limb.h"
#include "multipole/points.h"

void take_centre(const point_block *block, int index, source_centre *centre);

/* Makes a ring of `share` times the source's radius ready to be integrated. */
void start_ring(const source_centre *centre, double share, double rel_tol, double abs_tol,
                ring *limb);

#endif
