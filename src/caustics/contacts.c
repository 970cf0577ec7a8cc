/* Along an arc, the distance from a point turns only at a cusp or where the arc is perpendicular
 * to the line of sight. Between turns it is monotonic, so each crossing is bracketed. */
#include "caustics/contacts.h"

#include <float.h>

#include "caustics/arc.h"

/* Each halving makes an arc 64 times as accurate, so five of them reach rounding. */
enum { MAX_HALVINGS = 6, MAX_STEPS = 60 };

typedef struct {
    const lens_frame *frame;
    contact_query query;
    bool mirrored; /* the centre is mirrored in place of the branches */
    contact_list *found;
} search;

typedef struct {
    const caustic_node *from, *to;
    cplx start; /* of the arc, from the centre */
    arc_shape shape;
} seen_arc;

typedef struct {
    double t;
    cplx offset;
} arc_stop;

static bool may_matter(const search *s, circle bounds) {
    double distance2 = norm(bounds.centre - s->query.centre);
    double outer = s->query.outer + bounds.radius;
    double inner = s->query.inner - bounds.radius;
    return distance2 <= outer * outer && (inner <= 0 || distance2 >= inner * inner);
}

static void record(const search *s, contact *list, int *count, cplx offset, bool more_images) {
    if (*count < MAX_CONTACTS) {
        list[(*count)++] = (contact){s->mirrored ? conj(offset) : offset, more_images};
    }
}

static arc_stop stop_at(const seen_arc *arc, double t) {
    return (arc_stop){t, arc->start + arc_offset(&arc->shape, t)};
}

/* The offset's part along the tangent, which vanishes where the arc is perpendicular. */
static double lean_at(const seen_arc *arc, arc_stop stop) {
    return dot(stop.offset, arc_tangent(arc->from, arc->to, stop.t));
}

static double lean_slope(const caustic_node *node, cplx offset) {
    return node->speed + 0.5 * cross(offset, node->tangent);
}

/* Newton's method, kept inside a bracket over which the lean changes sign. */
static arc_stop find_perpendicular(const seen_arc *arc, double low, double high, double lean_low,
                                   double lean_high) {
    double h = arc->to->phase - arc->from->phase;
    double t = low + (high - low) * lean_low / (lean_low - lean_high);
    for (int step = 0; step < MAX_STEPS; step++) {
        cplx offset = stop_at(arc, t).offset;
        cplx tangent = arc_tangent(arc->from, arc->to, t);
        double lean = dot(offset, tangent);
        *((lean < 0) == (lean_low < 0) ? &low : &high) = t;
        double move =
            -lean / (dot(arc_slope(&arc->shape, t), tangent) + 0.5 * h * cross(offset, tangent));
        bool inside = t + move >= low && t + move <= high;
        t = inside ? t + move : 0.5 * (low + high);
        if (inside && fabs(move) < 1e-6) {
            break;
        }
    }
    return stop_at(arc, t);
}

/* The step in t to where the tangent line meets the circle, or comes nearest to it. Unlike
 * Newton's, such steps converge even at a grazing angle. */
static double step_to_circle(cplx offset, cplx slope, double radius2, double direction,
                             bool *meets) {
    double along = dot(offset, slope);
    double root = sqrt(greater(along * along - norm(slope) * (norm(offset) - radius2), 0));
    *meets = root > 0;
    return (direction * root - along) / norm(slope);
}

static cplx polish_crossing(const search *s, const seen_arc *arc, double t, double direction,
                            cplx offset) {
    double h = arc->to->phase - arc->from->phase;
    for (int step = 0; step < 3 && !arc_is_straight(arc->from, arc->to); step++) {
        caustic_node node = arc_node(s->frame, arc->from, arc->to, t);
        cplx slope = h * node.speed * node.tangent;
        bool meets = false;
        double move = step_to_circle(node.point - s->query.centre, slope,
                                     s->query.radius * s->query.radius, direction, &meets);
        if (!meets || !(fabs(move) < 0.01)) {
            break;
        }
        offset = node.point - s->query.centre + move * slope;
        t += move;
        if (move * move * norm(slope) < 1e-14 * s->query.radius * s->query.radius) {
            break;
        }
    }
    return offset;
}

static cplx find_crossing(const search *s, const seen_arc *arc, arc_stop low, arc_stop high) {
    double radius2 = s->query.radius * s->query.radius;
    double direction = norm(low.offset) < radius2 ? 1 : -1;
    double t = direction > 0 ? low.t : high.t;
    cplx offset = low.offset;
    for (int step = 0; step < MAX_STEPS; step++) {
        offset = stop_at(arc, t).offset;
        cplx slope = arc_slope(&arc->shape, t);
        if (step > 0) {
            *(direction * (norm(offset) - radius2) < 0 ? &low.t : &high.t) = t;
        }
        bool meets = false;
        double move = step_to_circle(offset, slope, radius2, direction, &meets);
        bool inside = t + move >= low.t && t + move <= high.t && meets;
        double bend2 = norm(arc->shape.coefficient[1]) + 9 * norm(arc->shape.coefficient[2]);
        if (inside &&
            bend2 * (move * move) * (move * move) <= s->query.accuracy * s->query.accuracy) {
            offset += move * slope;
            t += move;
            break;
        }
        t = inside ? t + move : 0.5 * (low.t + high.t);
    }
    return s->query.exact ? polish_crossing(s, arc, t, direction, offset) : offset;
}

