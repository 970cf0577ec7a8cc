/* Sources so far away or so large that each mass acts alone. The figures are without a shear. */
#ifndef AELENS_ENGINE_LIMITS_H
#define AELENS_ENGINE_LIMITS_H

#include "darkening/disc.h"

/* Beyond this distance from every mass A - 1 is below 2e-14, and the faint images are lost in the
 * rounding of the masses' positions. */
#define REMOTE_DISTANCE 4e3

/* Above this radius A - 1 is below 2e-12. */
#define HUGE_RADIUS 1e6

/* The source's offset from where the shear alone sends a mass. */
static inline cplx offset_from_mass(const lens_frame *frame, source_position centre, int k) {
    cplx offset = k > 0 ? centre.y - frame->at[k] : centre.eta;
    return is_sheared(frame) ? offset + product(frame->shear, conj(frame->at[k])) : offset;
}

/* The least squared length of those. */
static inline double nearest_mass(const lens_frame *frame, source_position centre) {
    double nearest = norm(centre.eta);
    for (int k = 1; k < frame->count; k++) {
        nearest = lesser(norm(offset_from_mass(frame, centre, k)), nearest);
    }
    return nearest;
}

static inline bool is_at_limit(const lens_frame *frame, source_position centre, double rho) {
    double reach = 2 * rho + REMOTE_DISTANCE;
    return rho > HUGE_RADIUS || nearest_mass(frame, centre) > reach * reach;
}

/* Also the last resort where the solver fails, far outside the domain: a rough value with an
 * infinite error. */
void expand_at_limit(const disc_settings *settings, const lens_frame *frame, source_position centre,
                     double rho, band_result *results);

#endif
