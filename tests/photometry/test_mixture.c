/* The fit of two sources and of bounded fluxes, in every build of the passes. */
#include <math.h>

#include "aelens/aelens.h"
#include "engine/kernels.h"
#include "photometry/mixture.h"
#include "support/support.h"

enum { MOST = 41, ROWS = 2, DRAWS = 300 };

static struct {
    double first[MOST], second[MOST], flux[MOST], error[MOST];
    double d_first[ROWS * MOST], d_second[ROWS * MOST];
    double residuals[MOST], jacobian[ROWS * MOST];
} data;
static aelens_flux_problem problem;
static aelens_flux_solution solution;

/* Any flux may be negative, so that every bound is met now and then. */
static void draw(unsigned long seed, size_t count, double unit) {
    gsl_rng *rng = seeded_rng(seed);
    const double fluxes[] = {draw_uniform(rng, -2, 4), draw_uniform(rng, -2, 4),
                             draw_uniform(rng, -20, 20)};
    for (size_t i = 0; i < count; i++) {
        data.first[i] = draw_log_uniform(rng, 1, 30);
        data.second[i] = data.first[i] * draw_uniform(rng, 0.5, 2);
        data.error[i] = unit * draw_log_uniform(rng, 0.3, 3);
        data.flux[i] = unit * (fluxes[0] * data.first[i] + fluxes[1] * data.second[i] + fluxes[2] +
                               draw_uniform(rng, -5, 5));
    }
    for (size_t i = 0; i < ROWS * count; i++) {
        data.d_first[i] = draw_uniform(rng, -1, 2);
        data.d_second[i] = draw_uniform(rng, -1, 2);
    }
    gsl_rng_free(rng);
    problem = aelens_flux_problem_default();
    problem.count = count;
    problem.flux = data.flux;
    problem.flux_error = data.error;
    problem.magnification = data.first;
    problem.magnification_2 = data.second;
    problem.parameter_count = ROWS;
    problem.derivatives = data.d_first;
    problem.derivatives_2 = data.d_second;
    solution = aelens_flux_solution_default();
    solution.residuals = data.residuals;
    solution.jacobian = data.jacobian;
}

/* Goes through every mix of sources and bounds, and every length of the last vector. */
static double draw_any(unsigned long seed) {
    const double units[] = {1, 1e-200, 1e200, 1, 1};
    const double unit = units[seed % 5];
    draw(seed, 5 + seed % (MOST - 4), unit);
    problem.magnification_2 = seed % 2 ? data.second : NULL;
    problem.min_source_flux = seed / 2 % 2 ? 0.5 * unit : -INFINITY;
    problem.blend_flux = seed / 4 % 3 == 1 ? 3 * unit : NAN;
    problem.min_blend_flux = seed / 4 % 3 == 2 ? 0 : -INFINITY;
    return unit;
}

/* chi2 is convex, so a flux is the best if its slope is 0, or leads beyond its bound. */
static void assert_best(const double *curve, double flux, double least, double unit) {
    double pull = 0;
    for (size_t i = 0; i < problem.count; i++) {
        pull += data.residuals[i] * (curve ? curve[i] : 1) * (unit / data.error[i]);
    }
    ck_assert(flux >= least);
    assert_near(flux == least ? fmax(pull, 0) : pull, 0, 1e-7);
}

static void assert_least_chi2(double unit) {
    double chi2 = 0;
    for (size_t i = 0; i < problem.count; i++) {
        const double model = solution.source_flux * data.first[i] +
                             solution.source_flux_2 * data.second[i] + solution.blend_flux;
        assert_near(data.residuals[i], (data.flux[i] - model) / data.error[i], 1e-9);
        chi2 += data.residuals[i] * data.residuals[i];
    }
    assert_close(solution.chi2, chi2, 1e-12);
    assert_best(data.first, solution.source_flux, problem.min_source_flux, unit);
    if (problem.magnification_2) {
        assert_best(data.second, solution.source_flux_2, problem.min_source_flux, unit);
    } else {
        assert_near(solution.source_flux_2, 0, 0);
    }
    if (isnan(problem.blend_flux)) {
        assert_best(NULL, solution.blend_flux, problem.min_blend_flux, unit);
    } else {
        assert_near(solution.blend_flux, problem.blend_flux, 0);
    }
}

