#include "engine/many.h"

#include <complex.h>
#include <gsl/gsl_math.h>
#include <stdbool.h>
#include <stdio.h>

enum { PLANETS, STARS, CIRCUMBINARY, MOON, IN_A_LINE, POLYGON, ANYTHING, ARRANGEMENT_COUNT };
enum { FOLD, CUSP, GRAZE, NEAR, SWALLOWTAIL, CROSSING, CENTRE, ON_A_MASS, FIELD, SPOT_COUNT };

static size_t draw_index(gsl_rng *rng, size_t count) {
    return gsl_rng_uniform_int(rng, count);
}

static double complex any_direction(gsl_rng *rng) {
    return cexp(I * draw_uniform(rng, 0, 2 * M_PI));
}

static double complex place_of(const crowd *scene, size_t k) {
    return scene->at_x[k] + I * scene->at_y[k];
}

/* Mass k, given those before it. The first is 1, at the origin. */
static double complex draw_mass(gsl_rng *rng, size_t arrangement, const crowd *scene, size_t k,
                                double *mass) {
    double complex direction = any_direction(rng);
    double distance = draw_log_uniform(rng, 0.4, 2.5);
    *mass = draw_log_uniform(rng, draw_index(rng, 3) ? 1e-5 : 1e-8, 1e-2);
    switch (arrangement) {
    case STARS:
        *mass = draw_log_uniform(rng, 0.03, 1);
        return distance * direction;
    case CIRCUMBINARY:
        *mass = k == 1 ? draw_uniform(rng, 0.1, 1) : *mass;
        return (k == 1 ? draw_log_uniform(rng, 1e-3, 0.2) : distance) * direction;
    case MOON:
        if (k != 2) {
            return distance * direction;
        }
        *mass = fmax(scene->mass[1] * draw_log_uniform(rng, 1e-3, 1), 1e-8);
        distance = fmax(sqrt(scene->mass[1]) * draw_log_uniform(rng, 0.1, 5), 1e-3);
        return place_of(scene, 1) + distance * direction;
    case IN_A_LINE:
        *mass = draw_log_uniform(rng, 1e-4, 1);
        return copysign(distance, creal(direction));
    case POLYGON:
        *mass = k == 1 ? draw_log_uniform(rng, 1e-3, 3) : scene->mass[1];
        return k == 1 ? distance
                      : place_of(scene, 1) *
                            cexp(2 * M_PI * I * (double)(k - 1) / (double)(scene->count - 1));
    case ANYTHING:
        *mass = draw_log_uniform(rng, 1e-8, 1);
        return place_of(scene, draw_index(rng, k)) + draw_log_uniform(rng, 1e-3, 100) * direction;
    default:
        return distance * direction;
    }
}

/* Weak and strong, on the domain's edges, and along the masses' line of symmetry. */
static void draw_sheet(gsl_rng *rng, crowd *scene) {
    const double convergences[] = {
        0,
        0,
        draw_log_uniform(rng, 1e-6, 0.3),
        draw_uniform(rng, AELENS_MIN_CONVERGENCE, AELENS_MAX_CONVERGENCE),
        draw_uniform(rng, 0, AELENS_MAX_CONVERGENCE),
        draw_index(rng, 2) ? AELENS_MIN_CONVERGENCE : AELENS_MAX_CONVERGENCE};
    const double strengths[] = {draw_log_uniform(rng, 1e-14, 1e-4),
                                draw_log_uniform(rng, 1e-4, 0.1), draw_log_uniform(rng, 1e-2, 0.3),
                                draw_uniform(rng, 0, AELENS_MAX_REDUCED_SHEAR),
                                draw_index(rng, 3) ? AELENS_MAX_REDUCED_SHEAR : 0};
    scene->convergence = convergences[draw_index(rng, sizeof convergences / sizeof *convergences)];
    double complex shear = any_direction(rng);
    shear = draw_index(rng, 4) ? shear : copysign(1, creal(shear));
    shear *=
        (1 - scene->convergence) * strengths[draw_index(rng, sizeof strengths / sizeof *strengths)];
    scene->shear[0] = creal(shear);
    scene->shear[1] = cimag(shear);
}

