/* Solves the critical curve's quartic, one phase to a lane. */
#include "caustics/caustic.h"
#include "lens/aberth.h"

/* A double root, at a change of topology, converges only linearly and never settles. */
enum { MAX_SWEEPS = 50 };

/* The last sweep then leaves an error of 1e-15 of the gap between the roots. */
#define CRITICAL_UNREST 1e-10

typedef struct {
    vec a, m1, m2;
    cvec shear;
} quartic;

INLINE evaluation evaluate_quartic(const void *polynomial, cvec z) {
    const quartic *p = polynomial;
    cvec w = cv_shift(z, -p->a);
    cvec D = cv_mul(z, w);
    cvec sheared = cv_mul(p->shear, D);
    cvec masses = cv_scale_add(p->m1, cv_mul(z, z), cv_scale(p->m2, cv_mul(w, w)));
    cvec half_slope = cv_mul_sub(sheared, cv_add(z, w), cv_shift(z, -p->m2 * p->a));
    return (evaluation){cv_mul_sub(sheared, D, masses), cv_add(half_slope, half_slope)};
}

/* Near the roots at phi = pi, and turned a little so that no symmetry holds them back. */
static void first_guess(const lens_frame *frame, cvec z[BRANCH_COUNT]) {
    cplx up = make_complex(0.02, 1);
    double light = sqrt(frame->m2 / (1 + frame->m1 / (frame->a * frame->a)));
    z[0] = cv_splat(frame->a + up * sqrt(frame->m1));
    z[1] = cv_splat(frame->a - up * sqrt(frame->m1));
    z[2] = cv_splat(up * light);
    z[3] = cv_splat(-up * light);
}

static void settle(const quartic *p, cvec z[BRANCH_COUNT]) {
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
        cvec before[BRANCH_COUNT];
        memcpy(before, z, sizeof before);
        sweep_report report;
        aberth_sweep(BRANCH_COUNT, evaluate_quartic, p, z, &report);
        if (all(report.unrest < CRITICAL_UNREST)) {
            return;
        }
        mask finite = report.unrest < INFINITY;
        for (int i = 0; !all(finite) && i < BRANCH_COUNT; i++) {
            z[i] = cv_choose(finite, z[i], before[i]);
        }
    }
}

/* The vector twin of node_at in arc.c. Lane k goes to nodes[top - k]. */
static void store_branch(const quartic *p, cvec z, cvec tangent, caustic *curves, int top,
                         int branch) {
    cvec to_heavy = cv_inverse(cv_shift(z, -p->a));
    cvec to_light = cv_inverse(z);
    cvec heavy = cv_scale(p->m1, to_heavy);
    cvec light = cv_scale(p->m2, to_light);
    cvec point = cv_sub(z, cv_conj(cv_add(heavy, light)));
    heavy = cv_mul(heavy, cv_mul(to_heavy, to_heavy));
    light = cv_mul(light, cv_mul(to_light, to_light));
    cvec over_f2 = cv_inverse(cv_scale(splat(-2), cv_add(heavy, light)));
    cvec f3 = cv_scale(splat(6), cv_mul_add(heavy, to_heavy, cv_mul(light, to_light)));
    cvec slope = cv_mul((cvec){-p->shear.im, p->shear.re}, over_f2);
    cvec bend = cv_mul_sub(cv_mul(f3, over_f2), slope, cv_splat(make_complex(0, 1.5)));
    vec speed = 2 * cv_dot(tangent, slope);
    vec acceleration = 2 * cv_dot(tangent, cv_mul(bend, slope));
    for (int lane = 0; lane < LANES && lane <= top; lane++) {
        caustic_node *node = &curves->nodes[top - lane][branch];
        node->phase = curves->nodes[top - lane][0].phase;
        node->z = cv_lane(&z, lane);
        node->z_slope = cv_lane(&slope, lane);
        node->point = cv_lane(&point, lane);
        node->tangent = cv_lane(&tangent, lane);
        node->speed = speed[lane];
        node->acceleration = acceleration[lane];
    }
}

void KERNEL(solve_critical_points)(caustic *curves) {
    const lens_frame *frame = &curves->frame;
    quartic p = {.a = splat(frame->a), .m1 = splat(frame->m1), .m2 = splat(frame->m2)};
    cvec z[BRANCH_COUNT];
    first_guess(frame, z);
    for (int top = curves->node_count - 1; top >= 0; top -= LANES) {
        vec phase = {0};
        for (int lane = 0; lane < LANES && lane <= top; lane++) {
            phase[lane] = curves->nodes[top - lane][0].phase;
        }
        cvec tangent = cv_phase(-0.5 * phase);
        p.shear = cv_conj(cv_mul(tangent, tangent));
        settle(&p, z);
        for (int branch = 0; branch < BRANCH_COUNT; branch++) {
            store_branch(&p, z[branch], tangent, curves, top, branch);
            z[branch] = cv_splat(cv_lane(&z[branch], LANES - 1));
        }
    }
}
