#include "darkening/radial.h"

#include "contours/centre.h"

/* The inner rings may use this share of a disc's tolerance. */
#define INNER_SHARE 0.4

/* A zone's error over its tail. A kink between two nodes gives about 0.03; the rest is margin. */
#define ZONE_OPTIMISM 0.15

/* A ring's estimate is that of the worst case, and thousands of times its usual error. The inner
 * rings are many and err apart, so each counts by this share. At 0.1 and above, 14,000 drawn discs
 * had the same errors as at 1; at 0.03 their larger errors became three times as common. */
#define RING_OPTIMISM 0.06

/* The derivatives' error over their own tail and over the value's, and how much it counts towards a
 * finer zone. They jump where the value only has a kink. */
#define SLOPE_PESSIMISM 2.0
#define KINK_PESSIMISM 30.0
#define DERIVATIVE_WEIGHT 0.05

/* Hard sources take a few hundred rings at the tightest tolerance; this only bounds the work.
 * Derivatives never converge at a touch, so they may ask for only the first rings. */
enum { MAX_RINGS = 4000, DERIVATIVE_RINGS = 400 };

/* How far a band's error can exceed that of Gauss's rule. Other laws weigh the interpolant
 * unevenly, and a table may put all its weight in one step. */
static double law_factor(const profile *band) {
    if (band->law.law == AELENS_LAW_TABLE) {
        return 1 / ZONE_OPTIMISM;
    }
    return profile_is_linear(band) ? 1 : 2;
}

/* A strong shear draws ridges out across many rings, where no cut marks them. Without this factor,
 * errors reached 1.6 times their estimates at a reduced shear of 0.9. */
static double shear_factor(const lens_frame *frame) {
    return is_sheared(frame) ? sqrt(frame->stretch) : 1;
}

/* The derivatives by u1 and u2 need rings as good as those of a half-darkened source. */
static double least_variation(const disc_settings *settings) {
    return settings->by_law ? 0.5 : 0;
}

static double largest_variation(const disc_settings *settings) {
    double variation = least_variation(settings);
    for (int b = 0; b < settings->band_count; b++) {
        variation = greater(variation, settings->bands[b].variation);
    }
    return variation;
}

/* The moments' errors come far closer to a ring's estimate than the value's do. */
static double ring_optimism(unsigned wanted) {
    return wanted & WANT_CENTROID ? 1 : RING_OPTIMISM;
}

static void queue(disc_workspace *work, const zone *range, disc *owner, double allowance) {
    work->tasks[work->task_count++] = (zone_task){*range, owner, allowance};
    owner->rings_left -= range->rule->count;
}

void queue_zones(disc_workspace *work, disc *source) {
    double relative =
        source->tolerance / (source->limb.expected * largest_variation(work->settings));
    zone zones[MAX_FIRST_ZONES];
    int count = plan_zones(&work->contours.caustics, &source->centre, lesser(relative, 0.1), zones);
    source->rings_left = MAX_RINGS;
    double available = greater(source->spare, 0.5 * source->tolerance);
    source->spare = 0;
    for (int i = 0; i < count; i++) {
        double width = zones[i].high - zones[i].low;
        double share = INNER_SHARE * width + (1 - INNER_SHARE) * 0.5 * (width + 1.0 / count);
        queue(work, &zones[i], source, share * available);
    }
}

static double squared_radius(const zone *range, int node) {
    double mu = zone_mu(range, range->rule->t[node]);
    return greater((1 - mu) * (1 + mu), 1e-30);
}

/* An error in an inner ring counts in proportion to its area, so small rings may be coarse. */
static void place_rings(const zone_task *task, double weight, ring *rings) {
    const disc *source = task->owner;
    for (int j = 0; j < task->range.rule->count; j++) {
        double x = squared_radius(&task->range, j);
        double tolerance = INNER_SHARE * source->tolerance / (weight * x);
        start_ring(&source->centre, sqrt(x), 0, lesser(tolerance, 0.1 * source->limb.expected),
                   &rings[j]);
    }
}

