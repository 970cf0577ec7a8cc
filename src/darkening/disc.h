/* The magnification of a limb-darkened disc in each band, from one set of rings.
 *
 * Let A(x) be the magnification of the uniform disc whose squared radius is x = 1 - mu^2 times the
 * source's. The excess H = x (A(x) - A(1)) vanishes at the centre and at the limb, and
 *
 *     darkened A = A(1) + (integral of H dI) / flux
 */
#ifndef AELENS_DARKENING_DISC_H
#define AELENS_DARKENING_DISC_H

#include "contours/ring.h"
#include "darkening/zone.h"

/* The derivatives' tolerance, in tolerances of the value. Half of it would double their cost. */
#define SLOPE_TOLERANCES 20.0

/* What a call asks of every source. */
typedef struct {
    double rel_tol, abs_tol;
    unsigned wanted;
    bool shortcut;
    bool darkened;  /* the inner rings matter */
    bool by_law;    /* the derivatives by u1 and u2 are wanted */
    int band_count; /* at least 1 */
    profile bands[AELENS_MAX_BANDS];
} disc_settings;

static inline double tolerance_at(const disc_settings *settings, double magnification) {
    return greater(settings->rel_tol * magnification, settings->abs_tol);
}

typedef struct {
    double by_law[PROFILE_TERMS]; /* derivatives by u1 and u2 */
    double error;
    double slope_error; /* of the derivatives by the source's position and radius */
    double sum[MAX_CHANNELS];
} band_result;

/* The true magnification may be as low as the value less the error. */
static inline bool meets_tolerance(const disc_settings *settings, double value, double error) {
    return error <= tolerance_at(settings, value - error);
}

/* The error allowed in the derivatives by the source's position and radius: the tolerance's share
 * of the gradient, and of the value over the radius. A point source counts as of radius 1. */
static inline double slope_tolerance(const disc_settings *settings, double value, double by_x,
                                     double by_y, double rho) {
    double gradient = sqrt(by_x * by_x + by_y * by_y);
    return SLOPE_TOLERANCES * tolerance_at(settings, value) *
           (gradient / value + (rho > 0 ? 1 / rho : 1));
}

typedef struct {
    source_centre centre;
    band_result *results; /* one for each band */

    ring limb;
    double tolerance; /* absolute */
    double spare;     /* the part of it that no ring or zone has claimed */
    int rings_left;
} disc;

typedef struct {
    zone range;
    disc *owner;
    double allowance; /* its part of the owner's tolerance */
} zone_task;

enum { MAX_ZONE_TASKS = 256 };

typedef struct {
    const disc_settings *settings;
    int task_count;
    zone_task tasks[MAX_ZONE_TASKS];
    ring_workspace contours;
} disc_workspace;

/* Fills in the results of discs whose centre is set. Their lenses
 * have one family and as many masses. */
void integrate_discs(disc_workspace *work, disc *discs, int count);

#endif
