/* W has a square-root end where the limb leaves a caustic, a kink where it nearly does, and a
 * steep step where it crosses the axis of a nearby cusp. Panels break at each of these, and their
 * nodes crowd towards the break, so that no narrow feature lies unseen between nodes. */
#include "contours/plan.h"

#include "caustics/contacts.h"
#include "multipole/points.h"
#include "quadrature/substitution.h"

/* The ranges and lengths below gave the least work on the benchmark curves. */

/* Distances from the limb, in radii, within which a cusp or a fold earns a break. */
#define CUSP_RANGE 0.5
#define FOLD_RANGE 0.1

/* A feature narrower than this, in radians, makes its break sharp. */
#define SHARP_WIDTH 0.1

/* Breaks merge within this share of a feature's width. */
#define SHARED_WIDTH 0.7

/* Above this reach, a disc that holds no cusp and meets no fold may touch a ridge. */
#define RIDGE_REACH 0.27
#define RIDGE_WIDTH 0.3

/* The expansion's bound is much closer to its true error than a rule's estimate is. */
#define EXPANSION_SHARE 0.25

/* The longest first panel, in radians. */
#define LONGEST_PANEL 4.5

enum { MAX_BREAKS = MAX_RING_PANELS - 4 };

typedef struct {
    double angle;
    double width;  /* of the feature; 0 at a crossing */
    double finest; /* of all the features that share the break, other than crossings */
    bool sharp_before, sharp_after;
} limb_break;

typedef struct {
    int count;
    limb_break at[MAX_BREAKS];
    int crossings, enclosed_cusps;
    /* Harmonic m of W is about decay^m, judging by the cusps and the folds. */
    double decay;
} limb_features;

static double relative_tolerance(const ring *limb) {
    return ring_tolerance(limb) / limb->expected;
}

/* The limits gave the least work on the benchmark curves. */
limb_rule_id gauss_rule_for(const ring *limb, double length) {
    double demand = length * length / relative_tolerance(limb);
    static const double LIMITS[] = {10, 100, 500, 8e3, 5e5};
    limb_rule_id rule = GAUSS_6;
    while (rule < GAUSS_24 && demand >= LIMITS[rule - GAUSS_6]) {
        rule++;
    }
    return rule;
}

static void insert_break(limb_features *features, limb_break added) {
    if (features->count == MAX_BREAKS) {
        return;
    }
    int place = features->count++;
    for (; place > 0 && features->at[place - 1].angle > added.angle; place--) {
        features->at[place] = features->at[place - 1];
    }
    features->at[place] = added;
}

/* A feature shares a break that is well within its width; the narrower of the two places it. */
static void add_feature(limb_features *features, cplx direction, double width, bool sharp) {
    limb_break added = {carg(direction), width, width, sharp, sharp};
    for (int i = 0; i < features->count; i++) {
        limb_break *other = &features->at[i];
        double apart = fabs(other->angle - added.angle);
        apart = lesser(apart, 2 * PI - apart);
        if (other->width <= width && apart <= SHARED_WIDTH * width) {
            other->finest = lesser(width, other->finest);
            other->sharp_before |= sharp;
            other->sharp_after |= sharp;
            return;
        }
        if (other->width > width && apart <= SHARED_WIDTH * other->width) {
            features->count--;
            for (int k = i--; k < features->count; k++) {
                features->at[k] = features->at[k + 1];
            }
        }
    }
    insert_break(features, added);
}

static void add_cusp(limb_features *features, const cusp *tip, cplx centre, double radius) {
    cplx offset = tip->point - centre;
    double distance2 = norm(offset);
    if (distance2 > 16 * radius * radius) {
        return;
    }
    double distance = sqrt(distance2);
    double gap = fabs(distance - radius) / radius;
    features->enclosed_cusps += distance < radius;
    features->decay =
        greater(lesser(distance, radius) / greater(distance, radius), features->decay);
    if (gap > CUSP_RANGE) {
        return;
    }
    /* The first point at which the cusp's axis meets the limb. */
    double along = dot(offset, tip->axis);
    double discriminant = along * along + (radius - distance) * (radius + distance);
    double run = discriminant < 0 ? -1 : copysign(sqrt(discriminant), radius - distance) - along;
    if (run >= 0 && run < lesser(radius, 2 * tip->size)) {
        /* The ridge beyond a cusp widens as the 3/2 power of the distance. */
        double width = run / radius * sqrt(run / (run + tip->size));
        add_feature(features, offset + run * tip->axis, width, width < SHARP_WIDTH);
        if (run < 3 * gap * radius) {
            return;
        }
    }
    add_feature(features, offset, gap, gap < SHARP_WIDTH);
}

/* A fold matters only from the side with more images: on the other, the merging roots are ghosts.
 */
