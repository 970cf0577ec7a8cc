#include "darkening/profile.h"

#include <float.h>
#include <gsl/gsl_interp.h>

#include "quadrature/rules.h"
#include "simd/scalar.h"

/* Each source on a caustic walks the whole table, in about 50 ms at this size. */
enum { MAX_TABLE_POINTS = 20000 };

/* A term b, as multiples of 1, mu, mu^2, sqrt(mu) and mu ln(mu). */
typedef struct {
    double constant, linear, square, root, logarithm;
} term_shape;

static const term_shape TERMS[][PROFILE_TERMS] = {
    [AELENS_LAW_LINEAR] = {{-1, 1, 0, 0, 0}},
    [AELENS_LAW_GAMMA] = {{-1, 1.5, 0, 0, 0}},
    [AELENS_LAW_QUADRATIC] = {{-1, 1, 0, 0, 0}, {-1, 2, -1, 0, 0}},
    [AELENS_LAW_SQUARE_ROOT] = {{-1, 1, 0, 0, 0}, {-1, 0, 0, 1, 0}},
    [AELENS_LAW_LOGARITHMIC] = {{-1, 1, 0, 0, 0}, {0, 0, 0, 0, -1}},
};

static double term_at(const term_shape *b, double mu) {
    double logarithm = b->logarithm != 0 && mu > 0 ? b->logarithm * log(mu) : 0;
    return b->constant + mu * (b->linear + mu * b->square + logarithm) + b->root * sqrt(mu);
}

static double term_slope(const term_shape *b, double mu) {
    double logarithm = b->logarithm != 0 ? b->logarithm * (1 + log(mu)) : 0;
    double root = b->root != 0 ? 0.5 * b->root / sqrt(mu) : 0;
    return b->linear + 2 * mu * b->square + root + logarithm;
}

/* The integral of b mu^power from 0 to 1. Inlined with a constant power, it needs no division. */
static inline double term_moment(const term_shape *b, double power) {
    return b->constant * (1 / (power + 1)) + b->linear * (1 / (power + 2)) +
           b->square * (1 / (power + 3)) + b->root * (1 / (power + 1.5)) -
           b->logarithm * (1 / ((power + 2) * (power + 2)));
}

static profile_value combine(const aelens_darkening *law, double uniform, double b1, double b2) {
    return (profile_value){uniform + law->u1 * b1 + law->u2 * b2, {b1, b2}};
}

static double intensity_at(const aelens_darkening *law, double mu) {
    const term_shape *b = TERMS[law->law];
    return combine(law, 1, term_at(&b[0], mu), term_at(&b[1], mu)).whole;
}

/* Four Gauss points are exact for a line times mu^5. */
static double table_moment(const profile *band, int power) {
    const aelens_darkening *law = &band->law;
    const radial_rule *rule = &RADIAL_RULES[false][3];
    double sum = 0;
    for (size_t i = 0; i + 1 < law->table_count; i++) {
        double width = law->mu[i + 1] - law->mu[i];
        for (int j = 0; j < rule->count; j++) {
            double t = rule->t[j];
            double intensity = (1 - t) * law->intensity[i] + t * law->intensity[i + 1];
            sum += rule->weight[j] * width * (intensity / band->table_peak) *
                   pow(law->mu[i] + t * width, power);
        }
    }
    return sum;
}

static inline profile_value moment(const profile *band, int power) {
    if (band->law.law == AELENS_LAW_TABLE) {
        return (profile_value){table_moment(band, power), {0, 0}};
    }
    const term_shape *b = TERMS[band->law.law];
    return combine(&band->law, 1.0 / (power + 1), term_moment(&b[0], power),
                   term_moment(&b[1], power));
}

/* The ratio of sum(factor moment) to the flux, with its derivatives. */
static profile_value weigh(const profile *band, const profile_value moments[3],
                           const double factor[3]) {
    double over_flux = 1 / band->flux.whole;
    profile_value ratio = {0};
    for (int i = 0; i < 3; i++) {
        ratio.whole += factor[i] * moments[i].whole * over_flux;
    }
    for (int k = 0; k < PROFILE_TERMS; k++) {
        for (int i = 0; i < 3; i++) {
            ratio.term[k] += factor[i] * moments[i].term[k];
        }
        ratio.term[k] = (ratio.term[k] - ratio.whole * band->flux.term[k]) * over_flux;
    }
    return ratio;
}

static void find_weights(profile *band) {
    profile_value moments[3] = {moment(band, 1), moment(band, 3), moment(band, 5)};
    band->flux =
        (profile_value){2 * moments[0].whole, {2 * moments[0].term[0], 2 * moments[0].term[1]}};
    /* 2 x dx and 3 x^2 dx, written in mu */
    band->weight[0] = weigh(band, moments, (const double[]){4, -4, 0});
    band->weight[1] = weigh(band, moments, (const double[]){6, -12, 6});
}

