/* The readers of satellites' files and of coordinates. */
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
    free(text);
    return 0;
}
