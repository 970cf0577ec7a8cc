/* Some best solution has distinct fluxes free and the others on their bounds, or at 0 if they have
 * none. There are only eight such choices, so each is tried. */
#include "photometry/bounded.h"

#include <math.h>

enum { B = 1U << BLEND, S1 = 1U << SOURCE_1, S2 = 1U << SOURCE_2 };

/* Of choices that fit equally, the first is taken. */
static const flux_set CHOICES[] = {B | S1 | S2, B | S1, S1 | S2, B | S2, S1, B, S2, 0};

/* Misfits are equal if they differ by this share of themselves, or of the target. Both are far
 * above rounding and far below any meaning in chi2. */
static const double SAME_MISFIT = 1e-11, SAME_TO_TARGET = 1e-14;

/* The chosen columns, rotated to a triangle, and then the target. */
typedef struct {
    int count, flux[FLUXES];
    double rows[FLUXES][FLUXES + 1];
} triangle;

/* Givens rotations keep a light row beside a very heavy one. */
static void rotate(double *upper, double *lower, int column) {
    if (lower[column] == 0) {
        return;
    }
    const double length = hypot(upper[column], lower[column]);
    const double cosine = upper[column] / length;
    const double sine = lower[column] / length;
    for (int k = column; k <= FLUXES; k++) {
        const double above = upper[k];
        upper[k] = cosine * above + sine * lower[k];
        lower[k] = cosine * lower[k] - sine * above;
    }
}

static triangle reduce(const flux_system *system, flux_set fluxes, const double target[FLUXES]) {
    triangle t = {0};
    for (int flux = 0; flux < FLUXES; flux++) {
        t.rows[flux][FLUXES] = target[flux];
        if (has_flux(fluxes, flux)) {
            for (int row = 0; row < FLUXES; row++) {
                t.rows[row][t.count] = system->matrix[row][flux];
            }
            t.flux[t.count++] = flux;
        }
    }
    for (int column = 0; column < t.count; column++) {
        for (int row = column + 1; row < FLUXES; row++) {
            rotate(t.rows[column], t.rows[row], column);
        }
    }
    return t;
}

static bool has_full_rank(const flux_system *system, const triangle *t) {
    for (int k = 0; k < t->count; k++) {
        if (!(fabs(t->rows[k][k]) > system->rounding[t->flux[k]])) {
            return false;
        }
    }
    return true;
}

static void substitute(const triangle *t, double x[FLUXES]) {
    for (int row = FLUXES - 1; row >= 0; row--) {
        if (row >= t->count) {
            continue;
        }
        double rest = t->rows[row][FLUXES];
        for (int k = row + 1; k < t->count; k++) {
            rest -= t->rows[row][k] * x[t->flux[k]];
        }
        x[t->flux[row]] = rest / t->rows[row][row];
    }
}

bool are_distinct(const flux_system *system, flux_set fluxes) {
    const triangle t = reduce(system, fluxes, system->target);
    return has_full_rank(system, &t);
}

/* Returns the length of the misfit, or infinity if the choice is none. */
static double try_choice(const flux_system *system, flux_set moving, double x[FLUXES]) {
    double target[FLUXES] = {system->target[0], system->target[1], system->target[2]};
    for (int flux = 0; flux < FLUXES; flux++) {
        const bool is_held = !has_flux(moving, flux) && system->least[flux] > -INFINITY;
        x[flux] = is_held ? system->least[flux] : 0;
        for (int row = 0; row < FLUXES; row++) {
            target[row] -= system->matrix[row][flux] * x[flux];
        }
    }
    const triangle t = reduce(system, moving, target);
    if (!has_full_rank(system, &t)) {
        return INFINITY;
    }
    substitute(&t, x);
    double misfit = 0;
    for (int k = 0; k < FLUXES; k++) {
        if (!(x[k] >= system->least[k])) {
            return INFINITY;
        }
        misfit = k < t.count ? 0 : hypot(misfit, t.rows[k][FLUXES]);
    }
    return misfit;
}

flux_set solve_bounded(const flux_system *system, double x[FLUXES]) {
    const double margin = SAME_TO_TARGET * hypot(system->target[1], system->target[2]);
    double to_beat = INFINITY;
    flux_set best = 0;
    x[BLEND] = x[SOURCE_1] = x[SOURCE_2] = NAN;
    for (unsigned i = 0; i < sizeof CHOICES / sizeof CHOICES[0] && to_beat > 0; i++) {
        if (CHOICES[i] & ~system->unknown) {
            continue;
        }
        double trial[FLUXES];
        const double misfit = try_choice(system, CHOICES[i], trial);
        if (misfit < to_beat) {
            to_beat = misfit * (1 - SAME_MISFIT) - margin;
            best = CHOICES[i];
            for (int k = 0; k < FLUXES; k++) {
                x[k] = trial[k];
            }
        }
    }
    return best;
}

void solve_pulled(const flux_system *system, flux_set moving, const double target[FLUXES],
                  const double pull[FLUXES], double x[FLUXES]) {
    triangle t = reduce(system, moving, target);
    double shift[FLUXES] = {0};
    for (int row = 0; row < t.count; row++) {
        shift[row] = pull[t.flux[row]];
        for (int k = 0; k < row; k++) {
            shift[row] -= t.rows[k][row] * shift[k];
        }
        shift[row] /= t.rows[row][row];
        t.rows[row][FLUXES] += shift[row];
    }
    x[BLEND] = x[SOURCE_1] = x[SOURCE_2] = 0;
    substitute(&t, x);
}
