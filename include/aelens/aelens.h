/* aelens: the magnification of a star of finite size by a gravitational lens of point masses.
 *
 * Include this header alone. These rules hold for every call:
 *  - Lengths are in Einstein radii of the total mass, angles in radians, times in days.
 *  - The origin is the centre of mass. Mass 1/(1+q) is at (-s q/(1+q), 0) and mass q/(1+q) at
 *    (s/(1+q), 0).
 *  - A parameter struct starts with its size and comes from its `_default` function. Later
 *    releases only append fields.
 *  - Calls are safe from many threads and in a forked child. None prints, exits or aborts.
 */
#ifndef AELENS_AELENS_H
#define AELENS_AELENS_H

#include "aelens/astrometry.h"
#include "aelens/geometry.h"
#include "aelens/lens.h"
#include "aelens/magnification.h"
#include "aelens/model.h"
#include "aelens/options.h"
#include "aelens/parallax.h"
#include "aelens/parameters.h"
#include "aelens/photometry.h"
#include "aelens/polynomial.h"
#include "aelens/status.h"
#include "aelens/table.h"

#endif