typedef struct {
    double excess[MAX_CHANNELS][RADIAL_MAX_NODES];
    double ring_error[RADIAL_MAX_NODES], ring_slope_error[RADIAL_MAX_NODES];
    double tail;            /* of the value and the moments */
    double derivative_tail; /* of the change over one radius */
} zone_samples;

static double tail_of(const radial_rule *rule, const double *values) {
    /* Two earlier coefficients guard against a last one that is small by chance. */
    const double importance[TAIL_TERMS] = {1, 0.5, 0.1};
    double tail = 0;
    for (int k = 0; k < TAIL_TERMS; k++) {
        double coefficient = 0;
        for (int j = 0; j < rule->count; j++) {
            coefficient += rule->tail[k][j] * values[j];
        }
        tail += importance[k] * fabs(coefficient);
    }
    return tail;
}

/* Gauss's rule integrates a function times the slope of mu, which is zero at a touch, where the
 * derivatives are singular. Other laws than the linear one interpolate the function itself. */
static double derivative_tail_of(const disc_settings *settings, const zone *range,
                                 const double *values) {
    bool linear = true;
    for (int b = 0; b < settings->band_count; b++) {
        linear &= profile_is_linear(&settings->bands[b]);
    }
    double integrand[RADIAL_MAX_NODES];
    for (int j = 0; j < range->rule->count; j++) {
        double stretch = mu_slope(range, range->rule->t[j]) / (range->high - range->low);
        integrand[j] = linear ? stretch * values[j] : values[j];
    }
    return tail_of(range->rule, integrand);
}

static void take_samples(const disc_settings *settings, const zone_task *task, const ring *rings,
                         zone_samples *samples) {
    unsigned wanted = settings->wanted;
    const radial_rule *rule = task->range.rule;
    const ring *limb = &task->owner->limb;
    for (int j = 0; j < rule->count; j++) {
        double x = squared_radius(&task->range, j);
        for (int channel = 0; channel < limb->centre->channels; channel++) {
            samples->excess[channel][j] = x * (rings[j].sum[channel] - limb->sum[channel]);
        }
        samples->ring_error[j] = ring_optimism(wanted) * x * rings[j].error;
        samples->ring_slope_error[j] = ring_optimism(wanted) * x * rings[j].slope_error;
    }
    samples->tail = tail_of(rule, samples->excess[VALUE]);
    samples->derivative_tail = 0;
    if (wanted & WANT_CENTROID) {
        samples->tail +=
            (tail_of(rule, samples->excess[MOMENT_X]) + tail_of(rule, samples->excess[MOMENT_Y])) /
            greater(limb->radius, 1);
    }
    if (wanted & WANT_DERIVATIVES) {
        double by_x = derivative_tail_of(settings, &task->range, samples->excess[BY_X]);
        double by_y = derivative_tail_of(settings, &task->range, samples->excess[BY_Y]);
        samples->derivative_tail =
            greater(limb->radius * (by_x + by_y),
                    derivative_tail_of(settings, &task->range, samples->excess[BY_LOG_RADIUS]));
    }
}

typedef struct {
    profile_value weights[RADIAL_MAX_NODES];
    double rule_error, ring_error;
    double slope_error; /* of the change over one radius */
} band_share;

