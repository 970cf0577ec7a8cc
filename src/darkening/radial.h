/* The integral over a source's inner rings. */
#ifndef AELENS_DARKENING_RADIAL_H
#define AELENS_DARKENING_RADIAL_H

#include "darkening/disc.h"

/* Queues the zones of a disc whose limb is done and whose results hold the limb's values. */
void queue_zones(disc_workspace *work, disc *source);

/* Integrates zones, adding to their discs' results, until at most `left` are queued. */
void integrate_zones(disc_workspace *work, int left);

#endif
