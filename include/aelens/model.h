/* Light curves: a source that moves behind the lens.
 *
 *     tau = (t - t0) / tE + piEN north + piEE east        beta = u0 + piEN east - piEE north
 *     x = -tau cos(alpha) + beta sin(alpha)               y = -tau sin(alpha) - beta cos(alpha)
 *
 * The source's own orbit adds to tau and beta, and another origin to x and y.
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

/* The point that t0 and u0 refer to, as it lies at t0_kep. The frame of x and y does not change. */
enum {
    AELENS_ORIGIN_CENTER_OF_MASS = 0,    /* of the first two masses */
    AELENS_ORIGIN_PRIMARY = 1,           /* the first mass */
    AELENS_ORIGIN_COMPANION = 2,         /* the one that origin_companion names, as below */
    AELENS_ORIGIN_CENTRAL_CAUSTIC = 3,   /* the first mass's */
    AELENS_ORIGIN_COMPANION_CAUSTIC = 4, /* a wide companion's, or between a close one's two */
    AELENS_ORIGIN_UPPER_CAUSTIC = 5, /* of those two, the one anticlockwise from the companion */
    AELENS_ORIGIN_LOWER_CAUSTIC = 6,
};

/* "center_of_mass", "primary", "companion", "central_caustic", "companion_caustic",
 * "upper_caustic" or "lower_caustic"; null for any other number. */
AELENS_API const char *aelens_origin_name(int origin);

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
    double t0;   /* time of closest approach to the origin */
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

    int origin;
    int origin_companion; /* 1, the default, is that of s and q; 2 that of s2 and q2 */

    /* A second source, with the first one's tE and alpha. NaN, the default, is none. */
    double t0_2, u0_2;
    double rho_2;
    double flux_ratio; /* its flux over the first one's; see aelens_output.source */

    /* Xallarap: the first source's orbit about its barycentre. With r its distance from there and U
     * its angle from the ascending node, X(t) - X(t0_xi) is added to tau + i beta, where
     *
     *     X = r exp(i xi_node) (cos U + i cos(xi_inclination) sin U)
     */
    double xi_period;     /* NaN, the default, is no orbit */
    double xi_semi_major; /* in Einstein radii */
    double xi_node, xi_inclination;
    double xi_phase; /* U at t0_xi */
    double xi_eccentricity;
    double xi_periapsis; /* U at periapsis */
    double t0_xi;        /* NaN, the default, stands for t0 */

    /* The companion's mass over the first source's. It makes the companion the second source, at
     * -X(t) / q_source - X(t0_xi), in place of t0_2 and u0_2. NaN, the default, leaves it dark. */
    double q_source;

    /* For positions on the sky; see astrometry.h. */
    double thetaE;          /* the Einstein radius in mas; default NaN */
    double muN, muE;        /* the source's heliocentric proper motion, in mas per year */
    double piS;             /* its parallax, in mas */
    double north0, east0;   /* where the lens's centre of mass is at t0_par, in mas */
    double blend_ratio;     /* the lens's flux over the unmagnified flux of the sources */
    double lens_flux_ratio; /* the second mass's flux over the first one's; others are dark */

    /* A sheet about the frame's origin; see aelens_lens_create_sheared. The shear is as it lies at
     * t0_kep, and stays fixed on the sky while the lens turns. */
    double convergence, shear_re, shear_im;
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
 * needs only s, q, the companions and the sheet, and ignores t. On failure *lens is null. */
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
