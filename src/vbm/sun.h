/* A user's table of the Sun, which is linear between its rows as in VBMicrolensing. */
#ifndef AELENS_VBM_SUN_H
#define AELENS_VBM_SUN_H

#include "state.h"

#define JULIAN_OFFSET 2450000.0

/* The rows of a table of the Sun or of a satellite. */
typedef struct {
    size_t count;
    double *dates;     /* full Julian dates */
    double *positions; /* x, y and z for each: equatorial, in au */
} table_rows;

struct aelens_vbm_sun {
    table_rows rows; /* at least two */
    char *name;
};

/* Times are JD - 2450000. */
bool vbm_sun_covers(const aelens_vbm_sun *sun, double t);

/* The observer's place round the Sun. Outside the table, it stays at the nearer end. */
void vbm_sun_place(const aelens_vbm_sun *sun, double t, double place[3]);

/* Linear between the middles of the steps. */
void vbm_sun_velocity(const aelens_vbm_sun *sun, double t, double velocity[3]);

#endif
