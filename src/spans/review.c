/* Coefficients cannot see a small planet between two knots, so geometry must first show that there
 * is none. Only then do the last corrections to a polynomial tell its error. */
#include "spans/review.h"

/* The share of the tolerance that a span may use. The status takes the tolerance of the value less
 * its error, which is at most a tenth lower. */
#define WHOLE_SHARE 0.9

/* A knot's error reaches its neighbours at most 1.4 times enlarged, and stays below 0.4 of its
 * estimate. A rough knot among smooth ones also shows in the corrections. */
#define KNOT_SPREAD 0.55

/* A later knot may be off the path that the misfit was measured from. */
#define MISFIT_SPREAD 3.0

/* Between touches, a step in the light curve lasts as long as the disc takes to pass a point. So
 * knots at most this many radii apart see every one. */
#define LONGEST_NEAR_GAP 1.0

/* A polynomial's error. Earlier corrections guard against last ones that are small by chance. A
 * span that has needed many knots may hold a kink, whose corrections fall slowly and in long waves,
 * and understate its error by about their number. tests/spans measures the margin. */
static double tail_of(const knot_set *knots, const double *coefficients) {
    if (knots->count < 2) {
        return INFINITY;
    }
    double memory = lesser(0.05 * knots->count, 0.8);
    double weight = 0.5 * knots->count;
    double tail = 0;
    for (int back = 1; back <= knots->count / 2; back++) {
        tail = greater(tail, weight * correction(knots, coefficients, back));
        weight *= memory;
    }
    return isnan(coefficients[knots->count - 1]) ? INFINITY : tail;
}

/* Whether every epoch's disc is within the clear ground round a knot, or seen by one. */
static bool is_covered(const run *path, const span *part) {
    const sample *sorted[MAX_KNOTS];
    int count = part->knots.count;
    for (int k = 0; k < count; k++) {
        insert_by_epoch(sorted, k, part->at_knot[k]);
    }
    for (int k = 0; k + 1 < count; k++) {
        double one = clearance(path, sorted[k]);
        double other = clearance(path, sorted[k + 1]);
        double allowed = lesser(one, other) > 0 ? one + other : 0;
        if (part->range.kind == NEAR) {
            allowed = greater(allowed, LONGEST_NEAR_GAP * path->rho);
        }
        if (sorted[k + 1]->epoch - sorted[k]->epoch > 1 &&
            !(distance_between(&sorted[k]->at, &sorted[k + 1]->at) <= allowed)) {
            return false;
        }
    }
    return true;
}

/* The touches were found for a simpler path and lens. The knots' own contours check them. */
static bool holds_a_touch(const span *part) {
    bool differs = false;
    for (int k = 1; k < part->knots.count; k++) {
        differs |= part->at_knot[k]->overlap != part->at_knot[0]->overlap;
    }
    return differs;
}

/* Whether the path keeps close to the chords between the knots, which is_covered measures. */
static bool follows_chords(const run *path, const span *part) {
    double highest_rate = 0;
    double lever = 0;
    for (int k = 0; k < part->knots.count; k++) {
        highest_rate = greater(part->at_knot[k]->rate, highest_rate);
        lever = greater(part->at_knot[k]->at.lever, lever);
    }
    double astray = MISFIT_SPREAD * part->misfit;
    for (int axis = 0; axis < part->at_knot[0]->at.axes; axis++) {
        coefficient_row coefficients;
        for (int k = 0; k < part->knots.count; k++) {
            coefficients[k] = part->at_knot[k]->at.along[axis];
        }
        divide_differences(&part->knots, coefficients);
        astray += (axis < SOURCE_AXES ? 1 : lever) * tail_of(&part->knots, coefficients);
    }
    return astray * highest_rate < 0.1 * (CLEAR_REACH - highest_rate * path->rho);
}

/* One band's knots. */
typedef struct {
    double value, tolerance, slope_tolerance; /* the least of each */
    double share, slope_share;                /* the largest errors, over their tolerances */
    int failures;                             /* knots that leave no room for interpolation */
} knot_summary;

static knot_summary summarise(const run *path, span *part, int band) {
    const job *call = path->call;
    const row_layout *layout = &call->rows;
    knot_summary knots = {INFINITY, INFINITY, INFINITY, 0, 0, 0};
    for (int k = 0; k < part->knots.count; k++) {
        const double *rows = part->at_knot[k]->rows + band * layout->per_band;
        double tolerance = span_tolerance(&call->settings, rows[ROW_VALUE]);
        double share = KNOT_SPREAD * rows[ROW_ERROR] / tolerance;
        double slope_share = 0;
        if (has_row(layout, ROW_SLOPE_ERROR)) {
            double allowed =
                slope_tolerance(&call->settings, rows[ROW_VALUE], rows[layout->at[ROW_BY_X]],
                                rows[layout->at[ROW_BY_Y]], path->rho);
            slope_share = KNOT_SPREAD * rows[layout->at[ROW_SLOPE_ERROR]] / allowed;
            knots.slope_tolerance = lesser(allowed, knots.slope_tolerance);
        }
        knots.failures += !(share <= KNOT_SPREAD && slope_share <= KNOT_SPREAD);
        knots.share = greater(share, knots.share);
        knots.slope_share = greater(slope_share, knots.slope_share);
        knots.value = lesser(rows[ROW_VALUE], knots.value);
        knots.tolerance = lesser(tolerance, knots.tolerance);
        if ((path->guide_count > 0 || path->wobble > 0) && band == 0) {
            note_steepness(path, part->at_knot[k], part);
        }
    }
    return knots;
}

