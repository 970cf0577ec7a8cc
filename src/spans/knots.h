/* The epochs through which a span's polynomial passes.
 *
 * Each new knot is the epoch furthest from the others, by the product of its distances (a Leja
 * sequence). Any cadence then gets well-placed knots, a knot can be added at any time, and every
 * value that is computed is one that the caller asked for. */
#ifndef AELENS_SPANS_KNOTS_H
#define AELENS_SPANS_KNOTS_H

#include "spans/run.h"
#include "sweeps/sweeps.h"

/* A long span's candidates are the epochs beside the points of a Chebyshev grid. */
enum { MAX_KNOTS = 20, MAX_GRID = 3 * MAX_KNOTS / 2, MAX_CANDIDATES = 2 * MAX_GRID + MAX_KNOTS };

typedef struct {
    int candidate_count;
    struct {
        uint32_t epoch[MAX_CANDIDATES];
        double u[MAX_CANDIDATES];
        double product[MAX_CANDIDATES]; /* of the distances from the knots */
        double favour[MAX_CANDIDATES];
    } candidates;

    int count, most;
    uint32_t epoch[MAX_KNOTS];
    double u[MAX_KNOTS];
    double peak[MAX_KNOTS];               /* the largest product, when each knot was chosen */
    double inverse[MAX_KNOTS][MAX_KNOTS]; /* [j][k] is 1 / (u[k] - u[j]), for k > j */
} knot_set;

/* The polynomial's variable at consecutive epochs: the clock, bent to take out the square root at
 * a touch. Returns the clock itself or `room`. */
const double *variable_at(const run *path, const piece *range, uint32_t first, size_t count,
                          double *room);

/* Prepares for at most `most` knots, of which none is chosen yet. */
void start_knots(const run *path, const piece *range, int most, knot_set *knots);

/* Prefers an epoch whose value is known. At most MAX_KNOTS times, before any knot is chosen. */
void favour_epoch(const run *path, const piece *range, uint32_t epoch, knot_set *knots);

/* False if there is no room, or no epoch is left. The first two are the span's ends. */
bool add_knot(const piece *range, knot_set *knots);

/* Turns the values at the knots into the coefficients of Newton's form. */
void divide_differences(const knot_set *knots, double *values);

static inline newton_form form_of(const knot_set *knots, const double *coefficients) {
    return (newton_form){knots->count, knots->u, coefficients};
}

/* The most that the knot `back` from the end changed the polynomial anywhere. */
static inline double correction(const knot_set *knots, const double *coefficients, int back) {
    return fabs(coefficients[knots->count - back]) * knots->peak[knots->count - back];
}

#endif
