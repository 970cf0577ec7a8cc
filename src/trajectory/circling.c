/* The formulas are analytic, so one input with a tiny imaginary part gives their derivatives
 * exactly (Squire & Trapp 1998). Branches look only at real parts. */
#include "trajectory/circling.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>

typedef double complex stepped;

/* The step's square is still a normal number, and both limits keep every divisor far above it.
 * What they neglect moves a companion by less than rounding. */
static const double STEP = 1e-150;
static const double LEAST_SPEED2 = 1e-140;
static const double LEAST_SHARE2 = 1e-80;

typedef struct {
    stepped x, y, dx_dt, dy_dt, rate2;
} stepped_circle;

/* The direction (across, 0, depth) of the first companion in space, up to its sign. A circular
 * orbit follows prepare_circle in orbit.c. */
static void find_direction(int orbit, const stepped *in, stepped *across, stepped *depth) {
    const bool circular = orbit == AELENS_ORBIT_CIRCULAR;
    const stepped x = circular ? in[CIRCLING_DSZ_DT] : in[CIRCLING_S];
    const stepped z = circular ? -in[CIRCLING_DS_DT] : in[CIRCLING_SZ];
    const double scale = fmax(fabs(creal(x)), fabs(creal(z)));
    *across = 1;
    *depth = 0;
    if (scale > 0) {
        const stepped length = scale * csqrt((x / scale) * (x / scale) + (z / scale) * (z / scale));
        *across = x / length;
        *depth = z / length;
    }
}

/* Lengths along the line of sight are multiplied by `across`, which keeps them finite for a circle
 * of infinite radius. */
static void set_moving(int orbit, const stepped *in, stepped_circle *circle) {
    const stepped s = in[CIRCLING_S];
    const stepped x = circle->x;
    const stepped y = circle->y;
    stepped across = 0;
    stepped depth = 0;
    find_direction(orbit, in, &across, &depth);

    /* The first companion's velocity. Where alpha grows, it goes clockwise on the sky. */
    const stepped sideways = -s * in[CIRCLING_DALPHA_DT];
    const stepped vx = in[CIRCLING_DS_DT];
    const stepped vz = in[CIRCLING_DSZ_DT];
    const stepped speed2 = vx * vx + sideways * sideways + vz * vz;

    /* At rest the plane is taken as the one that dalpha_dt alone would give. */
    stepped tipping = 0;
    stepped speed_share = 1;
    stepped z = depth * x;
    if (creal(speed2) > LEAST_SPEED2) {
        tipping = across * vz - depth * vx;
        const stepped turning2 = sideways * sideways + tipping * tipping;
        const double least = LEAST_SHARE2 * creal(speed2);
        const bool edge_on = creal(sideways * sideways) <= least;
        const bool on_axis = fabs(creal(y)) <= 4 * DBL_EPSILON * fabs(creal(x));
        if (creal(turning2) <= least || (edge_on && !on_axis)) {
            return; /* there is no plane, or it reaches the companion only infinitely far away */
        }
        speed_share = csqrt(speed2 / turning2);
        z += edge_on ? 0 : tipping * y / sideways;
    }

    const stepped across2 = across * across;
    const stepped radius = csqrt(across2 * (x * x + y * y) + z * z);
    const stepped kepler = s / (radius * radius * radius * (2 - 1 / in[CIRCLING_SEMI_MAJOR]));
    const stepped factor = speed_share * csqrt(kepler);
    circle->dx_dt = -factor * (tipping * z + sideways * across2 * y);
    circle->dy_dt = factor * sideways * (across2 * x + depth * z);
    circle->rate2 = across2 * speed2 * kepler;
}

/* `input` is the one that takes the step, or CIRCLING_INPUTS for none. */
static stepped_circle find_circle(const aelens_model *model, const aelens_companion *companion,
                                  circling_input input) {
    stepped in[CIRCLING_INPUTS] = {model->s,  model->ds_dt,      model->dalpha_dt, model->dsz_dt,
                                   model->sz, model->semi_major, companion->s,     companion->psi};
    if (input < CIRCLING_INPUTS) {
        in[input] += STEP * (stepped)I;
    }
    stepped_circle circle = {.x = in[CIRCLING_OWN_S] * ccos(in[CIRCLING_OWN_PSI]),
                             .y = in[CIRCLING_OWN_S] * csin(in[CIRCLING_OWN_PSI])};
    if (companion->motion == AELENS_COMPANION_COPLANAR && companion->s > 0) {
        set_moving(model->orbit, in, &circle);
    }
    return circle;
}

circling circling_of(const aelens_model *model, const aelens_companion *companion) {
    const stepped_circle c = find_circle(model, companion, CIRCLING_INPUTS);
    return (circling){creal(c.x), creal(c.y), creal(c.dx_dt), creal(c.dy_dt), creal(c.rate2)};
}

circling circling_derivative(const aelens_model *model, const aelens_companion *companion,
                             circling_input input) {
    const stepped_circle c = find_circle(model, companion, input);
    return (circling){cimag(c.x) / STEP, cimag(c.y) / STEP, cimag(c.dx_dt) / STEP,
                      cimag(c.dy_dt) / STEP, cimag(c.rate2) / STEP};
}
