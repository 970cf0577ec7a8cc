/* A small residual does not show that every root was found: three points can settle on a double
 * root while another root has none. This counts them. */
#ifndef AELENS_POLYNOMIAL_CENSUS_H
#define AELENS_POLYNOMIAL_CENSUS_H

#include "polynomial/evaluate.h"

/* If the cluster round z[i] has more points than roots, moves z[i] out of it and returns true. */
bool evict_if_surplus(const polynomial *p, number *z, size_t i);

#endif
