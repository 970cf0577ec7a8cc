/* From a model and its epochs to source positions and separations, and back for derivatives. Both
 * ways lead through the effects that effect.h describes. */
#ifndef AELENS_TRAJECTORY_TRAJECTORY_H
#define AELENS_TRAJECTORY_TRAJECTORY_H

#include "lens/sheet.h"
#include "trajectory/circling.h"
#include "trajectory/orbit.h"
#include "trajectory/slots.h"
#include "trajectory/source_orbit.h"

/* The most epochs in one call, and the most effects that the table may hold. */
enum { TRAJECTORY_BLOCK = ORBIT_BLOCK, MAX_EFFECTS = 16 };

typedef double block_values[TRAJECTORY_BLOCK];

typedef enum { LENS_AT_REST, LENS_DRIFTING, LENS_ORBITING } lens_motion;

typedef struct {
    aelens_companion given;
    circling circle;
} further_mass;

/* The parameters that one source has for itself. */
typedef struct {
    double t0, u0, rho;
    int t0_slot, u0_slot, rho_slot;
} own_parameters;

/* The point that t0 and u0 refer to, and its derivatives. */
enum { MAX_ORIGIN_INPUTS = PER_COMPANION * AELENS_MAX_MASSES };

typedef struct {
    double x, y;
    int input_count;
    struct {
        int slot;
        double x, y;
    } by[MAX_ORIGIN_INPUTS];
} path_origin;

typedef struct effect effect;

/* One source of a checked model, with its constants worked out. It borrows the arrays; threads may
 * share it. */
typedef struct {
    aelens_model model;
    const double *t, *north, *east;
    bool is_second; /* of two sources */

    int effect_count;
    const effect *effects[MAX_EFFECTS]; /* those that act on it, in order */
    bool straight;                      /* the source moves evenly past a lens at rest */
    double smooth_time;                 /* in this, the lens turns by no more than about a radian */

    /* The source strays up to `wobble` from a path that is smooth for that long, but is itself
     * smooth only for `wobble_time`. */
    double wobble, wobble_time;

    own_parameters source;
    source_orbit xallarap;
    double cos_alpha, sin_alpha;
    path_origin origin;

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

bool has_second_source(const aelens_model *model);

/* Checks every field but size, s, q and rho, and copies the companions. `north` and `east` are both
 * null or both given. */
aelens_status trajectory_prepare(trajectory *path, const aelens_model *model, bool is_second,
                                 const double *t, const double *north, const double *east);

/* Writes the epochs from `first` on into x[0..count) and the others. Where the status is AELENS_OK,
 * x and y are finite and s is finite and positive; elsewhere all three are NaN. */
void trajectory_place(const trajectory *path, size_t first, size_t count, double *x, double *y,
                      double *s, aelens_status *status);

/* The lens axis at each epoch: its length, and the cosine and sine of its turn since t0_kep. */
typedef struct {
    block_values s, cosine, sine;
} lens_axes;

/* For a lens at rest, it does not read the epochs. */
void trajectory_place_axes(const trajectory *path, size_t first, size_t count, lens_axes *axes);

/* Writes each mass's position at the epochs from `first` on, in the frame of x and y. Unless the
 * masses move, it does not read the epochs. */
void trajectory_place_masses(const trajectory *path, size_t first, size_t count, block_values *x,
                             block_values *y);

/* The same at the first epoch alone. */
void trajectory_first_masses(const trajectory *path, double *x, double *y);

static inline lens_sheet sheet_of(const aelens_model *model) {
    return (lens_sheet){model->convergence, make_complex(model->shear_re, model->shear_im)};
}

/* Writes the sheet's shear at the epochs from `first` on, in the frame of x and y. */
void trajectory_place_shears(const trajectory *path, size_t first, size_t count, cplx *shear);

/* The derivatives of some quantity by what a trajectory gives. Only x and y are required. */
typedef struct {
    const double *x, *y;
    const double *turn; /* by a turn of the axis that leaves all else where it is in the frame */

    /* By s at that epoch, or else by mass[k], its x and its y, in rows 3 k to 3 k + 2. */
    const double *s;
    block_values *masses;

    /* By the convergence and the two parts of the shear at that epoch, in three rows. */
    block_values *sheet;
} path_gradient;

/* Adds that quantity's derivatives by the model's parameters to `rows`, for its count of epochs
 * from `first` on. */
void trajectory_chain(const trajectory *path, size_t first, const path_gradient *gradient,
                      slope_rows *rows);

#endif
