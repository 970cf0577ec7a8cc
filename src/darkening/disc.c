/* Integrates each disc's limb first. That tells how bright the source is, and so how good its
 * inner rings must be, or whether it needs any. */
#include "darkening/disc.h"

#include "contours/centre.h"
#include "darkening/radial.h"
#include "multipole/points.h"

/* The limb of a darkened disc may use this share of its tolerance. */
#define LIMB_SHARE 0.4

/* No inner ring is asked for more than this relative accuracy. Below it, rounding drove all the
 * rings of a giant source to their limits, which took over a minute. */
#define FINEST_TOLERANCE 1e-14

/* Zones are left queued until there are enough to fill the lanes. */
enum { ZONES_AT_ONCE = 8, MAX_ATTEMPTS = 3 };

/* The limb's error counts in proportion to its brightness, which a table may make large. */
static double limb_share(const disc_settings *settings) {
    double brightest = 1;
    for (int b = 0; b < settings->band_count; b++) {
        brightest = greater(settings->bands[b].limb, brightest);
    }
    return LIMB_SHARE / brightest;
}

static void integrate_limbs(disc_workspace *work, disc *discs, int count) {
    const disc_settings *settings = work->settings;
    /* A little under 1, because the tolerance is taken of the value less its error. */
    double share = settings->darkened ? limb_share(settings) : 1 / (1.001 + settings->rel_tol);
    for (int first = 0; first < count; first += RINGS_AT_ONCE) {
        ring rings[RINGS_AT_ONCE];
        int used = count - first < RINGS_AT_ONCE ? count - first : RINGS_AT_ONCE;
        for (int i = 0; i < used; i++) {
            start_ring(&discs[first + i].centre, 1, share * settings->rel_tol,
                       share * settings->abs_tol, &rings[i]);
        }
        integrate_rings(&work->contours, rings, used);
        for (int i = 0; i < used; i++) {
            discs[first + i].limb = rings[i];
        }
    }
}

static void start_from_limb(const disc_settings *settings, disc *source) {
    source->spare = source->tolerance;
    for (int b = 0; b < settings->band_count; b++) {
        band_result *result = &source->results[b];
        result->error = settings->bands[b].limb * source->limb.error;
        result->slope_error = settings->bands[b].limb * source->limb.slope_error;
        result->by_law[0] = result->by_law[1] = 0;
        for (int channel = 0; channel < source->centre.channels; channel++) {
            result->sum[channel] = source->limb.sum[channel];
        }
        source->spare = lesser(source->spare, source->tolerance - result->error);
    }
}

/* Well clear of the caustics, A(x) is the quadratic that the centre's expansion and the limb fix.
 * Returns false if its cubic term could matter. */
static bool darken_smooth_disc(const disc_settings *settings, disc *source) {
    const source_centre *centre = &source->centre;
    if (!(centre->reach < CLEAR_REACH)) {
        return false;
    }
    /* Each term is at most (3 reach)^2 times the last, and next_term has a margin of its own. */
    double cubic = 6 * centre->next_term * centre->image_reach * centre->image_reach;
    double quadratic[MAX_CHANNELS];
    const int subject = differentiated_channel(settings->wanted);
    quadratic[subject] = 0;
    for (int channel = 0; channel < centre->channels; channel++) {
        quadratic[channel] =
            source->limb.sum[channel] - centre->point[channel] - centre->quadrupole[channel];
    }
    for (int b = 0; b < settings->band_count; b++) {
        const profile *band = &settings->bands[b];
        band_result *result = &source->results[b];
        for (int channel = 0; channel < centre->channels; channel++) {
            result->sum[channel] = centre->point[channel] +
                                   band->weight[0].whole * centre->quadrupole[channel] +
                                   band->weight[1].whole * quadratic[channel];
        }
        for (int k = 0; k < PROFILE_TERMS; k++) {
            result->by_law[k] = band->weight[0].term[k] * centre->quadrupole[subject] +
                                band->weight[1].term[k] * quadratic[subject];
        }
        /* The cubic term adds x^3 (x - 1) to H, which is at most 0.11. */
        result->error = band->weight[1].whole * source->limb.error + 2 * centre->noise +
                        0.11 * band->variation * cubic;
        result->slope_error =
            band->weight[1].whole * source->limb.slope_error + 6 * result->error / centre->radius;
        if (!meets_tolerance(settings, result->sum[VALUE], result->error)) {
            return false;
        }
    }
    return true;
}

static void darken(disc_workspace *work, disc *source) {
    const source_centre *centre = &source->centre;
    /* Only one lens's caustics are kept, so finish the queue before they are replaced. */
    if (!(centre->reach < CLEAR_REACH) &&
        !caustic_is_cached(&work->contours.caustics, centre->frame)) {
        integrate_zones(work, 0);
    }
    start_from_limb(work->settings, source);
    queue_zones(work, source);
    integrate_zones(work, ZONES_AT_ONCE);
}

/* By what factor the worst band's error must shrink; at most 1 if all are within tolerance. */
static double shortfall(const disc_settings *settings, const disc *source) {
    double worst = 0;
    for (int b = 0; b < settings->band_count; b++) {
        const band_result *result = &source->results[b];
        worst = greater(result->error / tolerance_at(settings, result->sum[VALUE] - result->error),
                        worst);
    }
    return worst;
}

/* A dark limb that touches a caustic leaves the source fainter than its limb suggested. */
static void retry_if_short(disc_workspace *work, disc *source) {
    for (int attempt = 1; attempt < MAX_ATTEMPTS; attempt++) {
        double factor = shortfall(work->settings, source);
        double tighter = source->tolerance / (2 * factor);
        if (!(factor > 1 && factor < 100) || tighter < FINEST_TOLERANCE * source->limb.expected) {
            return;
        }
        source->tolerance = tighter;
        start_ring(&source->centre, 1, 0, limb_share(work->settings) * source->tolerance,
                   &source->limb);
        integrate_rings(&work->contours, &source->limb, 1);
        darken(work, source);
        integrate_zones(work, 0);
    }
}

void integrate_discs(disc_workspace *work, disc *discs, int count) {
    const disc_settings *settings = work->settings;
    integrate_limbs(work, discs, count);
    for (int i = 0; i < count; i++) {
        disc *source = &discs[i];
        double expected = source->limb.expected;
        if (settings->darkened) { /* most of the light comes from nearer the centre */
            expected = 0.5 * (expected + lesser(source->centre.point[VALUE], expected));
        }
        source->tolerance =
            greater(tolerance_at(settings, 0.9 * expected), FINEST_TOLERANCE * expected);
        if (!settings->darkened) {
            start_from_limb(settings, source);
        } else if (!darken_smooth_disc(settings, source)) {
            darken(work, source);
        }
    }
    integrate_zones(work, 0);
    for (int i = 0; settings->darkened && i < count; i++) {
        retry_if_short(work, &discs[i]);
    }
}
