/* Seeded hard positions for three to eight masses or a sheet, and short forms of their calls. */
#ifndef AELENS_TESTS_ENGINE_MANY_H
#define AELENS_TESTS_ENGINE_MANY_H

#include "engine/helpers.h"

typedef struct {
    size_t count;
    double mass[AELENS_MAX_MASSES], at_x[AELENS_MAX_MASSES], at_y[AELENS_MAX_MASSES];
    double x, y, rho;
    double heading; /* along the caustic there */
    double convergence, shear[2];
} crowd;

/* Seeds from this one on give one to eight masses in a sheet. */
#define IN_A_SHEET 100000000UL

/* The same seed gives the same lens and source, from all over the domain of the promise. */
crowd draw_crowd(unsigned long seed);

aelens_lens *lens_of_crowd(const crowd *scene);

/* The source's magnification, with the options' darkening. */
aelens_result magnify_crowd(const crowd *scene, const aelens_options *options);

/* Fails the test unless the status is ok and the value is within tolerance of `truth`. Returns the
 * error, in tolerances. */
double assert_crowd(const crowd *scene, const aelens_lens *lens, const aelens_options *options,
                    double truth);

/* As a row of ../shared/reference/many. Any sheet follows. The text lasts until the next call. */
const char *describe_crowd(const crowd *scene);

#endif
