/* Aims a spoke through every image and every hole in one, however small.
 *
 * Each surrounds an extreme of the distance between a ray's landing and the source's centre. That
 * is an image of the centre, a mass, or a point of a critical curve at which the distance turns.
 * Those points decide only where to look first. */
#include "seeds.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sort_double.h>

#include "landmarks.h"

enum { EVEN_SPOKES = 16, LIMB_POINTS = 24, CRITICAL_PHASES = 256, SEARCH_STEPS = 60 };

static void add_angle(seed_list *seeds, double angle) {
    if (seeds->count < MAX_SEEDS && isfinite(angle)) {
        seeds->angle[seeds->count++] = angle;
    }
}

/* Of the source's centre, and then of points on its limb. */
static void add_images(const scene *view, seed_list *seeds) {
    landmarks points = {0};
    for (int k = 0; k <= LIMB_POINTS; k++) {
        double complex offset = k ? view->rho * cexp(2 * M_PI * I * k / LIMB_POINTS) : 0;
        move_to_images(view, view->source + offset, &points);
        for (int i = 0; i < points.count; i++) {
            if (cabs(landing(view, points.at[i]) - offset) < view->rho) { /* or it is a ghost */
                add_angle(seeds, carg(points.at[i]));
            }
        }
    }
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

/* z holds three neighbours on a critical curve. */
static void add_turn(const scene *view, const double complex z[3], seed_list *seeds) {
    double middle = squared(landing(view, z[1]));
    if ((squared(landing(view, z[0])) > middle) == (middle > squared(landing(view, z[2])))) {
        return;
    }
    add_angle(seeds, carg(z[1]));
    /* Beside a cusp, a nearest point may lie on each side of a farthest one. */
    for (int side = 0; side < 3; side += 2) {
        add_angle(seeds, carg(find_turn(view, z[side], z[1], 1)));
        add_angle(seeds, carg(find_turn(view, z[side], z[1], -1)));
    }
}

static void add_critical_points(const scene *view, seed_list *seeds) {
    landmarks before = {0};
    landmarks middle = {0};
    landmarks after = {0};
    /* Half steps miss the phases 0 and pi, at which the branches of a symmetric lens meet. */
    for (int k = -2; k < CRITICAL_PHASES; k++) {
        move_to_critical_points(view, 2 * M_PI * (k + 0.5) / CRITICAL_PHASES, &after);
        for (int i = 0; i < before.count; i++) {
            add_turn(view, (double complex[]){before.at[i], middle.at[i], after.at[i]}, seeds);
        }
        before = middle;
        middle = after;
    }
}

bool find_seeds(const scene *view, seed_list *seeds) {
    seeds->count = 0;
    for (int k = 0; k <= EVEN_SPOKES; k++) {
        add_angle(seeds, M_PI * (2.0 * k / EVEN_SPOKES - 1));
    }
    for (int k = 0; k < view->count; k++) {
        add_angle(seeds, carg(view->place[k]));
    }
    add_images(view, seeds);
    if (view->count > 1 || view->shear != 0) {
        add_critical_points(view, seeds);
    }
    gsl_sort(seeds->angle, 1, seeds->count);
    return seeds->count < MAX_SEEDS;
}
