/* The limb touches a fold when the centre is on a curve that runs one radius beside it. So this
 * finds where the line meets those two curves, and the circles round the cusps. */
#include "caustics/passage.h"

#include "caustics/arc.h"

/* A miss by less than this many radii can still raise a narrow bump in the light curve. */
#define NEAR_CUSP 0.4
#define NEAR_FOLD 0.15

/* A ridge widens as the 3/2 power of its length. It matters while it is narrower than this many
 * radii, and shorter than this many sizes of its caustic. */
#define WIDEST_RIDGE 0.4
#define LONGEST_RIDGE 3.0

/* Neighbouring chords of a curved path overlap by this share, so that no touch falls between. */
#define OVERLAP 0.03

/* Of a touch, as a share of the step. */
#define ACCURACY 1e-5

/* Arcs are halved down to the disc's size, which reaches rounding well within this. */
enum { MAX_HALVINGS = 40, MAX_STEPS = 30 };

typedef struct {
    const lens_frame *frame;
    passage way;
    double *shares;
    int count, capacity;
    double fastest; /* the farthest that a caustic can move */
    bool failed;
} search;

static void record(search *s, double share) {
    if (share > -OVERLAP && share < 1 + OVERLAP && s->count++ < s->capacity) {
        s->shares[s->count - 1] = share;
    }
}

/* The sums of m drift / (z - mass)^n over the masses, for n = 2 and 3, and their like for
 * the sheet. */
static lens_sums drift_sums(const search *s, cplx z) {
    cplx sheet = conj(s->way.shear_drift);
    lens_sums sums = {.second = product(sheet, z), .third = -0.5 * sheet};
    for (int k = 0; k < s->frame->count; k++) {
        cplx u = inverse(z - s->frame->at[k]);
        cplx term = s->frame->mass[k] * s->way.drift[k] * u * u;
        sums.second += term;
        sums.third += term * u;
    }
    return sums;
}

/* How far the point of a caustic whose critical point is z moves, across the caustic. A symmetric
 * lens stays so, and its masses' drifts are their own mirror images. */
static cplx fold_motion(const search *s, cplx z) {
    return s->way.drift ? -conj(drift_sums(s, z).second) : 0;
}

/* A cusp also slides along its axis, as its critical point keeps its shear. */
static cplx cusp_motion(const search *s, cplx z) {
    if (!s->way.drift) {
        return 0;
    }
    lens_sums sums = sums_at(s->frame, z);
    cplx move = drift_sums(s, z).third * inverse(sums.third);
    return fold_motion(s, z) + move + conj(sums.second * move);
}

/* The centre's path, as it is seen from a point of the caustic that moves. */
typedef struct {
    cplx origin, scale, bend;
} path_view;

static path_view view_from(const search *s, cplx motion) {
    cplx scale = inverse(s->way.step - motion);
    return (path_view){s->way.start + 0.5 * motion, scale, s->way.bend * scale};
}

/* Far from the step its bend means nothing, and is not followed. */
static double nearby_share(cplx seen) {
    return greater(lesser(creal(seen), 2), -1);
}

/* In coordinates in which the centre goes from 0 to 1 along the real axis. */
static cplx seen_in(const path_view *view, cplx point) {
    cplx seen = (point - view->origin) * view->scale;
    double share = nearby_share(seen);
    return seen - share * (share - 1) * view->bend;
}

/* What those coordinates make of a direction at a point. */
static cplx direction_in(const path_view *view, cplx seen, cplx direction) {
    cplx turned = direction * view->scale;
    return turned - (2 * nearby_share(seen) - 1) * creal(turned) * view->bend;
}

/* A ridge of high magnification runs on from a cusp along its axis, and acts as a blurred fold. */
static void search_ridge(search *s, const cusp *tip, const path_view *view) {
    for (int side = -1; side <= 1; side += 2) {
        cplx beside = seen_in(view, tip->point + side * s->way.radius * I * tip->axis);
        cplx axis = direction_in(view, beside, tip->axis);
        double run = -cimag(beside) / cimag(axis);
        double width = run * sqrt(run / (run + tip->size));
        if (run > 0 && run < LONGEST_RIDGE * tip->size && width < WIDEST_RIDGE * s->way.radius) {
            record(s, creal(beside + run * axis));
        }
    }
}

