#include "measure.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_SOLVERS = 16 };

static const double PROMISED_BACKWARD_ERROR = 1e-12;

/* Relative distance from the library's roots: ten times what its worst simple root may be off. */
static const double AGREEMENT = 1e-8;

double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void begin_record(const char *study, const char *name, int degree) {
    printf("{\"study\": \"%s\", \"name\": \"%s\", \"degree\": %d", study, name, degree);
}

void print_numbers(const char *field, int count, const double *values) {
    printf(", \"%s\": [", field);
    for (int k = 0; k < count; k++) {
        printf("%s%.17g", k > 0 ? ", " : "", values[k]);
    }
    printf("]");
}

void print_polynomials(const char *study, const polynomial_set *set, int count) {
    begin_record(study, "polynomials", set->degree);
    print_numbers("coefficients", 2 * count * (set->degree + 1), (const double *)set->coefficients);
    puts("}");
}

int check_at_most(double value, double limit, const char *what, const char *name, int degree) {
    if (value <= limit) {
        return 0;
    }
    fprintf(stderr, "FAILED: %s, degree %d: %s is %g, above %g\n", name, degree, what, value,
            limit);
    return 1;
}

typedef struct {
    const solver *method;
    cplx *roots; /* of every polynomial in turn */
    double seconds, sweeps;
} entrant;

static cplx *roots_of(const entrant *runner, const polynomial_set *set, int index) {
    return runner->roots + (size_t)index * (size_t)set->degree;
}

/* A warm solver's first polynomial of each track is solved beforehand, and so is nearly free. */
static void run_once(entrant *runner, const polynomial_set *set) {
    const solver *method = runner->method;
    solver_state state = open_state(set->degree);
    for (int k = 0; method->warm && k < set->count; k += set->track_length) {
        skowron_gould_roots(set->degree, member(set, k), roots_of(runner, set, k));
    }
    const double start = cpu_seconds();
    for (int k = 0; k < set->count; k++) {
        cplx *z = roots_of(runner, set, k);
        if (method->warm && k % set->track_length > 0) {
            memcpy(z, z - set->degree, (size_t)set->degree * sizeof *z);
        }
        run_solver(method, &state, set->degree, member(set, k), z);
    }
    runner->seconds = fmin(runner->seconds, (cpu_seconds() - start) / set->count);
    runner->sweeps = (double)state.sweeps / set->count;
    close_state(&state);
}

static entrant enter(const char *name, const polynomial_set *set) {
    return (entrant){find_solver(name), allocate(set->count * set->degree, sizeof(cplx)), INFINITY,
                     0};
}

static int run_all(const polynomial_set *set, const char *const *names, int rounds,
                   entrant *runners) {
    int count = 0;
    for (; names[count]; count++) {
        runners[count] = enter(names[count], set);
    }
    for (int round = 0; round < rounds; round++) {
        for (int k = 0; k < count; k++) {
            run_once(&runners[k], set);
        }
    }
    return count;
}

static int judge(const char *study, const polynomial_set *set, const entrant *runner,
                 const entrant *reference) {
    const solver *method = runner->method;
    double backward = 0;
    double mismatch = 0;
    for (int k = 0; k < set->count; k++) {
        const cplx *z = roots_of(runner, set, k);
        backward = fmax(backward, backward_error(set->degree, member(set, k), z));
        mismatch = fmax(mismatch, matching_error(set->degree, roots_of(reference, set, k), z));
    }
    begin_record(study, method->name, set->degree);
    printf(", \"seconds\": %g, \"sweeps\": %g, \"backward_error\": %g}\n", runner->seconds,
           runner->sweeps, fmin(backward, 1));
    return check_at_most(mismatch, AGREEMENT, "the distance from the library's roots", method->name,
                         set->degree) ||
           (method->library && check_at_most(backward, PROMISED_BACKWARD_ERROR,
                                             "the backward error", method->name, set->degree));
}

int race(const char *study, const polynomial_set *set, const char *const *names, int rounds) {
    entrant reference = enter("aelens", set);
    run_once(&reference, set);
    entrant runners[MAX_SOLVERS];
    const int count = run_all(set, names, rounds, runners);
    int failures = 0;
    for (int k = 0; k < count; k++) {
        failures += judge(study, set, &runners[k], &reference);
        free(runners[k].roots);
    }
    free(reference.roots);
    return failures;
}

void time_only(const char *study, const polynomial_set *set, const char *const *names, int rounds) {
    entrant runners[MAX_SOLVERS];
    const int count = run_all(set, names, rounds, runners);
    for (int k = 0; k < count; k++) {
        begin_record(study, names[k], set->degree);
        printf(", \"seconds\": %g}\n", runners[k].seconds);
        free(runners[k].roots);
    }
}
