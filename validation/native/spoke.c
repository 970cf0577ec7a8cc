/* Shoots rays along one spoke: first to find the runs that land on the source, then to weigh them.
 */
#include "spoke.h"

#include <gsl/gsl_minmax.h>
#include <gsl/gsl_sort_double.h>

/* The ends of a run are found to this share of the source's radius. */
#define EDGE_ACCURACY 1e-9

/* A piece of a run is halved until that changes the run's light by less than this share. */
#define RUN_ACCURACY 1e-8

/* A line meets the images' outline, a curve of degree 2 N + 2, in at most N + 1 runs. Rounding may
 * split them. Bisection passes the last digit of a double before MAX_SEARCH_DEPTH. */
enum { MAX_RUNS = 64, MAX_SEARCH_DEPTH = 56, MAX_RUN_DEPTH = 16 };

typedef struct {
    double r;
    double complex landing;
} ray;

typedef struct {
    double from, to;
} run;

typedef struct {
    shooter *gun;
    double complex direction;
    double radius; /* of the circle on which the runs end */
    int run_count;
    run runs[MAX_RUNS];
} spoke;

static ray shoot(spoke *line, double r) {
    line->gun->rays++;
    return (ray){r, landing(&line->gun->view, r * line->direction)};
}

static void add_run(spoke *line, double from, double to) {
    int count = line->run_count;
    if (count > 0 && (line->runs[count - 1].to >= from || count == MAX_RUNS)) {
        line->runs[count - 1].to = to;
    } else {
        line->runs[line->run_count++] = (run){from, to};
    }
}

/* The rays between two radii land within this distance of the chord between those two, because
 * the second derivative of a deflection is 2 m / d^3. */
static double sag_bound(const spoke *line, double from, double to) {
    const scene *view = &line->gun->view;
    double bend = 0;
    for (int k = 0; k < view->count; k++) {
        double complex place = view->place[k];
        double foot = creal(place) * creal(line->direction) + cimag(place) * cimag(line->direction);
        double d2 = squared(GSL_MIN(GSL_MAX(foot, from), to) * line->direction - place);
        bend += view->mass[k] / (d2 * sqrt(d2));
    }
    return 0.25 * bend * (to - from) * (to - from);
}

// NOLINTNEXTLINE(misc-no-recursion): at most MAX_SEARCH_DEPTH deep
static void find_runs(spoke *line, ray from, ray to, int depth) {
    double rho = line->radius;
    double sag = sag_bound(line, from.r, to.r);
    double complex chord = to.landing - from.landing;
    double length2 = squared(chord);
    double foot = -(creal(from.landing) * creal(chord) + cimag(from.landing) * cimag(chord));
    foot = length2 > 0 ? foot / length2 : 0;
    if (squared(from.landing + GSL_MIN(GSL_MAX(foot, 0), 1) * chord) > (rho + sag) * (rho + sag)) {
        return;
    }
    double farthest2 = GSL_MAX(squared(from.landing), squared(to.landing));
    if (sag < rho && farthest2 <= (rho - sag) * (rho - sag)) {
        add_run(line, from.r, to.r);
    } else if (sag < EDGE_ACCURACY * rho) {
        double half = sqrt(GSL_MAX(rho * rho - squared(from.landing + foot * chord), 0) / length2);
        add_run(line, foot - half > 0 ? from.r + (foot - half) * (to.r - from.r) : from.r,
                foot + half < 1 ? from.r + (foot + half) * (to.r - from.r) : to.r);
    } else if (depth < MAX_SEARCH_DEPTH) {
        ray middle = shoot(line, 0.5 * (from.r + to.r));
        find_runs(line, from, middle, depth + 1);
        find_runs(line, middle, to, depth + 1);
    }
}

static void add_ray(spoke *line, double r, double area, light_sums *sums) {
    const scene *view = &line->gun->view;
    const profile_table *table = line->gun->profiles;
    double mu2 = 1 - squared(shoot(line, r).landing) / (view->rho * view->rho);
    double place = (mu2 > 0 ? sqrt(sqrt(mu2)) : 0) * (table->rows - 1);
    int row = GSL_MIN((int)place, table->rows - 2);
    const double *below = &table->intensity[row * table->count];
    double complex offset = r * line->direction - view->centre;
    for (int i = 0; i < table->count; i++) {
        double light = area * (below[i] + (place - row) * (below[table->count + i] - below[i]));
        sums->of[i].flux += light;
        sums->of[i].moment_x += light * creal(offset);
        sums->of[i].moment_y += light * cimag(offset);
    }
}

