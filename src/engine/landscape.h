/* What a stage that follows a path needs to know of the lens, in terms that suit any lens. */
#ifndef AELENS_ENGINE_LANDSCAPE_H
#define AELENS_ENGINE_LANDSCAPE_H

#include "engine/sources.h"
#include "engine/team.h"

enum { SOURCE_AXES = 2, MAX_PLACE_AXES = SOURCE_AXES + 2 * MAX_MASSES + 2 };

/* A source's position and then its lens's shape, so that the distance between two places bounds how
 * far the source moves past any caustic. NaN for an invalid source. */
typedef struct {
    int axes;
    double lever; /* how far a unit change of shape can move a caustic */
    double along[MAX_PLACE_AXES];
} place;

void find_place(const job *call, const source_block *sources, int index, place *found);

/* The squared length of a step along some of a place's axes. */
static inline double squared_step(const place *one, const place *other, int first, int end) {
    double sum = 0;
    for (int axis = first; axis < end; axis++) {
        sum += (one->along[axis] - other->along[axis]) * (one->along[axis] - other->along[axis]);
    }
    return sum;
}

/* The part of the distance that is the lens's change of shape. */
static inline double reshaping_between(const place *one, const place *other) {
    return greater(one->lever, other->lever) *
           sqrt(squared_step(one, other, SOURCE_AXES, one->axes));
}

static inline double distance_between(const place *one, const place *other) {
    double lever = greater(one->lever, other->lever);
    return sqrt(squared_step(one, other, 0, SOURCE_AXES) +
                lever * lever * squared_step(one, other, SOURCE_AXES, one->axes));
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