/* The gap between the limb and a cusp, in squared lengths, and how it changes with the share. */
static double gap_at(const path_view *view, cplx offset, double radius, double share,
                     double *slope) {
    cplx apart = share + share * (share - 1) * view->bend - offset;
    *slope = 2 * dot(apart, 1 + (2 * share - 1) * view->bend);
    return norm(apart) - radius * radius;
}

static void search_cusp(search *s, const cusp *tip) {
    cplx motion = cusp_motion(s, tip->z);
    double range = 2 * s->way.radius + modulus(s->way.step) + modulus(motion);
    s->failed |= modulus(motion) > s->way.radius && modulus(tip->point - s->way.start) < range;
    path_view view = view_from(s, motion);
    search_ridge(s, tip, &view);
    cplx offset = (tip->point - view.origin) * view.scale;
    double radius = s->way.radius * modulus(view.scale);
    /* The gap is very nearly a parabola in the share. Each pass finds a root of it from nearer. */
    for (int side = -1; side <= 1; side += 2) {
        double share = 0.5;
        double depth = 0;
        for (int pass = 0; pass < (s->way.bend != 0 ? 3 : 1); pass++) {
            double slope = 0;
            share = nearby_share(share);
            double gap = gap_at(&view, offset, radius, share, &slope);
            double stretch = norm(1 + (2 * share - 1) * view.bend) +
                             2 * dot(share + share * (share - 1) * view.bend - offset, view.bend);
            depth = 0.25 * slope * slope / stretch - gap;
            share += side * sqrt(greater(depth / stretch, 0)) - 0.5 * slope / stretch;
        }
        double missed_by = -depth / (radius * radius);
        if (missed_by < 0 || (side > 0 && missed_by < NEAR_CUSP * (2 + NEAR_CUSP))) {
            record(s, share);
        }
    }
}

/* The curve beside an arc, at a signed distance. */
typedef struct {
    const caustic_node *from, *to;
    arc_shape shape;
    double distance;
} side_curve;

typedef struct {
    double t;
    cplx seen;
    double heading; /* changes sign where the curve is parallel to the path */
} side_stop;

static side_stop stop_at(const search *s, const side_curve *side, double t) {
    path_view view =
        view_from(s, fold_motion(s, side->from->z + t * (side->to->z - side->from->z)));
    cplx tangent = arc_tangent(side->from, side->to, t);
    cplx seen = seen_in(&view, side->from->point + arc_offset(&side->shape, t) +
                                   I * side->distance * tangent);
    return (side_stop){t, seen, cimag(direction_in(&view, seen, tangent))};
}

/* The Illinois method, since a grazing line meets the curve near a double root. */
static void record_crossing(search *s, const side_curve *side, side_stop kept, side_stop latest) {
    double kept_height = cimag(kept.seen);
    for (int step = 0; step < MAX_STEPS && fabs(creal(latest.seen - kept.seen)) > ACCURACY;
         step++) {
        double height = cimag(latest.seen);
        side_stop next =
            stop_at(s, side, latest.t + height / (height - kept_height) * (kept.t - latest.t));
        if ((cimag(next.seen) < 0) != (height < 0)) {
            kept = latest;
            kept_height = height;
        } else {
            kept_height *= 0.5;
        }
        latest = next;
    }
    record(s, creal(latest.seen));
}

/* The side curve has a cusp of its own where the caustic curves as tightly as the limb. */
static double tip_of(const side_curve *side) {
    double from = side->from->speed + 0.5 * side->distance;
    double to = side->to->speed + 0.5 * side->distance;
    return (from < 0) != (to < 0) ? from / (from - to) : 1;
}

static bool crosses(side_stop one, side_stop other) {
    return (cimag(one.seen) < 0) != (cimag(other.seen) < 0);
}