static void residuals_after(size_t row, double step, double *residuals) {
    double first[MOST], second[MOST];
    for (size_t i = 0; i < problem.count; i++) {
        first[i] = data.first[i] + step * data.d_first[row * problem.count + i];
        second[i] = data.second[i] + step * data.d_second[row * problem.count + i];
    }
    aelens_flux_problem moved = problem;
    moved.magnification = first;
    moved.magnification_2 = problem.magnification_2 ? second : NULL;
    aelens_flux_solution found = aelens_flux_solution_default();
    found.residuals = residuals;
    ck_assert_int_eq(aelens_solve_fluxes(&moved, &found), AELENS_OK);
}

static void assert_exact_jacobian(void) {
    const double step = 1e-5;
    for (size_t row = 0; row < ROWS; row++) {
        double above[MOST], below[MOST];
        residuals_after(row, step, above);
        residuals_after(row, -step, below);
        double worst = 0;
        for (size_t i = 0; i < problem.count; i++) {
            worst +=
                fabs(data.jacobian[row * problem.count + i] - (above[i] - below[i]) / (2 * step));
        }
        assert_near(worst, 0, 1e-5);
    }
}

START_TEST(finds_the_least_chi2_and_its_jacobian) {
    int held = 0;
    for (unsigned long seed = 1; seed <= DRAWS; seed++) {
        const double unit = draw_any(seed);
        ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
        assert_least_chi2(unit);
        assert_exact_jacobian();
        held += solution.blend_flux == 0 && solution.source_flux == problem.min_source_flux;
    }
    ck_assert_int_gt(held, 0);
}
END_TEST

START_TEST(holds_in_every_build) {
    for (int isa = AELENS_ISA_BASELINE; aelens_isa_name(isa); isa++) {
        const kernel_set *kernels = kernels_for(isa);
        for (unsigned long seed = 1; kernels && seed <= MOST; seed++) {
            const double unit = draw_any(seed);
            ck_assert_int_eq(fit_mixture(kernels->fluxes, kernels->mixtures, &problem, &solution),
                             0);
            assert_least_chi2(unit);
            assert_exact_jacobian();
        }
    }
}
END_TEST

START_TEST(works_in_place) {
    draw(1, MOST, 1);
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
    solution.jacobian = _i ? data.d_second : data.d_first;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
    ck_assert_mem_eq(solution.jacobian, data.jacobian, sizeof data.jacobian);
}
END_TEST

/* The same curves span the models however little the second source differs from the first. */
START_TEST(tells_apart_sources_that_are_nearly_alike) {
    draw(2, MOST, 1);
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
    const aelens_flux_solution apart = solution;
    const double share = pow(10, -2 * _i);
    for (size_t i = 0; i < MOST; i++) {
        data.second[i] = data.first[i] + share * data.second[i];
    }
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
    assert_close(solution.source_flux_2 * share, apart.source_flux_2, 1e-14 / share);
    assert_close(solution.chi2, apart.chi2, 1e-13 / share);
}
END_TEST

START_TEST(a_second_source_that_adds_nothing_gets_no_flux) {
    const double slopes[] = {1, 0, 0.3};
    const double slope = slopes[_i];
    for (unsigned long seed = 1; seed <= DRAWS / 5; seed++) {
        const double unit = draw_any(seed);
        problem.magnification_2 = data.second;
        for (size_t i = 0; i < problem.count; i++) {
            data.second[i] = slope * data.first[i] + (1 - slope);
        }
        const bool distinct = _i > 0 && !isnan(problem.blend_flux);
        ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution),
                         distinct ? AELENS_OK : AELENS_DEGENERATE_SOURCES);
        assert_least_chi2(unit);
        if (_i == 0 ||
            (!distinct && isinf(problem.min_source_flux) && isinf(problem.min_blend_flux))) {
            assert_near(solution.source_flux_2, fmax(problem.min_source_flux, 0), 0);
        }
    }
}
END_TEST

