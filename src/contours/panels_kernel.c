/* Walks along one panel in each lane. Each root follows a track: its last few positions predict
 * the next, Aberth-Ehrlich sweeps correct that, and the nearest root continues the track. */
#include <stddef.h>

#include "contours/limb.h"
#include "lens/response.h"
#include "lens/solver.h"
#include "quadrature/substitution.h"

/* The roots may use this share of a ring's tolerance. */
#define ROOT_SHARE 0.12

/* Derivatives need each image's magnification, whose relative error is unrest^1.5. */
#define DERIVATIVE_UNREST 1e-4

/* For a centroid, roots are polished where rounding exceeds this share of their allowed error. */
#define FRAGILE_SHARE 0.3

/* Within this distance of the origin, rounding moves the centroid of the least disc by 2e-9. */
#define REMOTE_PIVOT 3.0

typedef struct {
    lens_lanes centre;
    vec radius, start, length;
    vec linear, quadratic, cubic; /* the substitution */
    cvec image_sum, square_sum;
    vec inner_parity;
    cvec pivot, whole_square_sum; /* these three only for a centroid */
    bool remote;
    mask seed_is_near;
    vec variance; /* allowed in W */
    root seed[MOST_ROOTS];
} panel_lanes;

typedef struct {
    vec channel[MOST_CHANNELS];
    cvec image_tail[TAIL_TERMS], square_tail[TAIL_TERMS], gradient_tail[TAIL_TERMS];
    vec variance;
} panel_sums;

static void load_lane(panel_lanes *lanes, int lane, const panel *part) {
    const ring *limb = part->limb;
    const source_centre *centre = limb->centre;
    set_lens_lane(&lanes->centre, lane, centre->frame);
    cv_set_lane(&lanes->centre.y, lane, centre->position.y);
    cv_set_lane(&lanes->centre.eta, lane, centre->position.eta);
    cv_set_lane(&lanes->image_sum, lane, centre->image_sum);
    cv_set_lane(&lanes->square_sum, lane, centre->square_sum);
    lanes->inner_parity[lane] = centre->inner_parity;
    for (int i = 0; i < root_count(&lanes->centre); i++) {
        for (int k = 0; k < ROOT_PARTS; k++) {
            cv_set_lane(root_part(&lanes->seed[i], k), lane, centre->roots[i][k]);
        }
    }
    /* The centre's roots are no guide to a limb that is a tenth of the way to the heavier mass. */
    bool near = limb->radius * limb->radius < 0.01 * lesser(norm(centre->position.eta), 1);
    lanes->seed_is_near[lane] = near ? -1 : 0;

    substitution map = substitution_for(part->sharp);
    lanes->radius[lane] = limb->radius;
    lanes->start[lane] = part->start;
    lanes->length[lane] = part->length;
    lanes->linear[lane] = map.linear;
    lanes->quadratic[lane] = map.quadratic;
    lanes->cubic[lane] = map.cubic;
    double allowed = ROOT_SHARE * ring_tolerance(limb) * limb->radius / centre->arm;
    lanes->variance[lane] = allowed * allowed;
}

INLINE void place_pivots(panel_lanes *lanes) {
    cvec pivot = lanes->pivot = unlensed_images(&lanes->centre, lanes->centre.y);
    lanes->whole_square_sum =
        cv_mul_add(cv_scale(lanes->inner_parity, pivot), pivot, lanes->square_sum);
    lanes->remote = any(cv_norm(pivot) > REMOTE_PIVOT * REMOTE_PIVOT);
}

INLINE void copy_roots(const lens_lanes *lens, const root *from, root *to) {
    memcpy(to, from, (size_t)root_count(lens) * sizeof *to);
}

INLINE void start_tracks(const panel_lanes *lanes, const lens_lanes *lens, root *z) {
    copy_roots(lens, lanes->seed, z);
    if (any(lanes->seed_is_near)) {
        resolve_last_pair(lens, z);
    }
    if (!all(lanes->seed_is_near)) {
        root guess[MOST_ROOTS];
        guess_roots(lens, guess);
        for (int i = 0; i < root_count(lens); i++) {
            z[i] = root_choose(lanes->seed_is_near, z[i], guess[i]);
        }
    }
}

