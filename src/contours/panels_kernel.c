/* Walks along one panel in each lane. Each root follows a track: its last few positions predict
 * the next, Aberth-Ehrlich sweeps correct that, and the nearest root continues the track. */
#include "contours/ring.h"
#include "lens/response.h"
#include "lens/solver.h"
#include "quadrature/substitution.h"

/* The roots may use this share of a ring's tolerance. */
#define ROOT_SHARE 0.12

/* Derivatives need each image's magnification, whose relative error is unrest^1.5. */
#define DERIVATIVE_UNREST 1e-4

typedef struct {
    quintic centre;
    vec radius, start, length;
    vec linear, quadratic, cubic; /* the substitution */
    cvec image_sum, square_sum;
    cvec seed[ROOT_COUNT];
    mask seed_is_near;
    vec variance; /* allowed in W */
} panel_lanes;

typedef struct {
    vec channel[CHANNEL_COUNT];
    cvec image_tail[TAIL_TERMS], square_tail[TAIL_TERMS], gradient_tail[TAIL_TERMS];
    vec variance;
} panel_sums;

static void load_lane(panel_lanes *lanes, int lane, const panel *part) {
    const ring *limb = part->limb;
    const source_centre *centre = limb->centre;
    lanes->centre.a[lane] = centre->frame.a;
    lanes->centre.m1[lane] = centre->frame.m1;
    lanes->centre.m2[lane] = centre->frame.m2;
    lanes->centre.m2a[lane] = centre->frame.m2 * centre->frame.a;
    cv_set_lane(&lanes->centre.y, lane, centre->position.y);
    cv_set_lane(&lanes->centre.eta, lane, centre->position.eta);
    cv_set_lane(&lanes->image_sum, lane, centre->image_sum);
    cv_set_lane(&lanes->square_sum, lane, centre->square_sum);
    for (int i = 0; i < ROOT_COUNT; i++) {
        cv_set_lane(&lanes->seed[i], lane, centre->roots[i]);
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
    double allowed = ROOT_SHARE * ring_tolerance(limb) * limb->radius;
    lanes->variance[lane] = allowed * allowed;
}

INLINE void start_tracks(const panel_lanes *lanes, const quintic *lens, cvec z[ROOT_COUNT]) {
    memcpy(z, lanes->seed, sizeof lanes->seed);
    if (any(lanes->seed_is_near)) {
        resolve_last_pair(lens, z);
    }
    if (!all(lanes->seed_is_near)) {
        cvec guess[ROOT_COUNT];
        guess_roots(lens, guess);
        for (int i = 0; i < ROOT_COUNT; i++) {
            z[i] = cv_choose(lanes->seed_is_near, z[i], guess[i]);
        }
    }
}

INLINE void extend_tracks(const limb_node *node, cvec tracks[][ROOT_COUNT], cvec z[ROOT_COUNT]) {
    cvec sum[ROOT_COUNT] = {0};
    for (int k = 0; k < node->neighbour_count; k++) {
        UNROLLED
        for (int i = 0; i < ROOT_COUNT; i++) {
            sum[i] = cv_scale_add(splat(node->blend[k]), tracks[node->neighbour[k]][i], sum[i]);
        }
    }
    memcpy(z, sum, sizeof sum);
}

/* Swaps any two roots that are nearer to each other's predictions than to their own. */
INLINE void match_to_tracks(const cvec predicted[ROOT_COUNT], root_set *roots) {
    cvec *z = roots->z;
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        UNROLLED
        for (int j = i + 1; j < ROOT_COUNT; j++) {
            mask swap = cv_dot(cv_sub(z[i], z[j]), cv_sub(predicted[i], predicted[j])) < 0;
            if (any(swap)) {
                cvec first = z[i];
                vec parity = roots->parity[i];
                z[i] = cv_choose(swap, z[j], first);
                z[j] = cv_choose(swap, first, z[j]);
                roots->parity[i] = choose(swap, roots->parity[j], parity);
                roots->parity[j] = choose(swap, parity, roots->parity[j]);
            }
        }
    }
}

/* `steady` says that every node so far has had the same parities, which `roots` still holds. */
INLINE void follow_tracks(const panel_lanes *lanes, const quintic *lens, const limb_rule *rule,
                          int step, double unrest, cvec tracks[][ROOT_COUNT], bool *steady,
                          root_set *roots) {
    cvec predicted[ROOT_COUNT];
    if (step == 0) {
        start_tracks(lanes, lens, predicted);
    } else {
        extend_tracks(&rule->node[step], tracks, predicted);
    }
    vec parity[ROOT_COUNT];
    memcpy(parity, roots->parity, sizeof parity);
    memcpy(roots->z, predicted, sizeof predicted);
    int sweeps = solve_quintic(lens, unrest, lanes->variance, step > 0 && *steady, roots);
    /* Roots that settle at once have moved far less than their gaps. */
    if (sweeps > 2 && step > 0) {
        match_to_tracks(predicted, roots);
    }
    memcpy(tracks[step], roots->z, sizeof predicted);
    if (sweeps > 1 || !*steady || step == 0) {
        mask same = roots->unrest < ROUGHLY_SETTLED;
        for (int i = 0; i < ROOT_COUNT && step > 0; i++) {
            same &= roots->parity[i] == parity[i];
        }
        *steady = *steady && all(same);
    }
}

INLINE void add_tails(const limb_node *node, cvec value, cvec tail[TAIL_TERMS]) {
    UNROLLED
    for (int k = 0; k < TAIL_TERMS; k++) {
        tail[k] = cv_scale_add(splat(node->tail[k]), value, tail[k]);
    }
}

