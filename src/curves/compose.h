/* Curves that take several runs of the engine, or more than it gives: two sources, the centroid's
 * derivatives, and positions on the sky. */
#ifndef AELENS_CURVES_COMPOSE_H
#define AELENS_CURVES_COMPOSE_H

#include "curves/curve.h"

/* Sets the call's status. Returns false if that holds for every entry, and is yet to be written. */
bool compose_curve(const curve *light, aelens_status *status);

#endif
