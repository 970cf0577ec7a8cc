/* A range of mu over which a source's rings vary smoothly, with a quadrature rule. */
#ifndef AELENS_DARKENING_ZONE_H
#define AELENS_DARKENING_ZONE_H

#include "caustics/caustic.h"
#include "contours/limb.h"
#include "darkening/profile.h"
#include "quadrature/rules.h"

/* The zone at the limb has an even rule: the flux within a ring depends on mu^2 alone. */
typedef struct {
    double low, high;
    unsigned sharp; /* the ends at which a ring touches a caustic */
    const radial_rule *rule;
} zone;

enum { MAX_FIRST_ZONES = 24 };

/* Cuts the disc at the radii where a ring touches a caustic, and sets the centre's free radius.
 * `tolerance` is relative, and per unit of the profile's variation. Returns the number of zones. */
int plan_zones(caustic_cache *caustics, source_centre *centre, double tolerance, zone *zones);

/* Writes the one or two zones that replace a rough one, and returns their number. */
int refine_zone(const zone *rough, zone *finer);

double zone_mu(const zone *range, double t);
double mu_slope(const zone *range, double t);

/* weights[j] multiplies a function's value at node j, to give its integral over dI. Returns the
 * integral of |dI|. */
double zone_weights(const zone *range, const profile *band, profile_value *weights);

#endif
