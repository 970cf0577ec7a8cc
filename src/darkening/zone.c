#include "darkening/zone.h"

#include "caustics/contacts.h"
#include "multipole/points.h"
#include "quadrature/substitution.h"

/* A ring that passes a cusp bends the integrand far less than one that touches a fold. Above this
 * tolerance, cuts at the cusps cost a large source a fifth more and gained no accuracy. */
#define CUSP_TOLERANCE 1e-5

static substitution map_of(const zone *range) {
    if (range->rule->even && (range->sharp & SHARP_END)) {
        return (substitution){1.5, 0, -0.5}; /* odd, so that even functions stay even */
    }
    return substitution_for(range->sharp);
}

double zone_mu(const zone *range, double t) {
    return range->low + (range->high - range->low) * substitute(map_of(range), t);
}

/* More nodes for a wider zone and a tighter tolerance; fitted to the benchmark curves. */
static const radial_rule *rule_for(double low, double high, unsigned sharp, double tolerance) {
    double demand = (high - low) * (high - low) / tolerance;
    static const struct {
        int least_count;
        double limit;                         /* the demand that this count serves */
    } kinds[] = {{3, 100}, {4, 10}, {5, 50}}; /* at the limb, sharp at both ends, others */
    int kind = low == 0 ? 0 : sharp == SHARP_BOTH ? 1 : 2;
    int count = kinds[kind].least_count;
    for (double limit = kinds[kind].limit; demand > limit && count < RADIAL_MAX_NODES; count++) {
        limit *= 3.5;
    }
    return &RADIAL_RULES[low == 0][count - 1];
}

static int add_touch(double *touches, int count, double distance, double radius) {
    double x = distance * distance / (radius * radius);
    if (!(x < 1)) {
        return count;
    }
    double mu = sqrt(1 - x);
    int place = count;
    for (; place > 0 && touches[place - 1] > mu; place--) {
        touches[place] = touches[place - 1];
    }
    touches[place] = mu;
    return count + 1;
}

/* The values of mu, rising, at which a ring touches a caustic. */
static int find_touches(const caustic *curves, source_centre *centre, double tolerance,
                        double *touches) {
    double radius = centre->radius;
    contact_query query = {centre->position.y, 0, 0, radius, 0.1 * tolerance * radius, false};
    contact_list contacts;
    find_contacts(curves, &query, &contacts);
    int count = 0;
    double nearest = INFINITY;
    for (int i = 0; i < contacts.tangent_count; i++) {
        double distance = modulus(contacts.tangents[i].offset);
        count = add_touch(touches, count, distance, radius);
        nearest = lesser(distance, nearest);
    }
    bool cusps_count = count == 0 || tolerance < CUSP_TOLERANCE;
    for (int i = 0; i < curves->cusp_count; i++) {
        double distance = modulus(curves->cusps[i].point - query.centre);
        count = cusps_count ? add_touch(touches, count, distance, radius) : count;
        nearest = distance < radius ? lesser(distance, nearest) : nearest;
    }
    centre->free_radius = lesser(nearest, radius);
    /* A ridge acts like a touch, at 1 / (3 reach) radii. A fold would be at 1 / (2 reach), so a
     * reach that the nearest touch does not explain shows a ridge. */
    if (nearest * centre->image_reach > 0.6 * radius) {
        count = add_touch(touches, count, radius / (3 * centre->image_reach), radius);
    }
    return count;
}

int plan_zones(caustic_cache *caustics, source_centre *centre, double tolerance, zone *zones) {
    double touches[MAX_CONTACTS + MAX_CUSPS + 1];
    int touch_count = 0;
    if (!(centre->reach < CLEAR_REACH)) {
        touch_count =
            find_touches(caustic_for(caustics, centre->frame), centre, tolerance, touches);
    }
    /* Touches closer than this share a break, towards which the nodes crowd from both sides. */
    double least_width = lesser(sqrt(tolerance), 0.05);
    int count = 0;
    double low = 0;
    unsigned sharp = SHARP_NONE;
    for (int i = 0; i < touch_count && count + 1 < MAX_FIRST_ZONES; i++) {
        double mu = touches[i];
        if (1 - mu < 0.1 * least_width) {
            sharp |= SHARP_END;
        } else if (mu - low > (count == 0 ? tolerance : least_width)) {
            zones[count++] =
                (zone){low, mu, sharp | SHARP_END, rule_for(low, mu, sharp | SHARP_END, tolerance)};
            low = mu;
            sharp = SHARP_START;
        }
    }
    zones[count++] = (zone){low, 1, sharp, rule_for(low, 1, sharp, tolerance)};
    return count;
}

