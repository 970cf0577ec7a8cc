/* The general solver, through its public header. */
#include <complex.h>
#include <float.h>
#include <math.h>
#include <string.h>

#include "aelens/polynomial.h"
#include "support/support.h"

enum { MAX_DEGREE = 1000, STARTS = 2 };

static const double PI = 3.141592653589793;

typedef struct {
    size_t degree;
    double complex c[MAX_DEGREE + 1];
    double complex z[MAX_DEGREE];
} problem;

static aelens_roots_result solve(problem *p, const aelens_roots_options *options) {
    return aelens_roots(p->degree + 1, (const double *)p->c, options, (double *)p->z);
}

static aelens_roots_options starting(int start) {
    aelens_roots_options options = aelens_roots_options_default();
    options.start = start;
    return options;
}

static aelens_roots_options guessing(size_t count, const double complex *guesses) {
    aelens_roots_options options = aelens_roots_options_default();
    options.guess_count = count;
    options.guesses = (const double *)guesses;
    return options;
}

static problem with_roots(size_t degree, const double complex *roots) {
    problem p = {.degree = degree, .c = {1}};
    for (size_t i = 0; i < degree; i++) {
        for (size_t k = i + 1; k > 0; k--) {
            p.c[k] = p.c[k - 1] - roots[i] * p.c[k];
        }
        p.c[0] *= -roots[i];
    }
    return p;
}

static problem random_problem(gsl_rng *rng, size_t degree, double spread) {
    problem p = {.degree = degree};
    for (size_t k = 0; k <= degree; k++) {
        const double size = draw_log_uniform(rng, 1 / spread, spread);
        p.c[k] = size * cexp(I * draw_uniform(rng, 0, 2 * PI));
    }
    return p;
}

/* Term by term, from logarithms: it shares nothing with the solver, and cannot overflow. */
static double backward_error(const problem *p, double complex z) {
    if (z == 0) {
        return p->c[0] == 0 ? 0 : 1;
    }
    const long double complex log_z = clogl(z);
    long double complex logs[MAX_DEGREE + 1];
    long double largest = -INFINITY;
    for (size_t k = 0; k <= p->degree; k++) {
        logs[k] = p->c[k] == 0 ? -INFINITY : clogl(p->c[k]) + (long double)k * log_z;
        largest = fmaxl(largest, creall(logs[k]));
    }
    long double complex value = 0;
    long double sum = 0;
    for (size_t k = 0; k <= p->degree; k++) {
        value += cexpl(logs[k] - largest);
        sum += expl(creall(logs[k]) - largest);
    }
    return (double)(cabsl(value) / sum);
}

/* The product of the roots is c[0] / c[n], which a root found twice would spoil. */
static void assert_product(const problem *p, double tolerance) {
    long double complex excess = clogl(p->c[p->degree]) - clogl(p->c[0]);
    for (size_t i = 0; i < p->degree; i++) {
        excess += clogl(-p->z[i]);
    }
    assert_near((double)cabsl(cexpl(excess) - 1), 0, tolerance);
}

static aelens_roots_result assert_solves(problem *p, const aelens_roots_options *options) {
    const aelens_roots_result result = solve(p, options);
    ck_assert_int_eq(result.status, AELENS_OK);
    ck_assert_uint_eq(result.degree, p->degree);
    assert_near(result.backward_error, 0, 1e-12);
    for (size_t i = 0; i < p->degree; i += 1 + p->degree / 30) {
        assert_near(backward_error(p, p->z[i]), 0, 1e-12);
    }
    return result;
}

/* Each expected root takes the nearest found root that is still free. */
static void assert_roots(const problem *p, const double complex *expected, double relative) {
    bool taken[MAX_DEGREE] = {false};
    for (size_t i = 0; i < p->degree; i++) {
        size_t best = 0;
        double nearest = INFINITY;
        for (size_t j = 0; j < p->degree; j++) {
            if (!taken[j] && cabs(p->z[j] - expected[i]) < nearest) {
                nearest = cabs(p->z[j] - expected[i]);
                best = j;
            }
        }
        taken[best] = true;
        assert_near(nearest, 0, relative * cabs(expected[i]));
    }
}

