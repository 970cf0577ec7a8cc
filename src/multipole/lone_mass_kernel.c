/* One source to a lane: the quadrupole where that serves, and elsewhere elliptic integrals. */
#include <float.h>

#include "multipole/lone_mass.h"
#include "simd/scalar.h"
#include "simd/vector.h"

/* The quadrupole serves from two radii on. What it leaves out is then at most 2.23 (rho / u)^2 of
 * it, which is reached far outside the Einstein ring. */
#define NEAREST_EXPANSION 2.0
#define NEXT_TERM_FACTOR 2.5

/* The exact form is cheap, so the quadrupole gets only this share of the tolerance. */
#define EXPANSION_SHARE 0.1

/* Between these, no power of u^2 below leaves the range of a double. */
#define LEAST_U2 1e-24
#define LARGEST_U2 1e24

/* The error of the elliptic integrals is the square of their two means' relative gap. */
#define CLOSE_MEANS 3e-8
enum { MOST_ROUNDS = 12 };

/* The complete integral of the first kind, for a limb that passes the mass within rounding. */
#define LARGEST_INTEGRAL 40.0
#define INTEGRAL_ERROR (8 * DBL_EPSILON * LARGEST_INTEGRAL)

/* The light's first moment points away from the mass, and is `moment` times the source's position.
 */
typedef struct {
    vec value, error, moment;
} estimate;

/* One error serves the value and the centroid, whose own is under 3 u times the value's share. */
INLINE vec with_centroid_error(vec error, vec u) {
    return error * (1 + 3 * u);
}

INLINE estimate expand(vec u2, vec rho2, bool with_moment) {
    vec inverse2 = 1 / (u2 * (u2 + 4));
    vec inverse = vsqrt(inverse2);
    vec quadrupole = 4 * rho2 * u2 * (u2 + 1) * inverse2 * inverse2 * inverse;
    vec value = (u2 + 2) * inverse + quadrupole;
    vec left_out = NEXT_TERM_FACTOR * rho2 * (u2 + 4) * inverse2 * quadrupole;
    vec error = left_out + 16 * DBL_EPSILON * value;
    return (estimate){value, with_moment ? with_centroid_error(error, vsqrt(u2)) : error,
                      (u2 + 3 - 6 * rho2 * u2 * inverse2 * inverse2) * inverse};
}

/* The numerator and the parameter of a general complete elliptic integral (Bulirsch 1969). */
typedef struct {
    vec a, b, root_p;
} elliptic;

INLINE void transform(elliptic *integral, vec product, vec per_root_p) {
    vec ratio = product * per_root_p;
    *integral = (elliptic){integral->a + integral->b * per_root_p,
                           2 * (integral->b + integral->a * ratio), integral->root_p + ratio};
}

/* The sum of two such integrals with one complementary modulus. NaN if it does not converge. */
INLINE vec sum_integrals(vec modulus, elliptic first, elliptic second) {
    vec mean = splat(1);
    mask apart = {0};
    for (int round = 0; round < MOST_ROUNDS && (round == 0 || any(apart)); round++) {
        vec product = modulus * mean;
        vec per_both = 1 / (first.root_p * second.root_p);
        vec per_second = per_both * first.root_p;
        transform(&first, product, per_both * second.root_p);
        transform(&second, product, per_second);
        apart = vabs(mean - modulus) > CLOSE_MEANS * mean;
        mean += modulus;
        modulus = 2 * vsqrt(product);
    }
    vec sum = (first.a * mean + first.b) * (mean + second.root_p) +
              (second.a * mean + second.b) * (mean + first.root_p);
    sum /= mean * (mean + first.root_p) * (mean + second.root_p);
    return choose(apart, splat(NAN), PI / 2 * sum);
}

/* The magnification is a sum of the integrals of all three kinds (Witt & Mao 1994, ApJ 430, 505).
 * So is the moment: over the squared distances w of the limb, from a to b, it is the integral of
 * (w + 3) sqrt((b - w) (w - a) / (w (w + 4))) / (2 pi u^2 rho^2). */