/* `tracks` holds the roots of one node after another. The blend is of their gaps from the nearest
 * node's, which keep their precision. */
INLINE void extend_tracks(const limb_node *node, int count, const root *tracks, root *z) {
    const root *nearest = tracks + node->neighbour[0] * count;
    cvec sum[MOST_ROOTS];
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < count; i++) {
        sum[i] = (cvec){0};
    }
    for (int k = 1; k < node->neighbour_count; k++) {
        const root *other = tracks + node->neighbour[k] * count;
        UNROLLED_OVER_ROOTS
        for (int i = 0; i < count; i++) {
            sum[i] = cv_scale_add(splat(node->blend[k]), root_gap(other[i], nearest[i]), sum[i]);
        }
    }
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < count; i++) {
        z[i] = root_moved(nearest[i], sum[i]);
    }
}

/* Swaps any two roots that are nearer to each other's predictions than to their own. */
INLINE void match_to_tracks(int count, const root *predicted, root_set *roots) {
    root *z = roots->z;
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < count; i++) {
        UNROLLED_OVER_ROOTS
        for (int j = i + 1; j < count; j++) {
            mask swap = cv_dot(root_gap(z[i], z[j]), root_gap(predicted[i], predicted[j])) < 0;
            if (any(swap)) {
                root first = z[i];
                vec parity = roots->parity[i];
                z[i] = root_choose(swap, z[j], first);
                z[j] = root_choose(swap, first, z[j]);
                roots->parity[i] = choose(swap, roots->parity[j], parity);
                roots->parity[j] = choose(swap, parity, roots->parity[j]);
            }
        }
    }
}

/* `steady` says that every node so far has had the same parities, which `roots` still holds. */
INLINE void follow_tracks(const panel_lanes *lanes, const lens_lanes *lens, const limb_rule *rule,
                          int step, double unrest, root *tracks, bool *steady, root_set *roots) {
    const int count = root_count(lens);
    root predicted[MOST_ROOTS];
    if (step == 0) {
        start_tracks(lanes, lens, predicted);
    } else {
        extend_tracks(&rule->node[step], count, tracks, predicted);
    }
    vec parity[MOST_ROOTS];
    memcpy(parity, roots->parity, (size_t)count * sizeof *parity);
    copy_roots(lens, predicted, roots->z);
    int sweeps = solve_lens(lens, unrest, lanes->variance, step > 0 && *steady, roots);
    /* Roots that settle at once have moved far less than their gaps. */
    if (sweeps > 2 && step > 0) {
        match_to_tracks(count, predicted, roots);
    }
    copy_roots(lens, roots->z, tracks + step * count);
    if (sweeps > 1 || !*steady || step == 0) {
        mask same = roots->unrest < ROUGHLY_SETTLED;
        for (int i = 0; i < count && step > 0; i++) {
            same &= roots->parity[i] == parity[i];
        }
        *steady = *steady && all(same);
    }
}

/* The images of a close pair's outer caustics lie 1 / s from the source, and the centroid feels
 * their rounding that many times as much as the value does. */
INLINE void polish_for_centroid(const panel_lanes *lanes, const lens_lanes *lens, cvec outward,
                                root_set *roots) {
    vec shift = rounding_shift(lens) * (1 / FRAGILE_SHARE);
    mask fragile = (shift * shift > lanes->variance) & (roots->unrest < SETTLED);
    if (needs_care(lens) && any(fragile)) {
        polish_roots(lens, &lanes->centre, &outward, fragile, roots);
    }
}

INLINE void add_tails(const limb_node *node, cvec value, cvec tail[TAIL_TERMS]) {
    UNROLLED
    for (int k = 0; k < TAIL_TERMS; k++) {
        tail[k] = cv_scale_add(splat(node->tail[k]), value, tail[k]);
    }
}

INLINE cvec sum_squares(const panel_lanes *lanes, const root_set *roots) {
    cvec V = cv_scale(splat(-1), lanes->whole_square_sum);
    for (int i = 0; i < root_count(&lanes->centre); i++) {
        cvec offset = cv_sub(root_value(roots->z[i]), lanes->pivot);
        V = cv_mul_add(cv_scale(roots->parity[i], offset), offset, V);
    }
    return V;
}

