/* The polynomial solver, the flux fit and parallax, on any numbers. */
#include "fuzz.h"

enum { MAX_COUNT = 12 };

static void call_roots(byte_stream *bytes, size_t count) {
    double coefficients[2 * MAX_COUNT], guesses[2 * MAX_COUNT], roots[2 * MAX_COUNT];
    aelens_roots_options options = aelens_roots_options_default();
    options.start = draw_int(bytes, (int)(draw_byte(bytes) % 2));
    options.max_iterations = draw_int(bytes, options.max_iterations);
    options.seed = draw_byte(bytes);
    options.tolerance = draw_between(bytes, 0, 0);
    options.guess_count = draw_byte(bytes) < 200 ? 0 : draw_byte(bytes) % MAX_COUNT;
    options.guesses = guesses;
    for (size_t i = 0; i < 2 * count; i++) {
        coefficients[i] = draw_between(bytes, -1, 1);
    }
    for (size_t i = 0; i < 2 * options.guess_count; i++) {
        guesses[i] = draw_between(bytes, -1, 1);
    }
    const aelens_roots_result result = aelens_roots(count, coefficients, &options, roots);
    REQUIRE(result.status < 0 ? result.degree == 0 : result.degree < count);
    for (size_t i = 0; result.status == AELENS_OK && i < 2 * result.degree; i++) {
        REQUIRE(isfinite(roots[i]));
    }
    REQUIRE(result.status != AELENS_OK || options.tolerance > 0 || result.backward_error < 1e-12);
}

static void call_flux_fit(byte_stream *bytes, size_t count) {
    double magnification[MAX_COUNT], flux[MAX_COUNT], error[MAX_COUNT], residuals[MAX_COUNT];
    for (size_t i = 0; i < count; i++) {
        magnification[i] = draw_scale(bytes, 1, 1e4);
        flux[i] = draw_between(bytes, 10, 25);
        error[i] = draw_scale(bytes, 1e-3, 1);
    }
    if (draw_byte(bytes) % 2) {
        aelens_mag_to_flux(count, flux, error, flux, error);
    }
    aelens_flux_fit fit;
    const aelens_status status =
        aelens_fit_fluxes(count, magnification, flux, error, &fit, residuals);
    REQUIRE(status < 0
                ? isnan(fit.chi2)
                : isfinite(fit.chi2) && isfinite(fit.source_flux) && isfinite(fit.blend_flux));
}

static void call_parallax(byte_stream *bytes, size_t count) {
    double dates[MAX_COUNT], t[MAX_COUNT], positions[3 * MAX_COUNT];
    aelens_parallax parallax = aelens_parallax_default();
    parallax.ra = draw_between(bytes, 0, 6.3);
    parallax.dec = draw_between(bytes, -1.6, 1.6);
    parallax.t0_par = draw_between(bytes, -40000, 40000);
    parallax.time_offset = draw_between(bytes, 2450000, 2450000);
    parallax.time_scale = draw_int(bytes, 1 + (int)(draw_byte(bytes) % 6));
    const unsigned observer = draw_byte(bytes) % 4;
    for (size_t i = 0; i < count; i++) {
        t[i] = draw_between(bytes, 0, 100);
        dates[i] = draw_between(bytes, 2449990 + 20.0 * i, 2450010 + 20.0 * i);
    }
    for (size_t i = 0; i < 3 * count; i++) {
        positions[i] = draw_between(bytes, -2, 2);
    }
    aelens_ephemeris *ephemeris = NULL;
    if (observer & 1) {
        aelens_ephemeris_create(count, dates, positions, draw_int(bytes, AELENS_TIME_JD_UTC),
                                &ephemeris);
    }
    parallax.ephemeris = ephemeris;
    parallax.positions = observer & 2 ? positions : NULL;
    double north[MAX_COUNT], east[MAX_COUNT];
    aelens_status status[MAX_COUNT];
    aelens_parallax_offsets(&parallax, count, t, north, east, status);
    for (size_t i = 0; i < count; i++) {
        REQUIRE((status[i] == AELENS_OK) == (isfinite(north[i]) && isfinite(east[i])));
    }
    aelens_ephemeris_free(ephemeris);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static void (*const CALLS[])(byte_stream *, size_t) = {call_roots, call_flux_fit,
                                                           call_parallax};
    byte_stream bytes = {data, size};
    const unsigned choice = draw_byte(&bytes) % 3;
    CALLS[choice](&bytes, draw_byte(&bytes) % (MAX_COUNT + 1));
    return 0;
}
