/* The paper's race on the lens equation, and its gain from warm starts. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort.h>
#include <stdio.h>
#include <stdlib.h>

#include "aelens/aelens.h"
#include "measure.h"
#include "studies.h"

enum { TRACKS = 40, TRACK_LENGTH = 500, ROUNDS = 3, NUMPY_SAMPLE = 500 };

/* A lens, and a straight run of sources in the library's frame. */
typedef struct {
    double s, q;
    double x[TRACK_LENGTH], y[TRACK_LENGTH];
} track;

static void draw_track(gsl_rng *rng, double spacing, track *path) {
    path->s = exp(gsl_ran_flat(rng, log(0.5), log(2)));
    path->q = exp(gsl_ran_flat(rng, log(1e-4), 0));
    const double impact = gsl_ran_flat(rng, -0.5, 0.5);
    const cplx direction = cexp(I * gsl_ran_flat(rng, 0, TWO_PI));
    for (int k = 0; k < TRACK_LENGTH; k++) {
        const cplx source = direction * from_parts((k - TRACK_LENGTH / 2.0) * spacing, impact);
        path->x[k] = creal(source);
        path->y[k] = cimag(source);
    }
}

/* The origin is on the lighter mass m2, with m1 at a: the paper's midpoint loses a planet's image
 * to rounding, whatever the solver. */
typedef struct {
    double m1, m2, a;
    cplx source;
} lens_equation;

static lens_equation equation_at(const track *path, int k) {
    const double m1 = 1 / (1 + path->q);
    return (lens_equation){m1, path->q * m1, -path->s,
                           from_parts(path->x[k] - path->s * m1, path->y[k])};
}

/* The quadratic w z (z - a) + m1 z + m2 (z - a). */
static void lens_factor(lens_equation lens, cplx w, cplx *c) {
    c[0] = -lens.m2 * lens.a;
    c[1] = 1 - w * lens.a;
    c[2] = w;
}

/* With y the source and F as above, (z - y) F(y*) F(y* - a) - z (z - a) F(y* - m2 a). */
static void lens_quintic(lens_equation lens, cplx *c) {
    cplx first[3];
    cplx second[3];
    cplx third[5];
    lens_factor(lens, conj(lens.source), first);
    lens_factor(lens, conj(lens.source) - lens.a, second);
    lens_factor(lens, conj(lens.source) - lens.m2 * lens.a, third);
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            c[i + j] += first[i] * second[j];
        }
    }
    add_root(4, c, lens.source);
    add_root(2, third, 0);
    add_root(3, third, lens.a);
    for (int k = 0; k < 5; k++) {
        c[k] -= third[k];
    }
}

/* The three roots that best fit the lens equation are images. The other two are images if the
 * lens map leaves each in place, and ghosts if it swaps them. */
static double magnification_from_roots(lens_equation lens, const cplx *c) {
    cplx z[5];
    aelens_roots(6, (const double *)c, NULL, (double *)z);
    double misfit[5];
    for (int i = 0; i < 5; i++) {
        misfit[i] = cabs(lens.source + conj(lens.m1 / (z[i] - lens.a) + lens.m2 / z[i]) - z[i]);
    }
    size_t order[5];
    gsl_sort_index(order, misfit, 1, 5);
    const int images = misfit[order[4]] < cabs(z[order[4]] - z[order[3]]) / 2 ? 5 : 3;
    double total = 0;
    for (int i = 0; i < images; i++) {
        const cplx image = z[order[i]];
        const cplx shear = lens.m1 / cpow(image - lens.a, 2) + lens.m2 / (image * image);
        total += 1 / fabs(1 - abs2(shear));
    }
    return total;
}

/* The library's vector solver, through the public call for point sources. */
static int time_vector_solver(const char *study, const track *paths, const polynomial_set *set) {
    aelens_options options = aelens_options_default();
    options.threads = 1;
    options.rel_tol = 1e-6;
    double magnification[TRACK_LENGTH];
    aelens_output output = aelens_output_default();
    output.magnification = magnification;
    double seconds = 0;
    int wrong = 0;
    for (int t = 0; t < TRACKS; t++) {
        const track *path = &paths[t];
        aelens_lens *lens = NULL;
        wrong += aelens_lens_create_binary(path->s, path->q, &lens) != AELENS_OK;
        double best = INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            const double start = cpu_seconds();
            wrong += aelens_lens_magnifications(lens, TRACK_LENGTH, path->x, path->y, 0, &options,
                                                &output) != AELENS_OK;
            best = fmin(best, cpu_seconds() - start);
        }
        aelens_lens_free(lens);
        seconds += best;
        for (int k = 0; k < TRACK_LENGTH; k++) {
            const double expected =
                magnification_from_roots(equation_at(path, k), member(set, t * TRACK_LENGTH + k));
            wrong += !(fabs(magnification[k] / expected - 1) <= options.rel_tol);
        }
    }
    begin_record(study, "vector", 5);
    printf(", \"seconds\": %g, \"isa\": \"%s\"}\n", seconds / set->count,
           aelens_isa_name(aelens_isa_best()));
    return check_at_most(wrong, 0, "the count of wrong magnifications", "vector", 5);
}

/* The same sources in a random order, so that no neighbour is any help. */
static void shuffle_track(gsl_rng *rng, track *path) {
    gsl_rng *twin = gsl_rng_clone(rng);
    gsl_ran_shuffle(rng, path->x, TRACK_LENGTH, sizeof(double));
    gsl_ran_shuffle(twin, path->y, TRACK_LENGTH, sizeof(double));
    gsl_rng_free(twin);
}

static int race_on_tracks(const char *study, double spacing, bool shuffled,
                          const char *const *names) {
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    track *paths = allocate(TRACKS, sizeof *paths);
    polynomial_set set = empty_set(5, TRACKS * TRACK_LENGTH);
    set.track_length = TRACK_LENGTH;
    for (int t = 0; t < TRACKS; t++) {
        gsl_rng_set(rng, (unsigned long)t + 1);
        draw_track(rng, spacing, &paths[t]);
        if (shuffled) {
            shuffle_track(rng, &paths[t]);
        }
        for (int k = 0; k < TRACK_LENGTH; k++) {
            lens_quintic(equation_at(&paths[t], k), member(&set, t * TRACK_LENGTH + k));
        }
    }
    int failures = race(study, &set, names, ROUNDS);
    failures += time_vector_solver(study, paths, &set);
    if (shuffled) {
        print_polynomials(study, &set, NUMPY_SAMPLE);
    }
    free(set.coefficients);
    free(paths);
    gsl_rng_free(rng);
    return failures;
}

int study_lens_quintics(void) {
    static const char *const COLD[] = {"aelens", "plain", "sg", "sg_unpolished", NULL};
    static const char *const WARM[] = {"aelens_warm", "plain_warm", "sg_warm", "sg_warm_quintic",
                                       NULL};
    int failures = race_on_tracks("lens_cold", 4e-3, true, COLD);
    failures += race_on_tracks("lens_coarse", 4e-3, false, WARM);
    return failures + race_on_tracks("lens_fine", 1e-5, false, WARM);
}