typedef struct {
    const run *path;
    const span *part;
    int band;
    knot_summary knots;
    coefficient_row *coefficients;
    bool wants_more;
    double largest; /* of the row last fitted */
} band_review;

/* Finds a row's polynomial, and returns its error. */
static double fit_row(band_review *review, row_kind kind) {
    const span *part = review->part;
    int row = row_index(&review->path->call->rows, review->band, kind);
    double *coefficients = review->coefficients[row];
    double largest = 0;
    for (int k = 0; k < part->knots.count; k++) {
        coefficients[k] = part->at_knot[k]->rows[row];
        largest = greater(fabs(coefficients[k]), largest);
    }
    divide_differences(&part->knots, coefficients);
    double tail = tail_of(&part->knots, coefficients);
    review->largest = largest;
    /* A fit steers by a derivative however small it is, and cheap knots can give it some digits. */
    review->wants_more |= kind >= ROW_BY_X && !part->range.dear && tail > 0.01 * largest;
    return tail;
}

/* Errors with one sign add up in a chi2, as the root of their number. The true errors are some
 * hundredths of this estimate, so a span then moves the chi2 of 0.1% photometry by about 0.1 at a
 * tolerance of 1e-3. */
static bool would_show_in_chi2(const piece *range, double share) {
    double epochs = range->last - range->first;
    return (!range->dear || epochs > 256) && share * sqrt(epochs) > 3;
}

static double value_share(band_review *review) {
    const knot_summary *knots = &review->knots;
    const span *part = review->part;
    const row_layout *layout = &review->path->call->rows;
    double share = fit_row(review, ROW_VALUE) / knots->tolerance;
    review->wants_more |= would_show_in_chi2(&part->range, share);
    double off_path = MISFIT_SPREAD * part->misfit;
    double path_share = off_path > 0 ? off_path * part->steepness : 0;
    if (has_row(layout, ROW_CENTROID_X)) {
        /* The centroid follows the source, and the images that trade light lie about 1 apart. */
        double size = greater(review->path->rho, 1);
        double per_length = knots->value / (knots->tolerance * size);
        double tail = fit_row(review, ROW_CENTROID_X) + fit_row(review, ROW_CENTROID_Y);
        share = greater(tail * per_length, share);
        path_share = 2 * image_pace(review->path->call) * (path_share + off_path * per_length);
    }
    if (has_row(layout, ROW_BY_U1)) {
        double tail = greater(fit_row(review, ROW_BY_U1), fit_row(review, ROW_BY_U2));
        share = greater(0.5 * tail / knots->tolerance, share);
    }
    return knots->share + share + path_share;
}

static double slope_share(band_review *review, const double *levers) {
    const span *part = review->part;
    double tail = 0;
    for (int kind = ROW_BY_X; kind < review->path->call->rows.kinds; kind++) {
        if (kind <= ROW_BY_RHO || kind >= ROW_BY_LENS) {
            /* At a touch they are more singular than the value, so their corrections count double.
             * A mass of zero has no lever, and its row is judged against its own size. */
            double own = 2 * fit_row(review, kind);
            double lever = levers[kind] < INFINITY
                               ? levers[kind]
                               : 1 + review->largest * review->knots.tolerance /
                                         (review->knots.value * review->knots.slope_tolerance);
            tail = greater(own / lever, tail);
        }
    }
    /* The gradient changes by itself over the same length as the value does. */
    double off_path = MISFIT_SPREAD * part->misfit;
    double path_share = off_path > 0 ? off_path * part->steepness : 0;
    return review->knots.slope_share + tail / review->knots.slope_tolerance + path_share;
}

verdict review_span(const run *path, span *part, coefficient_row *coefficients) {
    const job *call = path->call;
    bool slopes = has_row(&call->rows, ROW_SLOPE_ERROR);
    verdict result = {SOUND, 0, 0};
    knot_summary knots[AELENS_MAX_BANDS];
    for (int band = 0; band < call->settings.band_count; band++) {
        knots[band] = summarise(path, part, band);
        if (knots[band].failures > 0) {
            result.grade = 2 * knots[band].failures > part->knots.count ? HOPELESS : BROKEN;
            return result;
        }
    }
    if (holds_a_touch(part) || MISFIT_SPREAD * part->misfit * part->steepness > 0.3 * WHOLE_SHARE) {
        result.grade = BROKEN;
        return result;
    }
    if (!is_covered(path, part) ||
        !(path->straight || part->range.kind == NEAR || follows_chords(path, part))) {
        result.grade = COARSE;
        return result;
    }
    double levers[ROW_KINDS];
    if (slopes) {
        find_levers(call, entry_at(path, part->range.first), levers);
    }
    for (int band = 0; band < call->settings.band_count && result.grade != COARSE; band++) {
        band_review review = {path, part, band, knots[band], coefficients, false, 0};
        result.share = greater(result.share, value_share(&review));
        if (slopes && result.share <= WHOLE_SHARE) {
            result.slope_share = greater(result.slope_share, slope_share(&review, levers));
        }
        if (!(result.share <= WHOLE_SHARE && result.slope_share <= WHOLE_SHARE)) {
            result.grade = COARSE;
        } else if (review.wants_more) {
            result.grade = ADEQUATE;
        }
    }
    return result;
}