/* The one mu at which a law's slope can vanish; anything outside (0, 1) if there is none. */
static double turning_point(const aelens_darkening *law) {
    switch (law->u2 == 0 ? AELENS_LAW_LINEAR : law->law) {
    case AELENS_LAW_QUADRATIC:
        return 1 + 0.5 * law->u1 / law->u2;
    case AELENS_LAW_SQUARE_ROOT:
        return law->u1 * law->u2 < 0 ? 0.25 * (law->u2 / law->u1) * (law->u2 / law->u1) : 0;
    case AELENS_LAW_LOGARITHMIC:
        return exp(law->u1 / law->u2 - 1);
    default:
        return 0;
    }
}

/* Finds the limb, the variation and the peak, before they are divided by the flux. */
static aelens_status survey_law(profile *band) {
    const aelens_darkening *law = &band->law;
    if (profile_is_linear(band) && law->u2 != 0) {
        return AELENS_INVALID_LAW;
    }
    double turn = turning_point(law);
    double limb = intensity_at(law, 0);
    double centre = intensity_at(law, 1);
    double middle = turn > 0 && turn < 1 ? intensity_at(law, turn) : limb;
    double rounding = -4 * DBL_EPSILON; /* so that u1 + u2 = 1 passes */
    if (!(limb >= rounding && middle >= rounding && centre >= rounding) ||
        !isfinite(limb + middle + centre)) {
        return AELENS_INVALID_PROFILE;
    }
    band->limb = limb;
    band->variation = fabs(middle - limb) + fabs(centre - middle);
    band->peak = greater(greater(limb, middle), centre);
    return AELENS_OK;
}

static aelens_status survey_table(profile *band) {
    const aelens_darkening *law = &band->law;
    if (law->u1 != 0 || law->u2 != 0) {
        return AELENS_INVALID_LAW;
    }
    size_t count = law->table_count;
    if (count < 2 || count > MAX_TABLE_POINTS || !law->mu || !law->intensity || law->mu[0] != 0 ||
        law->mu[count - 1] != 1) {
        return AELENS_INVALID_PROFILE_TABLE;
    }
    band->table_peak = 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && !(law->mu[i] > law->mu[i - 1])) {
            return AELENS_INVALID_PROFILE_TABLE;
        }
        if (!(law->intensity[i] >= 0 && isfinite(law->intensity[i]))) {
            return AELENS_INVALID_PROFILE;
        }
        band->table_peak = greater(band->table_peak, law->intensity[i]);
    }
    band->limb = law->intensity[0] / band->table_peak;
    band->peak = 1;
    band->variation = 0;
    for (size_t i = 1; i < count; i++) {
        band->variation += fabs(law->intensity[i] - law->intensity[i - 1]) / band->table_peak;
    }
    return AELENS_OK;
}

aelens_status profile_prepare(const aelens_darkening *law, profile *band) {
    if (law->law < AELENS_LAW_LINEAR || law->law > AELENS_LAW_TABLE) {
        return AELENS_INVALID_LAW;
    }
    band->law = *law;
    aelens_status status = law->law == AELENS_LAW_TABLE ? survey_table(band) : survey_law(band);
    if (status != AELENS_OK) {
        return status;
    }
    find_weights(band);
    if (!(band->flux.whole > 0 && isfinite(band->weight[1].whole))) {
        return AELENS_INVALID_PROFILE;
    }
    double over_flux = 1 / band->flux.whole;
    band->limb *= over_flux;
    band->variation *= over_flux;
    band->peak *= over_flux;
    return AELENS_OK;
}

/* The index of the table's first point above mu, or of its last point. */
static size_t point_above(const aelens_darkening *law, double mu) {
    return 1 + gsl_interp_bsearch(law->mu, mu, 0, law->table_count - 1);
}

profile_value profile_slope(const profile *band, double mu) {
    const aelens_darkening *law = &band->law;
    if (law->law == AELENS_LAW_TABLE) {
        size_t i = point_above(law, mu);
        double rise = (law->intensity[i] - law->intensity[i - 1]) / band->table_peak;
        return (profile_value){rise / (law->mu[i] - law->mu[i - 1]), {0, 0}};
    }
    const term_shape *b = TERMS[law->law];
    return combine(law, 0, term_slope(&b[0], mu), term_slope(&b[1], mu));
}

double profile_next_kink(const profile *band, double mu) {
    switch (band->law.law) {
    case AELENS_LAW_TABLE:
        return band->law.mu[point_above(&band->law, mu)];
    case AELENS_LAW_SQUARE_ROOT:
    case AELENS_LAW_LOGARITHMIC:
        return greater(6 * mu, 1e-3); /* graded towards the singular slope at the limb */
    default:
        return 1;
    }
}
