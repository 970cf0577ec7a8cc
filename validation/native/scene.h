/* The lens and the source, seen from the mass on which the spokes meet. */
#ifndef AELENS_VALIDATION_SCENE_H
#define AELENS_VALIDATION_SCENE_H

#include <complex.h>
#include <math.h>

typedef struct {
    double origin; /* of this frame, on the library's x axis */
    double pivot_mass, other_mass, other_x;
    double complex source;
    double rho;
} scene;

static inline double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* The lens equation: where the ray through z lands, from the source's centre. */
static inline double complex landing(const scene *view, double complex z) {
    double complex w = z - view->other_x;
    return z - view->source - view->pivot_mass / squared(z) * z - view->other_mass / squared(w) * w;
}

#endif