static void add_fold(limb_features *features, const contact *tangent, double radius) {
    double gap = modulus(tangent->offset) / radius - 1;
    if (tangent->more_images == (gap > 0)) {
        double width = sqrt(2 * fabs(gap));
        features->decay = greater(1 / (1 + width), features->decay);
        add_feature(features, tangent->offset, width, width < SHARP_WIDTH);
    }
}

/* In radii, how narrowly the limb misses a cusp, or a fold that runs parallel to it. */
static double nearest_graze(const caustic *curves, const contact_query *query,
                            const contact_list *contacts) {
    double nearest = 1;
    for (int i = 0; i < contacts->tangent_count; i++) {
        nearest = lesser(fabs(modulus(contacts->tangents[i].offset) / query->radius - 1), nearest);
    }
    for (int i = 0; i < curves->cusp_count; i++) {
        double distance = modulus(curves->cusps[i].point - query->centre);
        nearest = lesser(fabs(distance / query->radius - 1), nearest);
    }
    return nearest;
}

static void find_features(const caustic *curves, ring *limb, unsigned wanted,
                          limb_features *features) {
    /* A crossing that is misplaced by d radians shows as an error of about 5 d in the tail. The
     * derivatives can lose the root of d without showing it. */
    double accuracy = 1e-2 * relative_tolerance(limb);
    double radius = limb->radius;
    contact_query query = {limb->centre->position.y,  radius,
                           (1 - FOLD_RANGE) * radius, (1 + FOLD_RANGE) * radius,
                           accuracy * radius,         wanted & WANT_DERIVATIVES};
    contact_list contacts;
    find_contacts(curves, &query, &contacts);
    /* At a touch the derivatives jump, so they feel an error in proportion to the gap. A cusp is as
     * narrow as the gap's 3/2 power. */
    limb->graze = wanted & WANT_DERIVATIVES ? nearest_graze(curves, &query, &contacts) : 1;
    double gap = greater(limb->graze - 10 * accuracy, 0);
    if (1e-3 * gap * sqrt(gap) < accuracy) {
        query.accuracy = 1e-3 * gap * sqrt(gap) * radius;
        find_contacts(curves, &query, &contacts);
        limb->graze = nearest_graze(curves, &query, &contacts);
    }

    features->count = 0;
    features->decay = 0;
    features->enclosed_cusps = 0;
    features->crossings = contacts.crossing_count;
    for (int i = 0; i < contacts.crossing_count; i++) {
        const contact *crossing = &contacts.crossings[i];
        insert_break(features, (limb_break){carg(crossing->offset), 0, PI, !crossing->more_images,
                                            crossing->more_images});
    }
    for (int i = 0; i < curves->cusp_count; i++) {
        add_cusp(features, &curves->cusps[i], query.centre, radius);
    }
    for (int i = 0; i < contacts.tangent_count; i++) {
        add_fold(features, &contacts.tangents[i], radius);
    }
}

static void set_panel(panel *part, ring *limb, double start, double length, limb_rule_id rule,
                      unsigned sharp) {
    part->limb = limb;
    part->start = start;
    part->length = length;
    part->rule = rule;
    part->sharp = sharp;
    part->optimism = 1;
    part->finest[0] = part->finest[1] = PI;
}

static double arc_after(const limb_features *features, int index) {
    double next = index + 1 < features->count ? features->at[index + 1].angle
                                              : features->at[0].angle + 2 * PI;
    return next - features->at[index].angle;
}

/* Seen from a long arc, breaks that lie close together are one narrow feature. */
static void sharpen_clusters(limb_features *features) {
    double before = arc_after(features, features->count - 1);
    for (int i = 0; i < features->count; i++) {
        double after = arc_after(features, i);
        features->at[i].sharp_after |= before < 0.1 * after;
        features->at[i].sharp_before |= after < 0.1 * before;
        features->at[i].finest = lesser(lesser(before, after), features->at[i].finest);
        before = after;
    }
}

/* A ridge runs on from a cusp, far beyond CUSP_RANGE. A limb that crosses it sees a step, which no
 * rule overlooks; one that only dips into it sees a pulse, where the ridge is tangent. The ridge
 * lies across the direction in which the centre's brightest image is stretched most. */
static void add_ridge(limb_features *features, const source_centre *centre) {
    cplx normal = csqrt(-conj(sums_at(centre->frame, centre->brightest_image).second));
    add_feature(features, normal, RIDGE_WIDTH, false);
    add_feature(features, -normal, RIDGE_WIDTH, false);
}

