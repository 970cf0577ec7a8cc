/* Dense light curves of three to eight masses, or of any in a sheet, at rest and in motion, against
 * their epochs computed one by one. Each passes through a hard position. AELENS_DRAWS sets their
 * number. */
#include <complex.h>
#include <gsl/gsl_math.h>
#include <stdio.h>

#include "engine/many.h"

enum { EPOCHS = 300 / (THINNING > 1 ? 4 : 1) };

typedef struct {
    aelens_model model;
    aelens_companion companions[AELENS_MAX_MASSES];
    double t[EPOCHS];
} curve;

/* The model's frame has the first two masses on its axis, and their centre of mass at its origin.
 * The source is at the scene's position at time 0. */
static void place_masses(const crowd *scene, double heading, curve *drawn) {
    double complex first = scene->at_x[0] + I * scene->at_y[0];
    double complex axis = scene->count > 1 ? scene->at_x[1] + I * scene->at_y[1] - first : 1;
    double complex turn = conj(axis) / cabs(axis);
    aelens_model *model = &drawn->model;
    *model = aelens_model_default();
    model->s = cabs(axis);
    model->q = scene->mass[1] / scene->mass[0];
    model->companions = drawn->companions;
    for (size_t k = 2; k < scene->count; k++) {
        double complex at = turn * (scene->at_x[k] + I * scene->at_y[k] - first);
        aelens_companion *companion = &drawn->companions[model->companion_count++];
        *companion = aelens_companion_default();
        companion->s = cabs(at);
        companion->psi = carg(at);
        companion->q = scene->mass[k] / scene->mass[0];
    }
    double complex shear = scene->shear[0] + I * scene->shear[1];
    double complex origin = first + axis * model->q / (1 + model->q);
    origin = (1 - scene->convergence) * origin - shear * conj(origin);
    double complex source = turn * (scene->x + I * scene->y - origin);
    model->convergence = scene->convergence;
    model->shear_re = creal(shear * turn * turn);
    model->shear_im = cimag(shear * turn * turn);
    model->alpha = heading + carg(turn);
    source *= -cexp(-I * model->alpha);
    model->rho = scene->rho;
    model->tE = 1;
    model->t0 = -creal(source);
    model->u0 = cimag(source);
    model->t0_kep = 0;
}

static void draw_curve(unsigned long seed, curve *drawn) {
    crowd scene = draw_crowd(seed);
    gsl_rng *rng = seeded_rng(seed + 1);
    place_masses(&scene, scene.heading + (seed % 3 ? draw_uniform(rng, 0, M_PI) : 0), drawn);
    double length = fmin(scene.rho * draw_log_uniform(rng, 2, 300), 6);
    double middle = draw_uniform(rng, 0.2, 0.8);
    for (int i = 0; i < EPOCHS; i++) {
        drawn->t[i] = length * ((double)i / EPOCHS - middle);
    }
    aelens_model *model = &drawn->model;
    if (seed % 2) {
        double rate = draw_log_uniform(rng, 1e-3, 1);
        model->orbit = seed % 4 == 1 ? AELENS_ORBIT_LINEAR : AELENS_ORBIT_CIRCULAR;
        model->ds_dt = rate * draw_uniform(rng, -0.1, 0.1) * model->s;
        model->dalpha_dt = rate * draw_uniform(rng, -1, 1);
        if (model->orbit == AELENS_ORBIT_CIRCULAR) {
            model->dsz_dt = rate * draw_uniform(rng, 0.1, 1) * model->s;
            drawn->companions[0].motion = seed % 8 == 3;
        }
    }
    gsl_rng_free(rng);
}

static double check_curve(unsigned long seed) {
    static const double TOLERANCES[] = {1e-3, 1e-4, 1e-2, 1e-3, 1e-5};
    curve drawn;
    draw_curve(seed, &drawn);
    double rel_tol = TOLERANCES[seed % 5];
    aelens_options options = options_with(rel_tol, seed % 35 ? 0 : 0.6);
    double A[EPOCHS];
    aelens_output output = aelens_output_default();
    output.magnification = A;
    aelens_status status = aelens_light_curve(&drawn.model, EPOCHS, drawn.t, &options, &output);
    ck_assert_msg(status == AELENS_OK, "seed %lu has status %d", seed, status);
    options.rel_tol /= 30;
    double worst = 0;
    /* A model's lens is prepared anew in each call. Fewer than 16 epochs are never interpolated. */
    for (size_t first = 0; first < EPOCHS; first += 15) {
        double truth[15];
        output.magnification = truth;
        ck_assert_int_ge(aelens_light_curve(&drawn.model, 15, drawn.t + first, &options, &output),
                         AELENS_OK);
        for (size_t i = 0; i < 15; i++) {
            double error = fabs(A[first + i] / truth[i] - 1) / rel_tol;
            if (!(error <= 1)) {
                ck_abort_msg("seed %lu: epoch %zu is %g tolerances off", seed, first + i, error);
            }
            worst = fmax(error, worst);
        }
    }
    return worst;
}

START_TEST(dense_curves_keep_the_promise) {
    long count = from_environment("AELENS_DRAWS", THINNING > 1 ? 3 : 60);
    long first = from_environment("AELENS_FIRST_SEED", 1);
    first += _i ? (long)IN_A_SHEET : 0;
    double worst = 0;
    for (long seed = first; seed < first + count; seed++) {
        worst = fmax(check_curve((unsigned long)seed), worst);
    }
    printf("%ld curves, the worst off by %.2f tolerances\n", count, worst);
}
END_TEST

START_TEST(a_curve_passes_through_its_position) {
    crowd scene = draw_crowd(_i ? IN_A_SHEET + (unsigned long)_i : 5);
    curve drawn;
    place_masses(&scene, 1, &drawn);
    double A = NAN;
    aelens_output output = aelens_output_default();
    output.magnification = &A;
    ck_assert_int_eq(aelens_light_curve(&drawn.model, 1, &(double){0}, NULL, &output), AELENS_OK);
    assert_close(A, magnify_crowd(&scene, NULL).magnification, 2e-4);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("many_curves", &tests);
    tcase_add_loop_test(tests, a_curve_passes_through_its_position, 0, 8);
    tcase_add_loop_test(tests, dense_curves_keep_the_promise, 0, 2);
    return suite;
}