static void draw_masses(gsl_rng *rng, bool in_a_sheet, crowd *scene) {
    static const size_t COUNTS[] = {3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 6, 7, 8, 3};
    scene->count = COUNTS[draw_index(rng, sizeof COUNTS / sizeof *COUNTS)];
    if (in_a_sheet) {
        scene->count = draw_index(rng, 4) ? 1 + (draw_index(rng, 3) > 0) : scene->count;
        draw_sheet(rng, scene);
    }
    size_t arrangement = draw_index(rng, ARRANGEMENT_COUNT);
    scene->mass[0] = 1;
    for (size_t k = 1; k < scene->count;) {
        double complex at = draw_mass(rng, arrangement, scene, k, &scene->mass[k]);
        scene->at_x[k] = creal(at);
        scene->at_y[k] = cimag(at);
        bool apart = true;
        for (size_t j = 0; j < k; j++) {
            apart &= cabs(at - place_of(scene, j)) > 0.999e-3;
        }
        k += apart;
    }
    double complex off_centre = in_a_sheet && draw_index(rng, 2) ? any_direction(rng) : 0;
    double zoom = 1 / sqrt(1 - scene->convergence); /* which the domain of separations takes */
    for (size_t k = 0; k < scene->count; k++) {
        scene->at_x[k] = zoom * scene->at_x[k] + creal(off_centre);
        scene->at_y[k] = zoom * scene->at_y[k] + cimag(off_centre);
    }
}

typedef struct {
    const double *x, *y;
    size_t length, cusp_count;
    const size_t *cusps;
} outline;

static outline draw_outline(gsl_rng *rng, const aelens_curves *curves) {
    size_t at = draw_index(rng, aelens_curves_count(curves));
    return (outline){aelens_curves_x(curves, at), aelens_curves_y(curves, at),
                     aelens_curves_length(curves, at), aelens_curves_cusp_count(curves, at),
                     aelens_curves_cusps(curves, at)};
}

static double complex point_of(const outline *curve, size_t index) {
    return curve->x[index] + I * curve->y[index];
}

/* The cusp nearest to the next one along the curve, which is a swallowtail's if there is one. */
static size_t tightest_cusp(const outline *curve, double *size) {
    size_t best = 0;
    *size = INFINITY;
    for (size_t i = 0; i < curve->cusp_count; i++) {
        size_t next = curve->cusps[(i + 1) % curve->cusp_count];
        double apart = cabs(point_of(curve, curve->cusps[i]) - point_of(curve, next));
        best = apart < *size ? curve->cusps[i] : best;
        *size = fmin(apart, *size);
    }
    return best;
}

static double cross(double complex a, double complex b) {
    return cimag(conj(a) * b);
}

/* Moves `index` on to where `curve` next crosses a caustic, if it ever does. */
static double complex next_crossing(const aelens_curves *curves, const outline *curve,
                                    size_t *index) {
    for (size_t tried = 1; tried < curve->length; tried++) {
        *index = (*index + 1) % (curve->length - 1);
        double complex from = point_of(curve, *index);
        double complex step = point_of(curve, *index + 1) - from;
        for (size_t c = 0; c < aelens_curves_count(curves); c++) {
            outline other = {.x = aelens_curves_x(curves, c), .y = aelens_curves_y(curves, c)};
            for (size_t k = 0; k + 1 < aelens_curves_length(curves, c); k++) {
                double complex start = point_of(&other, k) - from;
                double complex along = point_of(&other, k + 1) - point_of(&other, k);
                double own = cross(start, along) / cross(step, along);
                double its = cross(start, step) / cross(step, along);
                if (own > 1e-6 && own < 1 - 1e-6 && its > 1e-6 && its < 1 - 1e-6) {
                    return from + own * step;
                }
            }
        }
    }
    return point_of(curve, *index);
}

/* Where the sheet alone sends mass k. */
static double complex shadow_of(const crowd *scene, size_t k) {
    return (1 - scene->convergence) * place_of(scene, k) -
           (scene->shear[0] + I * scene->shear[1]) * conj(place_of(scene, k));
}

