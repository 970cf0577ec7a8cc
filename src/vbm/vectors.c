#include "vectors.h"

#include <stdio.h>
#include <string.h>

// clang-format off
#define NAMED(parameter, name) [parameter] = {name, "ln_" name}
static const char *const PARAMETER_NAMES[PARAMETER_COUNT][2] = {
    NAMED(S, "s"), NAMED(Q, "q"), NAMED(U0, "u0"), NAMED(ALPHA, "alpha"), NAMED(RHO, "rho"),
    NAMED(TE, "tE"), NAMED(T0, "t0"), NAMED(PIEN, "piEN"), NAMED(PIEE, "piEE"),
    NAMED(G1, "g1"), NAMED(G2, "g2"), NAMED(G3, "g3"),
    NAMED(SZ_OVER_S, "sz/s"), NAMED(A_OVER_R, "a/r"),
    NAMED(S2, "s2"), NAMED(Q2, "q2"), NAMED(PSI, "psi2"), NAMED(Y1, "y1"),
    NAMED(FLUX_RATIO, "flux_ratio"), NAMED(U0_2, "u0_2"), NAMED(T0_2, "t0_2"),
    NAMED(Q_SOURCE, "q_source"),
    NAMED(V1, "v1"), NAMED(V2, "v2"), NAMED(V3, "v3"),
    NAMED(W1, "w1"), NAMED(W2, "w2"), NAMED(W3, "w3"),
    NAMED(XI1, "xi1"), NAMED(XI2, "xi2"), NAMED(OMEGA, "omega"),
    NAMED(INCLINATION, "inclination"), NAMED(PHASE, "phase"),
    NAMED(MU_NORTH, "muN"), NAMED(MU_EAST, "muE"), NAMED(PI_SOURCE, "piS"),
    NAMED(THETA_E, "thetaE"),
};

static const char *const COLUMN_NAMES[COLUMN_COUNT] = {
    "A", "images_north", "images_east", "lens_north", "lens_east",
    "y1", "y2", "y1_2", "y2_2", "s", "s2", "psi2",
};

enum { MOST_PARAMETERS = 22 };

struct curve_form {
    const char *name;
    unsigned columns; /* a bit for each, besides A, y1 and y2 */
    unsigned char parameters[MOST_PARAMETERS + 1];
};

#define LN(parameter) (PARAMETER_COUNT + (parameter))

#define PARALLAX PIEN, PIEE
#define POINT U0, LN(TE), T0
#define BINARY LN(S), LN(Q), U0, ALPHA, LN(RHO), LN(TE), T0
#define TRIPLE BINARY, LN(S2), LN(Q2), PSI
#define ORBIT PARALLAX, G1, G2, G3
#define KEPLER ORBIT, SZ_OVER_S, A_OVER_R
#define TWO_POINTS LN(TE), LN(FLUX_RATIO), U0, U0_2, T0, T0_2
#define TWO_IN_ORBIT TWO_POINTS, LN(RHO), PARALLAX, V1, V2, V3
#define ALL_IN_ORBIT BINARY, ORBIT, U0_2, T0_2, LN(FLUX_RATIO), V1, V2, V3
#define ELEMENTS XI1, XI2, OMEGA, INCLINATION, PHASE, LN(Q_SOURCE)
#define ASTROMETRY MU_NORTH, MU_EAST, PI_SOURCE, THETA_E

enum {
    PLAIN = 1 << MAGNIFICATION | 1 << FIRST_X | 1 << FIRST_Y,
    SKY = 1 << IMAGES_NORTH | 1 << IMAGES_EAST | 1 << LENS_NORTH | 1 << LENS_EAST,
    SECOND = 1 << SECOND_X | 1 << SECOND_Y,
    MOVING = 1 << SEPARATION,
    THIRD = MOVING | 1 << THIRD_SEPARATION | 1 << THIRD_ANGLE,
};

