/* A uniform disc behind one mass has closed forms, which need neither roots nor contours. */
#ifndef AELENS_MULTIPOLE_LONE_MASS_H
#define AELENS_MULTIPOLE_LONE_MASS_H

#include <stdbool.h>

#include "simd/isa.h"

/* The mass is at the origin. Each array has room for a whole number of the widest vectors. */
typedef struct {
    int count;
    double rel_tol, abs_tol;
    double *x, *y, *rho; /* the kernel fills their last vector */
    double *value, *error;
    double *centroid_x, *centroid_y; /* both or neither */
} lone_mass_block;

/* Returns whether every value meets the tolerance. */
typedef bool lone_mass_kernel(const lone_mass_block *block);
DECLARE_KERNEL(lone_mass_kernel, magnify_lone_mass);

#endif