static double complex draw_source(gsl_rng *rng, const aelens_curves *curves, crowd *scene) {
    size_t spot = draw_index(rng, SPOT_COUNT);
    outline curve = draw_outline(rng, curves);
    size_t index = draw_index(rng, curve.length - 1);
    bool at_cusp = curve.cusp_count > 0 && (spot == CUSP || (spot != FOLD && draw_index(rng, 2)));
    index = at_cusp ? curve.cusps[draw_index(rng, curve.cusp_count)] : index;
    scene->rho =
        draw_index(rng, 4) ? draw_log_uniform(rng, 1e-4, 0.1) : draw_log_uniform(rng, 1e-5, 10);
    bool plain_pair = scene->count == 2 && cabs(place_of(scene, 1) - place_of(scene, 0)) > 0.01;
    if ((scene->count == 1 || plain_pair) && draw_index(rng, 3) == 0) {
        scene->rho = draw_log_uniform(rng, 1e-6, 100);
    }
    if (spot == SWALLOWTAIL) {
        double size = 0;
        index = tightest_cusp(&curve, &size);
        scene->rho = fmin(fmax(size * draw_log_uniform(rng, 0.03, 30), 1e-5), 10);
    }
    double complex point =
        spot == CROSSING ? next_crossing(curves, &curve, &index) : point_of(&curve, index);
    scene->heading = carg(point_of(&curve, index + 1) - point_of(&curve, index));
    double complex step = scene->rho * any_direction(rng);
    double grazing = 1 + (draw_index(rng, 2) ? 1 : -1) * draw_log_uniform(rng, 1e-7, 0.3);
    switch (spot) {
    case GRAZE:
        step = at_cusp ? step : copysign(scene->rho, creal(step)) * I * cexp(I * scene->heading);
        return point + grazing * step;
    case NEAR:
        return point + step * draw_log_uniform(rng, 1, 50);
    case CENTRE:
        return shadow_of(scene, 0) + step * draw_log_uniform(rng, 0.03, 30);
    case ON_A_MASS:
        return shadow_of(scene, draw_index(rng, scene->count)) + (draw_index(rng, 2) ? step : 0);
    case FIELD:
        return any_direction(rng) * draw_log_uniform(rng, 0.01, 1e4);
    default:
        return point + step * (draw_index(rng, 3) ? draw_uniform(rng, 0, 1.6) : grazing);
    }
}

crowd draw_crowd(unsigned long seed) {
    gsl_rng *rng = seeded_rng(seed);
    crowd scene = {0};
    draw_masses(rng, seed >= IN_A_SHEET, &scene);
    aelens_lens *lens = lens_of_crowd(&scene);
    aelens_curves *curves = NULL;
    if (aelens_caustics(lens, 500, &curves) != AELENS_OK) {
        ck_abort_msg("no caustics for seed %lu: %s", seed, describe_crowd(&scene));
    }
    double complex centre = draw_source(rng, curves, &scene);
    scene.x = creal(centre);
    scene.y = cimag(centre);
    aelens_curves_free(curves);
    aelens_lens_free(lens);
    gsl_rng_free(rng);
    return scene;
}

aelens_lens *lens_of_crowd(const crowd *scene) {
    aelens_lens *masses = NULL;
    assert_near(aelens_lens_create(scene->count, scene->mass, scene->at_x, scene->at_y, &masses),
                AELENS_OK, 0);
    if (scene->convergence == 0 && scene->shear[0] == 0 && scene->shear[1] == 0) {
        return masses;
    }
    aelens_lens *lens = NULL;
    assert_near(aelens_lens_create_sheared(masses, scene->convergence, scene->shear[0],
                                           scene->shear[1], &lens),
                AELENS_OK, 0);
    aelens_lens_free(masses);
    return lens;
}

aelens_result magnify_crowd(const crowd *scene, const aelens_options *options) {
    aelens_lens *lens = lens_of_crowd(scene);
    aelens_result result = aelens_lens_magnification(lens, scene->x, scene->y, scene->rho, options);
    aelens_lens_free(lens);
    return result;
}

double assert_crowd(const crowd *scene, const aelens_lens *lens, const aelens_options *options,
                    double truth) {
    aelens_result found = aelens_lens_magnification(lens, scene->x, scene->y, scene->rho, options);
    double error = fabs(found.magnification / truth - 1) / options->rel_tol;
    if (found.status != AELENS_OK || !(error <= 1)) {
        ck_abort_msg("status %d, %g tolerances off at rel_tol %g, u1 %g, on %s: %s", found.status,
                     error, options->rel_tol, options->u1, aelens_isa_name(options->isa),
                     describe_crowd(scene));
    }
    return error;
}

const char *describe_crowd(const crowd *scene) {
    static char text[80 * (AELENS_MAX_MASSES + 2)];
    int used = snprintf(text, sizeof text, "%.17g %.17g %.17g %zu", scene->x, scene->y, scene->rho,
                        scene->count);
    for (size_t k = 0; k < scene->count; k++) {
        used += snprintf(text + used, sizeof text - (size_t)used, " %.17g %.17g %.17g",
                         scene->mass[k], scene->at_x[k], scene->at_y[k]);
    }
    if (scene->convergence != 0 || scene->shear[0] != 0 || scene->shear[1] != 0) {
        snprintf(text + used, sizeof text - (size_t)used, " in %.17g %.17g %.17g",
                 scene->convergence, scene->shear[0], scene->shear[1]);
    }
    return text;
}