START_TEST(random_polynomials_of_every_degree) {
    const size_t degrees[] = {1, 2, 3, 4, 5, 6, 7, 10, 15, 31, 50, 100, 300};
    const aelens_roots_options options = starting(_i);
    gsl_rng *rng = seeded_rng(1);
    for (size_t d = 0; d < sizeof degrees / sizeof degrees[0]; d++) {
        for (size_t trial = 0; trial < 300 / degrees[d]; trial++) {
            problem p = random_problem(rng, degrees[d], 1.5);
            assert_solves(&p, &options);
            assert_product(&p, 1e-11);
        }
    }
    gsl_rng_free(rng);
}

START_TEST(degree_1000_takes_few_sweeps) {
    gsl_rng *rng = seeded_rng(2);
    problem p = random_problem(rng, MAX_DEGREE, 100);
    ck_assert_int_le(assert_solves(&p, NULL).iterations, 25);
    assert_product(&p, 1e-11);
    gsl_rng_free(rng);
}

START_TEST(coefficients_of_any_size) {
    const aelens_roots_options options = starting(_i);
    gsl_rng *rng = seeded_rng(3);
    for (size_t trial = 0; trial < 60; trial++) {
        problem p = random_problem(rng, 1 + trial % 12, trial % 2 ? 1e150 : 1e8);
        assert_solves(&p, &options);
        assert_product(&p, 1e-11);
    }
    gsl_rng_free(rng);
}

START_TEST(roots_from_1e_minus_8_to_1e8) {
    double complex roots[17];
    for (int k = 0; k < 17; k++) {
        roots[k] = pow(10, k - 8);
    }
    problem p = with_roots(17, roots);
    const aelens_roots_options options = starting(_i);
    assert_solves(&p, &options);
    assert_roots(&p, roots, 1e-14);
}

static void assert_binomial(size_t degree, double low, double high, int start) {
    problem p = {.degree = degree, .c = {-low}};
    p.c[degree] = high;
    const double radius = pow(low, 1 / (double)degree) / pow(high, 1 / (double)degree);
    double complex roots[MAX_DEGREE];
    for (size_t k = 0; k < degree; k++) {
        roots[k] = radius * cexp(2 * PI * I * (double)k / (double)degree);
    }
    const aelens_roots_options options = starting(start);
    assert_solves(&p, &options);
    assert_roots(&p, roots, 1e-13);
}

START_TEST(binomials) {
    assert_binomial(5, 1e10, 1, _i);
    assert_binomial(1, 1.5e308, 1, _i);
    assert_binomial(2, 1e-300, 1e300, _i);
    assert_binomial(2, 1e300, 1e-300, _i);
    assert_binomial(7, DBL_MAX, DBL_MAX, _i);
    assert_binomial(7, DBL_TRUE_MIN, DBL_TRUE_MIN, _i);
}

START_TEST(values_that_would_overflow) {
    assert_binomial(300, 1e300, 1e-300, AELENS_START_POLYGON);
    assert_binomial(300, 1e-300, 1e300, AELENS_START_POLYGON);

    /* (z - 1e8) (z^299 - 1): the powers of its largest root reach 1e2400. */
    problem p = {.degree = 300, .c = {1e8, -1, [299] = -1e8, 1}};
    assert_solves(&p, NULL);
    assert_product(&p, 1e-11);

    p = (problem){.degree = 2, .c = {DBL_MAX + DBL_MAX * I, DBL_MAX, DBL_MAX - DBL_MAX * I}};
    assert_solves(&p, NULL);
    assert_product(&p, 1e-14);
}

/* The coefficients are exact, so a root of multiplicity m is good to about 1e-29^(1/m). */
START_TEST(multiple_roots) {
    const aelens_roots_options options = starting(_i);
    for (size_t multiplicity = 2; multiplicity <= 10; multiplicity++) {
        double complex roots[21] = {3};
        for (size_t k = 0; k < multiplicity; k++) {
            roots[1 + 2 * k] = 1;
            roots[2 + 2 * k] = -2 * I;
        }
        problem p = with_roots(1 + 2 * multiplicity, roots);
        assert_solves(&p, &options);
        assert_roots(&p, roots, 10 * pow(1e-29, 1 / (double)multiplicity));
    }
}

