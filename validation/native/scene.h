/* The lens and the source, seen from the point at which the spokes meet. */
#ifndef AELENS_VALIDATION_SCENE_H
#define AELENS_VALIDATION_SCENE_H

#include <complex.h>
#include <math.h>

enum { MAX_MASSES = 10 };

/* The masses are positive and distinct, and sum to 1. */
typedef struct {
    int count;
    double mass[MAX_MASSES];
    double complex place[MAX_MASSES];
    double focus; /* 1 - convergence */
    double complex shear;
    double complex source; /* from where the sheet alone sends the ray through the origin */
    double complex centre; /* the same, from the origin itself */
    double rho;
} scene;

static inline double squared(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* The lens equation: where the ray through z lands, from the source's centre. */
static inline double complex landing(const scene *view, double complex z) {
    double complex point = view->focus * z - view->shear * conj(z) - view->source;
    for (int k = 0; k < view->count; k++) {
        double complex w = z - view->place[k];
        point -= view->mass[k] / squared(w) * w;
    }
    return point;
}

#endif
