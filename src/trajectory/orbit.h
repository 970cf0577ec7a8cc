/* Two-body motion of the lens, seen on the sky.
 *
 * The masses' separation is r(t) = f r(0) + g v(0), with Lagrange's f and g written in a universal
 * anomaly. That needs no orbital elements, so nothing is singular when the orbit is circular,
 * face-on or at rest.
 */
#ifndef AELENS_TRAJECTORY_ORBIT_H
#define AELENS_TRAJECTORY_ORBIT_H

#include <stdbool.h>
#include <stddef.h>

#include "aelens/model.h"
#include "trajectory/stumpff.h"

enum { ORBIT_BLOCK = STUMPFF_BLOCK };

/* Derivatives of one quantity by the model's fields. */
typedef struct {
    double s, ds_dt, dalpha_dt, dsz_dt, sz, semi_major;
} orbit_gradient;

/* With r, v the separation and velocity at t0_kep and a the semi-major axis: */
typedef struct {
    double s, ds_dt, dalpha_dt;
    double pull;    /* G M / r^3 */
    double radial;  /* r.v / r^2 */
    double binding; /* G M / (r^2 a) */
    double semi_major;
    bool circular;
    orbit_gradient d_pull, d_radial, d_binding;
} lens_orbit;

/* For a circular or Keplerian model with valid fields. False if a constant overflows. */
bool orbit_prepare(lens_orbit *motion, const aelens_model *model);

/* The separation over the speed at periastron, where the orbit turns fastest. */
double orbit_shortest_time(const lens_orbit *motion);

/* The projected separation along and across the lens axis of t0_kep, `elapsed` days after it, for
 * at most ORBIT_BLOCK epochs. */
void orbit_project(const lens_orbit *motion, size_t count, const double *elapsed, double *along,
                   double *across);

typedef double orbit_row[ORBIT_BLOCK];

/* The same, with what orbit_chain needs. */
typedef struct {
    orbit_row along, across;
    orbit_row f, g;
    orbit_row f_pull, f_radial, f_binding, f_time; /* derivatives of f */
    orbit_row g_pull, g_radial, g_binding, g_time;
} orbit_points;

void orbit_expand(const lens_orbit *motion, size_t count, const double *elapsed,
                  orbit_points *points);

/* Derivatives of one quantity by the members of lens_orbit, each with the others held. */
typedef struct {
    orbit_row s, ds_dt, dalpha_dt, pull, radial, binding;
} orbit_partials;

/* From a quantity's derivatives by `along` and `across`, its partials and that by time. */
void orbit_chain(const lens_orbit *motion, size_t count, const orbit_points *points,
                 const double *d_along, const double *d_across, orbit_partials *d, double *d_time);

#endif
