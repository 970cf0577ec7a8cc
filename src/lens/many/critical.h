/* The critical points of N masses: the 2 N roots of shear = exp(i phi). */
#ifndef AELENS_LENS_MANY_CRITICAL_H
#define AELENS_LENS_MANY_CRITICAL_H

#include "lens/many/equation.h"

typedef struct {
    lens_lanes lens;
    cvec shear;
} critical_equation;

/* What the sheet leaves for them to make up. */
INLINE cvec shear_of_masses(const critical_equation *critical) {
    const lens_lanes *p = &critical->lens;
    return has_shear(p) ? cv_add(critical->shear, cv_conj(p->shear)) : critical->shear;
}

/* The sum of m / (z - mass)^power less `goal`, with its denominators cleared. */
INLINE evaluation evaluate_powers(const lens_lanes *p, int power, cvec goal, root z) {
    cvec poles = {0};
    cvec value = cv_scale(splat(-1), goal);
    cvec slope = {0};
    UNROLLED_OVER_MASSES
    for (int k = 0; k < mass_count(p); k++) {
        cvec u = cv_inverse(offset_from(p->at[k], z));
        cvec term = cv_scale(p->mass[k], cv_mul(u, power == 2 ? u : cv_mul(u, u)));
        poles = cv_add(poles, u);
        value = cv_add(value, term);
        slope = cv_mul_sub(term, u, slope);
    }
    return (evaluation){value, cv_scale(splat(power), cv_mul_add(value, poles, slope))};
}

INLINE evaluation evaluate_critical(const void *equation, root z) {
    const critical_equation *critical = equation;
    return evaluate_powers(&critical->lens, 2, shear_of_masses(critical), z);
}

/* Each mass's own pair, in the shear of the heavier ones. */
INLINE void guess_critical_points(const critical_equation *critical, root *z) {
    const lens_lanes *p = &critical->lens;
    for (int k = 0; k < mass_count(p); k++) {
        cvec left = shear_of_masses(critical);
        for (int j = 0; j < k; j++) {
            cvec u = cv_inverse(cv_sub(p->at[k], p->at[j]));
            left = cv_mul_sub(cv_scale(p->mass[j], u), u, left);
        }
        cvec offset = cv_sqrt(cv_scale(p->mass[k], cv_inverse(left)));
        z[2 * k] = root_at(p->at[k], offset);
        z[2 * k + 1] = root_at(p->at[k], cv_scale(splat(-0.99), offset));
    }
}

INLINE evaluation evaluate_shear_slope(const void *lens, root z) {
    return evaluate_powers(lens, 3, (cvec){0}, z);
}

/* The heavier mass whose shear changes fastest at mass k. */
static inline int strongest_neighbour(const lens_frame *frame, int k) {
    double pulls[MAX_MASSES] = {0};
    for (int j = 0; j < k; j++) {
        double distance = modulus(frame->at[k] - frame->at[j]);
        pulls[j] = frame->mass[j] / (distance * distance * distance);
    }
    return largest_of(k, pulls, -1, -1);
}

static inline cplx phase_of(cplx shear) {
    return make_complex(carg(shear), 0.5 * log(norm(shear)));
}

/* Two critical points merge at the 3 N - 3 zeros of the shear's slope, and with a sheet also at
 * infinity. Writes the complex phases of the shear there, which are the only singularities of the
 * branches, and returns their number. */
INLINE int find_singular_phases(const lens_frame *frame, const lens_lanes *p, cplx *phases) {
    enum { MOST_SWEEPS = 100 };
    int count = 3 * (mass_count(p) - 1);
    root z[MOST_ROOTS];
    for (int i = 0; i < count; i++) { /* those of each mass and one neighbour alone */
        int k = 1 + i / 3;
        int j = strongest_neighbour(frame, k);
        cplx ratio = -cbrt(frame->mass[k] / frame->mass[j]) *
                     cexp(make_complex(0.01 * k, 2 * PI / 3 * (i % 3) + 0.01));
        z[i] = root_at(p->at[k], cv_splat((frame->at[k] - frame->at[j]) * ratio / (1 - ratio)));
    }
    sweep_report report;
    report.unrest = splat(1);
    for (int sweep = 0; sweep < MOST_SWEEPS && !all(report.unrest < 1e-5); sweep++) {
        aberth_sweep(count, evaluate_shear_slope, p, z, &report);
    }
    int written = 0;
    for (int i = 0; i < count; i++) {
        cvec shear = sums_at_root(p, z[i]).second;
        phases[written++] = phase_of(cv_lane(&shear, 0));
    }
    if (has_shear(p)) {
        phases[written++] = phase_of(-conj(frame->shear));
    }
    return written;
}

#endif
