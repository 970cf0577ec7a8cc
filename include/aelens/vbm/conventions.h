/* VBMicrolensing's conventions on aelens: its settings, parameter vectors, frames and files.
 *
 * The C++ class in VBMicrolensingLibrary.h and Python's aelens.vbm are skins on these calls.
 *
 * Every call that takes an aelens_vbm leaves an explanation in it unless it returns AELENS_OK. A
 * magnification that cannot be computed is -1, as in VBMicrolensing, and any other such value is
 * NaN. Outputs may overlap each other and the inputs: they are written last, in order.
 */
#ifndef AELENS_VBM_CONVENTIONS_H
#define AELENS_VBM_CONVENTIONS_H

#include <stdbool.h>
#include <stddef.h>

#include "aelens/aelens.h"

/* VBMicrolensing's LDprofiles. */
enum {
    AELENS_VBM_LD_LINEAR = 0,
    AELENS_VBM_LD_QUADRATIC = 1,
    AELENS_VBM_LD_SQUARE_ROOT = 2,
    AELENS_VBM_LD_LOGARITHMIC = 3,
    AELENS_VBM_LD_USER = 4,
};

/* An object's settings and latest results, under VBMicrolensing's names where it has them. */
typedef struct aelens_vbm {
    size_t size;

    double Tol, RelTol; /* the error is at most max(Tol, RelTol A) */
    double a1, a2;
    int profile;
    const aelens_darkening *user_profile; /* for AELENS_VBM_LD_USER */
    bool astrometry;
    int NPcrit;

    int satellite, parallaxsystem, t0_par_fixed;
    double t0_par; /* unless it is fixed, a curve leaves its t0 here */
    bool t_in_HJD, parallaxephemeris;

    double mass_luminosity_exponent, mass_radius_exponent, lens_mass_luminosity_exponent;
    bool turn_off_secondary_source, turn_off_secondary_lens, block_tertiary_lens;

    /* As in aelens_options, but one thread by default. */
    int threads;
    aelens_progress progress;
    void *progress_context;

    double y_1, y_2;           /* the last source's position */
    double astrox1, astrox2;   /* its centroid, if `astrometry` is set */
    double therr;              /* its error estimate, after aelens_vbm_magnifications */
    int parallaxextrapolation; /* an epoch lay outside the table of: 1 the Sun, 2 the satellite */
    double t0_out, tE_out, u0_out, alpha_out, pai1_out, pai2_out;

    /* A curve of three or more masses leaves x, y and the mass of each here, at its last epoch. Any
     * other sets the count to 0. */
    size_t curve_mass_count;
    double curve_masses[3 * AELENS_MAX_MASSES];

    aelens_status explained; /* the status to which the explanation belongs */
    char explanation[AELENS_MESSAGE_SIZE];
} aelens_vbm;

/* VBMicrolensing's defaults. */
AELENS_API aelens_status aelens_vbm_init(aelens_vbm *vbm, size_t size);

/* The first failure, or else the graver warning. */
AELENS_API aelens_status aelens_vbm_worse(aelens_status first, aelens_status second);

/* --- Magnifications and geometry ------------------------------------------------------------- */

/* The lens of SetLensGeometry, from x, y and the mass of each of `count` masses. */
AELENS_API aelens_status aelens_vbm_lens_create(aelens_vbm *vbm, size_t count, const double *masses,
                                                aelens_lens **lens);

/* The lens of s and q, whose masses change sides where s is negative. */
AELENS_API aelens_status aelens_vbm_lens_create_binary(aelens_vbm *vbm, double s, double q,
                                                       aelens_lens **lens);

/* What a call makes of the source. */
enum {
    AELENS_VBM_EXACT = 0,    /* uniform, to 1e-6 whatever the settings: BinaryMag0, ESPLMag */
    AELENS_VBM_UNIFORM = 1,  /* to `accuracy` and RelTol: BinaryMag, MultiMag */
    AELENS_VBM_DARKENED = 2, /* the same, with the profile: BinaryMag2, BinaryMagDark */
};

/* What a call makes of the lens. */
enum {
    AELENS_VBM_SINGLE = 0, /* leaves astrox2 alone */
    AELENS_VBM_BINARY = 1, /* s and q; the masses change sides where s is negative */
    AELENS_VBM_MULTIPLE = 2,
};

/* Zero it, set its size, and then what the call needs. */
typedef struct aelens_vbm_sources {
    size_t size;
    size_t count;
    const double *y1, *y2; /* a position that is not finite has a magnification of 1 */
    double rho;
    int disc;
    double accuracy;

    int kind;
    const double *s; /* for each source */
    double q;
    const aelens_lens *lens;
} aelens_vbm_sources;

AELENS_API aelens_status aelens_vbm_magnifications(aelens_vbm *vbm,
                                                   const aelens_vbm_sources *sources,
                                                   double *magnifications);