/* Far from the lens, the rounding of those squares would swamp their change along a small limb. So
 * the inner images, which are nearer to the origin, leave out pivot^2, and are counted instead. */
RARELY_CALLED cvec sum_remote_squares(const panel_lanes *lanes, const root_set *roots) {
    cvec V = cv_scale(splat(-1), lanes->square_sum);
    cvec pivot = lanes->pivot;
    vec inner_parity = -lanes->inner_parity;
    for (int i = 0; i < root_count(&lanes->centre); i++) {
        cvec z = root_value(roots->z[i]);
        cvec offset = cv_sub(z, pivot);
        mask inner = cv_norm(z) < cv_norm(offset);
        V = cv_mul_add(cv_scale(roots->parity[i], cv_choose(inner, z, offset)),
                       cv_sub(offset, cv_where(inner, pivot)), V);
        inner_parity += where(inner, roots->parity[i]);
    }
    return cv_mul_add(cv_scale(inner_parity, pivot), pivot, V);
}

/* The light's first moment is 1 / (4 pi radius) times the integral of V exp(-i theta), where V is
 * the sum of parity (z - pivot)^2. `normal` carries the quadrature weight. */
INLINE void add_moments(const panel_lanes *lanes, const limb_node *node, const root_set *roots,
                        cvec normal, panel_sums *sums) {
    cvec V = lanes->remote ? sum_remote_squares(lanes, roots) : sum_squares(lanes, roots);
    cvec moment = cv_mul(V, cv_conj(normal));
    sums->channel[MOMENT_X] += 0.5 * moment.re;
    sums->channel[MOMENT_Y] += 0.5 * moment.im;
    add_tails(node, V, sums->square_tail);
}

/* Differentiates W, or V, under the integral. `outward` is the limb point's offset from the centre.
 */
INLINE void add_derivatives(const lens_lanes *lens, const limb_node *node, const root_set *roots,
                            const vec *mu, cvec centre, cvec outward, cvec normal, unsigned wanted,
                            panel_sums *sums) {
    cvec total = {0};
    for (int i = 0; i < root_count(lens); i++) {
        if (any(roots->parity[i] != 0)) {
            image_state image;
            describe_image(lens, roots->z[i], roots->parity[i], mu[i], &image);
            cvec gradient = cv_scale(roots->parity[i], cv_conj(normal));
            if (differentiated_channel(wanted) != VALUE) {
                cvec offset = cv_sub(root_value(roots->z[i]), centre);
                gradient = cv_mul(gradient, cv_mul(moment_weight(wanted), offset));
            }
            cvec K = add_response(lens, &image, gradient, sums->channel);
            sums->channel[BY_LOG_RADIUS] += cv_mul(K, outward).re;
            total = cv_add(total, K);
        }
    }
    add_tails(node, cv_scale(splat(1 / node->weight), total), sums->gradient_tail);
}

