/* The chain rule for a lens in which more than the source turns with the axis. */
#ifndef AELENS_TRAJECTORY_CHAIN_H
#define AELENS_TRAJECTORY_CHAIN_H

#include "trajectory/trajectory.h"

typedef double block_values[TRAJECTORY_BLOCK];

/* As trajectory_chain. d_turn is the derivative by a turn of the further companions about the first
 * mass, which the lens's motion makes and alpha does not. */
void chain_turning(const trajectory *path, size_t first, size_t count, const double *d_x,
                   const double *d_y, const double *d_s, const double *d_turn,
                   const aelens_output *output, size_t offset);

#endif
