/* A closed caustic runs along a branch, on to the branch that starts where that ends, and so on.
 * For a symmetric lens, each is followed by the way back along the mirror image of the branch that
 * it meets at phi = pi. */
#include "caustics/arc.h"
#include "lens/matching.h"
#include "outlines/outlines.h"

typedef struct {
    const caustic *caustics;
    bool critical;
    size_t steps; /* in each arc */
    aelens_curves *curves;
} tracer;

static cplx for_caller(const lens_frame *frame, bool critical, cplx point) {
    return critical ? from_frame(frame, point) : source_from_frame(frame, point);
}

static void add_node(const tracer *trace, const caustic_node *node, bool mirrored, bool is_cusp) {
    cplx point = trace->critical ? node->z : node->point;
    point = mirrored ? conj(point) : point;
    curves_add(trace->curves, for_caller(&trace->caustics->frame, trace->critical, point), is_cusp);
}

/* Leaves out the far end. A mirrored arc is traced backwards. */
static void trace_arc(const tracer *trace, int arc, int branch, bool mirrored) {
    const caustic_node *from = &nodes_at(trace->caustics, arc)[branch];
    const caustic_node *to = &nodes_at(trace->caustics, arc + 1)[branch];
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

/* partner[i] is the branch whose node in `to`, or its mirror image, meets branch i's in `from`. */
static void match_ends(const caustic *caustics, int from, int to, int *partner) {
    cplx ends[MAX_BRANCHES] = {0};
    cplx others[MAX_BRANCHES] = {0};
    for (int i = 0; i < caustics->branch_count; i++) {
        cplx other = nodes_at(caustics, to)[i].z;
        ends[i] = nodes_at(caustics, from)[i].z;
        others[i] = is_symmetric(&caustics->frame) ? conj(other) : other;
    }
    match_nearest(caustics->branch_count, ends, caustics->branch_count, others, partner);
}

static void trace_single_lens(const lens_frame *frame, bool critical, size_t points,
                              aelens_curves *curves) {
    curves_begin(curves);
    for (size_t k = 0; k < (critical ? points : 1); k++) {
        double angle = 2 * PI * (double)k / (double)points;
        cplx point = critical ? cexp(make_complex(0, angle)) : 0;
        curves_add(curves, for_caller(frame, critical, point), false);
    }
    curves_close(curves);
}

void trace_caustics(const caustic *caustics, bool critical, size_t points, aelens_curves *curves) {
    if (is_single(&caustics->frame)) {
        trace_single_lens(&caustics->frame, critical, points, curves);
        return;
    }
    int arcs = caustics->node_count - 1;
    bool symmetric = is_symmetric(&caustics->frame);
    size_t all_arcs = (size_t)arcs * (size_t)halves_of(caustics) * (size_t)caustics->branch_count;
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): any other lens has arcs
    tracer trace = {caustics, critical, (points + all_arcs - 1) / all_arcs, curves};
    int at_start[MAX_BRANCHES];
    int at_end[MAX_BRANCHES];
    match_ends(caustics, 0, 0, at_start);
    match_ends(caustics, arcs, symmetric ? arcs : 0, at_end);

    bool traced[MAX_BRANCHES] = {false};
    for (int first = 0; first < caustics->branch_count; first++) {
        if (traced[first]) {
            continue;
        }
        curves_begin(curves);
        for (int branch = first; !traced[branch];
             branch = symmetric ? at_start[at_end[branch]] : at_end[branch]) {
            traced[branch] = true;
            for (int k = 0; k < arcs; k++) {
                trace_arc(&trace, k, branch, false);
            }
            for (int k = arcs - 1; symmetric && k >= 0; k--) {
                trace_arc(&trace, k, at_end[branch], true);
            }
        }
        curves_close(curves);
    }
}
