/* Finds the critical points, one phase to a lane. */
#include "caustics/nodes.h"
#include "lens/family.h"

/* A double root, at a change of topology, converges only linearly and never settles. */
enum { MAX_SWEEPS = MASSES == 2 ? 50 : 150, MOST_BRANCHES = 2 * MOST_MASSES };

/* The last sweep then leaves an error of 1e-15 of the gap between the roots. */
#define CRITICAL_UNREST 1e-10

/* Roots that never settle are good if the shear is right to this. */
#define SHEAR_ACCURACY 1e-5

static bool settle(const critical_equation *equation, root *z) {
    int count = 2 * mass_count(&equation->lens);
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
        root before[MOST_BRANCHES];
        memcpy(before, z, (size_t)count * sizeof *z);
        sweep_report report;
        aberth_sweep(count, evaluate_critical, equation, z, &report);
        if (all(report.unrest < CRITICAL_UNREST)) {
            return true;
        }
        mask finite = report.unrest < INFINITY;
        for (int i = 0; !all(finite) && i < count; i++) {
            z[i] = root_choose(finite, z[i], before[i]);
        }
    }
    return false;
}

/* The vector twin of node_at in arc.c. Lane k goes to the nodes at top - k. Returns whether the
 * roots solve the equation. */
static bool store_branch(const critical_equation *equation, root z, cvec tangent, caustic *curves,
                         int top, int branch) {
    const lens_lanes *p = &equation->lens;
    cvec inverses[MOST_MASSES];
    invert_offsets(p, z, inverses);
    cvec sums[4] = {0}; /* of m u to m u^4 */
    for (int k = 0; k < mass_count(p); k++) {
        cvec term = cv_scale(p->mass[k], inverses[k]);
        UNROLLED
        for (int power = 0; power < 4; power++) {
            sums[power] = cv_add(sums[power], term);
            term = cv_mul(term, inverses[k]);
        }
    }
    cvec at = root_value(z);
    if (has_shear(p)) {
        sums[0] = cv_mul_add(cv_conj(sheet_shear(p)), at, sums[0]);
        sums[1] = cv_sub(sums[1], cv_conj(sheet_shear(p)));
    }
    cvec point = cv_sub(at, cv_conj(sums[0]));
    cvec over_f2 = cv_inverse(cv_scale(splat(-2), sums[2]));
    cvec slope = cv_mul((cvec){-equation->shear.im, equation->shear.re}, over_f2);
    cvec bend = cv_mul_sub(cv_mul(cv_scale(splat(6), sums[3]), over_f2), slope,
                           cv_splat(make_complex(0, 1.5)));
    vec speed = 2 * cv_dot(tangent, slope);
    vec acceleration = 2 * cv_dot(tangent, cv_mul(bend, slope));
    for (int lane = 0; lane < LANES && lane <= top; lane++) {
        caustic_node *node = &nodes_at(curves, top - lane)[branch];
        node->phase = nodes_at(curves, top - lane)->phase;
        node->z = cv_lane(&at, lane);
        node->z_slope = cv_lane(&slope, lane);
        node->point = cv_lane(&point, lane);
        node->tangent = cv_lane(&tangent, lane);
        node->speed = speed[lane];
        node->acceleration = acceleration[lane];
    }
    return all(cv_size(cv_sub(sums[1], equation->shear)) < SHEAR_ACCURACY);
}

void KERNEL(solve_critical_points)(caustic *curves) {
    critical_equation equation;
    for (int lane = 0; lane < LANES; lane++) {
        set_lens_lane(&equation.lens, lane, &curves->frame);
    }
    finish_lanes(&equation.lens);
    cplx singular[3 * MOST_MASSES];
    place_nodes(curves, singular, find_singular_phases(&curves->frame, &equation.lens, singular));

    root z[MOST_BRANCHES];
    for (int top = curves->node_count - 1; top >= 0; top -= LANES) {
        vec phase = {0};
        for (int lane = 0; lane < LANES; lane++) {
            phase[lane] = nodes_at(curves, lane <= top ? top - lane : 0)->phase;
        }
        cvec tangent = cv_phase(-0.5 * phase);
        equation.shear = cv_conj(cv_mul(tangent, tangent));
        if (top == curves->node_count - 1) {
            guess_critical_points(&equation, z);
        }
        bool settled = settle(&equation, z);
        for (int branch = 0; branch < 2 * mass_count(&equation.lens); branch++) {
            curves->sound &=
                store_branch(&equation, z[branch], tangent, curves, top, branch) || settled;
            for (int part = 0; part < ROOT_PARTS; part++) {
                cvec *value = root_part(&z[branch], part);
                *value = cv_splat(cv_lane(value, LANES - 1));
            }
        }
    }
}