int refine_zone(const zone *rough, zone *finer) {
    int count = rough->rule->count;
    finer[0] = finer[1] = *rough;
    if (count <= 5) {
        count = 2 * count < RADIAL_MAX_NODES ? 2 * count : RADIAL_MAX_NODES;
        finer[0].rule = &RADIAL_RULES[rough->rule->even][count - 1];
        return 1;
    }
    finer[0].high = finer[1].low = zone_mu(rough, 0.5);
    finer[0].sharp &= SHARP_START;
    finer[1].sharp &= SHARP_END;
    finer[1].rule = &RADIAL_RULES[false][count - 1];
    return 2;
}

/* The inverse of zone_mu, by bisection. */
static double parameter_at(const zone *range, double mu) {
    if (mu >= range->high) {
        return 1;
    }
    double low = 0;
    double high = 1;
    for (int step = 0; step < 48; step++) {
        double middle = 0.5 * (low + high);
        *(zone_mu(range, middle) < mu ? &low : &high) = middle;
    }
    return high;
}

/* Lagrange's polynomial for node j at t, up to a constant factor. */
static double basis_at(const radial_rule *rule, int j, double t) {
    double product = rule->even ? t * t : 1;
    for (int k = 0; k < rule->count; k++) {
        if (k != j) {
            product *= rule->even ? t * t - rule->t[k] * rule->t[k] : t - rule->t[k];
        }
    }
    return product;
}

static void add_scaled(profile_value *sum, double factor, profile_value value) {
    sum->whole += factor * value.whole;
    for (int k = 0; k < PROFILE_TERMS; k++) {
        sum->term[k] += factor * value.term[k];
    }
}

double mu_slope(const zone *range, double t) {
    return (range->high - range->low) * substitution_slope(map_of(range), t);
}

/* Integrates the interpolant through the nodes against dI, from kink to kink of the profile. */
static double product_weights(const zone *range, const profile *band, profile_value *weights) {
    const radial_rule *rule = range->rule;
    const limb_rule *fine = &LIMB_RULES[GAUSS_12];
    double scale[RADIAL_MAX_NODES];
    for (int j = 0; j < rule->count; j++) {
        scale[j] = 1 / basis_at(rule, j, rule->t[j]);
    }
    double variation = 0;
    double from = 0;
    double mu = range->low;
    while (from < 1) {
        mu = profile_next_kink(band, mu);
        double to = parameter_at(range, mu);
        for (int i = 0; i < fine->count; i++) {
            double t = from + (to - from) * fine->node[i].t;
            double step = (to - from) * fine->node[i].weight * mu_slope(range, t);
            profile_value slope = profile_slope(band, zone_mu(range, t));
            variation += fabs(step * slope.whole);
            for (int j = 0; j < rule->count; j++) {
                add_scaled(&weights[j], step * scale[j] * basis_at(rule, j, t), slope);
            }
        }
        from = to;
    }
    return variation;
}

double zone_weights(const zone *range, const profile *band, profile_value *weights) {
    const radial_rule *rule = range->rule;
    for (int j = 0; j < rule->count; j++) {
        weights[j] = (profile_value){0};
    }
    if (!profile_is_linear(band)) {
        return product_weights(range, band, weights);
    }
    profile_value slope = profile_slope(band, 1);
    for (int j = 0; j < rule->count; j++) {
        add_scaled(&weights[j], rule->weight[j] * mu_slope(range, rule->t[j]), slope);
    }
    return fabs(slope.whole) * (range->high - range->low);
}