/* Between its cusps, the curve turns back from the path only where it is parallel to it. */
static void search_between(search *s, const side_curve *side, side_stop from, side_stop to) {
    if ((from.heading < 0) == (to.heading < 0) || crosses(from, to)) {
        if (crosses(from, to)) {
            record_crossing(s, side, from, to);
        }
        return;
    }
    side_stop turn =
        stop_at(s, side, from.t + from.heading / (from.heading - to.heading) * (to.t - from.t));
    if (crosses(from, turn)) {
        record_crossing(s, side, from, turn);
        record_crossing(s, side, turn, to);
    } else if (fabs(cimag(turn.seen)) * modulus(s->way.step) < NEAR_FOLD * s->way.radius) {
        record(s, creal(turn.seen));
    }
}

static void search_side(search *s, const side_curve *side) {
    side_stop tip = stop_at(s, side, tip_of(side));
    search_between(s, side, stop_at(s, side, 0), tip);
    if (tip.t < 1) {
        search_between(s, side, tip, stop_at(s, side, 1));
    }
}

/* Whether anything in the circle comes near the limb. */
static bool may_matter(const search *s, circle bounds) {
    const passage *way = &s->way;
    double slack = bounds.radius + NEAR_FOLD * way->radius + OVERLAP * modulus(way->step) +
                   0.3 * modulus(way->bend) + s->fastest;
    cplx offset = bounds.centre - way->start;
    double share = greater(lesser(dot(offset, way->step) / norm(way->step), 1), 0);
    double nearest = modulus(offset - share * way->step);
    double farthest = sqrt(greater(norm(offset), norm(offset - way->step)));
    return nearest <= way->radius + slack && farthest >= way->radius - slack;
}

// NOLINTNEXTLINE(misc-no-recursion): at most MAX_HALVINGS deep
static void search_arc(search *s, const caustic_node *from, const caustic_node *to, int halvings) {
    circle bounds = arc_bounds(from, to);
    if (!may_matter(s, bounds)) {
        return;
    }
    if (bounds.radius > 2 * s->way.radius && halvings < MAX_HALVINGS &&
        !arc_is_straight(from, to)) {
        caustic_node middle = arc_node(s->frame, from, to, 0.5);
        search_arc(s, from, &middle, halvings + 1);
        search_arc(s, &middle, to, halvings + 1);
        return;
    }
    side_curve side = {from, to, arc_shape_of(from, to), s->way.radius};
    search_side(s, &side);
    side.distance = -side.distance;
    search_side(s, &side);
}

static void search_branch(search *s, const caustic *curves, int branch) {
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

int find_touches_on_passage(const caustic *curves, const passage *way, double *shares,
                            int capacity) {
    const lens_frame *frame = &curves->frame;
    double moved = 0;
    double strain = 0; /* the largest relative change of a separation */
    for (int k = 0; way->drift && k < frame->count; k++) {
        moved += modulus(way->drift[k]);
        for (int j = 0; j < k; j++) {
            cplx change = (way->drift[k] - way->drift[j]) * inverse(frame->at[k] - frame->at[j]);
            strain = greater(modulus(change), strain);
        }
    }
    moved *= caustic_lever(frame);
    if (way->shear_drift != 0) { /* the masses' own shear falls as the square of their distance */
        moved += modulus(way->shear_drift) * shear_lever(frame);
        strain += 0.5 * modulus(way->shear_drift);
    }
    /* Near a change of topology, cusps move too fast for a first order to follow them. */
    bool failed = 2 * strain > curves->stability || !curves->sound;
    search s = {frame, *way, shares, 0, capacity, moved, failed};
    for (int i = 0; i < curves->cusp_count; i++) {
        search_cusp(&s, &curves->cusps[i]);
    }
    for (int half = 0; half < halves_of(curves); half++) {
        for (int branch = 0; branch < curves->branch_count; branch++) {
            if (may_matter(&s, curves->branch_bounds[branch])) {
                search_branch(&s, curves, branch);
            }
        }
        s.way.start = conj(way->start);
        s.way.step = conj(way->step);
        s.way.bend = conj(way->bend);
    }
    return s.count <= capacity && !s.failed ? s.count : -1;
}