static const curve_form CURVES[] = {
    {"PSPLLightCurve", 0, {LN(U0), LN(TE), T0}},
    {"PSPLLightCurveParallax", 0, {POINT, PARALLAX}},
    {"PSPLAstroLightCurve", SKY, {POINT, PARALLAX, ASTROMETRY}},
    {"ESPLLightCurve", 0, {LN(U0), LN(TE), T0, LN(RHO)}},
    {"ESPLLightCurveParallax", 0, {POINT, LN(RHO), PARALLAX}},
    {"ESPLAstroLightCurve", SKY, {POINT, LN(RHO), PARALLAX, ASTROMETRY}},

    {"BinaryLightCurve", 0, {BINARY}},
    {"BinaryLightCurveW", 0, {BINARY}},
    {"BinaryLightCurveParallax", 0, {BINARY, PARALLAX}},
    {"BinaryLightCurveOrbital", MOVING, {BINARY, ORBIT}},
    {"BinaryLightCurveKepler", MOVING, {BINARY, KEPLER}},
    {"BinaryAstroLightCurve", SKY, {BINARY, PARALLAX, ASTROMETRY}},
    {"BinaryAstroLightCurveOrbital", SKY | MOVING, {BINARY, ORBIT, ASTROMETRY}},
    {"BinaryAstroLightCurveKepler", SKY | MOVING, {BINARY, KEPLER, ASTROMETRY}},

    {"TripleLightCurve", 0, {TRIPLE}},
    {"TripleLightCurveParallax", 0, {TRIPLE, PARALLAX}},
    {"TripleLightCurveOrbital", THIRD, {TRIPLE, ORBIT}},
    {"TripleAstroLightCurve", SKY, {TRIPLE, PARALLAX, ASTROMETRY}},
    {"TripleAstroLightCurveOrbital", SKY | THIRD, {TRIPLE, ORBIT, ASTROMETRY}},
    {"LightCurve", 0, {T0, LN(TE), LN(RHO), Y1}},

    {"BinSourceLightCurve", 0, {TWO_POINTS}},
    {"BinSourceLightCurveParallax", 0, {TWO_POINTS, PARALLAX}},
    {"BinSourceLightCurveXallarap", MOVING, {TWO_POINTS, PARALLAX, Q_SOURCE, W1, W2, W3}},
    {"BinSourceExtLightCurve", 0, {TWO_POINTS, LN(RHO)}},
    {"BinSourceExtLightCurveXallarap", SECOND, {TWO_IN_ORBIT}},
    {"BinSourceAstroLightCurveXallarap", SKY | SECOND, {TWO_IN_ORBIT, ASTROMETRY}},
    {"BinSourceBinLensLightCurve", SECOND | MOVING, {ALL_IN_ORBIT}},
    {"BinSourceBinLensAstroLightCurve", SKY | SECOND | MOVING, {ALL_IN_ORBIT, ASTROMETRY}},
    {"BinSourceSingleLensXallarap", SECOND, {U0, T0, LN(TE), LN(RHO), ELEMENTS}},
    {"BinSourceBinLensXallarap", 0, {BINARY, ELEMENTS}},
};
// clang-format on

const curve_form *vbm_find_curve(const char *name) {
    for (size_t k = 0; name && k < LENGTH(CURVES); k++) {
        if (strcmp(name, CURVES[k].name) == 0) {
            return &CURVES[k];
        }
    }
    return NULL;
}

bool vbm_has_column(const curve_form *form, column which) {
    return (form->columns | PLAIN) >> which & 1;
}

static size_t count_parameters(const curve_form *form) {
    return strlen((const char *)form->parameters);
}

static const char *name_at(const curve_form *form, size_t index) {
    const int code = form->parameters[index];
    return PARAMETER_NAMES[code % PARAMETER_COUNT][code / PARAMETER_COUNT];
}

const char *aelens_vbm_curve_parameter(const char *curve, size_t index) {
    const curve_form *form = vbm_find_curve(curve);
    return form && index < count_parameters(form) ? name_at(form, index) : NULL;
}

const char *aelens_vbm_curve_column(const char *curve, size_t index) {
    const curve_form *form = vbm_find_curve(curve);
    for (column which = 0; form && which < COLUMN_COUNT; which++) {
        if (vbm_has_column(form, which) && index-- == 0) {
            return COLUMN_NAMES[which];
        }
    }
    return NULL;
}

static aelens_status refuse_count(aelens_vbm *vbm, const curve_form *form, size_t count) {
    char names[16 * MOST_PARAMETERS] = "";
    for (size_t k = 0; k < count_parameters(form); k++) {
        const size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s%s", k > 0 ? ", " : "", name_at(form, k));
    }
    return vbm_explain(vbm, AELENS_INVALID_VBM_ARGUMENTS,
                       "the parameters must be [%s], but are %zu", names, count);
}

aelens_status vbm_read_vector(aelens_vbm *vbm, const curve_form *form, size_t count,
                              const double *parameters, curve_values *values) {
    const size_t needed = count_parameters(form);
    if (count < needed || !parameters) {
        return refuse_count(vbm, form, parameters ? count : 0);
    }
    *values = (curve_values){.rest_count = count - needed, .rest = parameters + needed};
    for (size_t k = 0; k < needed; k++) {
        const int which = form->parameters[k] % PARAMETER_COUNT;
        const bool is_logarithm = which != form->parameters[k];
        values->has[which] = true;
        values->of[which] = is_logarithm ? exp(parameters[k]) : parameters[k];
        if (isfinite(values->of[which])) {
            continue;
        }
        return isfinite(parameters[k]) ? vbm_explain(vbm, AELENS_INVALID_VBM_ARGUMENTS,
                                                     "%s is a logarithm, and %g is too large",
                                                     name_at(form, k), parameters[k])
                                       : vbm_explain(vbm, AELENS_INVALID_VBM_ARGUMENTS,
                                                     "%s must be finite", name_at(form, k));
    }
    return AELENS_OK;
}
