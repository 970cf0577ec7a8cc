#include "caustics/arc.h"

/* d^2 point / d phi^2 */
static cplx curvature_at(const caustic_node *node) {
    return make_complex(node->acceleration, -0.5 * node->speed) * node->tangent;
}

arc_shape arc_shape_of(const caustic_node *from, const caustic_node *to) {
    cplx chord = to->point - from->point;
    if (arc_is_straight(from, to)) {
        return (arc_shape){{chord}, 0};
    }
    double h = to->phase - from->phase;
    cplx slope = h * from->speed * from->tangent;
    cplx bend = 0.5 * h * h * curvature_at(from);
    cplx value_left = chord - slope - bend;
    cplx slope_left = h * to->speed * to->tangent - slope - 2 * bend;
    cplx bend_left = 0.5 * h * h * curvature_at(to) - bend;
    arc_shape arc = {{slope, bend, 10 * value_left - 4 * slope_left + bend_left,
                      -15 * value_left + 7 * slope_left - 2 * bend_left,
                      6 * value_left - 3 * slope_left + bend_left},
                     0};
    /* The error is 1/64 of the next coefficient. With the nodes' spacing, each coefficient is at
     * most about a third of the one before. */
    arc.error = sqrt(norm(arc.coefficient[4]) + 0.01 * norm(arc.coefficient[3])) / 192;
    return arc;
}

cplx arc_tangent(const caustic_node *from, const caustic_node *to, double t) {
    /* Taylor series, exact to rounding for the 0.1 radians through which an arc turns. */
    double x = 0.5 * t * (from->phase - to->phase);
    double s = x * x;
    double cosine = 1 - s * (1.0 / 2 - s * (1.0 / 24 - s * (1.0 / 720 - s * (1.0 / 40320))));
    double sine = 1 - s * (1.0 / 6 - s * (1.0 / 120 - s * (1.0 / 5040 - s * (1.0 / 362880))));
    return from->tangent * make_complex(cosine, x * sine);
}

circle arc_bounds(const caustic_node *from, const caustic_node *to) {
    cplx middle = 0.5 * (from->point + to->point);
    if (arc_is_straight(from, to)) {
        return (circle){middle, modulus(to->point - middle)};
    }
    double h = to->phase - from->phase;
    double length = h * (0.5 * (fabs(from->speed) + fabs(to->speed)) +
                         h / 8 * (fabs(from->acceleration) + fabs(to->acceleration)));
    return (circle){middle, 0.505 * length};
}

speed_cubic arc_speed(const caustic_node *from, const caustic_node *to) {
    double h = to->phase - from->phase;
    double change = to->speed - from->speed;
    double linear = h * from->acceleration;
    double cubic = linear + h * to->acceleration - 2 * change;
    return (speed_cubic){from->speed, linear, change - linear - cubic, cubic};
}

/* Newton's method, kept in a bracket: beside a swallowtail the speed is far from linear. */
double arc_cusp(const caustic_node *from, const caustic_node *to) {
    if (arc_is_straight(from, to)) {
        return 0.5;
    }
    speed_cubic speed = arc_speed(from, to);
    double low = 0;
    double high = 1;
    double t = from->speed / (from->speed - to->speed);
    for (int step = 0; step < 30; step++) {
        double there = speed_at(&speed, t);
        *((there < 0) == (from->speed < 0) ? &low : &high) = t;
        double move = -there / (speed.linear + t * (2 * speed.quadratic + 3 * t * speed.cubic));
        bool inside = t + move >= low && t + move <= high;
        t = inside ? t + move : 0.5 * (low + high);
        if (inside && fabs(move) < 1e-4) {
            break;
        }
    }
    return t;
}

/* Polishes z on to the critical curve by Newton's method, and describes the caustic there. */
static caustic_node node_at(const lens_frame *frame, double phase, cplx tangent, cplx z) {
    cplx shear = conj(tangent * tangent);
    for (int step = 0;; step++) {
        lens_sums sums = sums_at(frame, z);
        cplx over_f2 = inverse(-2 * sums.third);
        cplx move = (shear - sums.second) * over_f2;
        cplx slope = I * shear * over_f2;
        cplx spread = 6 * sums.fourth * over_f2;
        if (step == 4 || !(norm(move * spread) > 1e-22)) {
            cplx point = z - conj(sums.first);
            cplx bend = (1.5 * I - spread * slope) * slope;
            return (caustic_node){phase,
                                  z + move,
                                  slope,
                                  point + move + conj(shear * move),
                                  tangent,
                                  2 * dot(tangent, slope),
                                  2 * dot(tangent, bend)};
        }
        z += move * (1 - 0.5 * spread * move);
    }
}

caustic_node arc_node(const lens_frame *frame, const caustic_node *from, const caustic_node *to,
                      double t) {
    double h = to->phase - from->phase;
    cplx chord = to->z - from->z;
    if (arc_is_straight(from, to)) {
        caustic_node node = *from;
        node.z += t * chord;
        node.point += t * (to->point - from->point);
        return node;
    }
    cplx bow = (1 - t) * (h * from->z_slope - chord) - t * (h * to->z_slope - chord);
    return node_at(frame, from->phase + t * h, arc_tangent(from, to, t),
                   from->z + t * (chord + (1 - t) * bow));
}

caustic_node arc_cusp_node(const lens_frame *frame, const caustic_node *from,
                           const caustic_node *to) {
    double t = arc_cusp(from, to);
    caustic_node node = arc_node(frame, from, to, t);
    double step = -node.speed / (node.acceleration * (to->phase - from->phase));
    bool improves = !arc_is_straight(from, to) && fabs(step) < 0.01 && fabs(step) > 1e-9;
    return improves ? arc_node(frame, from, to, t + step) : node;
}
