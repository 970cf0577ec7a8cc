#include "light.h"

/* The darkening, as a weighted sum of at most two that aelens takes. */
typedef struct {
    aelens_options options;
    aelens_darkening band;
    size_t count;
    double u1[2], weight[2];
} darkening_terms;

static aelens_status choose_law(aelens_vbm *vbm, darkening_terms *terms) {
    static const int LAWS[] = {[AELENS_VBM_LD_QUADRATIC] = AELENS_LAW_QUADRATIC,
                               [AELENS_VBM_LD_SQUARE_ROOT] = AELENS_LAW_SQUARE_ROOT,
                               [AELENS_VBM_LD_LOGARITHMIC] = AELENS_LAW_LOGARITHMIC};
    terms->options.band_count = 1;
    if (vbm->profile == AELENS_VBM_LD_USER && vbm->user_profile) {
        terms->options.bands = vbm->user_profile;
        return AELENS_OK;
    }
    if (vbm->profile < 0 || (size_t)vbm->profile >= LENGTH(LAWS)) {
        return vbm_explain(vbm, AELENS_INVALID_LAW,
                           "SetLDprofile needs one of the four laws, or a function");
    }
    terms->band = aelens_darkening_default();
    terms->band.law = LAWS[vbm->profile];
    terms->band.u1 = vbm->a1;
    terms->band.u2 = vbm->a2;
    terms->options.bands = &terms->band;
    return AELENS_OK;
}

/* A fit may take a1 anywhere. Each linear law is a weighted sum of those with a1 = 0 and 1. */
static void choose_linear(double a1, darkening_terms *terms) {
    terms->u1[0] = a1;
    if (isfinite(a1) && a1 != 3 && (a1 < 0 || a1 > 1)) {
        terms->count = 2;
        terms->u1[0] = 0;
        terms->u1[1] = 1;
        terms->weight[0] = (3 - 3 * a1) / (3 - a1);
        terms->weight[1] = 2 * a1 / (3 - a1);
    }
}

static aelens_status choose_terms(aelens_vbm *vbm, int disc, double accuracy,
                                  darkening_terms *terms) {
    *terms = (darkening_terms){.options = aelens_options_default(), .count = 1, .weight = {1}};
    aelens_options *options = &terms->options;
    options->threads = vbm->threads;
    options->progress = vbm->progress;
    options->progress_context = vbm->progress_context;
    options->rel_tol = disc == AELENS_VBM_EXACT ? EXACT_TOLERANCE : vbm->RelTol;
    options->abs_tol = disc == AELENS_VBM_EXACT ? 0 : accuracy;
    if (disc == AELENS_VBM_UNIFORM && accuracy > 1) {
        options->abs_tol = vbm->Tol;
        return vbm_explain(vbm, AELENS_VBM_DIFFERS,
                           "an accuracy above 1 asks VBMicrolensing for that many points on the "
                           "limb; aelens chooses its own, and works to Tol");
    }
    if (disc != AELENS_VBM_DARKENED) {
        return AELENS_OK;
    }
    if (vbm->profile != AELENS_VBM_LD_LINEAR) {
        return choose_law(vbm, terms);
    }
    choose_linear(vbm->a1, terms);
    return AELENS_OK;
}

/* Until the end, `sum` holds the light's moments in place of its centre. */
static void add_light(size_t count, double weight, const light *term, const light *sum) {
    for (size_t i = 0; i < count; i++) {
        sum->magnification[i] += weight * term->magnification[i];
    }
    for (size_t i = 0; sum->error && i < count; i++) {
        sum->error[i] += fabs(weight) * term->error[i];
    }
    for (int axis = 0; axis < 2 && sum->centre[axis]; axis++) {
        for (size_t i = 0; i < count; i++) {
            sum->centre[axis][i] += weight * term->magnification[i] * term->centre[axis][i];
        }
    }
}

static aelens_status judge_errors(const aelens_options *asked, size_t count, const light *sum) {
    for (size_t i = 0; i < count; i++) {
        if (sum->error[i] > asked->abs_tol &&
            sum->error[i] > asked->rel_tol * fabs(sum->magnification[i])) {
            return AELENS_INACCURATE;
        }
    }
    return AELENS_OK;
}

/* A term's tolerances are halved if one may bind in it and the other in the next, or if the sum may
 * be smaller than its terms. */
static aelens_options options_of_a_term(const darkening_terms *terms) {
    aelens_options options = terms->options;
    const bool halved = terms->count > 1 || (options.rel_tol > 0 && options.abs_tol > 0);
    const double gain = (halved ? 2 : 1) * (fabs(terms->weight[0]) + fabs(terms->weight[1]));
    options.rel_tol /= gain;
    options.abs_tol /= gain;
    return options;
}

/* The sum meets the tolerance if its terms do, unless a weight is negative. */
static aelens_status sum_terms(const darkening_terms *terms, size_t source_count,
                               const shining *sources, size_t count, light sum, double *room) {
    const bool cancels = terms->count > 1;
    light term = {room, cancels || sum.error ? room + count : NULL, {NULL, NULL}};
    if (cancels && !sum.error) {
        sum.error = room + 2 * count;
    }
    vbm_fill(count, sum.magnification, 0);
    vbm_fill(count, sum.error, 0);
    for (size_t axis = 0; axis < 2; axis++) {
        term.centre[axis] = sum.centre[axis] ? room + (3 + axis) * count : NULL;
        vbm_fill(count, sum.centre[axis], 0);
    }
    aelens_options options = options_of_a_term(terms);
    aelens_status status = AELENS_OK;
    for (size_t k = 0; k < source_count * terms->count; k++) {
        const shining *source = &sources[k / terms->count];
        options.u1 = terms->u1[k % terms->count];
        const aelens_status outcome = source->compute(source->context, &options, &term);
        if (loses_all(outcome)) {
            return outcome;
        }
        status = aelens_vbm_worse(status, outcome);
        add_light(count, source->share * terms->weight[k % terms->count], &term, &sum);
    }
    for (int axis = 0; axis < 2 && sum.centre[axis]; axis++) {
        for (size_t i = 0; i < count; i++) {
            sum.centre[axis][i] /= sum.magnification[i];
        }
    }
    return cancels && status >= 0 ? judge_errors(&terms->options, count, &sum) : status;
}

aelens_status vbm_sum_light(aelens_vbm *vbm, int disc, double accuracy, size_t source_count,
                            const shining *sources, size_t count, const light *total,
                            double *room) {
    darkening_terms terms;
    const aelens_status status = choose_terms(vbm, disc, accuracy, &terms);
    if (status < 0) {
        return status;
    }
    if (source_count * terms.count > 1) {
        return aelens_vbm_worse(status,
                                sum_terms(&terms, source_count, sources, count, *total, room));
    }
    terms.options.u1 = terms.u1[0];
    return aelens_vbm_worse(status, sources->compute(sources->context, &terms.options, total));
}
