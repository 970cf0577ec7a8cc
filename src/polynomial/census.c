/* The argument principle, applied to p(x) / prod (x - z[j]) on a circle round a cluster. */
#include "polynomial/census.h"

#include "polynomial/repulsion.h"

enum { CIRCLE_POINTS = 16 };

/* Radii are fractions of |z[i]|. Below the first, rounding would bend the circle. */
static const double SMALLEST_RADIUS = 1e-12;
static const double LARGEST_RADIUS = 0.9;

static double nearest_neighbour(const polynomial *p, const number *z, size_t i) {
    double nearest = INFINITY;
    for (size_t j = 0; j < p->degree; j++) {
        if (j != i) {
            nearest = fmin(nearest, modulus(minus(z[i], z[j])));
        }
    }
    return nearest / modulus(z[i]);
}

/* A root lies within degree |p / p'| of any point. Points whose discs do not meet are distinct. */
static bool has_own_root(const polynomial *p, number z, double neighbour) {
    const evaluation at = polynomial_evaluate_precisely(p, z);
    const double residual = modulus(at.value) + precise_noise(p);
    return 2 * (double)p->degree * residual < neighbour * modulus(at.slope);
}

/* Points less roots inside the circle, or NaN if the circle is too near either to tell. */
static double surplus_within(const polynomial *p, const number *z, size_t i, double radius) {
    const double well_above_noise = 1e3 * precise_noise(p);
    number halves[2] = {{0, 0}, {0, 0}};
    for (int k = 0; k < CIRCLE_POINTS; k++) {
        const number offset = polar(radius, FULL_TURN * k / CIRCLE_POINTS);
        const number factor = plus((number){1, 0}, offset);
        const number x = times(z[i], factor);
        if (!is_finite(x)) {
            return NAN;
        }
        const evaluation at = polynomial_evaluate_precisely(p, x);
        if (!(modulus(at.value) > well_above_noise)) {
            return NAN;
        }
        const number excess =
            minus(repulsion(x, p->degree, z, p->degree), times(at.slope, inverse(at.value)));
        halves[k % 2] = plus(halves[k % 2], times(excess, times(offset, inverse(factor))));
    }
    /* The even and the odd points are two trapezoid rules for the same integer. */
    const double disagreement = modulus(minus(halves[0], halves[1])) * 2 / CIRCLE_POINTS;
    return disagreement < 0.1 ? (halves[0].re + halves[1].re) / CIRCLE_POINTS : NAN;
}

bool evict_if_surplus(const polynomial *p, number *z, size_t i) {
    const double neighbour = nearest_neighbour(p, z, i);
    if (has_own_root(p, z[i], neighbour)) {
        return false;
    }
    double radius = fmax(2 * neighbour, SMALLEST_RADIUS);
    while (radius < LARGEST_RADIUS) {
        const double surplus = surplus_within(p, z, i, radius);
        if (surplus < 0.5) {
            return false;
        }
        if (surplus >= 0.5) {
            /* Far enough out that the cluster acts as one point; the angle is of no account. */
            const double distance = fmin(fmax(radius, 1e-2), LARGEST_RADIUS);
            z[i] = plus(z[i], times(z[i], polar(distance, 2)));
            return true;
        }
        radius *= 1.5;
    }
    return false;
}