INLINE void walk_panels(const panel_lanes *lanes, const limb_rule *rule, bool single,
                        unsigned wanted, root *restrict tracks, panel_sums *sums) {
    cvec inward[LIMB_MAX_NODES];
    for (int step = 0; step < rule->count; step++) {
        double t = rule->node[step].t;
        vec along = t * (lanes->linear + t * (lanes->quadratic + t * lanes->cubic));
        inward[step] = cv_phase(lanes->start - PI + lanes->length * along);
    }
    lens_lanes lens = lanes->centre;
    root_set roots;
    memset(roots.parity, 0, (size_t)root_count(&lens) * sizeof(vec));
    bool steady = true;
    for (int step = 0; step < rule->count; step++) {
        const limb_node *node = &rule->node[step];
        vec slope = lanes->linear + node->t * (2 * lanes->quadratic + 3 * node->t * lanes->cubic);
        cvec outward = cv_scale(-lanes->radius, inward[step]);
        cvec normal = cv_scale(-node->weight * slope, inward[step]);

        vec mu[MOST_ROOTS];
        place_source(&lens, cv_add(lanes->centre.y, outward), cv_add(lanes->centre.eta, outward));
        if (single) {
            solve_single_lens(cv_add(lanes->centre.y, outward), &roots, mu);
        } else {
            double unrest = wanted & WANT_DERIVATIVES ? DERIVATIVE_UNREST : NEARLY_SETTLED;
            follow_tracks(lanes, &lens, rule, step, unrest, tracks, &steady, &roots);
            if ((wanted & WANT_CENTROID) && lanes->remote) {
                polish_for_centroid(lanes, &lens, outward, &roots);
            }
        }

        cvec W = cv_scale(splat(-1), lanes->image_sum);
        UNROLLED_OVER_ROOTS
        for (int i = 0; i < root_count(&lens); i++) {
            W = cv_scale_add(roots.parity[i], root_value(roots.z[i]), W);
        }
        sums->channel[VALUE] += cv_dot(W, normal);
        sums->variance += node->weight * slope * roots.variance;
        add_tails(node, W, sums->image_tail);
        if (wanted & WANT_CENTROID) {
            add_moments(lanes, node, &roots, normal, sums);
        }
        if (wanted & WANT_DERIVATIVES) {
            if (!single) {
                find_magnifications(&lens, &roots, mu);
            }
            add_derivatives(&lens, node, &roots, mu, lanes->pivot, outward, normal, wanted, sums);
        }
    }
}

/* Both parts of the complex coefficients count: a narrow feature that hides between the nodes in
 * one part shows in the other. */
INLINE vec tail_size(const cvec tail[TAIL_TERMS], bool periodic) {
    /* Each earlier degree counts half. The last two rows of a periodic rule share one degree. */
    vec third = (periodic ? 1 : 0.25) * cv_norm(tail[2]);
    return vsqrt(cv_norm(tail[0]) + 0.25 * (cv_norm(tail[1]) + third));
}

static void store_lanes(const panel_lanes *lanes, const panel_sums *sums, panel *const *panels,
                        int count, unsigned wanted) {
    bool periodic = is_periodic(panels[0]->rule);
    vec per_radian = 1 / (2 * PI * lanes->radius);
    vec tail = tail_size(sums->image_tail, periodic) * per_radian;
    vec square_tail = 0.5 * tail_size(sums->square_tail, periodic) * per_radian;
    vec gradient_tail = tail_size(sums->gradient_tail, periodic) * (1 / (2 * PI));
    vec root_error = vsqrt(sums->variance) * per_radian;
    vec scale = lanes->length * per_radian;
    for (int lane = 0; lane < count; lane++) {
        panel *part = panels[lane];
        for (int channel = 0; channel < part->limb->centre->channels; channel++) {
            part->sum[channel] = scale[lane] * sums->channel[channel][lane];
        }
        part->rule = periodic ? panels[0]->rule : part->rule; /* a refinement starts from this */
        part->tail = tail[lane];
        if (wanted & WANT_CENTROID) {
            part->tail += square_tail[lane] / greater(part->limb->centre->radius, 1);
        }
        part->gradient_tail = gradient_tail[lane];
        part->root_error = root_error[lane] * part->limb->centre->arm;
    }
}

void KERNEL(integrate_panels)(panel *const *panels, int count, unsigned wanted, void *tracks) {
    bool single = TAKES_ONE_MASS && is_single(panels[0]->limb->centre->frame);
    panel_lanes lanes;
    memset(&lanes, 0, offsetof(panel_lanes, seed));
    for (int first = 0; first < count; first += LANES) {
        const limb_rule *rule = &LIMB_RULES[panels[first]->rule];
        int used = count - first < LANES ? count - first : LANES;
        for (int lane = 0; lane < LANES; lane++) {
            load_lane(&lanes, lane, panels[first + (lane < used ? lane : 0)]);
        }
        finish_lanes(&lanes.centre);
        if (wanted & WANT_CENTROID) {
            place_pivots(&lanes);
        }
        panel_sums sums = {0};
        if (single || wanted || !SPECIALISES) {
            walk_panels(&lanes, rule, single, wanted, tracks, &sums);
        } else { /* the common case, compiled apart */
            walk_panels(&lanes, rule, false, 0, tracks, &sums);
        }
        store_lanes(&lanes, &sums, panels + first, used, wanted);
    }
}
