/* The paper's figure of errors, and its claim about degenerate polynomials. */
#include <stdio.h>
#include <stdlib.h>

#include "measure.h"
#include "studies.h"

enum { POLYNOMIALS = 1000 };

/* Each polynomial's mean distance from its true roots: as found, and if they were only rounded. */
static int measure_errors(const char *name, const polynomial_set *set) {
    const int degree = set->degree;
    const solver *method = find_solver(name);
    solver_state state = open_state(degree);
    double errors[POLYNOMIALS] = {0};
    double rounding[POLYNOMIALS] = {0};
    double mean = 0;
    for (int k = 0; k < POLYNOMIALS; k++) {
        cplx z[MAX_DEGREE];
        run_solver(method, &state, degree, member(set, k), z);
        for (int i = 0; i < degree; i++) {
            const long double complex root = refined_root(degree, member(set, k), z[i]);
            errors[k] += (double)cabsl(z[i] - root) / degree;
            rounding[k] += (double)cabsl((cplx)root - root) / degree;
        }
        mean += errors[k] / POLYNOMIALS;
    }
    close_state(&state);
    if (check_at_most(mean, 1e-14, "the mean error", name, degree)) {
        return 1;
    }
    begin_record("errors", name, degree);
    print_numbers("errors", POLYNOMIALS, errors);
    print_numbers("rounding", POLYNOMIALS, rounding);
    puts("}");
    return 0;
}

int study_errors(void) {
    int failures = 0;
    for (int degree = 2; degree <= 15; degree++) {
        const polynomial_set set = random_set(degree, POLYNOMIALS, COMPLEX_GAUSSIAN);
        failures += measure_errors("aelens", &set) + measure_errors("plain", &set);
        free(set.coefficients);
    }
    return failures;
}

/* Real, with exact coefficients. `limit` is what the library must reach. */
typedef struct {
    const char *label;
    int degree;
    cplx roots[10];
    double limit;
} degenerate_case;

static int solve_degenerate(const degenerate_case *example) {
    static const char *const NAMES[] = {"aelens", "plain", "sg", "gsl"};
    const int degree = example->degree;
    const polynomial_set set = empty_set(degree, 1);
    set.coefficients[0] = 1;
    for (int i = 0; i < degree; i++) {
        add_root(i, set.coefficients, example->roots[i]);
    }
    solver_state state = open_state(degree);
    int failures = 0;
    begin_record("degenerate", example->label, degree);
    for (size_t k = 0; k < sizeof NAMES / sizeof NAMES[0]; k++) {
        const solver *method = find_solver(NAMES[k]);
        cplx z[MAX_DEGREE];
        run_solver(method, &state, degree, set.coefficients, z);
        const double error = matching_error(degree, example->roots, z);
        printf(", \"%s\": %g", method->name, fmin(error, 1));
        if (method->library) {
            failures += check_at_most(error, example->limit, "the error", example->label, degree);
        }
    }
    print_numbers("roots", 2 * degree, (const double *)example->roots);
    puts("}");
    close_state(&state);
    free(set.coefficients);
    return failures;
}

int study_degenerate(void) {
    const degenerate_case examples[] = {
        {"z⁴ − 1", 4, {1, -1, I, -I}, 2e-15},
        {"(z − 1)²", 2, {1, 1}, 1e-14},
        {"(z² + 1)² (z − 3)", 5, {I, I, -I, -I, 3}, 1e-14},
        {"(z − 1)³ (z + 2)", 4, {1, 1, 1, -2}, 1e-9},
        {"(z − 1)⁵", 5, {1, 1, 1, 1, 1}, 1e-5},
        {"(z − 1)⁵ (z + 2)⁵", 10, {1, 1, 1, 1, 1, -2, -2, -2, -2, -2}, 1e-5},
    };
    int failures = 0;
    for (size_t k = 0; k < sizeof examples / sizeof examples[0]; k++) {
        failures += solve_degenerate(&examples[k]);
    }
    return failures;
}
