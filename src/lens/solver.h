/* Finds all roots for a source in each lane, and tells the images from the ghosts. */
#ifndef AELENS_LENS_SOLVER_H
#define AELENS_LENS_SOLVER_H

#include "lens/family.h"

/* Above this unrest, the roots are too rough to be classified. */
#define SETTLED 1e-2

/* After a sweep from this unrest, roots are within a hundredth of their gaps. */
#define NEARLY_SETTLED 4e-2

/* Roots that rounding keeps from settling are classified up to this unrest. A ghost's residual
 * still stands out, at 0.5 or more on the same scale. */
#define ROUGHLY_SETTLED 0.15

/* Warm starts nearly always settle within WARM_SWEEPS. The limits only bound the work. A compact
 * lens of N masses has clusters of N roots, on which a sweep closes in by only 2 / N. */
enum { WARM_SWEEPS = 12, PATIENT_SWEEPS_PER_MASS = 30, COLD_ATTEMPTS = 4 };

INLINE void estimate_variance(int count, const sweep_report *report, root_set *roots) {
    vec sum = {0};
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < count; i++) {
        sum +=
            where(roots->parity[i] != 0, report->step[i] * report->step[i] * report->crowding[i]);
    }
    roots->unrest = report->unrest;
    roots->variance = 4 * sum * report->unrest;
}

/* Lanes in which a root is near enough to be an image, or to meet one. */
INLINE mask is_among_images(const lens_lanes *p, root z) {
    vec stretch = sheet_stretch(p);
    vec bound = 9 * (1 + lens_span(p) * lens_span(p) + cv_norm(p->y)) * (stretch * stretch);
    return cv_norm(root_value(z)) < bound;
}

/* Where rounding stopped the roots before they settled, the step not taken is their error. A weak
 * shear's remote ghosts take long steps that mean nothing. */
INLINE void doubt_rough_roots(const lens_lanes *p, const sweep_report *report, mask stopped,
                              root_set *roots) {
    mask rough = stopped & (report->unrest > SETTLED * SETTLED);
    for (int i = 0; i < root_count(p); i++) {
        mask counts = has_shear(p) ? rough & is_among_images(p, roots->z[i]) : rough;
        roots->variance += where(counts, report->step[i]);
    }
    roots->unrest = choose(rough, splat(INFINITY), roots->unrest);
}

/* For what warm sweeps leave: also stops on backward error, and restarts lost lanes cold. */
RARELY_CALLED void solve_patiently(const lens_lanes *p, double unrest, vec variance,
                                   root_set *roots) {
    const int count = root_count(p);
    const int patience = PATIENT_SWEEPS_PER_MASS * (mass_count(p) + has_shear(p));
    mask solved = {0};
    mask stalled = {0};
    for (int sweep = 1; sweep <= COLD_ATTEMPTS * patience; sweep++) {
        root before[MOST_ROOTS];
        memcpy(before, roots->z, (size_t)count * sizeof *before);
        mask vanishes = splat(sweep) > 2; /* the test is dear, and seldom needed sooner */
        for (int i = 0; i < count && any(vanishes); i++) {
            vanishes &= vanishes_at(p, before[i]);
        }
        sweep_report report;
        aberth_sweep(count, evaluate_carefully, p, roots->z, &report);
        for (int i = 0; i < count; i++) {
            roots->z[i] = root_choose(vanishes, before[i], roots->z[i]);
        }
        vec limit = choose(vanishes, splat(ROUGHLY_SETTLED), splat(SETTLED));
        solved = classify(p, &report, limit, roots) & (report.unrest < limit);
        estimate_variance(count, &report, roots);
        doubt_rough_roots(p, &report, vanishes, roots);
        stalled = vanishes & ~solved;
        mask done = vanishes | (solved & (roots->unrest < unrest) & (roots->variance < variance));
        if (all(done)) {
            break;
        }
        mask lost = sweep % patience ? ~(report.unrest < INFINITY) & ~done : ~done;
        if (any(lost) && sweep < COLD_ATTEMPTS * patience) {
            cold_start(p, lost, sweep, roots->z);
        }
    }
    if (!all(solved)) {
        cancel_merging_pair(p, ~solved, roots);
        roots->variance = choose(solved | stalled, roots->variance, splat(INFINITY));
    }
}

/* Sweeps from the starts in roots->z until the unrest and the variance are below the given goals.
 * Returns the number of sweeps.
 *
 * `tracked` says that the starts continue the roots whose parities are still in `roots`. A pair
 * that passes a caustic turns by a right angle, which no start foresees; so if the first sweep
 * finds them all settled, the parities hold. */
INLINE int solve_lens(const lens_lanes *p, double unrest, vec variance, bool tracked,
                      root_set *roots) {
    const int count = root_count(p);
    bool classified = false;
    int warm_sweeps = needs_care(p) ? 0 : WARM_SWEEPS;
    for (int sweep = 1; sweep <= warm_sweeps; sweep++) {
        sweep_report report;
        aberth_sweep(count, evaluate_lens, p, roots->z, &report);
        classified = classified || (tracked && sweep == 1 && all(report.unrest < NEARLY_SETTLED));
        if (!all(report.unrest < unrest)) {
            continue;
        }
        classified = classified || all(classify(p, &report, splat(SETTLED), roots));
        estimate_variance(count, &report, roots);
        if (classified && all(roots->variance < variance)) {
            return sweep;
        }
    }
    solve_patiently(p, unrest, variance, roots);
    return WARM_SWEEPS;
}

/* One mass is left to the pair's kernels, which then fill the first two roots and call the others
 * ghosts. */
enum { TAKES_ONE_MASS = MASSES == 2 };

/* The two images of a single lens, and their signed magnifications. */
INLINE void solve_single_lens(cvec y, root_set *roots, vec *magnification) {
    /* At zero distance the images are undefined. */
    y.re += where(cv_norm(y) < 1e-120, splat(2e-60));
    cvec images[2];
    single_lens_images(y, splat(1), &images[0], &images[1]);
    vec u2 = cv_norm(y);
    vec spread = vsqrt(u2 * (u2 + 4));
    for (int i = 0; i < PAIR_ROOTS; i++) {
        roots->parity[i] = magnification[i] = (vec){0};
        roots->z[i] = root_at((cvec){0}, images[i == 1]);
    }
    roots->parity[0] = splat(1);
    roots->parity[1] = splat(-1);
    magnification[1] = -2 / (spread * (u2 + 2 + spread));
    magnification[0] = 1 - magnification[1];
    roots->unrest = roots->variance = (vec){0};
}

#endif