/* Plain doubles leave these roots wrong by 1e-5. Up to 17!, the coefficients are exact. */
START_TEST(wilkinson_polynomial) {
    double complex roots[17];
    for (int k = 0; k < 17; k++) {
        roots[k] = k + 1;
    }
    problem p = with_roots(17, roots);
    const aelens_roots_options options = starting(_i);
    assert_solves(&p, &options);
    assert_roots(&p, roots, 1e-9);
}

START_TEST(zero_roots_are_exact) {
    const double complex roots[] = {0, 2, 0, -I, 0};
    problem p = with_roots(5, roots);
    assert_solves(&p, NULL);
    assert_roots(&p, roots, 1e-14);

    p = (problem){.degree = 3, .c = {0, 0, 0, 5}};
    ck_assert_int_eq(assert_solves(&p, NULL).iterations, 0);
    assert_roots(&p, (const double complex[]){0, 0, 0}, 0);
}

START_TEST(leading_zeros_lower_the_degree) {
    problem p = {.degree = 3, .c = {-6, 2}};
    aelens_roots_result result = solve(&p, NULL);
    ck_assert(result.status == AELENS_OK && result.degree == 1);
    assert_near(cabs(p.z[0] - 3), 0, 3e-15);
    ck_assert(isnan(creal(p.z[1])) && isnan(cimag(p.z[2])));

    result = aelens_roots(1, (const double[]){4, 0}, NULL, NULL);
    ck_assert(result.status == AELENS_OK && result.degree == 0 && result.backward_error == 0);
}

START_TEST(warm_starts_keep_their_order_and_save_sweeps) {
    const double complex before[] = {2, 1e-5, -1 + I, 5 * I, -3};
    const double complex after[] = {2.001, 0, -1.001 + I, 5.001 * I, -3.001};
    problem p = with_roots(5, after);
    const int cold = assert_solves(&p, NULL).iterations;
    memcpy(p.z, before, sizeof before);
    const aelens_roots_options options = guessing(5, p.z);
    ck_assert_int_lt(assert_solves(&p, &options).iterations, cold);
    for (size_t i = 0; i < 5; i++) {
        assert_near(cabs(p.z[i] - after[i]), 0, 1e-14);
    }
    ck_assert_int_eq(assert_solves(&p, &options).iterations, 1);
}

START_TEST(poor_guesses_still_find_every_root) {
    const double complex roots[] = {1, 1, I, -I};
    const double complex guesses[][4] = {
        {0, 0, 0, 0},
        {1, 1, 1, 1},
        {I, I, I, -I},
        {-3, -2, 2, 3},
        {1, 1 + 1e-15, 1 - 1e-15, I},
        {1, 1, I, I + 1e-16},
        {1e300, -1e300, DBL_TRUE_MIN, DBL_MAX + DBL_MAX * I},
    };
    for (size_t k = 0; k < sizeof guesses / sizeof guesses[0]; k++) {
        problem p = with_roots(4, roots);
        const aelens_roots_options options = guessing(4, guesses[k]);
        assert_solves(&p, &options);
        assert_roots(&p, roots, 1e-13);
    }
}

START_TEST(guesses_on_the_wrong_multiple_root) {
    const double complex roots[] = {1, 1, 1, 1, -2, -2, -2, 3 * I, 3 * I, 0.5};
    gsl_rng *rng = seeded_rng(4);
    for (int trial = 0; trial < 100; trial++) {
        problem p = with_roots(10, roots);
        for (size_t i = 0; i < 10; i++) {
            p.z[i] = roots[gsl_rng_uniform_int(rng, 10)];
        }
        const aelens_roots_options options = guessing(10, p.z);
        assert_solves(&p, &options);
        assert_roots(&p, roots, 1e-6);
    }
    gsl_rng_free(rng);
}

START_TEST(a_tolerance_saves_sweeps_and_is_met) {
    gsl_rng *rng = seeded_rng(5);
    aelens_roots_options options = aelens_roots_options_default();
    options.tolerance = 1e-3;
    for (int trial = 0; trial < 50; trial++) {
        problem exact = random_problem(rng, 20, 3);
        problem rough = exact;
        const aelens_roots_result result = solve(&rough, &options);
        ck_assert_int_eq(result.status, AELENS_OK);
        ck_assert_int_lt(result.iterations, solve(&exact, NULL).iterations);
        assert_roots(&rough, exact.z, options.tolerance);
    }
    gsl_rng_free(rng);
}

