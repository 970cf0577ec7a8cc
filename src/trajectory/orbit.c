/* With the anomaly chi, which advances by r(0) / r a day, and G_n = chi^n c_n(binding chi^2):
 *
 *     elapsed = G_1 + radial G_2 + pull G_3        f = 1 - pull G_2        g = G_1 + radial G_2
 */
#include "trajectory/orbit.h"

#include <math.h>

#include "trajectory/kepler.h"

/* The velocity is normal to the separation, so sz = -s ds_dt / dsz_dt. With both rates 0 the orbit
 * is taken as face-on, and stays so in the derivatives: the limit depends on the direction. */
static void prepare_circle(lens_orbit *motion, const aelens_model *model, double speed2) {
    const double s = model->s;
    const double tilt = hypot(model->ds_dt, model->dsz_dt);
    const double cosine = tilt > 0 ? model->dsz_dt / tilt : 1; /* s / r, up to its sign */
    const double sine = tilt > 0 ? model->ds_dt / tilt : 0;
    const double inverse_r2 = cosine * cosine / (s * s);
    const double turn = tilt > 0 ? 2 * speed2 / tilt * cosine * sine / (s * s) : 0;

    motion->pull = motion->binding = speed2 * inverse_r2;
    motion->d_pull = motion->d_binding = (orbit_gradient){
        .s = -2 * tilt * tilt * inverse_r2 / s,
        .ds_dt = 2 * model->ds_dt * inverse_r2 - turn * cosine,
        .dalpha_dt = 2 * s * s * model->dalpha_dt * inverse_r2,
        .dsz_dt = 2 * model->dsz_dt * inverse_r2 + turn * sine,
    };
}

static orbit_gradient add_scaled(orbit_gradient sum, double factor, const orbit_gradient *term) {
    sum.s += factor * term->s;
    sum.ds_dt += factor * term->ds_dt;
    sum.dalpha_dt += factor * term->dalpha_dt;
    sum.dsz_dt += factor * term->dsz_dt;
    sum.sz += factor * term->sz;
    sum.semi_major += factor * term->semi_major;
    return sum;
}

/* The mass follows from the energy: v^2 = G M (2 / r - 1 / a). */
static void prepare_ellipse(lens_orbit *motion, const aelens_model *model, double speed2) {
    const double s = model->s;
    const double r2 = s * s + model->sz * model->sz;
    const double r_over_a = 1 / model->semi_major;
    const double per_speed2 = 1 / (r2 * (2 - r_over_a));
    const double pull = speed2 * per_speed2;
    const double radial = (s * model->ds_dt + model->sz * model->dsz_dt) / r2;

    motion->pull = pull;
    motion->radial = radial;
    motion->binding = pull * r_over_a;
    motion->d_pull = (orbit_gradient){
        .s = 2 * s * (model->dalpha_dt * model->dalpha_dt * per_speed2 - pull / r2),
        .ds_dt = 2 * model->ds_dt * per_speed2,
        .dalpha_dt = 2 * s * s * model->dalpha_dt * per_speed2,
        .dsz_dt = 2 * model->dsz_dt * per_speed2,
        .sz = -2 * model->sz * pull / r2,
        .semi_major = -pull * r_over_a * r_over_a / (2 - r_over_a),
    };
    motion->d_radial = (orbit_gradient){
        .s = (model->ds_dt - 2 * s * radial) / r2,
        .ds_dt = s / r2,
        .dsz_dt = model->sz / r2,
        .sz = (model->dsz_dt - 2 * model->sz * radial) / r2,
    };
    const orbit_gradient at_fixed_pull = {.semi_major = -motion->binding * r_over_a};
    motion->d_binding = add_scaled(at_fixed_pull, r_over_a, &motion->d_pull);
}

bool orbit_prepare(lens_orbit *motion, const aelens_model *model) {
    const double sideways = model->s * model->dalpha_dt;
    const double speed2 =
        model->ds_dt * model->ds_dt + sideways * sideways + model->dsz_dt * model->dsz_dt;
    *motion = (lens_orbit){.s = model->s,
                           .ds_dt = model->ds_dt,
                           .dalpha_dt = model->dalpha_dt,
                           .semi_major = model->semi_major,
                           .circular = model->orbit == AELENS_ORBIT_CIRCULAR};
    if (motion->circular) {
        prepare_circle(motion, model, speed2);
    } else {
        prepare_ellipse(motion, model, speed2);
    }
    return isfinite(motion->pull) && isfinite(motion->radial) && isfinite(motion->binding);
}

/* Returns the anomalies, which are in `room` unless they are the times themselves. */
static const double *find_anomalies(const lens_orbit *motion, size_t count, const double *elapsed,
                                    double *room, stumpff_table *table) {
    const double *anomaly = elapsed;
    if (!motion->circular && count > 0) {
        kepler_solve(motion, count, elapsed, room);
        anomaly = room;
    }
    stumpff_fill(table, count, motion->binding, anomaly);
    return anomaly;
}

