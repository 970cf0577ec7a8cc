/* Builds the caustics: places the nodes, links them into branches, finds the cusps. */
#include "caustics/caustic.h"

#include <string.h>

#include "caustics/arc.h"
#include "lens/matching.h"

/* A step in phase is at most LONGEST_STEP, and at most this share of the distance to the nearest
 * singularity. The arcs then hold the caustic to about 1e-5 of their length. */
#define LONGEST_STEP 0.21
#define STEP_SHARE 0.25

/* Two critical points merge where the shear is (m1^(1/3) + w m2^(1/3))^3 / a^2, w being a cube
 * root of 1. Those complex phases are the only singularities of the branches. */
static void singular_phases(const lens_frame *frame, cplx phases[2]) {
    double heavy = cbrt(frame->m1);
    double light = cbrt(frame->m2);
    cplx turned = make_complex(heavy - 0.5 * light, 0.5 * sqrt(3) * light);
    double scale = 2 * log(-frame->a);
    phases[0] = make_complex(0, 3 * log(heavy + light) - scale);
    phases[1] = make_complex(3 * carg(turned), 1.5 * log(norm(turned)) - scale);
}

static void place_nodes(caustic *curves) {
    cplx singular[2];
    singular_phases(&curves->frame, singular);
    curves->stability = 0.5 * lesser(fabs(cimag(singular[0])), fabs(cimag(singular[1])));
    int count = 0;
    double phase = 0;
    while (phase < PI && count < MAX_NODES - 1) {
        curves->nodes[count++][0].phase = phase;
        double distance = sqrt(lesser(norm(phase - singular[0]), norm(phase - singular[1])));
        double step = lesser(greater(STEP_SHARE * distance, LEAST_PHASE_STEP), LONGEST_STEP);
        /* Two equal steps at the end, rather than a whole one and a sliver. */
        double left = PI - phase;
        phase = left <= step ? PI : phase + lesser(step, 0.5 * left);
    }
    curves->nodes[count++][0].phase = PI;
    curves->node_count = count;
}

/* Whether swapping any two of `found` would bring them nearer to `expected`. */
static bool out_of_order(const cplx *expected, const cplx *found) {
    bool swap = false;
    for (int i = 0; i < BRANCH_COUNT; i++) {
        for (int j = i + 1; j < BRANCH_COUNT; j++) {
            swap |= dot(expected[i] - expected[j], found[i] - found[j]) < 0;
        }
    }
    return swap;
}

/* Reorders the roots in `next` so that each continues the branch in `last`. */
static void link_nodes(const caustic_node *last, caustic_node *next) {
    double step = arc_is_straight(last, next) ? 0 : next->phase - last->phase;
    cplx expected[BRANCH_COUNT];
    cplx found[BRANCH_COUNT];
    for (int i = 0; i < BRANCH_COUNT; i++) {
        expected[i] = step > 0 ? last[i].z + step * last[i].z_slope : last[i].z;
        found[i] = next[i].z;
    }
    if (out_of_order(expected, found)) {
        int partner[BRANCH_COUNT];
        caustic_node unordered[BRANCH_COUNT];
        match_nearest(BRANCH_COUNT, expected, BRANCH_COUNT, found, partner);
        memcpy(unordered, next, sizeof unordered);
        for (int i = 0; i < BRANCH_COUNT; i++) {
            next[i] = unordered[partner[i]];
        }
    }
}

static void add_cusp(caustic *curves, const caustic_node *node, bool with_mirror_image) {
    cplx axis = node->acceleration > 0 ? -node->tangent : node->tangent;
    if (curves->cusp_count + 2 <= MAX_CUSPS) {
        curves->cusps[curves->cusp_count++] = (cusp){node->z, node->point, axis, 0};
        if (with_mirror_image) {
            curves->cusps[curves->cusp_count++] =
                (cusp){conj(node->z), conj(node->point), conj(axis), 0};
        }
    }
}

/* Symmetry puts cusps exactly at the ends of branches: on the x axis, and between equal masses.
 * Their speed is set to zero, so that rounding cannot show them twice. */
static void find_end_cusp(caustic *curves, caustic_node *end, const caustic_node *neighbour) {
    bool on_axis = end->phase == 0 && fabs(cimag(end->z)) < 1e-9 * modulus(end->z - neighbour->z);
    if (on_axis || fabs(end->speed) < 1e-9 * fabs(neighbour->speed)) {
        end->speed = 0;
        add_cusp(curves, end, false);
    }
}

static void find_cusps(caustic *curves) {
    int last = curves->node_count - 1;
    for (int branch = 0; branch < BRANCH_COUNT && last > 0 && last < MAX_NODES; branch++) {
        find_end_cusp(curves, &curves->nodes[0][branch], &curves->nodes[1][branch]);
        find_end_cusp(curves, &curves->nodes[last][branch], &curves->nodes[last - 1][branch]);
        for (int k = 0; k < last; k++) {
            const caustic_node *from = &curves->nodes[k][branch];
            const caustic_node *to = &curves->nodes[k + 1][branch];
            if (arc_has_cusp(from, to)) {
                caustic_node tip = arc_cusp_node(&curves->frame, from, to);
                add_cusp(curves, &tip, true);
            }
        }
    }
    for (int i = 0; i < curves->cusp_count; i++) {
        double nearest = INFINITY;
        for (int j = 0; j < curves->cusp_count; j++) {
            double distance = norm(curves->cusps[i].point - curves->cusps[j].point);
            nearest = j == i ? nearest : lesser(distance, nearest);
        }
        curves->cusps[i].size = sqrt(nearest);
    }
}

static circle enclose(const circle *parts, int count) {
    circle whole = {0.5 * (parts[0].centre + parts[count - 1].centre), 0};
    for (int i = 0; i < count; i++) {
        whole.radius =
            greater(modulus(parts[i].centre - whole.centre) + parts[i].radius, whole.radius);
    }
    return whole;
}

static void bound_branch(caustic *curves, int branch) {
    circle groups[MAX_NODES / ARCS_PER_GROUP];
    int group_count = 0;
    int k = 0;
    do {
        circle arcs[ARCS_PER_GROUP];
        int count = 0;
        do {
            arcs[count++] = arc_bounds(&curves->nodes[k][branch], &curves->nodes[k + 1][branch]);
            k++;
        } while (count < ARCS_PER_GROUP && k + 1 < curves->node_count);
        groups[group_count] = curves->group_bounds[group_count][branch] = enclose(arcs, count);
        group_count++;
    } while (k + 1 < curves->node_count);
    curves->branch_bounds[branch] = enclose(groups, group_count);
}

void caustic_build(caustic *curves, const lens_frame *frame, critical_kernel *solve) {
    curves->frame = *frame;
    curves->node_count = curves->cusp_count = 0;
    curves->stability = INFINITY;
    if (is_single(frame)) {
        curves->cusps[curves->cusp_count++] = (cusp){1, 0, 1, 0};
        return;
    }
    place_nodes(curves);
    solve(curves);
    for (int k = 1; k < curves->node_count; k++) {
        link_nodes(curves->nodes[k - 1], curves->nodes[k]);
    }
    find_cusps(curves);
    for (int branch = 0; branch < BRANCH_COUNT; branch++) {
        bound_branch(curves, branch);
    }
}

const caustic *caustic_for(caustic_cache *cache, const lens_frame *frame) {
    if (!caustic_is_cached(cache, frame)) {
        caustic_build(&cache->own, frame, cache->solve);
        cache->current = &cache->own;
    }
    return cache->current;
}
