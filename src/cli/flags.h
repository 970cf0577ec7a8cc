/* Every flag of every command. */
#ifndef AELENS_CLI_FLAGS_H
#define AELENS_CLI_FLAGS_H

#include <stdbool.h>
#include <stdio.h>

#include "aelens/lens.h"

/* A command takes whole groups. */
enum {
    GROUP_LENS = 1 << 0,
    GROUP_SOURCE = 1 << 1,
    GROUP_TRAJECTORY = 1 << 2,
    GROUP_EPOCHS = 1 << 3,
    GROUP_DATA = 1 << 4,
    GROUP_CURVES = 1 << 5,
    GROUP_CAUSTICS = 1 << 6,
    GROUP_DARKENING = 1 << 7,
    GROUP_ACCURACY = 1 << 8,
    GROUP_EXTRAS = 1 << 9,
    GROUP_PARALLAX = 1 << 10,
    GROUP_ORBIT = 1 << 11,
    GROUP_ROOTS = 1 << 12,
    GROUP_OPERANDS = 1 << 13, /* words that are not flags */
    GROUP_COMPANIONS = 1 << 14,
    GROUP_MASSES = 1 << 15,
    GROUP_EFFECTS = 1 << 16, /* the parameters of the library's table that have no flag below */
    GROUP_SECOND_DARKENING = 1 << 17,
    GROUP_CURVE_EXTRAS = 1 << 18,
    GROUP_FLUXES = 1 << 19,
    GROUP_SHEET = 1 << 20, /* a model has these among its effects */

    GROUPS_OF_OPTIONS = GROUP_DARKENING | GROUP_ACCURACY,
    GROUPS_OF_MODEL = GROUP_LENS | GROUP_COMPANIONS | GROUP_TRAJECTORY | GROUP_PARALLAX |
                      GROUP_ORBIT | GROUP_EFFECTS,
    GROUPS_OF_LENS = GROUP_LENS | GROUP_COMPANIONS | GROUP_MASSES | GROUP_SHEET,
};

enum { MAX_COMPANIONS = AELENS_MAX_MASSES - 2, FLAGS_OF_A_COMPANION = 5 };

/* An integer, as most flags of the further companions have no name here. */
typedef int flag_id;

enum {
    FLAG_S,
    FLAG_Q,
    FLAG_X,
    FLAG_Y,
    FLAG_RHO,
    FLAG_T0,
    FLAG_U0,
    FLAG_TE,
    FLAG_ALPHA,
    FLAG_ALPHA_DEG,
    FLAG_ORIGIN,
    FLAG_ORIGIN_COMPANION,
    FLAG_TIMES,
    FLAG_SPAN,
    FLAG_MAG,
    FLAG_FLUX,
    FLAG_COLUMNS,
    FLAG_FILTER,
    FLAG_SKIP_BAD_ROWS,
    FLAG_BLEND_FLUX,
    FLAG_MIN_BLEND_FLUX,
    FLAG_MIN_SOURCE_FLUX,
    FLAG_POINTS,
    FLAG_CRITICAL,
    FLAG_CUSPS,
    FLAG_U1,
    FLAG_U2,
    FLAG_LAW,
    FLAG_BAND,
    FLAG_U1_2,
    FLAG_U2_2,
    FLAG_LAW_2,
    FLAG_BAND_2,
    FLAG_REL_TOL,
    FLAG_ABS_TOL,
    FLAG_THREADS,
    FLAG_ISA,
    FLAG_NO_SHORTCUT,
    FLAG_CENTROID,
    FLAG_JACOBIAN,
    FLAG_JACOBIAN_STATUS,
    FLAG_SOURCE,
    FLAG_SKY,
    FLAG_CENTROID_JACOBIAN,
    FLAG_SKY_JACOBIAN,
    FLAG_PIEN,
    FLAG_PIEE,
    FLAG_COORDS,
    FLAG_TIME_SCALE,
    FLAG_TIME_OFFSET,
    FLAG_T0_PAR,
    FLAG_SITE,
    FLAG_SATELLITE,
    FLAG_SATELLITE_XYZ,
    FLAG_SATELLITE_CENTER,
    FLAG_ORBIT,
    FLAG_DS_DT,
    FLAG_DALPHA_DT,
    FLAG_DSZ_DT,
    FLAG_SZ,
    FLAG_SEMI_MAJOR,
    FLAG_T0_KEP,
    FLAG_GUESSES,
    FLAG_TOLERANCE,
    FLAG_MAX_ITERATIONS,
    FLAG_START,
    FLAG_SEED,
    FLAG_MASSES,
    FLAG_CONVERGENCE,
    FLAG_SHEAR_RE,
    FLAG_SHEAR_IM,
    FLAG_S2, /* these five repeat for each further companion */
    FLAG_Q2,
    FLAG_PSI2,
    FLAG_PSI2_DEG,
    FLAG_MOTION2,
    FLAG_LAST_OF_COMPANIONS = FLAG_S2 + MAX_COMPANIONS * FLAGS_OF_A_COMPANION - 1,
    FLAG_COUNT,
    OPERAND = FLAG_COUNT,
    FIRST_TABLE_FLAG, /* two for each of the library's parameters: as it is, and in degrees */
    NO_FLAG = -1,
};

/* The counterpart of one of FLAG_S2 to FLAG_MOTION2, for the further companion `index` from 0. */
#define COMPANION_FLAG(flag, index) ((flag_id)((flag) + FLAGS_OF_A_COMPANION * (index)))

typedef enum {
    TAKES_NOTHING,
    TAKES_TEXT,
    TAKES_NUMBER,
    TAKES_COUNT,
    TAKES_SEED,
    TAKES_SPAN
} flag_kind;

typedef struct {
    char name[48];
    unsigned groups;
    flag_kind kind;
    const char *placeholder;
    const char *help; /* null keeps the flag out of the list */
} flag_spec;

extern const flag_spec FLAGS[FLAG_COUNT];

/* For any flag, also one that comes from the library's table. An id without a flag has no group. */
flag_spec describe_flag(flag_id flag);

/* Ignores case, and takes - for _, so that the spellings of C and Python work too. */
bool spells(const char *text, size_t length, const char *name);

/* The flag that the text spells, if possible one of `groups`; or NO_FLAG. */
flag_id flag_named(const char *text, size_t length, unsigned groups);

/* The flag that gives a model's parameter, or that gives it in degrees; or NO_FLAG. */
flag_id flag_of_parameter(const char *name);
flag_id flag_in_degrees(const char *name);

/* Whether a name is one such as s10, of a companion beyond the last. */
bool is_of_surplus_companion(const char *name);

void print_flags(FILE *out, unsigned groups);

#endif
