/* Finds the five roots for a source in each lane, and tells the images from the ghosts. */
#ifndef AELENS_LENS_SOLVER_H
#define AELENS_LENS_SOLVER_H

#include "lens/starts.h"

typedef struct {
    cvec z[ROOT_COUNT];
    vec parity[ROOT_COUNT]; /* +1, -1, or 0 for a ghost */
    vec unrest;             /* of the last sweep; infinite where the roots are in doubt */
    vec variance;           /* squared error of the sum of parity z, apart from rounding */
} root_set;

/* Above this unrest, the roots are too rough to be classified. */
#define SETTLED 1e-2

/* After a sweep from this unrest, roots are within a hundredth of their gaps. */
#define NEARLY_SETTLED 4e-2

/* Roots that rounding keeps from settling are classified up to this unrest. A ghost's residual
 * still stands out, at 0.5 or more on the same scale. */
#define ROUGHLY_SETTLED 0.15

/* Warm starts nearly always settle within WARM_SWEEPS. The limits only bound the work. */
enum { WARM_SWEEPS = 12, PATIENT_SWEEPS = 60, COLD_ATTEMPTS = 4 };

/* Checks each root in the lens equation. The residual, taken back to the image plane, is an
 * image's error; for a ghost it is as large as the distance to the nearest root or mass. Returns
 * the lanes whose parities add up to -1, as they must. */
INLINE mask classify(const quintic *p, const sweep_report *report, vec limit, root_set *roots) {
    vec total = splat(1);
    vec count = {0};
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        cvec z = roots->z[i];
        cvec w = cv_shift(z, -p->a);
        cvec D = cv_mul(z, w);
        cvec residual = cv_sub(cv_mul(cv_conj(cv_sub(z, p->y)), D), cv_shift(z, -p->m2a));
        cvec shear = cv_shift(cv_mul(z, cv_shift(z, -2 * p->m2a)), p->m2a * p->a);
        vec z2 = cv_norm(z);
        vec w2 = cv_norm(w);
        vec D2 = z2 * w2;
        mask image = cv_norm(residual) * (D2 * report->crowding[i] + z2 + w2) <
                     limit * (D2 * D2 + cv_norm(shear));
        /* An image's signed magnification is D |D|^2 / p'. */
        roots->parity[i] = where(image, vsign(cv_dot(D, report->slope[i])));
        total += roots->parity[i];
        count += where(image, splat(1));
    }
    return (total == 0) & (count >= 3);
}

INLINE void estimate_variance(const sweep_report *report, root_set *roots) {
    vec sum = {0};
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        sum +=
            where(roots->parity[i] != 0, report->step[i] * report->step[i] * report->crowding[i]);
    }
    roots->unrest = report->unrest;
    roots->variance = 4 * sum * report->unrest;
}

/* Where rounding stopped the roots before they settled, the step not taken is their error. */
INLINE void doubt_rough_roots(const sweep_report *report, mask stopped, root_set *roots) {
    mask rough = stopped & (report->unrest > SETTLED * SETTLED);
    for (int i = 0; i < ROOT_COUNT; i++) {
        roots->variance += where(rough, report->step[i]);
    }
    roots->unrest = choose(rough, splat(INFINITY), roots->unrest);
}

/* 1 / p' at each root, from the gaps between the roots. */
INLINE void inverse_slopes(const quintic *p, const cvec z[ROOT_COUNT], cvec result[ROOT_COUNT]) {
    cvec leading = leading_coefficient(p);
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        cvec product = i % 2 ? cv_scale(splat(-1), leading) : leading;
        UNROLLED
        for (int j = 0; j < ROOT_COUNT; j++) {
            if (j != i) { /* the lower index first, so that each gap is computed once */
                product = cv_mul(product, j < i ? cv_sub(z[j], z[i]) : cv_sub(z[i], z[j]));
            }
        }
        result[i] = cv_inverse(product);
    }
}

/* A root's signed magnification dz/dy, which is complex for a ghost. Unlike 1 / (1 - |shear|^2)
 * it keeps its precision when it is large. */
INLINE cvec magnification_at(const quintic *p, const quintic_factors *f, cvec inverse_slope) {
    cvec Q = cv_mul_add(cv_conj(p->eta), f->D, f->L);
    return cv_mul(cv_mul(f->P, Q), inverse_slope);
}

static inline int largest_of(const double values[ROOT_COUNT], unsigned excluded) {
    int best = -1;
    for (int i = 0; i < ROOT_COUNT; i++) {
        if (!(excluded >> i & 1) && (best < 0 || values[i] > values[best])) {
            best = i;
        }
    }
    return best;
}

/* On a caustic, to within rounding, the two brightest roots merge and cancel. Takes them for
 * ghosts, and their gap for the error. */
