/* Builds the caustics: places the nodes, links them into branches, finds the cusps. */
#include "caustics/caustic.h"

#include <string.h>

#include "caustics/arc.h"
#include "caustics/nodes.h"
#include "lens/matching.h"

enum { PAIR_BRANCHES = 4 };

/* Nodes crowd near a change of topology; 280 suffice exactly at one. Symmetric lenses of more
 * masses can be at several at once. */
static int most_nodes_for(lens_family family) {
    return family == PAIR_FAMILY ? 320 : 1280;
}

static size_t nodes_size(lens_family family, int masses) {
    return (size_t)(most_nodes_for(family) * 2 * masses) * sizeof(caustic_node);
}

size_t caustic_storage_size(lens_family family, int masses) {
    size_t groups = (size_t)most_nodes_for(family) / ARCS_PER_GROUP * 2 * (size_t)masses;
    return nodes_size(family, masses) + groups * sizeof(circle);
}

/* Whether swapping any two of `found` would bring them nearer to `expected`. */
static bool out_of_order(int count, const cplx *expected, const cplx *found) {
    bool swap = false;
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count; j++) {
            swap |= dot(expected[i] - expected[j], found[i] - found[j]) < 0;
        }
    }
    return swap;
}

/* Reorders the roots in `next` so that each continues the branch in `last`. */
static void link_nodes(int count, const caustic_node *last, caustic_node *next) {
    double step = arc_is_straight(last, next) ? 0 : next->phase - last->phase;
    cplx expected[MAX_BRANCHES];
    cplx found[MAX_BRANCHES];
    for (int i = 0; i < count; i++) {
        expected[i] = step > 0 ? last[i].z + step * last[i].z_slope : last[i].z;
        found[i] = next[i].z;
    }
    if (out_of_order(count, expected, found)) {
        int partner[MAX_BRANCHES];
        caustic_node unordered[MAX_BRANCHES];
        match_nearest(count, expected, count, found, partner);
        memcpy(unordered, next, (size_t)count * sizeof *next);
        for (int i = 0; i < count; i++) {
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

/* The branch whose node is the mirror image of this one's; on the x axis, itself. */
static int mirror_branch(const caustic_node *ends, int branch) {
    int nearest = branch;
    double least = INFINITY;
    for (int other = 0; other < PAIR_BRANCHES; other++) {
        double distance = norm(ends[other].z - conj(ends[branch].z));
        nearest = distance < least ? other : nearest;
        least = lesser(distance, least);
    }
    return nearest;
}

/* Where a branch ends, it runs on along the mirror image of another, whose speed is `sign` times
 * its own. Rounding must not part the two, or a cusp there would show on both or on neither.
 * Symmetry puts cusps exactly at such ends: on the x axis, and between equal masses. */
static void join_mirrored_ends(caustic *curves, int end, int neighbour, double sign) {
    caustic_node *ends = nodes_at(curves, end);
    const caustic_node *next = nodes_at(curves, neighbour);
    double speeds[PAIR_BRANCHES];
    for (int branch = 0; branch < PAIR_BRANCHES; branch++) {
        int other = mirror_branch(ends, branch);
        double speed = 0.5 * (ends[branch].speed + sign * ends[other].speed);
        double nearby = fabs(next[branch].speed) + fabs(next[other].speed);
        speeds[branch] = fabs(speed) < 1e-9 * nearby ? 0 : speed;
    }
    for (int branch = 0; branch < PAIR_BRANCHES; branch++) {
        ends[branch].speed = speeds[branch];
        if (speeds[branch] == 0) {
            add_cusp(curves, &ends[branch], false);
        }
    }
}

static void find_cusps(caustic *curves) {
    int last = curves->node_count - 1;
    if (is_symmetric(&curves->frame) && last > 0) {
        join_mirrored_ends(curves, 0, 1, -1);
        join_mirrored_ends(curves, last, last - 1, 1);
    }
    for (int branch = 0; branch < curves->branch_count; branch++) {
        for (int k = 0; k < last; k++) {
            const caustic_node *from = &nodes_at(curves, k)[branch];
            const caustic_node *to = &nodes_at(curves, k + 1)[branch];
            if (arc_has_cusp(from, to)) {
                caustic_node tip = arc_cusp_node(&curves->frame, from, to);
                add_cusp(curves, &tip, is_symmetric(&curves->frame));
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

/* Of `count` circles that lie `stride` apart. */
static circle enclose(const circle *parts, int count, int stride) {
    int last = (count - 1) * stride;
    circle whole = {0.5 * (parts[0].centre + parts[last].centre), 0};
    for (int i = 0; i <= last; i += stride) {
        whole.radius =
            greater(modulus(parts[i].centre - whole.centre) + parts[i].radius, whole.radius);
    }
    return whole;
}

static void bound_branch(caustic *curves, int branch) {
    int group_count = 0;
    int k = 0;
    do {
        circle arcs[ARCS_PER_GROUP];
        int count = 0;
        do {
            arcs[count++] =
                arc_bounds(&nodes_at(curves, k)[branch], &nodes_at(curves, k + 1)[branch]);
            k++;
        } while (count < ARCS_PER_GROUP && k + 1 < curves->node_count);
        bounds_at(curves, group_count++)[branch] = enclose(arcs, count, 1);
    } while (k + 1 < curves->node_count);
    curves->branch_bounds[branch] =
        enclose(&bounds_at(curves, 0)[branch], group_count, curves->branch_count);
}

void caustic_build(caustic *curves, const lens_frame *frame, critical_kernel *const *kernels,
                   void *storage) {
    curves->frame = *frame;
    curves->branch_count = curves->node_count = curves->cusp_count = 0;
    curves->stability = INFINITY;
    curves->sound = true;
    if (is_single(frame)) {
        curves->cusps[curves->cusp_count++] = (cusp){1, 0, 1, 0};
        return;
    }
    curves->branch_count = 2 * frame->count;
    curves->most_nodes = most_nodes_for(frame->family);
    curves->nodes = storage;
    curves->group_bounds = (circle *)((char *)storage + nodes_size(frame->family, frame->count));
    kernels[frame->family](curves);
    for (int k = 1; k < curves->node_count; k++) {
        link_nodes(curves->branch_count, nodes_at(curves, k - 1), nodes_at(curves, k));
    }
    if (is_beyond_pair(frame)) {
        part_cusps(curves);
    }
    find_cusps(curves);
    for (int branch = 0; branch < curves->branch_count; branch++) {
        bound_branch(curves, branch);
    }
}

const caustic *caustic_for(caustic_cache *cache, const lens_frame *frame) {
    if (!caustic_is_cached(cache, frame)) {
        caustic_build(&cache->own, frame, cache->kernels, cache->storage);
        cache->current = &cache->own;
    }
    return cache->current;
}