static int plan_arcs(limb_features *features, ring *limb, panel *panels) {
    if (features->count == 0) {
        insert_break(features, (limb_break){.finest = PI});
    }
    sharpen_clusters(features);
    int count = 0;
    for (int i = 0; i < features->count; i++) {
        const limb_break *from = &features->at[i];
        const limb_break *to = &features->at[i + 1 < features->count ? i + 1 : 0];
        double length = arc_after(features, i);
        int pieces = length > 0 ? 1 + (int)(length / LONGEST_PANEL) : 0;
        for (int k = 0; k < pieces; k++) {
            unsigned sharp = (k == 0 && from->sharp_after ? SHARP_START : SHARP_NONE) |
                             (k == pieces - 1 && to->sharp_before ? SHARP_END : SHARP_NONE);
            panel *part = &panels[count++];
            set_panel(part, limb, from->angle + k * length / pieces, length / pieces,
                      gauss_rule_for(limb, length / pieces), sharp);
            part->finest[0] = sharp & SHARP_START ? from->finest : PI;
            part->finest[1] = sharp & SHARP_END ? to->finest : PI;
        }
    }
    return count;
}

static double power_of(double base, int exponent) {
    double result = 1;
    for (; exponent > 0; exponent /= 2, base *= base) {
        result *= exponent % 2 ? base : 1;
    }
    return result;
}

/* Gives a ring the centre's expansion in place of panels, if that is good enough. */
static bool expand_ring(ring *limb, double share) {
    const source_centre *centre = limb->centre;
    double error = centre->next_term * power_of(share, 4) + centre->noise;
    if (!centre->expandable || !(share * centre->image_reach < CLEAR_REACH) ||
        !(error < EXPANSION_SHARE * ring_tolerance(limb))) {
        return false;
    }
    for (int channel = 0; channel < centre->channels; channel++) {
        limb->sum[channel] = centre->point[channel] + share * share * centre->quadrupole[channel];
    }
    limb->error = error;
    limb->slope_error =
        expansion_slope_error(error, limb->radius, centre->image_reach / centre->radius);
    limb->expected = greater(limb->sum[VALUE] - error, 1);
    return true;
}

/* The centre's expansion converges on the whole limb, so it predicts the trapezoid rule's error,
 * and the harmonics beyond the tail are known to keep falling. */
static int plan_smooth_limb(ring *limb, double share, panel *panels) {
    if (expand_ring(limb, share)) {
        return 0;
    }
    /* Harmonics fall by 2 reach near a fold, and by up to 3 reach near a ridge. */
    double decay = 3 * share * limb->centre->image_reach;
    double next_term = limb->centre->next_term * power_of(share, 4);
    limb_rule_id rule = TRAPEZOID_8;
    while (rule < TRAPEZOID_48 &&
           next_term * power_of(decay, LIMB_RULES[rule].count - 6) > ring_tolerance(limb)) {
        rule++;
    }
    set_panel(panels, limb, -PI, 2 * PI, rule, SHARP_NONE);
    panels->optimism = power_of(decay, LIMB_RULES[rule].count / 2);
    return 1;
}

int plan_ring(caustic_cache *caustics, ring *limb, unsigned wanted, panel *panels) {
    const source_centre *centre = limb->centre;
    double share = limb->radius / centre->radius;
    bool free = (1 + CUSP_RANGE) * limb->radius < centre->free_radius;
    if (share * (free ? centre->image_reach : centre->reach) < CLEAR_REACH) {
        return plan_smooth_limb(limb, share, panels);
    }
    limb_features features;
    const caustic *curves = caustic_for(caustics, centre->frame);
    limb->error = curves->sound ? 0 : INFINITY;
    find_features(curves, limb, wanted, &features);
    limb->overlap = features.crossings * MAX_CUSPS + features.enclosed_cusps;
    if (features.crossings > 0) {
        return plan_arcs(&features, limb, panels);
    }
    double reach = share * centre->image_reach;
    if (features.enclosed_cusps == 0) {
        if (reach < RIDGE_REACH && features.count == 0) {
            return plan_smooth_limb(limb, share, panels);
        }
        add_ridge(&features, centre);
        return plan_arcs(&features, limb, panels);
    }
    /* The limb goes round a caustic. Harmonic m of W is about 0.05 decay^m of the whole, as
     * measured on the benchmark curves. Masses at the corners of a polygon leave only some of the
     * harmonics, which evenly spaced nodes would mistake for the mean. */
    bool may_alias = is_beyond_pair(centre->frame);
    for (limb_rule_id rule = TRAPEZOID_12; !may_alias && rule <= TRAPEZOID_48; rule++) {
        int harmonic = LIMB_RULES[rule].count / 2 - 1;
        if (features.decay < 0.8 &&
            0.05 * power_of(features.decay, harmonic) < relative_tolerance(limb)) {
            set_panel(panels, limb, -PI, 2 * PI, rule, SHARP_NONE);
            return 1;
        }
    }
    return plan_arcs(&features, limb, panels);
}
