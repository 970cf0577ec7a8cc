/* Newton's, Laguerre's and Skowron & Gould's methods, which find one root at a time. */
#include <stdbool.h>
#include <string.h>

#include "baselines.h"

enum { MAX_STEPS = 400, STEPS_PER_BREAK = 10 };

typedef cplx (*root_finder)(int degree, const cplx *c, cplx z);

static inline bool converged(taylor at) {
    return abs2(at.value) <= at.noise * at.noise;
}

/* Now and then a shorter step, which breaks a cycle. */
static inline cplx take_step(cplx z, cplx step, int count) {
    if (!(abs2(step) <= DBL_MAX)) {
        return z + from_parts(0.6, 0.8);
    }
    return z - (count % STEPS_PER_BREAK ? step : step * (0.2 + 0.1 * (count % 7)));
}

/* Newton's step, and Skowron & Gould's F = p p'' / p'^2. */
typedef struct {
    cplx newton, f;
} shape;

static inline shape shape_of(taylor at) {
    const cplx inverse = quotient(1, at.first);
    const cplx newton = product(at.value, inverse);
    return (shape){newton, 2 * product(newton, product(at.half_second, inverse))};
}

static inline cplx laguerre_step(int degree, shape here) {
    const double share = 1.0 / degree;
    cplx root = square_root(1 - here.f * (degree / (degree - 1.0)));
    root = creal(root) < 0 ? -root : root;
    return quotient(here.newton, share + (1 - share) * root);
}

/* The bound on rounding changes slowly near a root, so it is renewed only every few steps. */
static inline bool newton_steps(int degree, const cplx *c, cplx *z, double noise, int steps) {
    for (int k = 0; k < steps; k++) {
        const taylor at = expand(degree, c, *z);
        if (abs2(at.value) <= noise * noise) {
            return true;
        }
        *z -= quotient(at.value, at.first);
    }
    return false;
}

static cplx by_newton(int degree, const cplx *c, cplx z) {
    for (int count = 1; count <= MAX_STEPS; count++) {
        const taylor at = expand(degree, c, z);
        if (converged(at)) {
            break;
        }
        /* A step from near a zero of p' would throw z far out, whence it returns slowly. */
        const cplx step = quotient(at.value, at.first);
        const double longest = 1 + abs2(z);
        z = take_step(z, abs2(step) > longest ? step * sqrt(longest / abs2(step)) : step, count);
    }
    return z;
}

static cplx by_laguerre(int degree, const cplx *c, cplx z) {
    for (int count = 1; count <= MAX_STEPS; count++) {
        const taylor at = expand(degree, c, z);
        if (converged(at)) {
            break;
        }
        z = take_step(z, laguerre_step(degree, shape_of(at)), count);
    }
    return z;
}

/* Laguerre's step while |F| > 0.5, a second-order step down to 0.05, and then Newton's. */
static cplx by_skowron_gould(int degree, const cplx *c, cplx z) {
    for (int count = 1; count <= MAX_STEPS; count++) {
        const taylor at = expand(degree, c, z);
        if (converged(at)) {
            break;
        }
        const shape here = shape_of(at);
        const bool far = !(abs2(here.f) <= 0.5 * 0.5);
        const cplx step = far ? laguerre_step(degree, here) : product(here.newton, 1 + here.f / 2);
        z = take_step(z, step, count);
        cplx near = z;
        if (abs2(here.f) < 0.05 * 0.05 &&
            newton_steps(degree, c, &near, at.noise, STEPS_PER_BREAK)) {
            return near;
        }
    }
    return z;
}

static inline void divide_out(int degree, cplx *c, cplx root) {
    cplx carry = c[degree];
    for (int k = degree - 1; k >= 0; k--) {
        const cplx next = c[k] + product(carry, root);
        c[k] = carry;
        carry = next;
    }
}

static inline void solve_quadratic(const cplx *c, cplx *z) {
    cplx root = square_root(product(c[1], c[1]) - 4 * product(c[2], c[0]));
    root = creal(product(conj(c[1]), root)) < 0 ? -root : root;
    const cplx half_sum = -(c[1] + root) / 2;
    z[0] = quotient(half_sum, c[2]);
    z[1] = quotient(c[0], half_sum);
}

/* Starting from zero finds the small roots first, which keeps the division stable. */
static inline void deflate(root_finder find, bool warm, int degree, const cplx *c, cplx *z) {
    cplx rest[MAX_DEGREE + 1];
    memcpy(rest, c, (size_t)(degree + 1) * sizeof *c);
    for (int n = degree; n > 2; n--) {
        z[n - 1] = find(n, rest, warm ? z[n - 1] : 0);
        divide_out(n, rest, z[n - 1]);
    }
    solve_quadratic(rest, z);
}

static inline void polish(root_finder find, int degree, const cplx *c, cplx *z) {
    for (int i = 0; i < degree; i++) {
        z[i] = find(degree, c, z[i]);
    }
}

void newton_roots(int degree, const cplx *c, cplx *z) {
    /* Off the real axis, which a real polynomial would never leave. */
    for (int i = 0; i < degree; i++) {
        z[i] = from_parts(0.3, 0.4);
    }
    deflate(by_newton, true, degree, c, z);
    polish(by_newton, degree, c, z);
}

void laguerre_roots(int degree, const cplx *c, cplx *z) {
    deflate(by_laguerre, false, degree, c, z);
    polish(by_laguerre, degree, c, z);
}

void skowron_gould_unpolished(int degree, const cplx *c, cplx *z) {
    deflate(by_skowron_gould, false, degree, c, z);
}

void skowron_gould_roots(int degree, const cplx *c, cplx *z) {
    deflate(by_skowron_gould, false, degree, c, z);
    polish(by_newton, degree, c, z);
}

void skowron_gould_warm(int degree, const cplx *c, cplx *z) {
    deflate(by_skowron_gould, true, degree, c, z);
    polish(by_newton, degree, c, z);
}

static inline void swap(cplx *a, cplx *b) {
    const cplx kept = *a;
    *a = *b;
    *b = kept;
}

/* Moves the closest two of five points to the front, and says whether they were there. */
static bool closest_pair_first(cplx *z) {
    int first = 0;
    int second = 1;
    double closest = INFINITY;
    for (int i = 0; i < 5; i++) {
        for (int j = i + 1; j < 5; j++) {
            if (abs2(z[i] - z[j]) < closest) {
                closest = abs2(z[i] - z[j]);
                first = i;
                second = j;
            }
        }
    }
    swap(&z[0], &z[first]);
    swap(&z[1], &z[second]);
    return second == 1;
}

/* Newton's method on the three isolated roots, and a quadratic for the close pair. If another pair
 * is now the closest, two guesses may have found one root, and the solve starts afresh. */
void skowron_gould_warm_quintic(int degree, const cplx *c, cplx *z) {
    cplx rest[6];
    memcpy(rest, c, sizeof rest);
    for (int i = 4; i >= 2; i--) {
        z[i] = by_newton(5, c, z[i]);
        divide_out(i + 1, rest, z[i]);
    }
    solve_quadratic(rest, z);
    /* Dividing out a large root first leaves backward errors of up to 1e-5 in these two. */
    z[0] = by_newton(5, c, z[0]);
    z[1] = by_newton(5, c, z[1]);
    if (!closest_pair_first(z)) {
        skowron_gould_roots(degree, c, z);
        closest_pair_first(z);
    }
}
