/* VBMicrolensing's calls, as a fitter that has lost its way makes them. */
#include "aelens/vbm/conventions.h"
#include "fuzz.h"

enum { EPOCHS = 5, MOST_COLUMNS = 10, MOST_PARAMETERS = 22 };

/* Between them, these take every parameter and every route. */
static const char *const CURVES[] = {
    "PSPLLightCurve",
    "ESPLAstroLightCurve",
    "BinaryLightCurveW",
    "BinaryAstroLightCurveKepler",
    "TripleAstroLightCurve",
    "TripleLightCurveOrbital",
    "TripleAstroLightCurveOrbital",
    "LightCurve",
    "BinSourceLightCurveParallax",
    "BinSourceLightCurveXallarap",
    "BinSourceExtLightCurveXallarap",
    "BinSourceBinLensAstroLightCurve",
    "BinSourceSingleLensXallarap",
    "BinSourceBinLensXallarap",
};

static void draw_settings(byte_stream *bytes, aelens_vbm *vbm) {
    aelens_vbm_init(vbm, sizeof *vbm);
    const unsigned flags = draw_byte(bytes);
    vbm->astrometry = flags & 1;
    vbm->t0_par_fixed = (flags & 2) != 0;
    vbm->parallaxsystem = !(flags & 4);
    vbm->t_in_HJD = !(flags & 8);
    vbm->turn_off_secondary_source = flags & 16;
    vbm->turn_off_secondary_lens = flags & 32;
    vbm->block_tertiary_lens = flags & 64;
    vbm->RelTol = 1e-3;
    vbm->a1 = flags & 128 ? draw_between(bytes, -1, 2) : 0;
    vbm->profile = draw_int(bytes, AELENS_VBM_LD_LINEAR);
    vbm->satellite = draw_int(bytes, 0);
    vbm->t0_par = draw_between(bytes, 7100, 7300);
    vbm->mass_luminosity_exponent = draw_between(bytes, 1, 5);
    vbm->mass_radius_exponent = draw_between(bytes, 0, 2);
    vbm->lens_mass_luminosity_exponent = draw_between(bytes, 1, 5);
}

static double draw_parameter(byte_stream *bytes, const char *name) {
    if (name && strncmp(name, "t0", 2) == 0) {
        return draw_between(bytes, 7100, 7300);
    }
    return name && strncmp(name, "ln_", 3) == 0 ? draw_between(bytes, -12, 6)
                                                : draw_between(bytes, 1, -1);
}

/* It is kept from input to input, as in a fit. */
static aelens_vbm_observer *the_observer(void) {
    static aelens_vbm_observer *observer;
    if (!observer) {
        REQUIRE(aelens_vbm_observer_create(4.7, -0.5, 0, NULL, NULL, &observer) == AELENS_OK);
    }
    return observer;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    byte_stream bytes = {data, size};
    const char *curve = CURVES[draw_byte(&bytes) % (sizeof CURVES / sizeof CURVES[0])];
    aelens_vbm vbm;
    draw_settings(&bytes, &vbm);
    const size_t count = strcmp(curve, "LightCurve") == 0 ? 10 : MOST_PARAMETERS;
    double parameters[MOST_PARAMETERS];
    for (size_t k = 0; k < count; k++) {
        parameters[k] = draw_parameter(&bytes, aelens_vbm_curve_parameter(curve, k));
    }
    double t[EPOCHS];
    for (int i = 0; i < EPOCHS; i++) {
        t[i] = draw_byte(&bytes) < 240 ? 7120 + 40 * i : draw_hostile(&bytes);
    }
    double values[MOST_COLUMNS][EPOCHS];
    double *columns[MOST_COLUMNS];
    for (int k = 0; k < MOST_COLUMNS; k++) {
        columns[k] = values[k];
    }
    const aelens_status status =
        aelens_vbm_curve(&vbm, the_observer(), curve, count, parameters, EPOCHS, t, columns);
    REQUIRE(vbm.explained == status && (status != AELENS_OK) == (vbm.explanation[0] != 0));
    for (int i = 0; i < EPOCHS; i++) {
        REQUIRE(status != AELENS_OK || values[0][i] > 0.99 || vbm.a1 < 0 || vbm.a1 > 1);
        REQUIRE(!isnan(values[0][i]));
        for (size_t k = 0; status == AELENS_OK && aelens_vbm_curve_column(curve, k); k++) {
            REQUIRE(isfinite(values[k][i]));
        }
    }
    return 0;
}
