/* From a model and its epochs to source positions and separations, and back for derivatives. */
#ifndef AELENS_TRAJECTORY_TRAJECTORY_H
#define AELENS_TRAJECTORY_TRAJECTORY_H

#include <stdbool.h>
#include <stddef.h>

#include "aelens/model.h"
#include "trajectory/circling.h"
#include "trajectory/orbit.h"

/* The most epochs in one call. */
enum { TRAJECTORY_BLOCK = ORBIT_BLOCK };

typedef enum { LENS_AT_REST, LENS_DRIFTING, LENS_ORBITING } lens_motion;

typedef struct {
    aelens_companion given;
    circling circle;
} further_mass;

/* A checked model with its constants worked out. It borrows the arrays; threads may share it. */
typedef struct {
    aelens_model model;
    const double *t, *north, *east;
    double cos_alpha, sin_alpha;
    double t0_kep;   /* never NaN */
    bool s_is_fixed; /* every epoch has exactly the model's s */
    lens_motion motion;
    lens_orbit orbit;

    /* The first mass, the second, and the further companions, those with q = 0 included. */
    int mass_count;
    double mass[AELENS_MAX_MASSES]; /* divided by their sum */
    bool masses_move;               /* in the frame of x and y */
    further_mass further[AELENS_MAX_MASSES - 2];
} trajectory;

/* Checks every field but size, s, q and rho, and copies the companions. `north` and `east` are both
 * null or both given. */
aelens_status trajectory_prepare(trajectory *path, const aelens_model *model, const double *t,
                                 const double *north, const double *east);

/* A time in which the lens's axis, its separation and its companions cannot turn by more than about
 * a radian. */
double trajectory_smooth_time(const trajectory *path);

/* Writes the epochs from `first` on into x[0..count) and the others. Where the status is AELENS_OK,
 * x and y are finite and s is finite and positive; elsewhere all three are NaN. */
void trajectory_place(const trajectory *path, size_t first, size_t count, double *x, double *y,
                      double *s, aelens_status *status);

/* From dA/dx, dA/dy and dA/ds(t) in [0..count), writes each array of `output` that is not null
 * among d_s and d_t0 to d_semi_major, at [offset..offset + count). All three inputs are required,
 * and may be the output's own entries. Where d_x is NaN, so is every result. */
void trajectory_chain(const trajectory *path, size_t first, size_t count, const double *d_x,
                      const double *d_y, const double *d_s, const aelens_output *output,
                      size_t offset);

/* Writes each mass's position at the epochs from `first` on, in the frame of x and y. Unless the
 * masses move, it does not read the epochs. */
void trajectory_place_masses(const trajectory *path, size_t first, size_t count,
                             double x[][TRAJECTORY_BLOCK], double y[][TRAJECTORY_BLOCK]);

/* As trajectory_chain, from the partial derivatives by mass[k] and by its x and y, which are rows
 * 3 k to 3 k + 2 of by_mass. It also writes d_q, and the arrays of d_companions `stride` apart. */
void trajectory_chain_masses(const trajectory *path, size_t first, size_t count, const double *d_x,
                             const double *d_y, double by_mass[][TRAJECTORY_BLOCK],
                             const aelens_output *output, size_t offset, size_t stride);

#endif
