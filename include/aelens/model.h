/* Light curves: a source that moves behind the lens.
 *
 *     tau = (t - t0) / tE + piEN north + piEE east        beta = u0 + piEN east - piEE north
 *     x = -tau cos(alpha) + beta sin(alpha)               y = -tau sin(alpha) - beta cos(alpha)
 */
#ifndef AELENS_MODEL_H
#define AELENS_MODEL_H

#include <stddef.h>

#include "aelens/magnification.h"

/* How the lens moves. Only s and alpha change: the masses stay on the x axis.
 *
 * At t0_kep the masses' separation in space is (s, 0, sz) and its rate is (ds_dt, s dalpha_dt,
 * dsz_dt), so ds_dt and dalpha_dt mean the same in every kind of orbit. A field that the kind does
 * not take must keep its default. */
enum {
    AELENS_ORBIT_LINEAR = 0,    /* s and alpha change at the rates ds_dt and dalpha_dt */
    AELENS_ORBIT_CIRCULAR = 1,  /* also takes dsz_dt; sz follows from the rates */
    AELENS_ORBIT_KEPLERIAN = 2, /* also takes dsz_dt, sz and semi_major */
};

/* What a further companion does while the first one orbits. */
enum {
    AELENS_COMPANION_AT_REST = 0,  /* keeps its place on the sky beside the first mass */
    AELENS_COMPANION_COPLANAR = 1, /* circles it in the plane of a circular or Keplerian orbit */
};

/* A third or later mass. It is at s exp(i psi) from the first mass, at t0_kep. The origin stays at
 * the centre of mass of the first two, and lengths are in Einstein radii of all the masses. */
typedef struct aelens_companion {
    size_t size;
    double s;
    double q; /* its mass over the first one's */
    double psi;
    int motion;
} aelens_companion;

AELENS_API aelens_status aelens_companion_init(aelens_companion *companion, size_t size);

/* At rest. s, q and psi are NaN, so that one left unset is reported. */
static inline aelens_companion aelens_companion_default(void) {
    aelens_companion companion;
    aelens_companion_init(&companion, sizeof companion);
    return companion;
}

typedef struct aelens_model {
    size_t size;
    double s, q; /* separation and mass ratio */
    double rho;  /* radius of the source */
    double t0;   /* time of closest approach to the centre of mass */
    double u0;   /* signed distance at t0 */
    double tE;   /* time to cross one Einstein radius */
    double alpha;

    double piEN, piEE; /* parallax vector, north and east */

    /* The lens's motion, at the time t0_kep. */
    int orbit;
    double t0_kep;     /* NaN, the default, stands for t0 */
    double ds_dt;      /* per day */
    double dalpha_dt;  /* radians per day */
    double dsz_dt;     /* rate of sz, per day */
    double sz;         /* separation along the line of sight */
    double semi_major; /* semi-major axis over the separation in space: above 0.5, default 1 */

    /* Up to AELENS_MAX_MASSES - 2 further masses: s2, q2 and psi2, then s3, q3 and psi3. */
    size_t companion_count;
    const aelens_companion *companions;
} aelens_model;

AELENS_API aelens_status aelens_model_init(aelens_model *model, size_t size);

/* A point source, no parallax and a static lens. s, q, t0, u0, tE and alpha are NaN, so that one
 * left unset is reported. */
static inline aelens_model aelens_model_default(void) {
    aelens_model model;
    aelens_model_init(&model, sizeof model);
    return model;
}

/* The model's lens at time t, in the frame of a light curve's x and y. A lens that does not move
 * needs only s, q and the companions, and ignores t. On failure *lens is null. */
AELENS_API aelens_status aelens_lens_create_at(const aelens_model *model, double t,
                                               aelens_lens **lens);

/* Magnifications at the epochs t, which may come in any order and repeat. piEN and piEE must be 0.
 * Returns as aelens_magnifications does. */
AELENS_API aelens_status aelens_light_curve(const aelens_model *model, size_t count,
                                            const double *t, const aelens_options *options,
                                            const aelens_output *output);

/* The same with parallax. `north` and `east` are the observer's projected offsets at each epoch,
 * in au, from aelens_parallax_offsets. They do not depend on the model, so a fit computes them
 * once. */
AELENS_API aelens_status aelens_light_curve_parallax(const aelens_model *model, size_t count,
                                                     const double *t, const double *north,
                                                     const double *east,
                                                     const aelens_options *options,
                                                     const aelens_output *output);

#endif
