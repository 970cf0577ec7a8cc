/* Cuts a limb into its first panels, from what is known of the caustics near it. */
#ifndef AELENS_CONTOURS_PLAN_H
#define AELENS_CONTOURS_PLAN_H

#include "caustics/caustic.h"
#include "contours/limb.h"

/* Writes up to MAX_RING_PANELS panels that cover the limb, in order, and returns their number.
 * A ring that needs none gets its sums and its errors instead. */
int plan_ring(caustic_cache *caustics, ring *limb, unsigned wanted, panel *panels);

/* The Gauss rule for a first panel of this length. */
limb_rule_id gauss_rule_for(const ring *limb, double length);

#endif
