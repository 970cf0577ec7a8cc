/* The phases at which a lens's caustics have their nodes. */
#ifndef AELENS_CAUSTICS_NODES_H
#define AELENS_CAUSTICS_NODES_H

#include "caustics/caustic.h"

/* Sets the number of nodes, the first branch's phases and the stability, given the complex phases
 * at which the branches are singular. */
void place_nodes(caustic *curves, const cplx *singular, int count);

/* Adds nodes to linked branches until no arc holds more than one cusp. */
void part_cusps(caustic *curves);

#endif
