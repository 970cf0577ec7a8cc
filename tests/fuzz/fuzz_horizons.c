/* The readers of satellites' files, of the Sun's and of coordinates. */
#include "aelens/vbm/conventions.h"
#include "fuzz.h"

static void use_ephemeris(const aelens_ephemeris *ephemeris) {
    double first = NAN;
    double last = NAN;
    REQUIRE(aelens_ephemeris_span(ephemeris, &first, &last) == AELENS_OK && first < last);
    aelens_parallax parallax = aelens_parallax_default();
    parallax.ra = parallax.dec = 1;
    parallax.t0_par = (first + last) / 2;
    parallax.time_scale = AELENS_TIME_JD_TDB;
    parallax.ephemeris = ephemeris;
    double north = NAN;
    double east = NAN;
    const aelens_status status =
        aelens_parallax_offsets(&parallax, 1, &parallax.t0_par, &north, &east, NULL);
    REQUIRE((status == AELENS_OK) == (isfinite(north) && isfinite(east)));
}

static ptrdiff_t read_byte(void *context, char *buffer, size_t capacity) {
    byte_stream *bytes = context;
    if (bytes->size == 0 || capacity == 0) {
        return 0;
    }
    *buffer = (char)draw_byte(bytes);
    return 1;
}

static void read_any_form(byte_stream bytes) {
    const int center = (int)(bytes.size % (AELENS_CENTER_HELIOCENTRIC + 1));
    aelens_table_options options = aelens_table_options_default();
    options.source = read_byte;
    options.source_context = &bytes;
    aelens_ephemeris *ephemeris = NULL;
    char message[AELENS_MESSAGE_SIZE];
    const aelens_status status =
        aelens_ephemeris_read_with("f", center, &options, &ephemeris, message, sizeof message);
    REQUIRE(status == AELENS_OK ? ephemeris != NULL : !ephemeris && message[0] == 'f');
    if (ephemeris) {
        use_ephemeris(ephemeris);
    }
    aelens_ephemeris_free(ephemeris);
}

static void use_sun(aelens_vbm *vbm, const aelens_vbm_sun *sun) {
    aelens_vbm_observer *observer = NULL;
    REQUIRE(aelens_vbm_observer_create(1, 1, 0, NULL, sun, &observer) == AELENS_OK);
    const double parameters[] = {0.1, 3, 7200, 0.1, 0.1};
    const double t = 7210;
    double value = NAN;
    double *const columns[] = {&value, NULL, NULL};
    const aelens_status status =
        aelens_vbm_curve(vbm, observer, "PSPLLightCurveParallax", 5, parameters, 1, &t, columns);
    REQUIRE(status < 0 ? value == -1 : value >= 1);
    aelens_vbm_observer_free(observer);
}

static void read_as_vbmicrolensing(const char *bytes, size_t size, const char *text) {
    aelens_vbm vbm;
    aelens_vbm_init(&vbm, sizeof vbm);
    aelens_ephemeris *satellite = NULL;
    aelens_status status = aelens_vbm_parse_satellite(&vbm, "f", bytes, size, &satellite);
    REQUIRE((status >= 0) == (satellite != NULL) && (status != 0) == (vbm.explanation[0] != 0));
    if (satellite) {
        use_ephemeris(satellite);
    }
    aelens_ephemeris_free(satellite);

    aelens_vbm_sun *sun = NULL;
    status = aelens_vbm_parse_sun(&vbm, "f", bytes, size, &sun);
    REQUIRE((status > 0) == (sun != NULL) && vbm.explanation[0] == 'f');
    if (sun) {
        use_sun(&vbm, sun);
    }
    aelens_vbm_sun_free(sun);

    double ra = NAN;
    double dec = NAN;
    if (aelens_vbm_parse_target(&vbm, text, &ra, &dec) >= 0) {
        REQUIRE(fabs(ra) < 6.2832 && fabs(dec) < 1.5708);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    aelens_ephemeris *ephemeris = NULL;
    size_t line = 0;
    const aelens_status status =
        aelens_ephemeris_parse((const char *)data, size, &ephemeris, &line);
    REQUIRE((status == AELENS_OK) == (ephemeris != NULL) && line <= size + 1);
    if (ephemeris) {
        use_ephemeris(ephemeris);
    }
    aelens_ephemeris_free(ephemeris);

    read_any_form((byte_stream){data, size});

    char *text = strndup((const char *)data, size);
    double ra = NAN;
    double dec = NAN;
    if (aelens_parse_coordinates(text, &ra, &dec) == AELENS_OK) {
        REQUIRE(fabs(ra) < 6.2832 && fabs(dec) < 1.5708);
    }
    read_as_vbmicrolensing((const char *)data, size, text);
    free(text);
    return 0;
}
