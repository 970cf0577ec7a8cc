/* Stumpff's functions c_n(z) = sum over k of (-z)^k / (n + 2 k)!, for z >= 0.
 * With z = angle^2, cos(angle) is c_0 and sin(angle) is angle c_1. */
#ifndef AELENS_TRAJECTORY_STUMPFF_H
#define AELENS_TRAJECTORY_STUMPFF_H

#include <stddef.h>

enum { STUMPFF_BLOCK = 64 };

typedef struct {
    double c[6][STUMPFF_BLOCK];
} stumpff_table;

/* Fills c[n][i] for z = factor x[i]^2 and i < count <= STUMPFF_BLOCK. */
void stumpff_fill(stumpff_table *table, size_t count, double factor, const double *x);

#endif
