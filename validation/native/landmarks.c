/* Both equations become polynomials once their denominators are cleared. Their coefficients would
 * cancel, so Aberth's iteration is given p'/p from the sums over the masses. */
#include "landmarks.h"

#include <gsl/gsl_math.h>
#include <stdbool.h>

enum { MAX_SWEEPS = 200, NEWTON_STEPS = 4 };

/* A root stops at a step below this share of its distance from the origin. */
#define ROOT_ACCURACY 1e-12

typedef struct {
    double complex poles;      /* the sum of 1 / w, where w = z - place */
    double complex deflection; /* of m / w */
    double complex shear;      /* of m / w^2 */
    double complex slope;      /* the shear's derivative */
} field;

static double complex inverse(double complex z) {
    return conj(z) / squared(z);
}

/* All but the poles include the sheet, and are over its focus. */
static field field_at(const scene *view, double complex z) {
    double complex sheet = conj(view->shear) / view->focus;
    field sum = {.deflection = sheet * z, .shear = -sheet};
    for (int k = 0; k < view->count; k++) {
        double complex a = inverse(z - view->place[k]);
        sum.poles += a;
        double mass = view->mass[k] / view->focus;
        sum.deflection += mass * a;
        sum.shear += mass * a * a;
        sum.slope -= 2 * mass * a * a * a;
    }
    return sum;
}

/* p'/p at z. */
typedef double complex (*equation)(const scene *view, double complex target, double complex z);

/* The lens equation, with conj(z) replaced by what its conjugate says. */
static double complex image_equation(const scene *view, double complex target, double complex z) {
    field here = field_at(view, z);
    field there = field_at(view, target + conj(here.deflection));
    double complex value = z - target - conj(there.deflection);
    double complex slope = 1 - here.shear * conj(there.shear);
    int order = view->count + (view->shear != 0);
    return slope * inverse(value) + order * here.poles - here.shear * conj(there.poles);
}

static double complex critical_equation(const scene *view, double complex shear, double complex z) {
    field here = field_at(view, z);
    return here.slope * inverse(here.shear - shear) + 2 * here.poles;
}

static void solve(const scene *view, equation ratio, double complex target, landmarks *points) {
    bool stopped[MAX_LANDMARKS] = {false};
    int moving = points->count;
    for (int sweep = 0; sweep < MAX_SWEEPS && moving > 0; sweep++) {
        for (int i = 0; i < points->count; i++) {
            if (stopped[i]) {
                continue;
            }
            double complex *z = &points->at[i];
            double complex pull = ratio(view, target, *z);
            for (int j = 0; j < points->count; j++) {
                pull -= j == i ? 0 : inverse(*z - points->at[j]);
            }
            double complex step = inverse(pull);
            bool finite = isfinite(squared(step)); /* it is not on an exact root or a mass */
            *z -= finite ? step : 0;
            stopped[i] = !finite || squared(step) < gsl_pow_2(ROOT_ACCURACY) * squared(*z);
            moving -= stopped[i];
        }
    }
}

/* Adds `each` points on the Einstein ring of every mass, at angles that share no symmetry. */
static void surround_masses(const scene *view, int each, landmarks *points) {
    for (int k = 0; k < view->count; k++) {
        for (int j = 0; j < each; j++) {
            double angle = 0.4 + k + 2 * M_PI * j / each;
            points->at[points->count++] = view->place[k] + sqrt(view->mass[k]) * cexp(I * angle);
        }
    }
}

void move_to_images(const scene *view, double complex target, landmarks *points) {
    if (points->count == 0) {
        points->at[points->count++] = target + 2 * cexp(I);
        surround_masses(view, view->count + (view->shear != 0 ? 2 : 0), points);
    }
    solve(view, image_equation, target / view->focus, points);
}

void move_to_critical_points(const scene *view, double phase, landmarks *points) {
    if (points->count == 0) {
        surround_masses(view, 2, points);
    }
    solve(view, critical_equation, cexp(I * phase), points);
}

double complex onto_critical_curve(const scene *view, double complex z) {
    for (int step = 0; step < NEWTON_STEPS; step++) {
        field here = field_at(view, z);
        z -= here.shear * (1 - 1 / sqrt(squared(here.shear))) * inverse(here.slope);
    }
    return z;
}
