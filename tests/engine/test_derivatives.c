/* The analytic derivatives, against central differences of much tighter values. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "engine/helpers.h"

enum { X, Y, S, Q, RHO, U1, PARAMETER_COUNT };

typedef struct {
    double A, by[PARAMETER_COUNT], error;
    aelens_status status;
} jacobian;

static jacobian analytic(position p, double u1, double rel_tol) {
    jacobian result;
    aelens_options options = options_with(rel_tol, u1);
    aelens_output output = aelens_output_default();
    output.magnification = &result.A;
    output.d_x = &result.by[X];
    output.d_y = &result.by[Y];
    output.d_s = &result.by[S];
    output.d_q = &result.by[Q];
    output.d_rho = &result.by[RHO];
    output.d_u1 = u1 > 0 ? &result.by[U1] : NULL;
    output.d_error = &result.error;
    output.d_status = &result.status;
    magnify_into(p, &options, &output);
    return result;
}

static double difference(position p, double u1, int parameter, double step) {
    double *const fields[] = {&p.x, &p.y, &p.s, &p.q, &p.rho, &u1};
    double middle = *fields[parameter];
    double values[2];
    for (int side = 0; side < 2; side++) {
        *fields[parameter] = middle + (side ? step : -step);
        aelens_options options = options_with(u1 > 0 ? 1e-8 : 1e-11, u1);
        values[side] = magnify(p, &options).magnification;
    }
    return (values[1] - values[0]) / ((middle + step) - (middle - step));
}

/* The change of a parameter that moves the source or the caustics by about `length`. */
static double natural_step(position p, int parameter, double length) {
    const double steps[] = {
        length, length, length / (1 + 1 / (p.s * p.s)), length * p.q / (p.s + 1 / p.s), length, 1};
    return steps[parameter];
}

/* A difference is trusted only if half the step gives the same, which fails near a touch. */
static int check_position(position p, double u1, double rel_tol, double *worst) {
    jacobian exact = analytic(p, u1, rel_tol);
    int checked = 0;
    for (int parameter = 0; parameter < (u1 > 0 ? PARAMETER_COUNT : U1); parameter++) {
        double unit = natural_step(p, parameter, p.rho);
        double coarse = difference(p, u1, parameter, 2e-4 * unit);
        double fine = difference(p, u1, parameter, 1e-4 * unit);
        double allowed = rel_tol * (exact.A / unit + fabs(fine));
        if (is_close(coarse, fine, 0, 0.3 * allowed)) {
            checked++;
            *worst = fmax(*worst, fabs(exact.by[parameter] - fine) / allowed);
            if (!is_close(exact.by[parameter], fine, 0, 10 * allowed)) {
                ck_abort_msg("%.17g %.17g %.17g %.17g %.17g, u1 %g: derivative %d is %g, not %g",
                             p.s, p.q, p.x, p.y, p.rho, u1, parameter, exact.by[parameter], fine);
            }
        }
    }
    return checked;
}

static void check_draws(unsigned long seed, int count, double u1) {
    gsl_rng *rng = seeded_rng(seed);
    int checked = 0;
    double worst = 0;
    for (int i = 0; i < count; i++) {
        position p = draw_position(rng, i % FAMILY_COUNT);
        if (p.q > 0 && p.rho > 1e-4) { /* smaller steps would be lost in rounding */
            checked += check_position(p, u1, i % 3 ? 1e-3 : 1e-4, &worst);
        }
    }
    printf("u1 = %g: %d derivatives, the worst off by %.2f tolerances\n", u1, checked, worst);
    ck_assert_int_gt(checked, 2 * count);
    gsl_rng_free(rng);
}

START_TEST(uniform_sources) {
    check_draws(301, 700 / THINNING, 0);
}
END_TEST

START_TEST(darkened_sources) {
    check_draws(302, THINNING > 1 ? 2 : 42, 0.6);
}
END_TEST

/* These derivatives never converge, and must not use up the rings that the value needs. */
START_TEST(derivatives_leave_the_status_ok) {
    position p = {1.1381938166655112, 1353.7859160913767, -0.093297036950050177,
                  -8.8602070660052357e-05, 0.0002417031016306753};
    assert_close(analytic(p, 0.6, 1e-6).A, tight_magnification(p, 0.6), 1e-6);
}
END_TEST

