/* The readers of Horizons tables and of coordinates. */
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

    char *text = strndup((const char *)data, size);
    double ra = NAN;
    double dec = NAN;
    if (aelens_parse_coordinates(text, &ra, &dec) == AELENS_OK) {
        REQUIRE(fabs(ra) < 6.2832 && fabs(dec) < 1.5708);
    }
    free(text);
    return 0;
}
