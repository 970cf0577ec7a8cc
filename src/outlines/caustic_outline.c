/* A closed caustic runs along a branch from phi = 0 to pi, back along the mirror image of the
 * branch that it meets there, on to the branch that this meets at 0, and so on. */
#include "caustics/arc.h"
#include "lens/matching.h"
#include "outlines/outlines.h"

typedef struct {
    const caustic *caustics;
    bool critical;
    size_t steps; /* in each arc */
    aelens_curves *curves;
} tracer;

static void add_node(const tracer *trace, const caustic_node *node, bool mirrored, bool is_cusp) {
    cplx point = trace->critical ? node->z : node->point;
    curves_add(trace->curves, from_frame(&trace->caustics->frame, mirrored ? conj(point) : point),
               is_cusp);
}

/* Leaves out the far end. A mirrored arc is traced backwards. */
static void trace_arc(const tracer *trace, int arc, int branch, bool mirrored) {
    const caustic_node *from = &trace->caustics->nodes[arc][branch];
    const caustic_node *to = &trace->caustics->nodes[arc + 1][branch];
    const lens_frame *frame = &trace->caustics->frame;
    const caustic_node *first = mirrored ? to : from;
    add_node(trace, first, mirrored, first->speed == 0);

    double tip = arc_has_cusp(from, to) ? arc_cusp(from, to) : -1;
    bool tip_ahead = tip >= 0;
    for (size_t step = 1; step <= trace->steps; step++) {
        double done = (double)step / (double)trace->steps;
        double t = mirrored ? 1 - done : done;
        if (tip_ahead && (mirrored ? t <= tip : t >= tip)) {
            caustic_node node = arc_cusp_node(frame, from, to);
            add_node(trace, &node, mirrored, true);
            tip_ahead = false;
        }
        if (step < trace->steps) {
            caustic_node node = arc_node(frame, from, to, t);
            add_node(trace, &node, mirrored, false);
        }
    }
}

/* partner[i] is the branch whose mirror image meets branch i at these nodes. */
static void match_mirror_images(const caustic_node *nodes, int *partner) {
    cplx roots[BRANCH_COUNT];
    cplx mirrored[BRANCH_COUNT];
    for (int i = 0; i < BRANCH_COUNT; i++) {
        roots[i] = nodes[i].z;
        mirrored[i] = conj(nodes[i].z);
    }
    match_nearest(BRANCH_COUNT, roots, BRANCH_COUNT, mirrored, partner);
}

static void trace_single_lens(bool critical, size_t points, aelens_curves *curves) {
    curves_begin(curves);
    for (size_t k = 0; k < (critical ? points : 1); k++) {
        double angle = 2 * PI * (double)k / (double)points;
        curves_add(curves, critical ? cexp(make_complex(0, angle)) : 0, false);
    }
    curves_close(curves);
}

void trace_caustics(const caustic *caustics, bool critical, size_t points, aelens_curves *curves) {
    if (is_single(&caustics->frame)) {
        trace_single_lens(critical, points, curves);
        return;
    }
    int arcs = caustics->node_count - 1;
    size_t all_arcs = (size_t)arcs * 2 * BRANCH_COUNT;
    tracer trace = {caustics, critical, (points + all_arcs - 1) / all_arcs, curves};
    int at_start[BRANCH_COUNT];
    int at_end[BRANCH_COUNT];
    match_mirror_images(caustics->nodes[0], at_start);
    match_mirror_images(caustics->nodes[arcs], at_end);

    bool traced[BRANCH_COUNT] = {false};
    for (int first = 0; first < BRANCH_COUNT; first++) {
        if (traced[first]) {
            continue;
        }
        curves_begin(curves);
        for (int branch = first; !traced[branch]; branch = at_start[at_end[branch]]) {
            traced[branch] = true;
            for (int k = 0; k < arcs; k++) {
                trace_arc(&trace, k, branch, false);
            }
            for (int k = arcs - 1; k >= 0; k--) {
                trace_arc(&trace, k, at_end[branch], true);
            }
        }
        curves_close(curves);
    }
}
