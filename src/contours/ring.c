/* Integrates rings in rounds: all their panels go through the kernel together, and those that are
 * too rough are split for the next round. */
#include "contours/ring.h"

#include <float.h>

#include "contours/plan.h"
#include "quadrature/substitution.h"

/* A sharp end's panel shrinks fourfold in a round, which reaches rounding in about 25. */
enum { MAX_ROUNDS = 30, MAX_CHILDREN = 4 };

/* A Gauss panel's error over its tail. A pole or a step between two nodes gives up to 0.5. */
#define GAUSS_OPTIMISM 0.8

/* A round that does not finish a ring may use this share of what is left of its tolerance. */
#define ACCEPTED_SHARE 0.75

/* The derivatives' error over their own tail, and over the value's error, which shows a ridge that
 * they pass over. At 224,000 drawn positions the true error then stayed within their tolerance. */
#define SLOPE_PESSIMISM 4.0
#define RIDGE_PESSIMISM 30.0

/* That error counts this much towards a split, for this many rounds: at a touch it never converges.
 * Below GRADIENT_NOISE, relative, the tail is that of the roots' errors. */
#define GRADIENT_WEIGHT 0.06
#define GRADIENT_NOISE 1e-7
enum { GRADIENT_ROUNDS = 20 };

/* The kernel gets the Gauss panels and then the periodic ones, each from the longest rule down. */
static void integrate_round(ring_workspace *work, panel *panels, int count) {
    int start[LIMB_RULE_COUNT + 1] = {0};
    for (int i = 0; i < count; i++) {
        start[panels[i].rule]++;
    }
    for (int rule = LIMB_RULE_COUNT - 1; rule >= 0; rule--) {
        start[rule] += start[rule + 1];
    }
    int gauss_count = start[TRAPEZOID_48 + 1];
    for (int i = count - 1; i >= 0; i--) {
        work->by_rule[--start[panels[i].rule]] = &panels[i];
    }
    panel_kernel *integrate = work->kernels[panels->limb->centre->frame->family];
    if (gauss_count > 0) {
        integrate(work->by_rule, gauss_count, work->wanted, work->tracks);
    }
    if (count > gauss_count) {
        integrate(&work->by_rule[gauss_count], count - gauss_count, work->wanted, work->tracks);
    }
}

static double error_from(const panel *part, double tail) {
    return part->length * (is_periodic(part->rule) ? part->optimism : GAUSS_OPTIMISM) * tail;
}

static double error_of(const panel *part) {
    return error_from(part, part->tail) + part->length * part->root_error;
}

/* Rounding shifts each limb point and each image by a few units in the last place. */
static double rounding_error(const ring *limb) {
    const source_centre *centre = limb->centre;
    double scale = 1 + fabs(creal(centre->position.y)) + fabs(cimag(centre->position.y)) +
                   fabs(creal(centre->position.eta)) + centre->frame->extent;
    scale = scale * centre->frame->stretch + centre->frame->blur;
    return 2 * DBL_EPSILON * (scale / limb->radius + 1) * limb->expected;
}

/* The rounding of the centre and of the masses moves the whole limb, and the light that this gains
 * or loses may lie far away. So may a faint image's own rounding. The factors are from a reference
 * in extended precision. */
static double moment_rounding(const ring *limb, cplx moment) {
    const source_centre *centre = limb->centre;
    double shifted = (modulus(centre->position.y) + centre->frame->blur) * modulus(moment);
    return DBL_EPSILON * (0.4 * shifted + 0.15 * centre->square_blur) /
           (limb->radius * greater(centre->radius, 1));
}

static cplx moment_in(const double *sum) {
    return make_complex(sum[MOMENT_X], sum[MOMENT_Y]);
}

/* The angle between a sharp end and the nodes beside it, roughly. */
static double end_spacing(const panel *part) {
    double count = LIMB_RULES[part->rule].count;
    return part->length / (count * count * count * count);
}

/* Rounding moves a sharp end, at which the derivatives are infinite. Splitting only adds to this.
 */
static double slip_error(const panel *part) {
    const ring *limb = part->limb;
    double slip = part->sharp ? rounding_error(limb) / (limb->expected * sqrt(limb->graze)) : 0;
    return 3 * limb->expected * slip / sqrt(greater(slip, 3 * end_spacing(part)));
}

/* W may take a step within a narrow feature. The value is none the worse if that lies at the end of
 * a panel, but the derivatives have a spike there, which only nodes within it can see. */
static double slope_error_of(const panel *part) {
    double third_node = 30 * end_spacing(part);
    double finest = lesser(part->finest[0], part->finest[1]);
    double unseen = third_node > finest ? part->limb->expected : 0;
    return SLOPE_PESSIMISM * error_from(part, part->gradient_tail) +
           RIDGE_PESSIMISM * error_of(part) + unseen;
}

static double roughness(const panel *part, bool of_derivatives) {
    if (!of_derivatives) {
        return error_of(part);
    }
    const ring *limb = part->limb;
    double weight = lesser(ring_tolerance(limb) / (GRADIENT_NOISE * limb->expected), 1);
    return greater(GRADIENT_WEIGHT * weight * slope_error_of(part), error_of(part));
}

