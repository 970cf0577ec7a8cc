/* Adds up the spokes by Simpson's rule, halving each sector between two seeds until it settles. */
#include <gsl/gsl_math.h>

#include "native.h"
#include "seeds.h"
#include "spoke.h"

/* A sector is halved until that changes its light by less than this share of all the light. */
#define SECTOR_ACCURACY 1e-9

/* The first pass, which only finds the scale of the light, stops at this share. */
#define SURVEY_ACCURACY 1e-3

/* Halving divides a smooth sector's change by 32. A fall by more than this may be an accident. */
#define FASTEST_FALL 64

/* Moments decide only for images farther from the source than this. For nearer ones, the flux
 * alone holds the centroid to 3e-8. */
#define LEVER 10

enum { GAUSS_POINTS = 10, MAX_DEPTH = 50, MAX_RAYS = 500000000 };

typedef struct {
    shooter gun;
    double accuracy, expected;
    light_sums total;
} sweep;

/* What halving a sector changes, per radian. The moments count too, as a faint image far from the
 * source can move the centroid. */
static double simpson_change(const shooter *gun, const light_sums *const spokes[5]) {
    static const double fourth_difference[] = {1, -4, 6, -4, 1};
    light_sums step = {0};
    for (int k = 0; k < 5; k++) {
        add_light(&step, fourth_difference[k] / 12, spokes[k], gun->profiles->count);
    }
    double change = 0;
    for (int i = 0; i < gun->profiles->count; i++) {
        double moment = fabs(step.of[i].moment_x) + fabs(step.of[i].moment_y);
        change =
            fmax(change, fmax(fabs(step.of[i].flux), moment / (LEVER * fmax(1, gun->view.rho))));
    }
    return change;
}

// NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep
static void add_sector(sweep *sum, double from, double to, const light_sums *first,
                       const light_sums *middle, const light_sums *last, double parent_change,
                       int depth) {
    double width = to - from;
    light_sums left = shoot_spoke(&sum->gun, from + 0.25 * width);
    light_sums right = shoot_spoke(&sum->gun, from + 0.75 * width);
    const light_sums *spokes[] = {first, &left, middle, &right, last};
    double change = simpson_change(&sum->gun, spokes) * width;
    double allowed = sum->accuracy * GSL_MAX(sum->expected, sum->total.of[0].flux);
    bool settled = change <= allowed && parent_change <= FASTEST_FALL * allowed;
    if (!settled && depth < MAX_DEPTH && sum->gun.rays < MAX_RAYS) {
        add_sector(sum, from, from + 0.5 * width, first, &left, middle, change, depth + 1);
        add_sector(sum, from + 0.5 * width, to, middle, &right, last, change, depth + 1);
        return;
    }
    static const double weights[] = {7, 32, 12, 32, 7}; /* Simpson's rule, extrapolated */
    for (int k = 0; k < 5; k++) {
        add_light(&sum->total, weights[k] * width / 90, spokes[k], sum->gun.profiles->count);
    }
}

static void add_sectors(sweep *sum, const seed_list *seeds, double accuracy) {
    sum->accuracy = accuracy;
    sum->total = (light_sums){0};
    light_sums first = shoot_spoke(&sum->gun, seeds->angle[0]);
    for (int i = 1; i < seeds->count; i++) {
        double from = seeds->angle[i - 1];
        double to = seeds->angle[i];
        if (to > from) {
            light_sums middle = shoot_spoke(&sum->gun, 0.5 * (from + to));
            light_sums last = shoot_spoke(&sum->gun, to);
            add_sector(sum, from, to, &first, &middle, &last, 0, 0);
            first = last;
        }
    }
    sum->expected = sum->total.of[0].flux;
}

/* Leaves out the masses of 0, and joins those that coincide. */
static scene view_from(int count, const point_mass *masses, const uniform_sheet *sheet, int pivot,
                       const source_disc *source) {
    double complex origin = masses[pivot].x + I * masses[pivot].y;
    scene view = {.focus = 1 - sheet->convergence,
                  .shear = sheet->shear_re + I * sheet->shear_im,
                  .centre = source->x + I * source->y - origin,
                  .rho = source->rho};
    view.source = view.centre + sheet->convergence * origin + view.shear * conj(origin);
    for (int i = 0; i < count; i++) {
        double complex place = masses[i].x + I * masses[i].y - origin;
        int k = 0;
        while (k < view.count && view.place[k] != place) {
            k++;
        }
        view.place[k] = place;
        view.mass[k] += masses[i].mass;
        view.count += k == view.count && masses[i].mass > 0;
    }
    return view;
}

long shoot_rays(int count, const point_mass *masses, const uniform_sheet *sheet, int pivot,
                const source_disc *source, const profile_table *profiles, image_light *light) {
    if (count > MAX_MASSES || pivot < 0 || pivot >= count || profiles->count > MAX_PROFILES ||
        profiles->kink_count > MAX_KINKS) {
        return -1;
    }
    sweep sum = {.gun = aim_shooter(view_from(count, masses, sheet, pivot, source), profiles),
                 .expected = M_PI * source->rho * source->rho};
    seed_list seeds;
    if (!find_seeds(&sum.gun.view, &seeds)) {
        return -1;
    }
    gsl_integration_glfixed_table *gauss = gsl_integration_glfixed_table_alloc(GAUSS_POINTS);
    sum.gun.gauss = gauss;
    add_sectors(&sum, &seeds, SURVEY_ACCURACY);
    /* A sheet spreads the images, and the centroid feels their errors that much more. */
    double spread = 1 / (sum.gun.view.focus - cabs(sum.gun.view.shear));
    add_sectors(&sum, &seeds, SECTOR_ACCURACY / GSL_MAX(spread, 1));
    gsl_integration_glfixed_table_free(gauss);
    for (int i = 0; i < profiles->count; i++) {
        light[i] = sum.total.of[i];
    }
    return sum.gun.rays < MAX_RAYS ? sum.gun.rays : -1;
}
