#include "polynomial/starts.h"

#include "polynomial/random.h"

/* In radians. Of 0.02, 0.1, 0.3 and 0.6, this took the fewest sweeps over real and complex Gaussian
 * coefficients at degrees 3 to 100. */
static const double LEAST_TURN = 0.1;

static double log_modulus(const polynomial *p, size_t k) {
    if (isfinite(p->moduli[k])) {
        return log(p->moduli[k]);
    }
    return log(modulus(scaled(p->coefficients[k], 0.5))) + log(2);
}

/* Whether the last corner lies above the line from the one before it to a new point. */
static bool last_corner_stays(const newton_polygon *polygon, size_t power, double height) {
    const size_t last = polygon->count - 1;
    const size_t base_power = polygon->powers[last - 1];
    const double base_height = polygon->heights[last - 1];
    /* Edges of nearly one slope are merged: as single points, their roots could all coincide. */
    const double margin = 1e-3;
    return (polygon->heights[last] - base_height - margin) * (double)(power - base_power) >
           (height - base_height) * (double)(polygon->powers[last] - base_power);
}

void polygon_build(const polynomial *p, newton_polygon *polygon) {
    polygon->count = 0;
    for (size_t k = 0; k <= p->degree; k++) {
        if (p->moduli[k] == 0) {
            continue;
        }
        const double height = log_modulus(p, k);
        while (polygon->count >= 2 && !last_corner_stays(polygon, k, height)) {
            polygon->count--;
        }
        polygon->powers[polygon->count] = k;
        polygon->heights[polygon->count++] = height;
    }
}

static size_t edge_width(const newton_polygon *polygon, size_t edge) {
    return polygon->powers[edge + 1] - polygon->powers[edge];
}

static double edge_log_radius(const newton_polygon *polygon, size_t edge) {
    return (polygon->heights[edge] - polygon->heights[edge + 1]) /
           (double)edge_width(polygon, edge);
}

bool polygon_in_range(const newton_polygon *polygon) {
    return edge_log_radius(polygon, 0) >= log(DBL_MIN) &&
           edge_log_radius(polygon, polygon->count - 2) <= log(DBL_MAX);
}

double polygon_inner_radius(const newton_polygon *polygon) {
    return exp(edge_log_radius(polygon, 0));
}

/* Each edge gives the roots of its two end terms alone, turned a little so that the starts share
 * no symmetry with the polynomial. */
void start_on_polygon(const polynomial *p, const newton_polygon *polygon, uint64_t *random,
                      number *z) {
    for (size_t edge = 0; edge + 1 < polygon->count; edge++) {
        const size_t first = polygon->powers[edge];
        const size_t width = edge_width(polygon, edge);
        const number low = p->coefficients[first];
        const number high = p->coefficients[first + width];
        const double turn = LEAST_TURN * (1 + random_uniform(random));
        const double phase = atan2(-low.im, -low.re) - atan2(high.im, high.re) + turn;
        z[first] = polar(exp(edge_log_radius(polygon, edge)), phase / (double)width);
        if (width > 1) {
            const number rotation = polar(1, FULL_TURN / (double)width);
            for (size_t k = first + 1; k < first + width; k++) {
                z[k] = times(z[k - 1], rotation);
            }
        }
    }
}

/* The paper draws moduli "from a normal distribution between" its bounds. This one is centred
 * between 0 and 1, which are three standard deviations out, and is cut off there. */
static double random_bell(uint64_t *random) {
    const double radius = sqrt(-2 * log(random_uniform(random)));
    const double normal = radius * cos(FULL_TURN * random_uniform(random));
    return fabs(normal) < 3 ? 0.5 + normal / 6 : 0.5;
}

/* The bounds are Cauchy's. The paper's upper one leaves out c[0], and so is not always a bound. */
void start_as_paper(const polynomial *p, uint64_t *random, number *z) {
    const double first = p->moduli[0];
    const double last = p->moduli[p->degree];
    double middle = 0;
    for (size_t k = 1; k < p->degree; k++) {
        middle = fmax(middle, p->moduli[k]);
    }
    const double upper = fmin(1 + fmax(first, middle) / last, DBL_MAX / 2);
    const double lower = fmax(1 / (1 + fmax(middle, last) / first), 0);
    for (size_t k = 0; k < p->degree; k++) {
        const double radius = lower + (upper - lower) * random_bell(random);
        z[k] = polar(radius, FULL_TURN * random_uniform(random));
    }
}
