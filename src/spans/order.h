/* Sorts a clock, in a time that does not depend on its values. */
#ifndef AELENS_SPANS_ORDER_H
#define AELENS_SPANS_ORDER_H

#include <stdbool.h>
#include <stdint.h>

/* Writes the indices of the values in rising order. Values closer than about 1e-7 of their range
 * keep the order that they came in. `scratch` holds 2 count. False if one is not finite. */
bool sort_indices(const double *values, uint32_t count, uint64_t *scratch, uint32_t *order);

#endif
