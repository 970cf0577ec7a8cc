/* Nearest-neighbour matching of two small sets of points. */
#ifndef AELENS_LENS_MATCHING_H
#define AELENS_LENS_MATCHING_H

#include "lens/frame.h"

enum { UNMATCHED = -1 };

/* Pairs the closest points first. partner[i] becomes the index in `to` of the match of from[i],
 * or UNMATCHED when `to` has run out. Neither set has more than ROOT_COUNT points. */
void match_nearest(int from_count, const cplx *from, int to_count, const cplx *to, int *partner);

#endif