/* The light's first moment is 1 / (4 pi radius) times the integral of V exp(-i theta), where V is
 * the sum of parity (z - y)^2. `normal` carries the quadrature weight. */
INLINE void add_moments(const panel_lanes *lanes, const limb_node *node, const root_set *roots,
                        cvec normal, panel_sums *sums) {
    cvec V = cv_scale(splat(-1), lanes->square_sum);
    for (int i = 0; i < ROOT_COUNT; i++) {
        cvec offset = cv_sub(roots->z[i], lanes->centre.y);
        V = cv_mul_add(cv_scale(roots->parity[i], offset), offset, V);
    }
    cvec moment = cv_mul(V, cv_conj(normal));
    sums->channel[MOMENT_X] += 0.5 * moment.re;
    sums->channel[MOMENT_Y] += 0.5 * moment.im;
    add_tails(node, V, sums->square_tail);
}

INLINE void find_magnifications(const quintic *lens, const root_set *roots, vec mu[ROOT_COUNT]) {
    cvec slopes[ROOT_COUNT];
    inverse_slopes(lens, roots->z, slopes);
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        cvec D = cv_mul(roots->z[i], cv_shift(roots->z[i], -lens->a));
        mu[i] = cv_norm(D) * cv_mul(D, slopes[i]).re;
    }
}

/* Differentiates W under the integral. `outward` is the limb point's offset from the centre. */
INLINE void add_derivatives(const quintic *lens, const limb_node *node, const root_set *roots,
                            const vec mu[ROOT_COUNT], cvec outward, cvec normal, panel_sums *sums) {
    cvec total = {0};
    for (int i = 0; i < ROOT_COUNT; i++) {
        if (any(roots->parity[i] != 0)) {
            image_state image = image_at(lens, roots->z[i], roots->parity[i], mu[i]);
            cvec gradient = cv_scale(roots->parity[i], cv_conj(normal));
            cvec K = add_response(lens, &image, gradient, sums->channel);
            sums->channel[BY_LOG_RADIUS] += cv_mul(K, outward).re;
            total = cv_add(total, K);
        }
    }
    add_tails(node, cv_scale(splat(1 / node->weight), total), sums->gradient_tail);
}

INLINE void walk_panels(const panel_lanes *lanes, const limb_rule *rule, bool single,
                        unsigned wanted, panel_sums *sums) {
    cvec tracks[LIMB_MAX_NODES][ROOT_COUNT];
    cvec inward[LIMB_MAX_NODES];
    for (int step = 0; step < rule->count; step++) {
        double t = rule->node[step].t;
        vec along = t * (lanes->linear + t * (lanes->quadratic + t * lanes->cubic));
        inward[step] = cv_phase(lanes->start - PI + lanes->length * along);
    }
    quintic lens = lanes->centre;
    root_set roots;
    memset(roots.parity, 0, sizeof roots.parity);
    bool steady = true;
    for (int step = 0; step < rule->count; step++) {
        const limb_node *node = &rule->node[step];
        vec slope = lanes->linear + node->t * (2 * lanes->quadratic + 3 * node->t * lanes->cubic);
        cvec outward = cv_scale(-lanes->radius, inward[step]);
        cvec normal = cv_scale(-node->weight * slope, inward[step]);

        vec mu[ROOT_COUNT];
        place_source(&lens, cv_add(lanes->centre.y, outward), cv_add(lanes->centre.eta, outward));
        if (single) {
            solve_single_lens(cv_add(lanes->centre.y, outward), &roots, mu);
        } else {
            double unrest = wanted & WANT_DERIVATIVES ? DERIVATIVE_UNREST : NEARLY_SETTLED;
            follow_tracks(lanes, &lens, rule, step, unrest, tracks, &steady, &roots);
        }

        cvec W = cv_scale(splat(-1), lanes->image_sum);
        UNROLLED
        for (int i = 0; i < ROOT_COUNT; i++) {
            W = cv_scale_add(roots.parity[i], roots.z[i], W);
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
            add_derivatives(&lens, node, &roots, mu, outward, normal, sums);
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
        for (int channel = 0; channel < channels_for(wanted); channel++) {
            part->sum[channel] = scale[lane] * sums->channel[channel][lane];
        }
        part->rule = periodic ? panels[0]->rule : part->rule; /* a refinement starts from this */
        part->tail = tail[lane];
        if (wanted & WANT_CENTROID) {
            part->tail += square_tail[lane] / greater(part->limb->centre->radius, 1);
        }
        part->gradient_tail = gradient_tail[lane];
        part->root_error = root_error[lane];
    }
}

void KERNEL(integrate_panels)(panel *const *panels, int count, unsigned wanted) {
    bool single = is_single(&panels[0]->limb->centre->frame);
    panel_lanes lanes = {0};
    for (int first = 0; first < count; first += LANES) {
        const limb_rule *rule = &LIMB_RULES[panels[first]->rule];
        int used = count - first < LANES ? count - first : LANES;
        for (int lane = 0; lane < LANES; lane++) {
            load_lane(&lanes, lane, panels[first + (lane < used ? lane : 0)]);
        }
        panel_sums sums = {0};
        if (single || wanted) {
            walk_panels(&lanes, rule, single, wanted, &sums);
        } else { /* the common case, compiled apart */
            walk_panels(&lanes, rule, false, 0, &sums);
        }
        store_lanes(&lanes, &sums, panels + first, used, wanted);
    }
}