RARELY_CALLED void cancel_merging_pair(const quintic *p, mask lanes, root_set *roots) {
    cvec slopes[ROOT_COUNT];
    inverse_slopes(p, roots->z, slopes);
    double brightness[LANES][ROOT_COUNT];
    double jacobian[LANES][ROOT_COUNT];
    for (int i = 0; i < ROOT_COUNT; i++) {
        cvec z = roots->z[i];
        quintic_factors f = factors_at(p, z);
        vec size = cv_size(magnification_at(p, &f, slopes[i]));
        cvec shear = cv_shift(cv_mul(z, cv_shift(z, -2 * p->m2a)), p->m2a * p->a);
        vec J = 1 - cv_norm(shear) / cv_norm(cv_mul(f.D, f.D));
        for (int lane = 0; lane < LANES; lane++) {
            brightness[lane][i] = lesser(size[lane], DBL_MAX);
            jacobian[lane][i] = J[lane];
        }
    }
    for (int lane = 0; lane < LANES; lane++) {
        if (!lanes[lane]) {
            continue;
        }
        int first = largest_of(brightness[lane], 0);
        int second = largest_of(brightness[lane], 1U << first);
        /* At a cusp the third is lost in rounding too, so the faintest two decide its parity. */
        int third = largest_of(brightness[lane], 1U << first | 1U << second);
        int positive = largest_of(jacobian[lane], 1U << first | 1U << second | 1U << third);
        positive = jacobian[lane][positive] > 0 ? positive : third;
        for (int i = 0; i < ROOT_COUNT; i++) {
            roots->parity[i][lane] = i == first || i == second ? 0 : -1;
        }
        roots->parity[positive][lane] = 1;
        roots->unrest[lane] = INFINITY;
        roots->variance[lane] =
            norm(cv_lane(&roots->z[first], lane) - cv_lane(&roots->z[second], lane));
    }
}

/* For what warm sweeps leave: also stops on backward error, and restarts lost lanes cold. */
RARELY_CALLED void solve_patiently(const quintic *p, double unrest, vec variance, root_set *roots) {
    mask solved = {0};
    mask stalled = {0};
    for (int sweep = 1; sweep <= COLD_ATTEMPTS * PATIENT_SWEEPS; sweep++) {
        cvec before[ROOT_COUNT];
        memcpy(before, roots->z, sizeof before);
        mask vanishes = splat(sweep) > 2; /* the test is dear, and seldom needed sooner */
        for (int i = 0; i < ROOT_COUNT && any(vanishes); i++) {
            vanishes &= vanishes_at(p, before[i]);
        }
        sweep_report report;
        aberth_sweep(ROOT_COUNT, evaluate_carefully, p, roots->z, &report);
        for (int i = 0; i < ROOT_COUNT; i++) {
            roots->z[i] = cv_choose(vanishes, before[i], roots->z[i]);
        }
        vec limit = choose(vanishes, splat(ROUGHLY_SETTLED), splat(SETTLED));
        solved = classify(p, &report, limit, roots) & (report.unrest < limit);
        estimate_variance(&report, roots);
        doubt_rough_roots(&report, vanishes, roots);
        stalled = vanishes & ~solved;
        mask done = vanishes | (solved & (roots->unrest < unrest) & (roots->variance < variance));
        if (all(done)) {
            break;
        }
        mask lost = sweep % PATIENT_SWEEPS ? ~(report.unrest < INFINITY) & ~done : ~done;
        if (any(lost) && sweep < COLD_ATTEMPTS * PATIENT_SWEEPS) {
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
INLINE int solve_quintic(const quintic *p, double unrest, vec variance, bool tracked,
                         root_set *roots) {
    bool classified = false;
    int warm_sweeps = any(is_near_triangles(p)) ? 0 : WARM_SWEEPS;
    for (int sweep = 1; sweep <= warm_sweeps; sweep++) {
        sweep_report report;
        aberth_sweep(ROOT_COUNT, evaluate_quintic, p, roots->z, &report);
        classified = classified || (tracked && sweep == 1 && all(report.unrest < NEARLY_SETTLED));
        if (!all(report.unrest < unrest)) {
            continue;
        }
        classified = classified || all(classify(p, &report, splat(SETTLED), roots));
        estimate_variance(&report, roots);
        if (classified && all(roots->variance < variance)) {
            return sweep;
        }
    }
    solve_patiently(p, unrest, variance, roots);
    return WARM_SWEEPS;
}

/* The two images of a single lens, and their signed magnifications. The other slots are ghosts. */
INLINE void solve_single_lens(cvec y, root_set *roots, vec magnification[ROOT_COUNT]) {
    /* At zero distance the images are undefined. */
    y.re += where(cv_norm(y) < 1e-120, splat(2e-60));
    single_lens_images(y, splat(1), &roots->z[0], &roots->z[1]);
    vec u2 = cv_norm(y);
    vec spread = vsqrt(u2 * (u2 + 4));
    for (int i = 0; i < ROOT_COUNT; i++) {
        roots->parity[i] = magnification[i] = (vec){0};
        roots->z[i] = roots->z[i < 2 ? i : 0];
    }
    roots->parity[0] = splat(1);
    roots->parity[1] = splat(-1);
    magnification[1] = -2 / (spread * (u2 + 2 + spread));
    magnification[0] = 1 - magnification[1];
    roots->unrest = roots->variance = (vec){0};
}

#endif