/* Receives one closed curve, whose first point is not repeated. A nonzero return cancels. */
typedef int (*aelens_vbm_outline)(void *context, size_t count, const double *x, const double *y);

/* BinaryMag0_shear, whose sheet is centred on the lighter mass. `sheet` holds the convergence and
 * the two parts of the shear. `receive`, if not null, gets each image as a curve of one point. */
AELENS_API aelens_status aelens_vbm_sheared(aelens_vbm *vbm, double s, double q, double y1,
                                            double y2, const double *sheet, double *magnification,
                                            aelens_vbm_outline receive, void *context);

/* The caustics, or the critical curves in the reverse order, with every cusp. N masses have
 * 2 N NPcrit points in all. */
AELENS_API aelens_status aelens_vbm_caustics(aelens_vbm *vbm, const aelens_lens *lens,
                                             bool critical, aelens_vbm_outline receive,
                                             void *context);

/* The outlines of a disc's images, or each image of a point source as a curve of one point. */
AELENS_API aelens_status aelens_vbm_contours(aelens_vbm *vbm, const aelens_lens *lens, double y1,
                                             double y2, double rho, aelens_vbm_outline receive,
                                             void *context);

/* The count - 1 roots of aelens_roots, largest first. One that is lost to a zero among the highest
 * coefficients is 1e50, and last. */
AELENS_API aelens_status aelens_vbm_roots(aelens_vbm *vbm, size_t count, const double *coefficients,
                                          double *roots);

/* --- The observer ---------------------------------------------------------------------------- */

/* The target, in radians, from the first line of a text. Words may follow the coordinates. */
AELENS_API aelens_status aelens_vbm_parse_target(aelens_vbm *vbm, const char *text, double *ra,
                                                 double *dec);

/* From the bytes of a file that aelens_ephemeris_read_with takes, or whose rows after $$SOE hold
 * JD, RA and Dec in degrees, the range and its rate. `name` stands for the file in messages. */
AELENS_API aelens_status aelens_vbm_parse_satellite(aelens_vbm *vbm, const char *name,
                                                    const char *text, size_t length,
                                                    aelens_ephemeris **satellite);

/* A table of the Sun with such rows. It never changes, so threads may share it. */
typedef struct aelens_vbm_sun aelens_vbm_sun;

/* *sun is null for the table that VBMicrolensing and RTModel ship, for which ERFA stands in. */
AELENS_API aelens_status aelens_vbm_parse_sun(aelens_vbm *vbm, const char *name, const char *text,
                                              size_t length, aelens_vbm_sun **sun);
AELENS_API void aelens_vbm_sun_free(aelens_vbm_sun *sun);

/* A target and those who watch it. It remembers their offsets at the epochs that it has met, so it
 * serves one thread at a time. */
typedef struct aelens_vbm_observer aelens_vbm_observer;

/* `sun` may be null. It and each satellite must outlive the observer. */
AELENS_API aelens_status aelens_vbm_observer_create(double ra, double dec, size_t satellite_count,
                                                    const aelens_ephemeris *const *satellites,
                                                    const aelens_vbm_sun *sun,
                                                    aelens_vbm_observer **observer);
AELENS_API void aelens_vbm_observer_free(aelens_vbm_observer *observer);

/* Leaves in t0_out and the fields after it the same path, as seen from its closest approach. */
AELENS_API aelens_status aelens_vbm_t0_from_t0_par(aelens_vbm *vbm, aelens_vbm_observer *observer,
                                                   double t0, double tE, double u0, double piEN,
                                                   double piEE);

/* --- Light curves ---------------------------------------------------------------------------- */

/* A curve goes by the name of its method, such as "BinaryLightCurve". These give the names of its
 * parameters, such as "ln_s", and of its columns, such as "A"; null past the last. */
AELENS_API const char *aelens_vbm_curve_parameter(const char *curve, size_t index);
AELENS_API const char *aelens_vbm_curve_column(const char *curve, size_t index);

/* Writes `count` values into each of the curve's columns that is not null. Further parameters are
 * ignored, except by "LightCurve", which takes x, y and q for each further mass. An epoch that is
 * not finite has a magnification of 1. Only a curve with parallax needs an observer. */
AELENS_API aelens_status aelens_vbm_curve(aelens_vbm *vbm, aelens_vbm_observer *observer,
                                          const char *curve, size_t parameter_count,
                                          const double *parameters, size_t count, const double *t,
                                          double *const *columns);

/* CombineCentroids, from the first five columns of a curve on the sky and the lens's flux over the
 * source's. */
AELENS_API aelens_status aelens_vbm_combine_centroids(size_t count, const double *const *columns,
                                                      double blend, double *north, double *east);

#endif