/* Gauss's rule from t = low to high. The run is 3 t^2 - 2 t^3, which makes mu smooth at its ends.
 */
static light_sums weigh_piece(spoke *line, run span, double low, double high) {
    light_sums sums = {0};
    double length = span.to - span.from;
    for (size_t i = 0; i < line->gun->gauss->n; i++) {
        double t = 0;
        double weight = 0;
        gsl_integration_glfixed_point(low, high, i, &t, &weight, line->gun->gauss);
        double r = span.from + length * t * t * (3 - 2 * t);
        add_ray(line, r, weight * 6 * t * (1 - t) * length * r, &sums);
    }
    return sums;
}

// NOLINTNEXTLINE(misc-no-recursion): at most MAX_RUN_DEPTH deep
static void weigh_run(spoke *line, run span, double low, double high, const light_sums *whole,
                      int depth, light_sums *total) {
    double middle = 0.5 * (low + high);
    light_sums left = weigh_piece(line, span, low, middle);
    light_sums right = weigh_piece(line, span, middle, high);
    double change = 0;
    for (int i = 0; i < line->gun->profiles->count; i++) {
        change = GSL_MAX(change, fabs(left.of[i].flux + right.of[i].flux - whole->of[i].flux));
    }
    /* A run far shorter than the source is wide need not be as good as its own length. */
    double scale = span.to * GSL_MAX(span.to - span.from, line->gun->view.rho);
    if (change > RUN_ACCURACY * scale && depth < MAX_RUN_DEPTH) {
        weigh_run(line, span, low, middle, &left, depth + 1, total);
        weigh_run(line, span, middle, high, &right, depth + 1, total);
    } else {
        add_light(total, 1, &left, line->gun->profiles->count);
        add_light(total, 1, &right, line->gun->profiles->count);
    }
}

/* Cuts a run wherever a profile has a kink, and weighs each part. */
static void add_light_of_run(spoke *line, run span, light_sums *total) {
    const profile_table *table = line->gun->profiles;
    double cuts[2 + 2 * MAX_RUNS * MAX_KINKS];
    size_t count = 0;
    cuts[count++] = span.from;
    cuts[count++] = span.to;
    for (int k = 0; k < table->kink_count; k++) {
        spoke inner = {.gun = line->gun,
                       .direction = line->direction,
                       .radius = line->radius * sqrt(1 - table->kinks[k] * table->kinks[k])};
        find_runs(&inner, shoot(line, span.from), shoot(line, span.to), 0);
        for (int i = 0; i < inner.run_count; i++) {
            cuts[count++] = inner.runs[i].from;
            cuts[count++] = inner.runs[i].to;
        }
    }
    gsl_sort(cuts, 1, count);
    for (size_t i = 1; i < count; i++) {
        run part = {cuts[i - 1], cuts[i]};
        light_sums whole = weigh_piece(line, part, 0, 1);
        weigh_run(line, part, 0, 1, &whole, 0, total);
    }
}

/* Rays inside `inner` are bent beyond the source, and those outside `outer` fall short. */
shooter aim_shooter(scene view, const profile_table *profiles) {
    double pivot_mass = 0;
    double farthest = 0;
    double near = 1;        /* at most half way to any other mass */
    double others_bend = 0; /* the most by which they deflect a ray that is so near */
    for (int k = 0; k < view.count; k++) {
        double distance = cabs(view.place[k]);
        if (distance == 0) {
            pivot_mass = view.mass[k];
        } else {
            farthest = GSL_MAX(farthest, distance);
            near = GSL_MIN(near, distance / 2);
            others_bend += 2 * view.mass[k] / distance;
        }
    }
    double reach = cabs(view.source) + view.rho;
    double sheet_bend = near * (view.focus + cabs(view.shear));
    double inner = GSL_MIN(near, pivot_mass / (reach + sheet_bend + others_bend));
    double spread = (reach + 1) / (view.focus - cabs(view.shear));
    return (shooter){.view = view,
                     .profiles = profiles,
                     .inner = GSL_MAX(inner, 1e-30),
                     .outer = farthest + GSL_MAX(spread, 1)};
}

light_sums shoot_spoke(shooter *gun, double angle) {
    spoke line = {.gun = gun, .direction = cos(angle) + I * sin(angle), .radius = gun->view.rho};
    find_runs(&line, shoot(&line, gun->inner), shoot(&line, gun->outer), 0);

    light_sums total = {0};
    for (int i = 0; i < line.run_count; i++) {
        add_light_of_run(&line, line.runs[i], &total);
    }
    return total;
}
