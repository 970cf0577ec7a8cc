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
    {AELENS_UNRESOLVED, "unresolved", "s, q or the source is too extreme for double precision"},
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
     "mu must rise from 0 to 1 in 2 to 20,000 points"},
    {AELENS_NULL_LENS, "null_lens", "lens is a null pointer"},
    {AELENS_NULL_MODEL, "null_model", "model is a null pointer"},
    {AELENS_NULL_OUTPUT, "null_output", "output, or its magnification array, is a null pointer"},
    {AELENS_NULL_BANDS, "null_bands", "bands is a null pointer"},
    {AELENS_NULL_S, "null_s", "s is a null pointer"},
    {AELENS_NULL_Q, "null_q", "q is a null pointer"},
    {AELENS_NULL_X, "null_x", "x is a null pointer"},
    {AELENS_NULL_Y, "null_y", "y is a null pointer"},
    {AELENS_NULL_RHO, "null_rho", "rho is a null pointer"},
    {AELENS_NULL_T, "null_t", "t is a null pointer"},
    {AELENS_INVALID_U1_WITH_BANDS, "invalid_u1_with_bands", "u1 must be 0 when bands are given"},
    {AELENS_INVALID_MASS_COUNT, "invalid_mass_count", "a lens must have from 1 to 10 masses"},
    {AELENS_INVALID_MASSES, "invalid_masses",
     "each mass must be finite and not negative, and at least one positive"},
    {AELENS_INVALID_MASS_POSITIONS, "invalid_mass_positions",
     "x and y of each mass must be finite"},
    {AELENS_NULL_COMPANIONS, "null_companions", "companions is a null pointer"},
    {AELENS_INVALID_COMPANION_COUNT, "invalid_companion_count",
     "companion_count must be at most 8, which makes 10 masses"},
    {AELENS_INVALID_COMPANION_S, "invalid_companion_s",
     "s2, s3 and so on must be finite and not negative"},
    {AELENS_INVALID_COMPANION_Q, "invalid_companion_q",
     "q2, q3 and so on must be finite and not negative"},
    {AELENS_INVALID_COMPANION_PSI, "invalid_companion_psi", "psi2, psi3 and so on must be finite"},
    {AELENS_INVALID_COMPANION_MOTION, "invalid_companion_motion",
     "a further companion must be at rest or coplanar; coplanar needs a circular or Keplerian "
     "orbit that gives it a finite speed"},
    {AELENS_END_OF_TABLE, "end_of_table", "there are no more rows"},
    {AELENS_DEGENERATE_FLUXES, "degenerate_fluxes",
     "the magnification is constant, so source and blend flux cannot be told apart"},
    {AELENS_DEGENERATE_SOURCES, "degenerate_sources",
     "the fluxes of the two sources and the blend cannot be told apart: the magnifications are "
     "alike, one is constant, or there are too few points"},
    {AELENS_UNREADABLE_FILE, "unreadable_file", "the file cannot be opened or read"},
    {AELENS_INVALID_TABLE, "invalid_table",
     "the table is broken or ambiguous; its message gives the line and the cause"},
    {AELENS_INVALID_COLUMNS, "invalid_columns",
     "columns must hold 1 to 16 names, with those in brackets last"},
    {AELENS_INVALID_KIND, "invalid_kind",
     "kind must be AELENS_PHOTOMETRY_MAG or AELENS_PHOTOMETRY_FLUX"},
    {AELENS_INVALID_MAG, "invalid_mag",
     "mag must be finite, and give a flux that a double can hold"},
    {AELENS_INVALID_MAG_ERROR, "invalid_mag_error", "mag_error must be finite and positive"},
    {AELENS_INVALID_FLUX, "invalid_flux", "flux must be finite"},
    {AELENS_INVALID_FLUX_ERROR, "invalid_flux_error", "flux_error must be finite and positive"},
    {AELENS_INVALID_MODEL_VALUE, "invalid_model_value",
     "each magnification in a flux fit must be finite and positive"},
    {AELENS_INVALID_FLUX_RANGE, "invalid_flux_range",
     "flux and flux_error span too wide a range: chi2 overflows"},
    {AELENS_NO_DATA, "no_data", "count must be at least 1 in a flux fit"},
    {AELENS_INVALID_DERIVATIVES, "invalid_derivatives", "derivatives must be finite"},
    {AELENS_INVALID_BLEND_FLUX, "invalid_blend_flux",
     "blend_flux must be finite, and not below min_blend_flux"},
    {AELENS_INVALID_MIN_BLEND_FLUX, "invalid_min_blend_flux",
     "min_blend_flux must be finite, or -infinity for no bound"},
    {AELENS_INVALID_MIN_SOURCE_FLUX, "invalid_min_source_flux",
     "min_source_flux must be finite, or -infinity for no bound"},
    {AELENS_NO_COEFFICIENTS, "no_coefficients", "the list of coefficients is empty"},
    {AELENS_INVALID_COEFFICIENTS, "invalid_coefficients",
     "coefficients must be finite, and the degree at most 100,000"},
    {AELENS_ZERO_POLYNOMIAL, "zero_polynomial",
     "the coefficients are all zero, so every number is a root"},
    {AELENS_INVALID_TOLERANCE, "invalid_tolerance", "tolerance must be at least 0 and below 1"},
    {AELENS_INVALID_MAX_ITERATIONS, "invalid_max_iterations", "max_iterations must be at least 1"},
    {AELENS_INVALID_START, "invalid_start", "start must be polygon or paper"},
    {AELENS_INVALID_GUESSES, "invalid_guesses", "guesses must be finite, with one for each root"},
    {AELENS_ROOT_OUT_OF_RANGE, "root_out_of_range",
     "the coefficients give a root too large or too small for a double"},
    {AELENS_INVALID_PIEN, "invalid_piEN", "piEN must be finite"},
    {AELENS_INVALID_PIEE, "invalid_piEE", "piEE must be finite"},
    {AELENS_INVALID_PARALLAX, "invalid_parallax",
     "piEN and piEE must be 0 unless the observer's north and east offsets are given"},
    {AELENS_INVALID_OFFSET, "invalid_offset", "north and east must both be given, and be finite"},
    {AELENS_INVALID_ORBIT, "invalid_orbit", "orbit must be linear, circular or Keplerian"},
    {AELENS_INVALID_T0_KEP, "invalid_t0_kep",
     "t0_kep must be finite and have the zero point of t0, or be NaN to follow t0"},
    {AELENS_INVALID_DS_DT, "invalid_ds_dt", "ds_dt must be finite"},
    {AELENS_INVALID_DALPHA_DT, "invalid_dalpha_dt", "dalpha_dt must be finite"},
    {AELENS_INVALID_DSZ_DT, "invalid_dsz_dt",
     "dsz_dt must be finite, and 0 unless orbit is circular or Keplerian"},
    {AELENS_INVALID_SZ, "invalid_sz", "sz must be finite, and 0 unless orbit is Keplerian"},
    {AELENS_INVALID_SEMI_MAJOR, "invalid_semi_major",
     "semi_major must be finite and above 0.5, and 1 unless orbit is Keplerian"},
    {AELENS_INVALID_MOTION, "invalid_motion",
     "ds_dt, dalpha_dt or dsz_dt takes s to 0 or below, or s or alpha beyond any number"},
    {AELENS_INVALID_RA, "invalid_ra",
     "ra must be set, in radians, from -2 pi to 2 pi; only coordinates written as text are in "
     "degrees or hours, up to one turn"},
    {AELENS_INVALID_DEC, "invalid_dec",
     "dec must be set, in radians, from -pi/2 to pi/2; only coordinates written as text are in "
     "degrees, up to 90"},
    {AELENS_INVALID_COORDINATES, "invalid_coordinates",
     "coordinates must read like 17:57:05.2 -30:22:59, or in degrees like 269.2717 -30.3831"},
    {AELENS_INVALID_TIME_SCALE, "invalid_time_scale",
     "time_scale must be jd_utc, jd_tdb, hjd_utc, hjd_tdb, bjd_utc or bjd_tdb (for an ephemeris, "
     "jd_utc or jd_tdb)"},
    {AELENS_INVALID_TIME_OFFSET, "invalid_time_offset", "time_offset must be finite"},
    {AELENS_INVALID_T0_PAR, "invalid_t0_par",
     "t0_par must be a full Julian date of the years 1900 to 2100; for truncated dates, state "
     "time_offset (such as 2450000)"},
    {AELENS_INVALID_DATE, "invalid_date",
     "t must be a full Julian date of the years 1900 to 2100; for truncated dates, state "
     "time_offset (such as 2450000)"},
    {AELENS_INVALID_POSITIONS, "invalid_positions",
     "a satellite's positions must be finite and in au (at most 1000), and not be given beside an "
     "ephemeris"},
    {AELENS_INVALID_EPHEMERIS, "invalid_ephemeris",
     "an ephemeris needs at least 2 rising full Julian dates of the years 1900 to 2100"},
    {AELENS_INVALID_EPHEMERIS_SPAN, "invalid_ephemeris_span",
     "t must lie within the dates of the satellite's ephemeris"},
    {AELENS_INVALID_FILE, "invalid_file", "the file cannot be read, or is larger than 256 MiB"},
    {AELENS_INVALID_HORIZONS_MARKERS, "invalid_horizons_markers",
     "a Horizons file must hold one table, between the lines $$SOE and $$EOE"},
    {AELENS_INVALID_HORIZONS_CENTER, "invalid_horizons_center",
     "a Horizons table must be centred on the Earth (500@399); one of vectors may also be on the "
     "barycentre (500@0) or the Sun (500@10)"},
    {AELENS_INVALID_HORIZONS_COLUMNS, "invalid_horizons_columns",
     "a Horizons table's heading must name a date in UT, TT or TDB, then either astrometric RA, "
     "Dec and delta (quantities 1 and 20) or X, Y and Z"},
    {AELENS_INVALID_HORIZONS_FRAME, "invalid_horizons_frame",
     "a Horizons table must be in the ICRF (J2000) and in au or km; a vector table must state its "
     "units and reference plane"},
    {AELENS_INVALID_HORIZONS_TEXT, "invalid_horizons_text",
     "a Horizons file must be plain text, in lines of at most 65536 bytes"},
    {AELENS_INVALID_HORIZONS_ROW, "invalid_horizons_row",
     "a row of the Horizons table does not hold the date and position that its heading names"},
    {AELENS_INVALID_SELECTION, "invalid_selection",
     "the options columns and filter must name columns and rows that the table has"},
    {AELENS_INVALID_CENTER, "invalid_center",
     "center must be auto, geocentric, barycentric or heliocentric"},
    {AELENS_WRONG_CENTER, "wrong_center", "the positions are not about the center that was stated"},
    {AELENS_NOT_GEOCENTRIC, "not_geocentric",
     "the positions follow an orbit round the Sun, so they are not geocentric; state their center "
     "as barycentric or heliocentric"},
    {AELENS_NOT_CARTESIAN, "not_cartesian",
     "the columns look like RA, Dec and range, not x, y, z in au; convert them, or give the "
     "Horizons file with its header"},
    {AELENS_NOT_EQUATORIAL, "not_equatorial",
     "the positions are ecliptic, but x, y, z must be equatorial (ICRS)"},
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