START_TEST(point_sources) {
    gsl_rng *rng = seeded_rng(303);
    for (int i = 0; i < 100; i++) {
        position p = {draw_log_uniform(rng, 0.5, 2), draw_log_uniform(rng, 1e-2, 1e2),
                      draw_uniform(rng, -1, 1), draw_uniform(rng, -1, 1), 0};
        jacobian exact = analytic(p, 0, 1e-6);
        for (int parameter = X; parameter <= Q; parameter++) {
            assert_within(exact.by[parameter], difference(p, 0, parameter, 1e-7), 1e-4, 1e-6);
        }
        assert_near(exact.by[RHO], 0, 0);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(single_lens) {
    for (int i = 0; i < 8; i++) {
        position p = {1, 0, 0.003 * (i * i + 1), 0.002, 0.01};
        jacobian exact = analytic(p, 0.5, 1e-6);
        const int parameters[] = {X, Y, RHO, U1};
        for (int k = 0; k < 4; k++) {
            double step = parameters[k] == U1 ? 1e-2 : 1e-5;
            assert_within(exact.by[parameters[k]], difference(p, 0.5, parameters[k], step), 1e-3,
                          1e-4);
        }
        assert_near(exact.by[S], 0, 0);
    }
}
END_TEST

/* The last source covers the place of the companion's caustic. */
START_TEST(a_single_lens_responds_to_a_companion) {
    const position cases[] = {{1.1, 0, 0.3, 0.1, 0},
                              {1.1, 0, 0.3, 0.1, 0.01},
                              {0.8, 0, 0.01, 0, 0.02},
                              {3, 0, -0.5, 0.2, 0.3},
                              {2, 0, 1.5, 0, 0.1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        position light = cases[i];
        light.q = 1e-7;
        assert_close(analytic(cases[i], 0, 1e-9).by[Q], difference(light, 0, Q, light.q), 1e-3);
    }
}
END_TEST

/* The largest error of a derivative, as a share of its bound in docs/derivatives.md. NaN where the
 * truth is too rough to judge. */
static double share_of_bound(position p, double u1, const jacobian *found, const jacobian *truth,
                             double rel_tol) {
    double bound = 20 * rel_tol * (truth->A / p.rho + hypot(truth->by[X], truth->by[Y]));
    const double bounds[] = {bound,
                             bound,
                             bound * (1 + 1 / (p.s * p.s)),
                             bound * ((1 + 1 / p.s) / sqrt(p.q) + p.s / (1 + p.q)) / (1 + p.q),
                             bound,
                             2 * rel_tol * truth->A};
    double worst = 0;
    for (int parameter = 0; parameter < (u1 > 0 ? PARAMETER_COUNT : U1); parameter++) {
        double error = fabs(found->by[parameter] - truth->by[parameter]);
        ck_assert(isfinite(error));
        worst = fmax(worst, error / bounds[parameter]);
    }
    return truth->error < 0.2 * bound ? worst : NAN;
}

/* Unlike differences, a tighter run also judges limbs that almost touch a caustic. */
static void check_bounds(unsigned long seed, int count, double u1) {
    enum { TOLERANCES = 3 };
    count *= getenv("AELENS_DRAWS") ? 20 : 1;
    gsl_rng *rng = seeded_rng(seed);
    int judged[TOLERANCES] = {0};
    int close[TOLERANCES] = {0};
    int flagged[TOLERANCES] = {0};
    double worst[TOLERANCES] = {0};
    for (int i = 0; i < count; i++) {
        position p = draw_position(rng, i % FAMILY_COUNT);
        jacobian truth = analytic(p, u1, 1e-6);
        for (int k = 0; k < TOLERANCES; k++) {
            jacobian found = analytic(p, u1, pow(10, -2 - k));
            double share = share_of_bound(p, u1, &found, &truth, pow(10, -2 - k));
            if (found.status != AELENS_OK) {
                flagged[k]++;
                continue;
            }
            if (share > 1) {
                ck_abort_msg("%.17g %.17g %.17g %.17g %.17g, u1 %g at 1e-%d: %g of the bound", p.s,
                             p.q, p.x, p.y, p.rho, u1, 2 + k, share);
            }
            judged[k] += !isnan(share);
            close[k] += share <= 0.05;
            worst[k] = fmax(share, worst[k]);
        }
    }
    for (int k = 0; k < TOLERANCES; k++) {
        printf("u1 = %g, rel_tol 1e-%d: of %d positions, %d flagged, %d judged and %d within a "
               "twentieth; the worst at %.2f of its bound\n",
               u1, 2 + k, count, flagged[k], judged[k], close[k], worst[k]);
        ck_assert_int_le(flagged[k], 1 + 3 * count / 100);
        ck_assert_int_ge(close[k], 3 * count / 4);
    }
    gsl_rng_free(rng);
}

START_TEST(hard_positions_are_within_their_bounds_or_flagged) {
    check_bounds(304, 2800 / THINNING, 0);
    check_bounds(305, 140 / THINNING, 0.6);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("derivatives", &tests);
    tcase_add_test(tests, uniform_sources);
    tcase_add_test(tests, darkened_sources);
    tcase_add_test(tests, derivatives_leave_the_status_ok);
    tcase_add_test(tests, point_sources);
    tcase_add_test(tests, single_lens);
    tcase_add_test(tests, a_single_lens_responds_to_a_companion);
    tcase_add_test(tests, hard_positions_are_within_their_bounds_or_flagged);
    return suite;
}