/* Returns the error that more nodes would reduce, counting that of the derivatives. */
static double weigh_band(const disc_settings *settings, const profile *band, const zone_task *task,
                         const zone_samples *samples, band_share *share) {
    const zone *range = &task->range;
    double over_flux = 1 / band->flux.whole;
    double variation = zone_weights(range, band, share->weights) * over_flux;
    double factor = ZONE_OPTIMISM * law_factor(band) * shear_factor(task->owner->centre.frame);
    double slope_tail = SLOPE_PESSIMISM * samples->derivative_tail + KINK_PESSIMISM * samples->tail;
    share->rule_error = factor * variation * samples->tail;
    share->slope_error = factor * variation * slope_tail;
    share->ring_error = 0;
    for (int j = 0; j < range->rule->count; j++) {
        double weight = fabs(share->weights[j].whole) * over_flux;
        share->ring_error += weight * samples->ring_error[j];
        share->slope_error += weight * task->owner->centre.radius * samples->ring_slope_error[j];
    }
    variation = greater(variation, least_variation(settings) * (range->high - range->low));
    bool for_slopes = MAX_RINGS - task->owner->rings_left < DERIVATIVE_RINGS;
    return factor * variation *
           greater(samples->tail, for_slopes ? DERIVATIVE_WEIGHT * slope_tail : 0);
}

static void add_share(const profile *band, const band_share *share, const zone_samples *samples,
                      int count, int channels, int subject, band_result *result) {
    double over_flux = 1 / band->flux.whole;
    for (int j = 0; j < count; j++) {
        double weight = share->weights[j].whole * over_flux;
        for (int channel = 0; channel < channels; channel++) {
            result->sum[channel] += weight * samples->excess[channel][j];
        }
        for (int k = 0; k < PROFILE_TERMS; k++) {
            result->by_law[k] += (share->weights[j].term[k] - weight * band->flux.term[k]) *
                                 over_flux * samples->excess[subject][j];
        }
    }
    result->error += share->rule_error + share->ring_error;
}

/* Adds a zone to its disc, or queues finer zones in its place. */
static void review_zone(disc_workspace *work, const zone_task *task, const ring *rings) {
    const disc_settings *settings = work->settings;
    disc *source = task->owner;
    zone_samples samples;
    band_share shares[AELENS_MAX_BANDS];
    take_samples(settings, task, rings, &samples);
    double rough = 0;
    double ring_error = 0;
    for (int b = 0; b < settings->band_count; b++) {
        rough =
            greater(rough, weigh_band(settings, &settings->bands[b], task, &samples, &shares[b]));
        ring_error = greater(ring_error, shares[b].ring_error);
    }

    double available = task->allowance + source->spare;
    bool worth_refining = rough + ring_error > available && rough > 0.2 * ring_error;
    if (worth_refining && source->rings_left > 0 && work->task_count + 2 <= MAX_ZONE_TASKS) {
        zone finer[2];
        int count = refine_zone(&task->range, finer);
        for (int i = 0; i < count; i++) {
            queue(work, &finer[i], source, task->allowance / count);
        }
        return;
    }
    source->spare = greater(available - rough - ring_error, 0);
    for (int b = 0; b < settings->band_count; b++) {
        add_share(&settings->bands[b], &shares[b], &samples, task->range.rule->count,
                  source->centre.channels, differentiated_channel(settings->wanted),
                  &source->results[b]);
        source->results[b].slope_error += shares[b].slope_error / source->centre.radius;
    }
}

void integrate_zones(disc_workspace *work, int left) {
    double weight = ring_optimism(work->settings->wanted) * largest_variation(work->settings);
    while (work->task_count > left) {
        zone_task tasks[RINGS_AT_ONCE];
        ring rings[RINGS_AT_ONCE];
        int task_count = 0;
        int ring_count = 0;
        while (work->task_count > 0) {
            const zone_task *task = &work->tasks[work->task_count - 1];
            if (ring_count + task->range.rule->count > RINGS_AT_ONCE) {
                break;
            }
            place_rings(task, weight, &rings[ring_count]);
            ring_count += task->range.rule->count;
            tasks[task_count++] = *task;
            work->task_count--;
        }
        integrate_rings(&work->contours, rings, ring_count);
        for (int i = 0, first = 0; i < task_count; first += tasks[i++].range.rule->count) {
            review_zone(work, &tasks[i], &rings[first]);
        }
    }
}