START_TEST(close_guesses_do_not_fool_the_tolerance) {
    const double complex roots[] = {1, -2};
    problem p = with_roots(2, roots);
    aelens_roots_options options = guessing(2, (const double complex[]){5, 5 + 1e-9 * I});
    options.tolerance = 1e-3;
    ck_assert_int_eq(solve(&p, &options).status, AELENS_OK);
    assert_roots(&p, roots, 1e-3);
}

/* One sweep, so that the starting points still show. */
static double complex after_one_sweep(problem p, int start, uint64_t seed) {
    aelens_roots_options options = starting(start);
    options.max_iterations = 1;
    options.seed = seed;
    const aelens_roots_result result = solve(&p, &options);
    ck_assert(result.status == AELENS_INACCURATE && result.iterations == 1);
    double worst = 0;
    for (size_t i = 0; i < p.degree; i++) {
        worst = fmax(worst, backward_error(&p, p.z[i]));
    }
    assert_close(result.backward_error, worst, 1e-9);
    return p.z[0];
}

START_TEST(the_seed_fixes_an_unfinished_result) {
    gsl_rng *rng = seeded_rng(6);
    const problem p = random_problem(rng, 8, 3);
    ck_assert(after_one_sweep(p, _i, 7) == after_one_sweep(p, _i, 7));
    ck_assert(after_one_sweep(p, _i, 7) != after_one_sweep(p, _i, 8));
    gsl_rng_free(rng);
}

static void assert_refused(problem p, const aelens_roots_options *options, aelens_status status) {
    p.z[0] = 42;
    const aelens_roots_result result = solve(&p, options);
    ck_assert_int_eq(result.status, status);
    ck_assert(result.degree == 0 && isnan(result.backward_error) && p.z[0] == 42);
    ck_assert_str_ne(aelens_status_name(status), "unknown");
}

START_TEST(bad_coefficients_are_named) {
    assert_refused((problem){.degree = 1, .c = {NAN, 1}}, NULL, AELENS_INVALID_COEFFICIENTS);
    assert_refused((problem){.degree = 1, .c = {1, INFINITY}}, NULL, AELENS_INVALID_COEFFICIENTS);
    assert_refused((problem){.degree = 2}, NULL, AELENS_ZERO_POLYNOMIAL);
    assert_refused((problem){.degree = 1, .c = {1e300, 1e-300}}, NULL, AELENS_ROOT_OUT_OF_RANGE);
    assert_refused((problem){.degree = 1, .c = {1e-300, 1e300}}, NULL, AELENS_ROOT_OUT_OF_RANGE);
    double room[4] = {1, 0, 1, 0};
    ck_assert_int_eq(aelens_roots(0, NULL, NULL, NULL).status, AELENS_NO_COEFFICIENTS);
    ck_assert_int_eq(aelens_roots(2, NULL, NULL, room).status, AELENS_INVALID_POINTER);
    ck_assert_int_eq(aelens_roots(2, room, NULL, NULL).status, AELENS_INVALID_POINTER);
}

static int cancel(void *context, size_t done, size_t total) {
    (void)context;
    return done <= total;
}

START_TEST(bad_options_are_named) {
    const problem p = {.degree = 2, .c = {1, 2, 3}};
    aelens_roots_options options = starting(STARTS);
    assert_refused(p, &options, AELENS_INVALID_START);
    options.max_iterations = 0;
    assert_refused(p, &options, AELENS_INVALID_MAX_ITERATIONS);
    options.tolerance = NAN;
    assert_refused(p, &options, AELENS_INVALID_TOLERANCE);
    options.size = 0;
    assert_refused(p, &options, AELENS_INVALID_SIZE);
    options = guessing(1, p.c);
    assert_refused(p, &options, AELENS_INVALID_GUESSES);
    options = guessing(2, NULL);
    assert_refused(p, &options, AELENS_INVALID_GUESSES);
    options = guessing(2, (const double complex[]){1, NAN});
    assert_refused(p, &options, AELENS_INVALID_GUESSES);
    options = aelens_roots_options_default();
    options.progress = cancel;
    assert_refused(p, &options, AELENS_CANCELLED);
}

enum { DEGREE_LIMIT = 100000 };

