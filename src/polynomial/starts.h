/* Starting points for the iteration. Each function writes one for every root. */
#ifndef AELENS_POLYNOMIAL_STARTS_H
#define AELENS_POLYNOMIAL_STARTS_H

#include <stdint.h>

#include "polynomial/evaluate.h"

/* The upper convex hull of the points (k, log |c[k]|). An edge of width m and slope -log r stands
 * for m roots of modulus near r. Both arrays need room for degree + 1 entries. */
typedef struct {
    size_t count;
    size_t *powers;
    double *heights;
} newton_polygon;

void polygon_build(const polynomial *p, newton_polygon *polygon);

/* Whether every edge's modulus is a normal double. */
bool polygon_in_range(const newton_polygon *polygon);

/* Near the modulus of the smallest root. */
double polygon_inner_radius(const newton_polygon *polygon);

void start_on_polygon(const polynomial *p, const newton_polygon *polygon, uint64_t *random,
                      number *z);

void start_as_paper(const polynomial *p, uint64_t *random, number *z);

#endif
