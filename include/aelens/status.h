/* What a call reports, and the library's version. */
#ifndef AELENS_STATUS_H
#define AELENS_STATUS_H

#include "aelens/export.h"

#define AELENS_VERSION "1.0.0"

/* Zero: within tolerance. Positive: a usable value with a warning. Negative: no value.
 * Later releases may add statuses, so test the sign. The numbers never change. */
typedef int aelens_status;

enum {
    AELENS_OK = 0,
    AELENS_INACCURATE = 1, /* the tolerance was not met; see the error estimate */

    AELENS_NO_MEMORY = -1,
    AELENS_CANCELLED = -2,  /* by the progress callback */
    AELENS_UNRESOLVED = -3, /* images or curves that doubles cannot hold, far outside the domain */

    /* Invalid input: -10 and below, one status for each field. */
    AELENS_INVALID_POINTER = -10,
    AELENS_INVALID_SIZE = -11,
    AELENS_INVALID_S = -12,
    AELENS_INVALID_Q = -13,
    AELENS_INVALID_X = -14,
    AELENS_INVALID_Y = -15,
    AELENS_INVALID_RHO = -16,
    AELENS_INVALID_U1 = -17,
    AELENS_INVALID_REL_TOL = -18,
    AELENS_INVALID_ABS_TOL = -19,
    AELENS_INVALID_TOLERANCES = -20,
    AELENS_INVALID_THREADS = -21,
    AELENS_INVALID_ISA = -22,
    AELENS_INVALID_T = -23,
    AELENS_INVALID_T0 = -24,
    AELENS_INVALID_U0 = -25,
    AELENS_INVALID_TE = -26,
    AELENS_INVALID_ALPHA = -27,
    AELENS_INVALID_POINTS = -28,
    AELENS_INVALID_CAPACITY = -29,
    AELENS_INVALID_BANDS = -30,
    AELENS_INVALID_LAW = -31,
    AELENS_INVALID_PROFILE = -32,
    AELENS_INVALID_PROFILE_TABLE = -33,
    AELENS_INVALID_U1_WITH_BANDS = -34,
    AELENS_INVALID_MASS_COUNT = -35,
    AELENS_INVALID_MASSES = -36,
    AELENS_INVALID_MASS_POSITIONS = -37,

    /* Tables and photometry. */
    AELENS_END_OF_TABLE = 40,
    AELENS_DEGENERATE_FLUXES = 41,
    AELENS_DEGENERATE_SOURCES = 42,
    AELENS_UNREADABLE_FILE = -40,
    AELENS_INVALID_TABLE = -41,
    AELENS_INVALID_COLUMNS = -42,
    AELENS_INVALID_KIND = -43,
    AELENS_INVALID_MAG = -44,
    AELENS_INVALID_MAG_ERROR = -45,
    AELENS_INVALID_FLUX = -46,
    AELENS_INVALID_FLUX_ERROR = -47,
    AELENS_INVALID_MODEL_VALUE = -48,
    AELENS_INVALID_FLUX_RANGE = -49,
    AELENS_NO_DATA = -50,
    AELENS_INVALID_SELECTION = -51,
    AELENS_INVALID_DERIVATIVES = -59,
    AELENS_INVALID_BLEND_FLUX = -180,
    AELENS_INVALID_MIN_BLEND_FLUX = -181,
    AELENS_INVALID_MIN_SOURCE_FLUX = -182,

    /* Parallax and the lens's motion. */
    AELENS_INVALID_PIEN = -60,
    AELENS_INVALID_PIEE = -61,
    AELENS_INVALID_PARALLAX = -62,
    AELENS_INVALID_OFFSET = -63,
    AELENS_INVALID_ORBIT = -64,
    AELENS_INVALID_T0_KEP = -65,
    AELENS_INVALID_DS_DT = -66,
    AELENS_INVALID_DALPHA_DT = -67,
    AELENS_INVALID_DSZ_DT = -68,
    AELENS_INVALID_SZ = -69,
    AELENS_INVALID_SEMI_MAJOR = -70,
    AELENS_INVALID_MOTION = -71,
    AELENS_INVALID_RA = -72,
    AELENS_INVALID_DEC = -73,
    AELENS_INVALID_COORDINATES = -74,
    AELENS_INVALID_TIME_SCALE = -75,
    AELENS_INVALID_TIME_OFFSET = -76,
    AELENS_INVALID_T0_PAR = -77,
    AELENS_INVALID_DATE = -78,
    AELENS_INVALID_POSITIONS = -79,
    AELENS_INVALID_EPHEMERIS = -80,
    AELENS_INVALID_EPHEMERIS_SPAN = -81,
    AELENS_INVALID_FILE = -82,
    AELENS_INVALID_HORIZONS_MARKERS = -83,
    AELENS_INVALID_HORIZONS_CENTER = -84,
    AELENS_INVALID_HORIZONS_COLUMNS = -85,
    AELENS_INVALID_HORIZONS_FRAME = -86,
    AELENS_INVALID_HORIZONS_ROW = -87,
    AELENS_INVALID_HORIZONS_TEXT = -88,
    AELENS_INVALID_CENTER = -52,
    AELENS_WRONG_CENTER = -53,
    AELENS_NOT_GEOCENTRIC = -54,
    AELENS_NOT_CARTESIAN = -55,
    AELENS_NOT_EQUATORIAL = -56,

    /* Polynomials. */
    AELENS_NO_COEFFICIENTS = -90,
    AELENS_INVALID_COEFFICIENTS = -91,
    AELENS_ZERO_POLYNOMIAL = -92,
    AELENS_INVALID_TOLERANCE = -93,
    AELENS_INVALID_MAX_ITERATIONS = -94,
    AELENS_INVALID_START = -95,
    AELENS_INVALID_GUESSES = -96,
    AELENS_ROOT_OUT_OF_RANGE = -97,

    /* Null pointers given to the magnification calls. */
    AELENS_NULL_LENS = -100,
    AELENS_NULL_MODEL = -101,
    AELENS_NULL_OUTPUT = -102,
    AELENS_NULL_BANDS = -103,
    AELENS_NULL_S = -104,
    AELENS_NULL_Q = -105,
    AELENS_NULL_X = -106,
    AELENS_NULL_Y = -107,
    AELENS_NULL_RHO = -108,
    AELENS_NULL_T = -109,

    /* A model's further companions. */
    AELENS_NULL_COMPANIONS = -110,
    AELENS_INVALID_COMPANION_COUNT = -111,
    AELENS_INVALID_COMPANION_S = -112,
    AELENS_INVALID_COMPANION_Q = -113,
    AELENS_INVALID_COMPANION_PSI = -114,
    AELENS_INVALID_COMPANION_MOTION = -115,
};

/* One word for a status, such as "ok", "inaccurate" or "invalid_rho". Never null. */
AELENS_API const char *aelens_status_name(aelens_status status);

/* A phrase that names the field at fault and says what it must be. Never null. */
AELENS_API const char *aelens_status_message(aelens_status status);

/* The version of the library that is running; AELENS_VERSION is that of this header. */
AELENS_API const char *aelens_version(void);

#endif