/* Adds the perpendicular points, of which there are up to two, to `stops`. */
static int find_perpendiculars(const seen_arc *arc, double lean_from, double lean_to, double dip,
                               arc_stop *stops) {
    if ((lean_from < 0) != (lean_to < 0)) {
        stops[0] = find_perpendicular(arc, 0, 1, lean_from, lean_to);
        return 1;
    }
    double lean = dip > 0 ? lean_at(arc, stop_at(arc, dip)) : lean_from;
    if ((lean < 0) == (lean_from < 0)) {
        return 0;
    }
    stops[0] = find_perpendicular(arc, 0, dip, lean_from, lean);
    stops[1] = find_perpendicular(arc, dip, 1, lean, lean_to);
    return 2;
}

static void record_tangent(const search *s, const seen_arc *arc, arc_stop stop) {
    double distance2 = norm(stop.offset);
    if (distance2 >= s->query.inner * s->query.inner &&
        distance2 <= s->query.outer * s->query.outer) {
        bool centre_on_left = cross(stop.offset, arc_slope(&arc->shape, stop.t)) > 0;
        record(s, s->found->tangents, &s->found->tangent_count, stop.offset, centre_on_left);
    }
}

static void record_crossings(const search *s, const seen_arc *arc, const arc_stop *stops,
                             int count) {
    double radius2 = s->query.radius * s->query.radius;
    for (int i = 0; i + 1 < count; i++) {
        bool starts_inside = norm(stops[i].offset) < radius2;
        if (starts_inside != (norm(stops[i + 1].offset) < radius2)) {
            record(s, s->found->crossings, &s->found->crossing_count,
                   find_crossing(s, arc, stops[i], stops[i + 1]), starts_inside != s->mirrored);
        }
    }
}

/* Where the lean comes closest to zero inside an arc, or 0 if it does so at an end. */
static double lean_dip(const seen_arc *arc, cplx end, double lean_from) {
    double slope_from = lean_slope(arc->from, arc->start);
    double slope_to = lean_slope(arc->to, end);
    bool dips = lean_from * slope_from <= 0 && slope_from * slope_to < 0;
    return dips ? slope_from / (slope_from - slope_to) : 0;
}

// NOLINTNEXTLINE(misc-no-recursion): at most MAX_HALVINGS deep
static void search_arc(const search *s, const caustic_node *from, const caustic_node *to,
                       int halvings) {
    seen_arc arc;
    arc.from = from;
    arc.to = to;
    arc.start = from->point - s->query.centre;
    cplx end = to->point - s->query.centre;
    double radius2 = s->query.radius * s->query.radius;
    double lean_from = dot(arc.start, from->tangent);
    double lean_to = dot(end, to->tangent);
    double dip = lean_dip(&arc, end, lean_from);
    bool turns = (lean_from < 0) != (lean_to < 0) || dip > 0 || arc_has_cusp(from, to);
    bool crosses = (norm(arc.start) < radius2) != (norm(end) < radius2);
    if (!crosses && !(turns && may_matter(s, arc_bounds(from, to)))) {
        return;
    }

    arc.shape = arc_shape_of(from, to);
    if (arc.shape.error > s->query.accuracy && halvings < MAX_HALVINGS) {
        caustic_node middle = arc_node(s->frame, from, to, 0.5);
        search_arc(s, from, &middle, halvings + 1);
        search_arc(s, &middle, to, halvings + 1);
        return;
    }

    arc_stop stops[5] = {{0, arc.start}};
    int count = 1 + find_perpendiculars(&arc, lean_from, lean_to, dip, &stops[1]);
    for (int i = 1; i < count; i++) {
        record_tangent(s, &arc, stops[i]);
    }
    if (arc_has_cusp(from, to)) {
        arc_stop tip = stop_at(&arc, arc_cusp(from, to));
        int place = count++;
        for (; place > 1 && stops[place - 1].t > tip.t; place--) {
            stops[place] = stops[place - 1];
        }
        stops[place] = tip;
    }
    stops[count++] = (arc_stop){1, end};
    record_crossings(s, &arc, stops, count);
}

static void search_branch(const search *s, const caustic *curves, int branch) {
    int arc_count = curves->node_count - 1;
    for (int first = 0; first < arc_count; first += ARCS_PER_GROUP) {
        if (!may_matter(s, bounds_at(curves, first / ARCS_PER_GROUP)[branch])) {
            continue;
        }
        for (int k = first; k < first + ARCS_PER_GROUP && k < arc_count; k++) {
            search_arc(s, &nodes_at(curves, k)[branch], &nodes_at(curves, k + 1)[branch], 0);
        }
    }
}

void find_contacts(const caustic *curves, const contact_query *query, contact_list *found) {
    found->crossing_count = found->tangent_count = 0;
    search s = {&curves->frame, *query, false, found};
    double rounding = DBL_EPSILON * (1 + fabs(creal(query->centre)) + fabs(cimag(query->centre)));
    s.query.accuracy = greater(query->accuracy, rounding);
    for (int half = 0; half < halves_of(curves); half++) {
        for (int branch = 0; branch < curves->branch_count; branch++) {
            if (may_matter(&s, curves->branch_bounds[branch])) {
                search_branch(&s, curves, branch);
            }
        }
        s.mirrored = true;
        s.query.centre = conj(query->centre);
    }
}
