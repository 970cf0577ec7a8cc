/* What a column holds, judged by the name that somebody gave it. */
#ifndef AELENS_TEXT_TABLE_NAMES_H
#define AELENS_TEXT_TABLE_NAMES_H

#include "text/span.h"

typedef enum {
    ROLE_UNKNOWN,
    ROLE_TIME,
    ROLE_VALUE, /* a magnitude or a flux */
    ROLE_ERROR,
    ROLE_FILTER,
    ROLE_TELESCOPE,
    ROLE_LENGTH, /* never read from a name: a caller asks for it */
    ROLE_OTHER,  /* known to be none of these, such as the airmass */
} column_role;

typedef enum { KIND_EITHER, KIND_MAG, KIND_FLUX } brightness_kind;

/* How surely a name means its role. */
typedef enum {
    STRENGTH_NONE,      /* "limitmag", "zp_err" */
    STRENGTH_WEAK,      /* "I", "m", "date" */
    STRENGTH_QUALIFIED, /* "Imag", "psfFlux" */
    STRENGTH_PLAIN,     /* "Magnitude", "HJD-2450000" */
} name_strength;

typedef struct {
    column_role role;
    brightness_kind kind;
    name_strength strength;
    bool may_be_value; /* "dmag" is an error, or a differential magnitude */
    bool is_julian_date;
    char stem[32];  /* what ties an error to its value: "i" in both "Imag" and "e_I" */
    text_span unit; /* as in "time (d)" or "err_mmag"; points into the name */
} name_meaning;

name_meaning interpret_name(text_span name);

/* Such as "I", "Ks", "zr" or "W149". */
bool is_band_name(text_span text);

/* Whether the letters and digits are the same, apart from case and a unit or an offset after
 * `name`. */
bool spells_name(text_span spelling, text_span name);

#endif
