/* What a stage that follows a path needs to know of the lens, in terms that suit any lens. */
#ifndef AELENS_ENGINE_LANDSCAPE_H
#define AELENS_ENGINE_LANDSCAPE_H

#include "engine/sources.h"
#include "engine/team.h"

enum { PLACE_AXES = 3 };

/* A source's position and its lens's shape, so scaled that the distance between two places bounds
 * how far the source moves past any caustic. NaN for an invalid source. */
typedef struct {
    double along[PLACE_AXES];
} place;

/* A close binary's outer caustics lie at 1 / s. */
static inline place place_of(const source_block *sources, int index) {
    double s = sources->s[index];
    double shape = sources->status[index] == AELENS_INVALID_S ? NAN : s - 1 / s;
    return (place){{sources->x[index], sources->y[index], shape}};
}

static inline double distance_between(const place *one, const place *other) {
    double sum = 0;
    for (int axis = 0; axis < PLACE_AXES; axis++) {
        sum += (one->along[axis] - other->along[axis]) * (one->along[axis] - other->along[axis]);
    }
    return sqrt(sum);
}

/* The part of a step between two places that is the lens's change of shape. */
static inline double reshaping_of(const place *step) {
    return fabs(step->along[2]);
}

/* For each derivative's row, how far a unit change of its parameter moves the source or a caustic.
 */
void find_levers(const job *call, size_t entry, double levers[ROW_KINDS]);

/* The shares of the way between two entries at which the limb touches a caustic, or comes closest
 * to it. The way is the parabola through a third entry at share `bend_at`, or straight if that is
 * 0. Returns their number, or -1 if they cannot all be found. */
int find_touches_between(const job *call, const selection *three, double bend_at, double *shares,
                         int capacity, team *crew);

#endif
