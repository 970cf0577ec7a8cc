#include "trajectory/kepler.h"

#include <float.h>
#include <math.h>

#include "trajectory/sines.h"

/* Two steps without branches settle an epoch within about a tenth of a period of t0_kep. The
 * careful steps are enough for bisection alone, which a head-on orbit needs near the collision. */
enum { QUICK_STEPS = 2, MAX_CAREFUL_STEPS = 128 };

typedef struct {
    double miss;    /* of the equation before the step, in days */
    double anomaly; /* after it */
    double excess;  /* not positive if the step leaves only rounding error */
} halley_step;

static inline halley_step take_step(const lens_orbit *motion, const stumpff_table *table, size_t i,
                                    double elapsed, double chi) {
    const double g0 = table->c[0][i];
    const double g1 = table->c[1][i] * chi;
    const double g2 = table->c[2][i] * chi * chi;
    const double g3 = table->c[3][i] * chi * chi * chi;
    const double eccentric = motion->pull - motion->binding;

    const double miss = g1 + motion->radial * g2 + motion->pull * g3 - elapsed;
    const double slope = g0 + motion->radial * g1 + motion->pull * g2;
    const double second = motion->radial * g0 + eccentric * g1;
    const double third = eccentric * g0 - motion->radial * motion->binding * g1;

    /* Never more than twice Newton's step, so that it points at the root. */
    const double least = 0.5 * slope * slope;
    const double spare = least - 0.5 * miss * second;
    const double step = miss * slope / (least + 0.5 * (spare + fabs(spare)));

    /* Newton's step bounds the error even where Halley's is short only because the slope is. */
    const double error = fabs(miss * miss * miss) * (second * second + fabs(third * slope));
    const double allowed = DBL_EPSILON * fabs(chi) * 4 * least * least * fabs(slope);
    return (halley_step){miss, chi - step, error - allowed};
}

/* The epochs that the quick steps leave, each with a bracket round its root. */
typedef struct {
    size_t count;
    size_t index[ORBIT_BLOCK];
    double anomaly[ORBIT_BLOCK], low[ORBIT_BLOCK], high[ORBIT_BLOCK];
} open_epochs;

/* The eccentric and the mean anomaly advance alike, to within 2 e <= 2 radians. */
static void open_epoch(const lens_orbit *motion, size_t index, double elapsed, double guess,
                       open_epochs *open) {
    const double reach = 2 / sqrt(motion->binding);
    const double mean = elapsed / motion->semi_major;
    const size_t i = open->count++;
    open->index[i] = index;
    open->low[i] = mean - reach;
    open->high[i] = mean + reach;
    open->anomaly[i] = fabs(guess - mean) < reach ? guess : mean;
}

/* Moves an open epoch on, keeping it in its bracket. True when it is settled. */
static bool advance(const halley_step *step, double elapsed, size_t i, open_epochs *open) {
    const double before = open->anomaly[i];
    if (!isfinite(step->miss)) {
        open->anomaly[i] = NAN;
        return true;
    }
    if (fabs(step->miss) <= 4 * DBL_EPSILON * fabs(elapsed)) {
        return true;
    }
    *(step->miss > 0 ? &open->high[i] : &open->low[i]) = before;
    const bool inside = step->anomaly >= open->low[i] && step->anomaly <= open->high[i];
    open->anomaly[i] = inside ? step->anomaly : 0.5 * (open->low[i] + open->high[i]);
    return (inside && step->excess <= 0) || open->anomaly[i] == before;
}

static void settle(const lens_orbit *motion, const double *elapsed, open_epochs *open,
                   double *anomaly) {
    stumpff_table table;
    for (int pass = 0; pass < MAX_CAREFUL_STEPS && open->count > 0; pass++) {
        stumpff_fill(&table, open->count, motion->binding, open->anomaly);
        size_t kept = 0;
        for (size_t i = 0; i < open->count; i++) {
            const size_t index = open->index[i];
            const halley_step step = take_step(motion, &table, i, elapsed[index], open->anomaly[i]);
            const bool settled = advance(&step, elapsed[index], i, open);
            anomaly[index] = settled ? open->anomaly[i] : NAN;
            open->index[kept] = index;
            open->anomaly[kept] = open->anomaly[i];
            open->low[kept] = open->low[i];
            open->high[kept] = open->high[i];
            kept += !settled;
        }
        open->count = kept;
    }
}

static void solve_from(const lens_orbit *motion, size_t count, const double *elapsed,
                       const double *guess, double *anomaly) {
    const lens_orbit constants = *motion;
    stumpff_table table;
    double excess[ORBIT_BLOCK];
    for (int pass = 0; pass < QUICK_STEPS; pass++) {
        const double *start = pass == 0 ? guess : anomaly;
        stumpff_fill(&table, count, constants.binding, start);
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            const halley_step step = take_step(&constants, &table, i, elapsed[i], start[i]);
            anomaly[i] = step.anomaly;
            excess[i] = step.excess;
        }
    }
    open_epochs open;
    open.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!(excess[i] <= 0 && isfinite(anomaly[i]))) {
            open_epoch(motion, i, elapsed[i], anomaly[i], &open);
        }
    }
    settle(motion, elapsed, &open, anomaly);
}

void kepler_solve(const lens_orbit *motion, size_t count, const double *elapsed, double *anomaly) {
    solve_from(motion, count, elapsed, elapsed, anomaly);
}

/* From periapsis, and with the mean anomaly for the time, the universal anomaly is (1 - e) E. */
void kepler_solve_ellipse(double eccentricity, size_t count, const double *mean, double *cosine,
                          double *sine) {
    const double largest_mean = 1e12; /* whose rounding is 1e-4 */
    const double e = eccentricity;
    const double nearest = 1 - e;
    orbit_row phase = {0};
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double rest = mean[i] - FULL_TURN * nearest_whole(mean[i] * (1 / FULL_TURN));
        phase[i] = rest + 0 * (mean[i] * (DBL_MAX / largest_mean));
    }
    find_sines(count, phase, cosine, sine);
    if (e == 0) {
        return;
    }
    orbit_row anomaly = {0};
#pragma omp simd
    for (size_t i = 0; i < count; i++) { /* right to third order in e */
        const double length = sqrt(nearest * nearest + 2 * e * fabs(1 - cosine[i]));
        anomaly[i] = nearest * (phase[i] + e * sine[i] / length);
    }
    const lens_orbit ellipse = {.pull = 1 / (nearest * nearest * nearest),
                                .binding = 1 / (nearest * nearest),
                                .semi_major = 1 / nearest};
    solve_from(&ellipse, count, phase, anomaly, anomaly);
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        anomaly[i] *= ellipse.semi_major;
    }
    find_sines(count, anomaly, cosine, sine);
}
