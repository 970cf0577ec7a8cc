#include "orbits.h"

#include <erfam.h>
#include <float.h>

/* A circle of this many Einstein radii is as good as a straight line: the two part by 2e-10 in ten
 * radii, and rounding on a larger circle would be worse. */
static const double LARGEST_RADIUS = 1e6;

/* Stands for 0 in a projection that is divided by. */
static const double NEARLY_EDGE_ON = 1e-40;

ellipse vbm_circle(planar start, planar velocity, double depth_rate) {
    const double closing = creal(start * conj(velocity));
    const double depth = closing == 0 ? 0 : closing / depth_rate;
    const double radius = fmin(hypot(cabs(start), depth), fmax(LARGEST_RADIUS, cabs(start)));
    if (radius == 0) {
        return (ellipse){0};
    }
    return (ellipse){start, velocity, hypot(cabs(velocity), depth_rate) / radius};
}

ellipse vbm_scaled(ellipse orbit, planar factor) {
    return (ellipse){factor * orbit.start, factor * orbit.velocity, orbit.rate};
}

planar vbm_ellipse_at(const ellipse *orbit, double elapsed) {
    if (orbit->rate == 0) {
        return orbit->start;
    }
    const double angle = orbit->rate * elapsed;
    return orbit->start * cos(angle) + orbit->velocity * (sin(angle) / orbit->rate);
}

static double away_from_zero(double value) {
    return copysign(fmax(fabs(value), NEARLY_EDGE_ON), value);
}

/* `along` and `ahead` are the projections of the orbital plane's axes: the second mass's direction
 * at t0, and that of its motion. Where alpha grows, it goes clockwise on the sky. */
void vbm_companion_orbits(const curve_values *values, bool third_rests, ellipse orbits[2]) {
    const double *of = values->of;
    const planar third = of[S2] * unit_at(of[PSI]);
    orbits[0] = (ellipse){.start = of[S]};
    orbits[1] = (ellipse){.start = third};
    const double tilt = hypot(of[G1], of[G3]);
    const double speed = hypot(tilt, of[G2]);
    if (speed == 0) {
        return;
    }
    const double along = tilt > 0 ? away_from_zero(fabs(of[G3]) / tilt) : 1;
    const planar ahead = planar_at(of[G1], -of[G2]) / speed;
    orbits[0] = (ellipse){of[S], of[S] * speed * ahead, speed * along};
    if (third_rests || of[S2] == 0) {
        return;
    }
    const bool on_axis = fabs(cimag(third)) <= 4 * DBL_EPSILON * fabs(creal(third));
    const double forward = on_axis ? 0 : cimag(third) / away_from_zero(cimag(ahead));
    const double outward = (creal(third) - forward * creal(ahead)) / along;
    const double rate = orbits[0].rate * pow(of[S] / along / hypot(outward, forward), 1.5);
    orbits[1] = (ellipse){third, rate * (outward * ahead - forward * along), rate};
}

/* An ellipse is the sum of two circles that turn in opposite senses. */
void vbm_set_xallarap(const ellipse *orbit, double reference_time, aelens_model *model) {
    if (orbit->rate == 0 || (orbit->start == 0 && orbit->velocity == 0)) {
        return;
    }
    const planar quarter_on = planar_at(0, 1) * orbit->velocity / orbit->rate;
    const planar forward = (orbit->start - quarter_on) / 2;
    const planar backward = (orbit->start + quarter_on) / 2;
    model->t0_xi = reference_time;
    model->xi_period = ERFA_D2PI / orbit->rate;
    model->xi_semi_major = cabs(forward) + cabs(backward);
    model->xi_inclination = 2 * atan2(sqrt(cabs(backward)), sqrt(cabs(forward)));
    model->xi_node = (carg(forward) + carg(backward)) / 2;
    model->xi_phase = (carg(forward) - carg(backward)) / 2;
}
