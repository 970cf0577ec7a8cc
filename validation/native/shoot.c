/* Adds up the spokes by Simpson's rule, halving each sector between two seeds until it settles. */
#include <gsl/gsl_math.h>

#include "native.h"
#include "seeds.h"
#include "spoke.h"

/* A sector is halved until that changes its light by less than this share of all the light. */
#define SECTOR_ACCURACY 1e-9

/* The first pass, which only finds the scale of the light, stops at this share. */
#define SURVEY_ACCURACY 1e-3

enum { GAUSS_POINTS = 10, MAX_DEPTH = 50, MAX_RAYS = 500000000 };

typedef struct {
    shooter gun;
    double accuracy, expected;
    light_sums total;
} sweep;

// NOLINTNEXTLINE(misc-no-recursion): at most MAX_DEPTH deep
static void add_sector(sweep *sum, double from, double to, const light_sums *first,
                       const light_sums *middle, const light_sums *last, int depth) {
    double width = to - from;
    light_sums left = shoot_spoke(&sum->gun, from + 0.25 * width);
    light_sums right = shoot_spoke(&sum->gun, from + 0.75 * width);
    double change = 0;
    for (int i = 0; i < sum->gun.profiles->count; i++) {
        double fourth_difference = first->of[i].flux - 4 * left.of[i].flux +
                                   6 * middle->of[i].flux - 4 * right.of[i].flux + last->of[i].flux;
        change = GSL_MAX(change, fabs(fourth_difference) * width / 12);
    }
    double allowed = sum->accuracy * GSL_MAX(sum->expected, sum->total.of[0].flux);
    if (change > allowed && depth < MAX_DEPTH && sum->gun.rays < MAX_RAYS) {
        add_sector(sum, from, from + 0.5 * width, first, &left, middle, depth + 1);
        add_sector(sum, from + 0.5 * width, to, middle, &right, last, depth + 1);
        return;
    }
    const light_sums *spokes[] = {first, &left, middle, &right, last};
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
            add_sector(sum, from, to, &first, &middle, &last, 0);
            first = last;
        }
    }
    sum->expected = sum->total.of[0].flux;
}

static scene view_from(const position *source, int pivot) {
    double mass[2] = {1 / (1 + source->q), source->q / (1 + source->q)};
    int chosen = (source->q > 1) != (pivot == 1);
    double origin = chosen ? source->s * mass[0] : -source->s * mass[1];
    return (scene){.origin = origin,
                   .pivot_mass = mass[chosen],
                   .other_mass = mass[!chosen],
                   .other_x = chosen ? -source->s : source->s,
                   .source = source->x - origin + I * source->y,
                   .rho = source->rho};
}

long shoot_rays(const position *source, int pivot, const profile_table *profiles,
                image_light *light) {
    sweep sum = {.gun = {.view = view_from(source, pivot), .profiles = profiles},
                 .expected = M_PI * source->rho * source->rho};
    seed_list seeds;
    if (profiles->count > MAX_PROFILES || profiles->kink_count > MAX_KINKS ||
        !find_seeds(source, &sum.gun.view, &seeds)) {
        return -1;
    }
    gsl_integration_glfixed_table *gauss = gsl_integration_glfixed_table_alloc(GAUSS_POINTS);
    sum.gun.gauss = gauss;
    add_sectors(&sum, &seeds, SURVEY_ACCURACY);
    add_sectors(&sum, &seeds, SECTOR_ACCURACY);
    gsl_integration_glfixed_table_free(gauss);
    for (int i = 0; i < profiles->count; i++) {
        light[i] = sum.total.of[i];
    }
    return sum.gun.rays < MAX_RAYS ? sum.gun.rays : -1;
}
