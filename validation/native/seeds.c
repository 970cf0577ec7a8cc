/* Aims a spoke through every image and every hole in one, however small.
 *
 * Each surrounds an extreme of the distance between a ray's landing and the source's centre. That
 * is an image of the centre, a mass, or a point of a critical curve at which the distance turns.
 * The library's Aberth-Ehrlich roots give those points; they decide only where to look first. */
#include "seeds.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sort_double.h>

#include "aelens/aelens.h"

enum { EVEN_SPOKES = 16, LIMB_POINTS = 24, CRITICAL_POINTS = 1000 };
enum { NEWTON_STEPS = 4, SEARCH_STEPS = 60 };

static void add_angle(seed_list *seeds, double angle) {
    if (seeds->count < MAX_SEEDS && isfinite(angle)) {
        seeds->angle[seeds->count++] = angle;
    }
}

static void add_images(const aelens_lens *lens, const scene *view, double complex point,
                       seed_list *seeds) {
    aelens_image images[AELENS_BINARY_MAX_IMAGES];
    size_t count = 0;
    if (aelens_images(lens, creal(point), cimag(point), AELENS_BINARY_MAX_IMAGES, images, &count) <
        0) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        add_angle(seeds, atan2(images[i].y, images[i].x - view->origin));
    }
}

/* Newton's method, towards a shear of modulus 1 and the same phase. */
static double complex onto_critical_curve(const scene *view, double complex z) {
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double complex a = 1 / z;
        double complex b = 1 / (z - view->other_x);
        double complex shear = view->pivot_mass * a * a + view->other_mass * b * b;
        double complex slope = -2 * (view->pivot_mass * a * a * a + view->other_mass * b * b * b);
        z -= shear * (1 - 1 / cabs(shear)) / slope;
    }
    return z;
}

/* Ternary search for the least of sign * distance on the critical curve between two points. */
static double complex find_turn(const scene *view, double complex from, double complex to,
                                double sign) {
    for (int step = 0; step < SEARCH_STEPS; step++) {
        double complex first = onto_critical_curve(view, from + (to - from) / 3);
        double complex second = onto_critical_curve(view, to - (to - from) / 3);
        if (sign * squared(landing(view, first)) < sign * squared(landing(view, second))) {
            to = second;
        } else {
            from = first;
        }
    }
    return from;
}

static void add_turns(const scene *view, const double *x, const double *y, size_t count,
                      seed_list *seeds) {
    for (size_t k = 0; k < count; k++) {
        double complex z[3];
        double distance[3];
        for (size_t i = 0; i < 3; i++) {
            z[i] = x[(k + i) % count] - view->origin + I * y[(k + i) % count];
            distance[i] = squared(landing(view, z[i]));
        }
        if ((distance[0] > distance[1]) != (distance[1] > distance[2])) {
            add_angle(seeds, carg(z[1]));
            /* Beside a cusp, a nearest point may lie on each side of a farthest one. */
            for (int side = 0; side < 3; side += 2) {
                add_angle(seeds, carg(find_turn(view, z[side], z[1], 1)));
                add_angle(seeds, carg(find_turn(view, z[side], z[1], -1)));
            }
        }
    }
}

static bool add_critical_points(const aelens_lens *lens, const scene *view, seed_list *seeds) {
    aelens_curves *curves = NULL;
    if (aelens_critical_curves(lens, CRITICAL_POINTS, &curves) < 0) {
        return false;
    }
    for (size_t i = 0; i < aelens_curves_count(curves); i++) {
        add_turns(view, aelens_curves_x(curves, i), aelens_curves_y(curves, i),
                  aelens_curves_length(curves, i) - 1, seeds);
    }
    aelens_curves_free(curves);
    return true;
}

bool find_seeds(const position *source, const scene *view, seed_list *seeds) {
    aelens_lens *lens = NULL;
    if (aelens_lens_create_binary(source->s, source->q, &lens) < 0) {
        return false;
    }
    seeds->count = 0;
    for (int k = 0; k <= EVEN_SPOKES; k++) { /* the other mass is at 0 or pi */
        add_angle(seeds, M_PI * (2.0 * k / EVEN_SPOKES - 1));
    }
    double complex centre = source->x + I * source->y;
    add_images(lens, view, centre, seeds);
    for (int k = 0; k < LIMB_POINTS; k++) {
        add_images(lens, view, centre + source->rho * cexp(2 * M_PI * I * k / LIMB_POINTS), seeds);
    }
    bool found = source->q == 0 || add_critical_points(lens, view, seeds);
    aelens_lens_free(lens);
    gsl_sort(seeds->angle, 1, seeds->count);
    return found;
}