START_TEST(constant_magnifications_and_few_points_are_named) {
    draw(3, 2, 1);
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_DEGENERATE_SOURCES);
    assert_near(solution.chi2 + fabs(solution.source_flux_2), 0, 1e-20);
    draw(3, 1, 1);
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_DEGENERATE_FLUXES);
    assert_close(solution.source_flux, data.flux[0] / data.first[0], 1e-15);

    draw(3, MOST, 1);
    for (size_t i = 0; i < MOST; i++) {
        data.first[i] = 2;
    }
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_DEGENERATE_SOURCES);
    assert_least_chi2(1);
    assert_near(solution.blend_flux, 0, 0);
    problem.magnification_2 = NULL;
    problem.min_source_flux = 1e3;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_DEGENERATE_FLUXES);
    assert_least_chi2(1);
    problem.blend_flux = -1e4;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
    assert_least_chi2(1);
}
END_TEST

START_TEST(follows_one_dominant_weight) {
    draw(4, MOST, 1);
    problem.blend_flux = _i ? 1 : NAN;
    data.error[7] = 1e-5;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
    const aelens_flux_solution heavy = solution;
    data.error[7] = 1e-10;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_OK);
    assert_close(solution.source_flux_2, heavy.source_flux_2, 1e-7);
    assert_close(solution.chi2, heavy.chi2, 1e-7);
}
END_TEST

static void assert_refused(double *field, double value, aelens_status expected) {
    const double before = *field;
    *field = value;
    data.jacobian[0] = 7;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), expected);
    ck_assert(isnan(solution.chi2) && isnan(solution.source_flux_2) && data.jacobian[0] == 7);
    *field = before;
}

START_TEST(bad_input_is_named_and_writes_no_jacobian) {
    draw(5, MOST, 1);
    assert_refused(&data.second[MOST - 1], NAN, AELENS_INVALID_MODEL_VALUE);
    assert_refused(&data.second[3], 0, AELENS_INVALID_MODEL_VALUE);
    assert_refused(&data.first[3], -1, AELENS_INVALID_MODEL_VALUE);
    assert_refused(&data.flux[3], INFINITY, AELENS_INVALID_FLUX);
    assert_refused(&data.error[3], -1, AELENS_INVALID_FLUX_ERROR);
    assert_refused(&data.error[0], NAN, AELENS_INVALID_FLUX_ERROR);
    assert_refused(&data.error[3], INFINITY, AELENS_INVALID_FLUX_ERROR);
    assert_refused(&data.d_second[ROWS * MOST - 1], NAN, AELENS_INVALID_DERIVATIVES);
    assert_refused(&problem.blend_flux, INFINITY, AELENS_INVALID_BLEND_FLUX);
    assert_refused(&problem.blend_flux, 1e300, AELENS_INVALID_FLUX_RANGE);
    assert_refused(&problem.min_blend_flux, NAN, AELENS_INVALID_MIN_BLEND_FLUX);
    assert_refused(&problem.min_source_flux, INFINITY, AELENS_INVALID_MIN_SOURCE_FLUX);
    problem.min_blend_flux = 0;
    assert_refused(&problem.blend_flux, -1, AELENS_INVALID_BLEND_FLUX);

    problem.derivatives_2 = NULL;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_INVALID_POINTER);
    ck_assert_int_eq(aelens_solve_fluxes(NULL, &solution), AELENS_INVALID_POINTER);
    ck_assert_int_eq(aelens_solve_fluxes(&problem, NULL), AELENS_INVALID_POINTER);
    problem.count = 0;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_NO_DATA);
    problem.size++;
    ck_assert_int_eq(aelens_solve_fluxes(&problem, &solution), AELENS_INVALID_SIZE);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("mixture");
    tcase_add_test(cases, finds_the_least_chi2_and_its_jacobian);
    tcase_add_test(cases, holds_in_every_build);
    tcase_add_loop_test(cases, works_in_place, 0, 2);
    tcase_add_loop_test(cases, tells_apart_sources_that_are_nearly_alike, 1, 6);
    tcase_add_loop_test(cases, a_second_source_that_adds_nothing_gets_no_flux, 0, 3);
    tcase_add_test(cases, constant_magnifications_and_few_points_are_named);
    tcase_add_loop_test(cases, follows_one_dominant_weight, 0, 2);
    tcase_add_test(cases, bad_input_is_named_and_writes_no_jacobian);
    Suite *suite = suite_create("mixture");
    suite_add_tcase(suite, cases);
    return suite;
}
