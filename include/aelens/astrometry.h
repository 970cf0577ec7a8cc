/* Where the light is on the sky: north and east, in milliarcseconds.
 *
 * Positions are complex numbers, north + i east. With p = piEN + i piEE, D the observer's offsets,
 * V the frame's velocity and dt = t - t0_par, the point x + i y of a light curve's frame is at
 *
 *     north0 + i east0 + ((muN + i muE) / 365.25 - piS V) dt + (piS + thetaE |p|) D
 *         + thetaE (p / |p|) (dt / tE + (x + i y) exp(-i alpha(t)))
 */
#ifndef AELENS_ASTROMETRY_H
#define AELENS_ASTROMETRY_H

#include <stddef.h>

#include "aelens/model.h"
#include "aelens/parallax.h"

/* The frame in which t0, u0 and tE are measured: it moves with the Earth at t0_par. */
typedef struct aelens_sky_frame {
    size_t size;
    double t0_par;
    double velocity_north, velocity_east; /* the Earth's, in au per day */
} aelens_sky_frame;

AELENS_API aelens_status aelens_sky_frame_init(aelens_sky_frame *frame, size_t size);

/* Every field is NaN until it is set, as by the next function. */
static inline aelens_sky_frame aelens_sky_frame_default(void) {
    aelens_sky_frame frame;
    aelens_sky_frame_init(&frame, sizeof frame);
    return frame;
}

/* The frame of the offsets that `parallax` gives. Like them, it does not depend on the model. */
AELENS_API aelens_status aelens_parallax_frame(const aelens_parallax *parallax,
                                               aelens_sky_frame *frame);

/* As aelens_light_curve_parallax, and it also writes the output's positions on the sky. The model
 * needs thetaE, and a parallax vector that is not zero, which gives the lens its direction. */
AELENS_API aelens_status aelens_light_curve_sky(const aelens_model *model,
                                                const aelens_sky_frame *frame, size_t count,
                                                const double *t, const double *north,
                                                const double *east, const aelens_options *options,
                                                const aelens_output *output);

#endif
