#include "caustics/nodes.h"

#include <string.h>

#include "caustics/arc.h"

/* A step in phase is at most LONGEST_STEP, and at most this share of the distance to the nearest
 * singularity. The arcs then hold the caustic to about 1e-5 of their length. */
#define LONGEST_STEP 0.21
#define STEP_SHARE 0.25

/* Without a mirror the phase goes all the way round. It starts where no symmetry puts a cusp. */
#define FIRST_PHASE 0.0637

/* Nodes that part_cusps may add are kept in reserve. */
enum { SPARE_NODES = 32 };

static double distance_to_singularity(double phase, const cplx *singular, int count) {
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        double along = fabs(phase - creal(singular[i]));
        along = lesser(along, fabs(2 * PI - along));
        least = lesser(along * along + cimag(singular[i]) * cimag(singular[i]), least);
    }
    return sqrt(least);
}

void place_nodes(caustic *curves, const cplx *singular, int count) {
    curves->stability = INFINITY;
    for (int i = 0; i < count; i++) {
        curves->stability = lesser(0.5 * fabs(cimag(singular[i])), curves->stability);
    }
    bool mirrored = is_symmetric(&curves->frame);
    double phase = mirrored ? 0 : FIRST_PHASE;
    double end = mirrored ? PI : phase + 2 * PI;
    int most = curves->most_nodes - (mirrored ? 0 : SPARE_NODES);
    int placed = 0;
    while (phase < end && placed < most - 1) {
        nodes_at(curves, placed++)->phase = phase;
        double distance = distance_to_singularity(phase, singular, count);
        double step = lesser(greater(STEP_SHARE * distance, LEAST_PHASE_STEP), LONGEST_STEP);
        /* Two equal steps at the end, rather than a whole one and a sliver. */
        double left = end - phase;
        phase = left <= step ? end : phase + lesser(step, 0.5 * left);
    }
    nodes_at(curves, placed++)->phase = end;
    curves->node_count = placed;
    curves->sound = phase >= end;
}

/* Two cusps are born, as a swallowtail, where the speed dips through zero. Returns the t of an
 * extreme of Hermite's cubic for the speed that comes near zero, or else 0. */
static double find_dip(const caustic_node *from, const caustic_node *to) {
    speed_cubic speed = arc_speed(from, to);
    double root = speed.quadratic * speed.quadratic - 3 * speed.cubic * speed.linear;
    if (!(root > 0) || arc_is_straight(from, to)) {
        return 0;
    }
    double sum = -(speed.quadratic + copysign(sqrt(root), speed.quadratic));
    const double extremes[] = {speed.linear / sum, sum / (3 * speed.cubic)};
    for (int i = 0; i < 2; i++) {
        double t = extremes[i];
        double there = speed_at(&speed, t);
        /* The cubic is good to 1e-3 of the speed. A node that is all but on the extreme serves. */
        double margin = 0.02 * greater(fabs(from->speed), fabs(to->speed));
        bool dips = fabs(there) < margin || (there * from->speed < 0 && there * to->speed < 0) ||
                    (there * from->speed < 0 && extremes[1 - i] > t && extremes[1 - i] < 1);
        if (t > 0.01 && t < 0.99 && dips) {
            return t;
        }
    }
    return 0;
}

static void insert_nodes(caustic *curves, int after, double t) {
    size_t later = (size_t)(curves->node_count++ - after - 1) * (size_t)curves->branch_count;
    caustic_node *added = nodes_at(curves, after + 1);
    memmove(nodes_at(curves, after + 2), added, later * sizeof *added);
    for (int branch = 0; branch < curves->branch_count; branch++) {
        added[branch] = arc_node(&curves->frame, &nodes_at(curves, after)[branch],
                                 &nodes_at(curves, after + 2)[branch], t);
    }
}

void part_cusps(caustic *curves) {
    for (int k = 0; k + 1 < curves->node_count && curves->node_count < curves->most_nodes;) {
        double t = 0;
        for (int branch = 0; t == 0 && branch < curves->branch_count; branch++) {
            t = find_dip(&nodes_at(curves, k)[branch], &nodes_at(curves, k + 1)[branch]);
        }
        if (t > 0) {
            insert_nodes(curves, k, t);
        } else {
            k++;
        }
    }
}