static int split_trapezoid(const panel *part, panel *children) {
    if (part->rule + 2 <= TRAPEZOID_48) { /* twice the nodes */
        children[0] = *part;
        children[0].rule += 2;
        return 1;
    }
    for (int k = 0; k < MAX_CHILDREN; k++) {
        children[k] = *part;
        children[k].rule = gauss_rule_for(part->limb, part->length / MAX_CHILDREN);
        children[k].length = part->length / MAX_CHILDREN;
        children[k].start = part->start + k * children[k].length;
    }
    return MAX_CHILDREN;
}

/* Halves a panel in its own variable, so that a sharp end gets the shorter part. */
static int split_panel(const panel *part, panel *children) {
    if (is_periodic(part->rule)) {
        return split_trapezoid(part, children);
    }
    double cut = part->length * substitute(substitution_for(part->sharp), 0.5);
    children[0] = children[1] = *part;
    children[0].length = cut;
    children[0].finest[1] = children[1].finest[0] = PI;
    children[0].sharp &= SHARP_START;
    children[1].start += cut;
    children[1].length -= cut;
    children[1].sharp &= SHARP_END;
    return 2;
}

static void accept_panel(const panel *part, unsigned wanted) {
    for (int channel = 0; channel < part->limb->centre->channels; channel++) {
        part->limb->sum[channel] += part->sum[channel];
    }
    part->limb->error += error_of(part);
    if (wanted & WANT_DERIVATIVES) {
        part->limb->slope_error += slope_error_of(part) + slip_error(part);
    }
}

static void sort_by_roughness(const panel *panels, int count, bool of_derivatives, int *order,
                              double *rough) {
    for (int i = 0; i < count; i++) {
        rough[i] = lesser(roughness(&panels[i], of_derivatives), DBL_MAX);
        int place = i;
        for (; place > 0 && rough[order[place - 1]] > rough[i]; place--) {
            order[place] = order[place - 1];
        }
        order[place] = i;
    }
}

/* Accepts the smoothest of one ring's panels and splits the rest. Returns the number of children.
 */
static int review_ring(const panel *panels, int count, unsigned wanted, int round,
                       panel *children) {
    ring *limb = panels->limb;
    int order[MAX_RING_PANELS];
    double rough[MAX_RING_PANELS];
    sort_by_roughness(panels, count, (wanted & WANT_DERIVATIVES) && round < GRADIENT_ROUNDS, order,
                      rough);
    double value = limb->sum[VALUE];
    double total = 0;
    for (int i = 0; i < count; i++) {
        value += panels[i].sum[VALUE];
        total += rough[i];
    }
    limb->expected = greater(value - total - limb->error, greater(0.25 * value, 1));
    double rounding = rounding_error(limb);
    if (wanted & WANT_CENTROID) {
        cplx moment = moment_in(limb->sum);
        for (int i = 0; i < count; i++) {
            moment += moment_in(panels[i].sum);
        }
        rounding += moment_rounding(limb, moment);
    }
    double budget = greater(ring_tolerance(limb) - rounding, rounding) - limb->error;
    bool finished = total <= budget || round == MAX_ROUNDS || !isfinite(value + limb->error);

    int child_count = 0;
    double spent = 0;
    for (int k = 0; k < count; k++) {
        const panel *part = &panels[order[k]];
        spent += rough[order[k]];
        /* If room runs out, it is kept for the roughest. */
        bool room = child_count + 2 * (count - k) <= MAX_RING_PANELS;
        if (finished || !room || spent <= ACCEPTED_SHARE * budget) {
            accept_panel(part, wanted);
        } else {
            child_count += split_panel(part, &children[child_count]);
        }
    }
    return child_count;
}

static void finish_ring(ring *limb, unsigned wanted) {
    limb->error += rounding_error(limb);
    if (wanted & WANT_CENTROID) {
        limb->error += moment_rounding(limb, moment_in(limb->sum));
    }
    if (wanted & WANT_DERIVATIVES) { /* from the factor 1 / radius before the integral */
        limb->sum[BY_LOG_RADIUS] -= limb->sum[differentiated_channel(wanted)];
        if (differentiated_channel(wanted) != VALUE) {
            limb->sum[channel_along_moment(wanted)] -= limb->sum[VALUE];
        }
        limb->slope_error =
            (limb->slope_error + limb->error + rounding_error(limb) / limb->graze) / limb->radius;
    }
}

void integrate_rings(ring_workspace *work, ring *rings, int count) {
    int panel_count = 0;
    bool has_panels[RINGS_AT_ONCE];
    for (int i = 0; i < count; i++) {
        int added =
            plan_ring(&work->caustics, &rings[i], work->wanted, &work->panels[0][panel_count]);
        has_panels[i] = added > 0;
        panel_count += added;
    }
    for (int round = 0; panel_count > 0; round++) {
        panel *panels = work->panels[round % 2];
        panel *children = work->panels[1 - round % 2];
        integrate_round(work, panels, panel_count);
        int child_count = 0;
        for (int first = 0, end = 0; first < panel_count; first = end) {
            while (end < panel_count && panels[end].limb == panels[first].limb) {
                end++;
            }
            child_count += review_ring(&panels[first], end - first, work->wanted, round,
                                       &children[child_count]);
        }
        panel_count = child_count;
    }
    for (int i = 0; i < count; i++) {
        if (has_panels[i]) {
            finish_ring(&rings[i], work->wanted);
        }
    }
}
