/* Nearest-neighbour matching of two small sets of points. */
#ifndef AELENS_LENS_MATCHING_H
#define AELENS_LENS_MATCHING_H

#include "lens/frame.h"

/* That many masses have fewer critical points, and fewer images of one parity. */
enum { UNMATCHED = -1, MAX_MATCHED = 3 * MAX_MASSES };

/* Pairs the closest points first. partner[i] becomes the index in `to` of the match of from[i],
 * or UNMATCHED when `to` has run out. Neither set has more than MAX_MATCHED points. */
void match_nearest(int from_count, const cplx *from, int to_count, const cplx *to, int *partner);

#endif
