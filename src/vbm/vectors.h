/* What each light curve takes and returns. */
#ifndef AELENS_VBM_VECTORS_H
#define AELENS_VBM_VECTORS_H

#include "state.h"

// clang-format off
typedef enum {
    NO_PARAMETER,
    S, Q, U0, ALPHA, RHO, TE, T0, PIEN, PIEE,
    G1, G2, G3, SZ_OVER_S, A_OVER_R,            /* the lens's orbit */
    S2, Q2, PSI, Y1,                            /* further masses */
    FLUX_RATIO, U0_2, T0_2, Q_SOURCE,           /* the second source */
    V1, V2, V3, W1, W2, W3,                     /* its velocity, or that over its distance */
    XI1, XI2, OMEGA, INCLINATION, PHASE,        /* or its orbit by elements */
    MU_NORTH, MU_EAST, PI_SOURCE, THETA_E,
    PARAMETER_COUNT
} parameter;

/* In the order in which a curve has them. */
typedef enum {
    MAGNIFICATION,
    IMAGES_NORTH, IMAGES_EAST, LENS_NORTH, LENS_EAST,
    FIRST_X, FIRST_Y, SECOND_X, SECOND_Y,
    SEPARATION, THIRD_SEPARATION, THIRD_ANGLE,
    COLUMN_COUNT
} column;
// clang-format on

typedef struct curve_form curve_form;

/* Null if there is no such curve. */
const curve_form *vbm_find_curve(const char *name);

bool vbm_has_column(const curve_form *form, column which);

/* A parameter vector, with plain values in place of logarithms, and 0 for those that it lacks. */
typedef struct {
    double of[PARAMETER_COUNT];
    bool has[PARAMETER_COUNT];
    size_t rest_count; /* the numbers that follow */
    const double *rest;
} curve_values;

aelens_status vbm_read_vector(aelens_vbm *vbm, const curve_form *form, size_t count,
                              const double *parameters, curve_values *values);

#endif