INLINE estimate integrate(vec u, vec rho, bool with_moment) {
    vec sum = u + rho;
    vec gap = u - rho + DBL_EPSILON / 8 * rho; /* never 0 */
    vec width2 = 4 + gap * gap;
    vec per_all = 1 / (sum * rho * rho * vsqrt(width2));
    vec scale = per_all * sum * (0.5 / PI);
    vec first = -scale * gap * (8 + sum * gap);
    vec second = scale * sum * width2;
    vec third = per_all * (2 / PI) * vabs(gap) * (1 + rho * rho);
    vec modulus = vabs(gap) * per_all * rho * rho * vsqrt(sum * sum + 4);
    elliptic first_two = {first + second, first + second * modulus * modulus, splat(1)};
    elliptic last = {third * vabs(gap), third * sum, vabs(gap) / sum};
    vec size = second + scale * vabs(gap) * (8 + vabs(sum * gap)) + third * sum;
    estimate found = {sum_integrals(modulus, first_two, last), INTEGRAL_ERROR * size, splat(0)};
    if (with_moment) {
        vec a = gap * gap;
        vec b = sum * sum;
        vec factor = per_all / (PI * u * u);
        vec by_b = factor * b * (b - 3 * a) / 2;
        vec by_a = factor * a * (a - 3 * b) / 2;
        vec by_w = factor * (2 * u * u * rho * rho + (a + b) / 2);
        found.moment = sum_integrals(modulus, (elliptic){by_b, by_a, splat(1)},
                                     (elliptic){by_w * a, by_w * vabs(gap) * sum, last.root_p});
        found.error = with_centroid_error(found.error, u) +
                      INTEGRAL_ERROR * u * (vabs(by_b) + vabs(by_a) + by_w * vabs(gap) * sum);
    }
    return found;
}

INLINE bool magnify(const lone_mass_block block, bool with_moment) {
    for (int at = block.count; at % LANES != 0; at++) {
        block.x[at] = block.x[block.count - 1];
        block.y[at] = block.y[block.count - 1];
        block.rho[at] = block.rho[block.count - 1];
    }
    vec least_tolerance = splat(block.abs_tol);
    for (int at = 0; at < block.count; at += LANES) {
        vec x = vload(&block.x[at]);
        vec y = vload(&block.y[at]);
        vec rho = vload(&block.rho[at]);
        vec u2 = x * x + y * y;
        estimate found = expand(u2, rho * rho, with_moment);
        mask served =
            (u2 > NEAREST_EXPANSION * NEAREST_EXPANSION * rho * rho + LEAST_U2) &
            (u2 < LARGEST_U2) &
            (found.error < EXPANSION_SHARE * vmax(block.rel_tol * found.value, least_tolerance));
        if (!all(served)) {
            /* The other lanes get a centred disc, which converges at once. */
            estimate exact =
                integrate(where(~served, vsqrt(u2)), choose(served, splat(1), rho), with_moment);
            found.value = choose(served, found.value, exact.value);
            found.error = choose(served, found.error, exact.error);
            found.moment = choose(served, found.moment, exact.moment);
            vec least = found.value - found.error;
            if (!all((least > 0) & (found.error <= vmax(block.rel_tol * least, least_tolerance)))) {
                return false;
            }
        }
        vstore(&block.value[at], vmax(found.value, splat(1)));
        vstore(&block.error[at], found.error);
        if (with_moment) {
            vec stretch = found.moment / found.value;
            vstore(&block.centroid_x[at], stretch * x);
            vstore(&block.centroid_y[at], stretch * y);
        }
    }
    return true;
}

bool KERNEL(magnify_lone_mass)(const lone_mass_block *block) {
    return block->centroid_x ? magnify(*block, true) : magnify(*block, false);
}
