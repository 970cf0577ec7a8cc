/* Seeded hard positions, from all over the domain of the accuracy promise. */
#ifndef AELENS_TESTS_POSITIONS_H
#define AELENS_TESTS_POSITIONS_H

#include <gsl/gsl_rng.h>

typedef struct {
    double s, q, x, y, rho;
} position;

enum { FAMILY_COUNT = 14 };

const char *family_name(int family);

position draw_position(gsl_rng *rng, int family);

/* The same, with the direction in which a moving source would slide along the caustic there. */
position draw_position_and_heading(gsl_rng *rng, int family, double *heading);

#endif