static double complex large_c[DEGREE_LIMIT + 2];
static double complex large_z[DEGREE_LIMIT + 1];

static aelens_roots_result solve_large(size_t degree, const aelens_roots_options *options) {
    return aelens_roots(degree + 1, (const double *)large_c, options, (double *)large_z);
}

/* z^(n - 1) (z - 1), whose zero roots need no iteration. Spare high zeros do not count. */
START_TEST(the_degree_has_a_limit) {
    memset(large_c, 0, sizeof large_c);
    large_c[DEGREE_LIMIT - 1] = -1;
    large_c[DEGREE_LIMIT] = 1;
    for (size_t k = 0; k < DEGREE_LIMIT; k++) {
        large_z[k] = k == 7 ? 2 : 1e-3 * (double)(k % 3);
    }
    const aelens_roots_options options = guessing(DEGREE_LIMIT, large_z);
    const aelens_roots_result result = solve_large(DEGREE_LIMIT + 1, &options);
    ck_assert(result.status == AELENS_OK && result.degree == DEGREE_LIMIT);
    for (size_t k = 0; k < DEGREE_LIMIT; k++) {
        assert_near(cabs(large_z[k] - (k == 7)), 0, 1e-14);
    }
    large_c[DEGREE_LIMIT + 1] = 1;
    ck_assert_int_eq(solve_large(DEGREE_LIMIT + 1, NULL).status, AELENS_INVALID_COEFFICIENTS);
}

static int count_down(void *calls_left, size_t done, size_t total) {
    return --*(int *)calls_left == 0 || done > total;
}

/* One sweep of this degree and the residuals after it each make two reports on their way. */
START_TEST(a_long_sweep_can_be_cancelled) {
    enum { DEGREE = 3000, REPORTS = 5 };
    memset(large_c, 0, sizeof large_c);
    large_c[0] = large_c[DEGREE] = 1;
    large_z[0] = 42;
    int calls_left = _i;
    aelens_roots_options options = aelens_roots_options_default();
    options.max_iterations = 1;
    options.progress = count_down;
    options.progress_context = &calls_left;
    const aelens_roots_result result = solve_large(DEGREE, &options);
    if (_i <= REPORTS) {
        ck_assert(result.status == AELENS_CANCELLED && calls_left == 0);
        ck_assert(result.degree == 0 && isnan(result.backward_error) && large_z[0] == 42);
    } else {
        ck_assert_int_eq(result.status, AELENS_INACCURATE);
    }
}

Suite *test_suite(void) {
    TCase *cases = tcase_create("roots");
    tcase_set_timeout(cases, 60);
    tcase_add_loop_test(cases, random_polynomials_of_every_degree, 0, STARTS);
    tcase_add_test(cases, degree_1000_takes_few_sweeps);
    tcase_add_loop_test(cases, coefficients_of_any_size, 0, STARTS);
    tcase_add_loop_test(cases, roots_from_1e_minus_8_to_1e8, 0, STARTS);
    tcase_add_loop_test(cases, binomials, 0, STARTS);
    tcase_add_test(cases, values_that_would_overflow);
    tcase_add_loop_test(cases, multiple_roots, 0, STARTS);
    tcase_add_loop_test(cases, wilkinson_polynomial, 0, STARTS);
    tcase_add_test(cases, the_degree_has_a_limit);
    tcase_add_loop_test(cases, a_long_sweep_can_be_cancelled, 1, 7);
    tcase_add_test(cases, zero_roots_are_exact);
    tcase_add_test(cases, leading_zeros_lower_the_degree);
    tcase_add_test(cases, warm_starts_keep_their_order_and_save_sweeps);
    tcase_add_test(cases, poor_guesses_still_find_every_root);
    tcase_add_test(cases, guesses_on_the_wrong_multiple_root);
    tcase_add_test(cases, a_tolerance_saves_sweeps_and_is_met);
    tcase_add_test(cases, close_guesses_do_not_fool_the_tolerance);
    tcase_add_loop_test(cases, the_seed_fixes_an_unfinished_result, 0, STARTS);
    tcase_add_test(cases, bad_coefficients_are_named);
    tcase_add_test(cases, bad_options_are_named);
    Suite *suite = suite_create("polynomial");
    suite_add_tcase(suite, cases);
    return suite;
}
