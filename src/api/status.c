/* Names and messages of the statuses. */
#include "aelens/status.h"

#include <stddef.h>

typedef struct {
    aelens_status status;
    const char *name;
    const char *message;
} status_text;

static const status_text TEXTS[] = {
    {AELENS_OK, "ok", "within tolerance"},
    {AELENS_INACCURATE, "inaccurate", "the value is usable, but the tolerance was not met"},
    {AELENS_NO_MEMORY, "no_memory", "out of memory"},
    {AELENS_CANCELLED, "cancelled", "the progress callback cancelled the call"},
    {AELENS_INVALID_POINTER, "invalid_pointer", "a required array or struct is a null pointer"},
    {AELENS_INVALID_SIZE, "invalid_size",
     "size is not that of a known struct: start from its _default or _init function"},
    {AELENS_INVALID_S, "invalid_s", "s must be finite and positive"},
    {AELENS_INVALID_Q, "invalid_q", "q must be finite and not negative"},
    {AELENS_INVALID_X, "invalid_x", "x must be finite"},
    {AELENS_INVALID_Y, "invalid_y", "y must be finite"},
    {AELENS_INVALID_RHO, "invalid_rho",
     "rho must be finite and not negative (and positive for contours)"},
    {AELENS_INVALID_U1, "invalid_u1", "u1 must be from 0 to 1"},
    {AELENS_INVALID_REL_TOL, "invalid_rel_tol", "rel_tol must be finite and not negative"},
    {AELENS_INVALID_ABS_TOL, "invalid_abs_tol", "abs_tol must be finite and not negative"},
    {AELENS_INVALID_TOLERANCES, "invalid_tolerances", "rel_tol or abs_tol must be positive"},
    {AELENS_INVALID_THREADS, "invalid_threads", "threads must not be negative"},
    {AELENS_INVALID_ISA, "invalid_isa", "isa must be an instruction set that this CPU runs"},
    {AELENS_INVALID_T, "invalid_t", "t must be finite"},
    {AELENS_INVALID_T0, "invalid_t0", "t0 must be finite"},
    {AELENS_INVALID_U0, "invalid_u0", "u0 must be finite"},
    {AELENS_INVALID_TE, "invalid_tE", "tE must be finite and positive"},
    {AELENS_INVALID_ALPHA, "invalid_alpha", "alpha must be finite"},
    {AELENS_INVALID_POINTS, "invalid_points", "points must be from 8 to 10000000"},
    {AELENS_INVALID_CAPACITY, "invalid_capacity", "capacity is too small for the result"},
    {AELENS_INVALID_BANDS, "invalid_bands",
     "band_count must be at most 16, and at most 1 in a call with one result"},
    {AELENS_INVALID_LAW, "invalid_law",
     "law must be a known limb-darkening law, with any unused u1 or u2 left at 0"},
    {AELENS_INVALID_PROFILE, "invalid_profile",
     "u1 and u2, or intensity, must be finite and give a brightness that is nowhere negative"},
    {AELENS_INVALID_PROFILE_TABLE, "invalid_profile_table",
     "mu must rise from 0 to 1 in at least 2 points"},
    {AELENS_INVALID_LENS, "invalid_lens", "lens is a null pointer"},
    {AELENS_INVALID_MAGNIFICATION, "invalid_magnification",
     "output, or its magnification array, is a null pointer"},
    {AELENS_INVALID_U1_WITH_BANDS, "invalid_u1_with_bands", "u1 must be 0 when bands are given"},
    {AELENS_NO_COEFFICIENTS, "no_coefficients", "the list of coefficients is empty"},
    {AELENS_INVALID_COEFFICIENTS, "invalid_coefficients", "coefficients must be finite"},
    {AELENS_ZERO_POLYNOMIAL, "zero_polynomial",
     "the coefficients are all zero, so every number is a root"},
    {AELENS_INVALID_TOLERANCE, "invalid_tolerance", "tolerance must be at least 0 and below 1"},
    {AELENS_INVALID_MAX_ITERATIONS, "invalid_max_iterations", "max_iterations must be at least 1"},
    {AELENS_INVALID_START, "invalid_start", "start must be polygon or paper"},
    {AELENS_INVALID_GUESSES, "invalid_guesses", "guesses must be finite, with one for each root"},
    {AELENS_ROOT_OUT_OF_RANGE, "root_out_of_range",
     "the coefficients give a root too large or too small for a double"},
};

static const status_text *find_text(aelens_status status) {
    static const status_text unknown = {0, "unknown", "unknown status"};
    for (size_t i = 0; i < sizeof TEXTS / sizeof TEXTS[0]; i++) {
        if (TEXTS[i].status == status) {
            return &TEXTS[i];
        }
    }
    return &unknown;
}

const char *aelens_status_name(aelens_status status) {
    return find_text(status)->name;
}

const char *aelens_status_message(aelens_status status) {
    return find_text(status)->message;
}

const char *aelens_version(void) {
    return AELENS_VERSION;
}
