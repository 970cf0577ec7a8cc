/* Images and critical points, found without the library. They only aim the first spokes. */
#ifndef AELENS_VALIDATION_LANDMARKS_H
#define AELENS_VALIDATION_LANDMARKS_H

#include "scene.h"

enum { MAX_LANDMARKS = (MAX_MASSES + 1) * (MAX_MASSES + 1) };

typedef struct {
    int count;
    double complex at[MAX_LANDMARKS];
} landmarks;

/* Each of these starts from the last answer in `points`, or afresh if its count is 0. */

/* The images of `target`, among as many ghosts as make N^2 + 1 points, or (N + 1)^2 in a shear. */
void move_to_images(const scene *view, double complex target, landmarks *points);

/* The 2 N points at which the shear is exp(i phase). */
void move_to_critical_points(const scene *view, double phase, landmarks *points);

/* The nearby point with a shear of modulus 1 and the same phase. */
double complex onto_critical_curve(const scene *view, double complex z);

#endif