/* Lengths are in units of the separation at t0_kep. */
double orbit_shortest_time(const lens_orbit *motion) {
    const double momentum2 = 2 * motion->pull - motion->binding - motion->radial * motion->radial;
    const double latus = fmax(momentum2, 0) / motion->pull;
    const double eccentricity = sqrt(fmax(1 - latus * motion->binding / motion->pull, 0));
    const double periastron = latus / (1 + eccentricity);
    const double time = periastron * sqrt(periastron / (motion->pull * (1 + eccentricity)));
    return time >= 0 ? time : 0;
}

void orbit_project(const lens_orbit *motion, size_t count, const double *elapsed, double *along,
                   double *across) {
    double room[ORBIT_BLOCK];
    stumpff_table table;
    const double *anomaly = find_anomalies(motion, count, elapsed, room, &table);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double g2 = table.c[2][i] * anomaly[i] * anomaly[i];
        const double f = 1 - motion->pull * g2;
        const double g = table.c[1][i] * anomaly[i] + motion->radial * g2;
        along[i] = f * motion->s + g * motion->ds_dt;
        across[i] = g * motion->s * motion->dalpha_dt;
    }
}

static inline void expand_point(const lens_orbit *motion, const stumpff_table *table, size_t i,
                                double chi, orbit_points *points) {
    const double pull = motion->pull;
    const double chi2 = chi * chi;
    const double g1 = table->c[1][i] * chi;
    const double g2 = table->c[2][i] * chi2;
    const double g3 = table->c[3][i] * chi2 * chi;
    const double g4 = table->c[4][i] * chi2 * chi2;
    const double g5 = table->c[5][i] * chi2 * chi2 * chi;

    /* d G_n / d binding = (n G_(n+2) - chi G_(n+1)) / 2 */
    const double g1_binding = 0.5 * (g3 - chi * g2);
    const double g2_binding = 0.5 * (2 * g4 - chi * g3);
    const double g3_binding = 0.5 * (3 * g5 - chi * g4);

    /* A change of the constants at a fixed time moves the anomaly as a delay would. */
    const double delay_binding = g1_binding + motion->radial * g2_binding + pull * g3_binding;
    const double chi_time = 1 / (table->c[0][i] + motion->radial * g1 + pull * g2);
    const double f_time = -pull * g1 * chi_time;
    const double g_lag = pull * g2 * chi_time;

    const double f = 1 - pull * g2;
    const double g = g1 + motion->radial * g2;
    points->along[i] = f * motion->s + g * motion->ds_dt;
    points->across[i] = g * motion->s * motion->dalpha_dt;
    points->f[i] = f;
    points->g[i] = g;
    points->f_pull[i] = -g2 - f_time * g3;
    points->f_radial[i] = -f_time * g2;
    points->f_binding[i] = -pull * g2_binding - f_time * delay_binding;
    points->f_time[i] = f_time;
    points->g_pull[i] = -g3 + g_lag * g3;
    points->g_radial[i] = g_lag * g2;
    points->g_binding[i] = -pull * g3_binding + g_lag * delay_binding;
    points->g_time[i] = 1 - g_lag;
}

void orbit_expand(const lens_orbit *motion, size_t count, const double *elapsed,
                  orbit_points *points) {
    const lens_orbit constants = *motion;
    double room[ORBIT_BLOCK];
    stumpff_table table;
    const double *anomaly = find_anomalies(motion, count, elapsed, room, &table);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        expand_point(&constants, &table, i, anomaly[i], points);
    }
}

void orbit_chain(const lens_orbit *motion, size_t count, const orbit_points *points,
                 const double *d_along, const double *d_across, orbit_partials *d, double *d_time) {
    const double s = motion->s;
    const double ds_dt = motion->ds_dt;
    const double dalpha_dt = motion->dalpha_dt;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double d_f = d_along[i] * s;
        const double d_g = d_along[i] * ds_dt + d_across[i] * s * dalpha_dt;
        d->s[i] = d_along[i] * points->f[i] + d_across[i] * points->g[i] * dalpha_dt;
        d->ds_dt[i] = d_along[i] * points->g[i];
        d->dalpha_dt[i] = d_across[i] * points->g[i] * s;
        d->pull[i] = d_f * points->f_pull[i] + d_g * points->g_pull[i];
        d->radial[i] = d_f * points->f_radial[i] + d_g * points->g_radial[i];
        d->binding[i] = d_f * points->f_binding[i] + d_g * points->g_binding[i];
        d_time[i] = d_f * points->f_time[i] + d_g * points->g_time[i];
    }
}
