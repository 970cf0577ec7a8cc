#include "flags.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "aelens/parameters.h"

/* The help describes only the first further companion. */
#define OWN(n, flag, name, groups, kind, placeholder, help)                                        \
    [COMPANION_FLAG(flag, (n)-2)] = {name, groups, kind, placeholder, (n) == 2 ? (help) : NULL}
#define COMPANION(n)                                                                               \
    OWN(n, FLAG_S2, "s" #n, GROUP_COMPANIONS, TAKES_NUMBER, "S",                                   \
        "a third mass's distance from the first"),                                                 \
        OWN(n, FLAG_Q2, "q" #n, GROUP_COMPANIONS, TAKES_NUMBER, "Q",                               \
            "its mass over the first one's"),                                                      \
        OWN(n, FLAG_PSI2, "psi" #n, GROUP_COMPANIONS, TAKES_NUMBER, "RADIANS",                     \
            "its direction, counterclockwise from the x axis"),                                    \
        OWN(n, FLAG_PSI2_DEG, "psi" #n "-deg", GROUP_COMPANIONS, TAKES_NUMBER, "DEGREES",          \
            "the same in degrees"),                                                                \
        OWN(n, FLAG_MOTION2, "motion" #n, GROUP_ORBIT, TAKES_TEXT, "KIND",                         \
            "of the third mass: rest (default) or coplanar; then --motion3")

_Static_assert(MAX_COMPANIONS == 8, "FLAGS lists the companions 2 to 9");

const flag_spec FLAGS[FLAG_COUNT] = {
    [FLAG_S] = {"s", GROUP_LENS, TAKES_NUMBER, "S", "separation of the masses, in Einstein radii"},
    [FLAG_Q] = {"q", GROUP_LENS, TAKES_NUMBER, "Q", "mass ratio; 0 is a single lens"},
    [FLAG_X] = {"x", GROUP_SOURCE, TAKES_NUMBER, "X",
                "the source's centre, along the axis of the masses"},
    [FLAG_Y] = {"y", GROUP_SOURCE, TAKES_NUMBER, "Y", "and across it"},
    [FLAG_RHO] = {"rho", GROUP_SOURCE | GROUP_TRAJECTORY, TAKES_NUMBER, "RHO",
                  "radius of the source; 0 is a point"},
    [FLAG_T0] = {"t0", GROUP_TRAJECTORY, TAKES_NUMBER, "T0",
                 "time of closest approach to the origin"},
    [FLAG_U0] = {"u0", GROUP_TRAJECTORY, TAKES_NUMBER, "U0", "signed distance at t0"},
    [FLAG_TE] = {"tE", GROUP_TRAJECTORY, TAKES_NUMBER, "DAYS", "time to cross one Einstein radius"},
    [FLAG_ALPHA] = {"alpha", GROUP_TRAJECTORY, TAKES_NUMBER, "RADIANS", "angle of the trajectory"},
    [FLAG_ALPHA_DEG] = {"alpha-deg", GROUP_TRAJECTORY, TAKES_NUMBER, "DEGREES",
                        "the same in degrees"},
    [FLAG_ORIGIN] = {"origin", GROUP_TRAJECTORY, TAKES_TEXT, "NAME",
                     "center_of_mass (default), primary, companion, central_caustic,\n"
                     "companion_caustic, upper_caustic or lower_caustic"},
    [FLAG_ORIGIN_COMPANION] = {"origin-companion", GROUP_TRAJECTORY, TAKES_COUNT, "N",
                               "which companion: 1 (default), or 2 for that of --s2, and so on"},
    [FLAG_TIMES] = {"times", GROUP_EPOCHS, TAKES_TEXT, "FILE",
                    "a table with a column of epochs; - is the standard input"},
    [FLAG_SPAN] = {"span", GROUP_EPOCHS, TAKES_SPAN, "FIRST LAST N",
                   "N evenly spaced epochs, both ends included"},
    [FLAG_MAG] = {"mag", GROUP_DATA, TAKES_TEXT, "FILE",
                  "rows of time, magnitude, error; may repeat"},
    [FLAG_FLUX] = {"flux", GROUP_DATA, TAKES_TEXT, "FILE", "rows of time, flux, error; may repeat"},
    [FLAG_COLUMNS] = {"columns", GROUP_EPOCHS | GROUP_DATA, TAKES_TEXT, "LIST",
                      "the file's columns, by name or number: HJD,I,I_err or 3,1,2"},
    [FLAG_FILTER] = {"filter", GROUP_EPOCHS | GROUP_DATA, TAKES_TEXT, "NAME",
                     "only the rows of one filter, or those with COLUMN=VALUE"},
    [FLAG_SKIP_BAD_ROWS] = {"skip-bad-rows", GROUP_EPOCHS | GROUP_DATA, TAKES_NOTHING, "",
                            "leave out broken rows and placeholders, and list them"},
    [FLAG_BLEND_FLUX] = {"blend-flux", GROUP_FLUXES, TAKES_NUMBER, "FLUX",
                         "hold the blend at this value"},
    [FLAG_MIN_BLEND_FLUX] = {"min-blend-flux", GROUP_FLUXES, TAKES_NUMBER, "FLUX",
                             "the least blend; 0 keeps it from being negative"},
    [FLAG_MIN_SOURCE_FLUX] = {"min-source-flux", GROUP_FLUXES, TAKES_NUMBER, "F",
                              "the same for each source"},
    [FLAG_POINTS] = {"points", GROUP_CURVES, TAKES_COUNT, "N",
                     "at least this many points (default 1000)"},
    [FLAG_CRITICAL] = {"critical", GROUP_CAUSTICS, TAKES_NOTHING, "",
                       "critical curves in place of caustics"},
    [FLAG_CUSPS] = {"cusps", GROUP_CAUSTICS, TAKES_NOTHING, "", "only the cusps"},
    [FLAG_U1] = {"u1", GROUP_DARKENING, TAKES_NUMBER, "U1",
                 "first coefficient (default 0: a uniform disc)"},
    [FLAG_U2] = {"u2", GROUP_DARKENING, TAKES_NUMBER, "U2", "second coefficient"},
    [FLAG_LAW] = {"law", GROUP_DARKENING, TAKES_TEXT, "LAW",
                  "linear (default), gamma, quadratic, square_root, logarithmic"},
    [FLAG_BAND] = {"band", GROUP_DARKENING, TAKES_TEXT, "LAW:U1[,U2]",
                   "one band's law, or table:FILE of rows mu, intensity; may repeat"},
    [FLAG_U1_2] = {"u1-2", GROUP_SECOND_DARKENING, TAKES_NUMBER, "U1", "its first coefficient"},
    [FLAG_U2_2] = {"u2-2", GROUP_SECOND_DARKENING, TAKES_NUMBER, "U2", "its second coefficient"},
    [FLAG_LAW_2] = {"law-2", GROUP_SECOND_DARKENING, TAKES_TEXT, "LAW", "default: that of --law"},
    [FLAG_BAND_2] = {"band-2", GROUP_SECOND_DARKENING, TAKES_TEXT, "LAW:U1[,U2]",
                     "as --band: once, or once for each band"},
    [FLAG_REL_TOL] = {"rel-tol", GROUP_ACCURACY, TAKES_NUMBER, "TOL",
                      "relative tolerance (default 1e-4)"},
    [FLAG_ABS_TOL] = {"abs-tol", GROUP_ACCURACY, TAKES_NUMBER, "TOL",
                      "absolute tolerance (default 0); the looser of the two holds"},
    [FLAG_THREADS] = {"threads", GROUP_ACCURACY, TAKES_COUNT, "N",
                      "default 0: all cores, or OMP_NUM_THREADS"},
    [FLAG_ISA] = {"isa", GROUP_ACCURACY, TAKES_TEXT, "NAME",
                  "instruction set: auto (default), baseline, avx2, avx512"},
    [FLAG_NO_SHORTCUT] = {"no-shortcut", GROUP_ACCURACY, TAKES_NOTHING, "",
                          "integrate every source: no expansion, no interpolation"},
    [FLAG_CENTROID] = {"centroid", GROUP_EXTRAS, TAKES_NOTHING, "",
                       "centroid_x centroid_y centroid_error"},
    [FLAG_JACOBIAN] = {"jacobian", GROUP_EXTRAS, TAKES_NOTHING, "",
                       "derivatives of A by each parameter: d_s d_q ..."},
    [FLAG_JACOBIAN_STATUS] = {"jacobian-status", GROUP_EXTRAS, TAKES_NOTHING, "",
                              "the same, and then their d_error and d_status"},
    [FLAG_SOURCE] = {"source", GROUP_CURVE_EXTRAS, TAKES_COUNT, "N",
                     "1 or 2: every column is of that source alone"},
    [FLAG_SKY] = {"sky", GROUP_CURVE_EXTRAS, TAKES_NOTHING, "",
                  "in mas: north east of the blend, then images_north images_east\n"
                  "lens_north lens_east sky_error; needs parallax and --thetaE"},
    [FLAG_CENTROID_JACOBIAN] = {"centroid-jacobian", GROUP_CURVE_EXTRAS, TAKES_NOTHING, "",
                                "--centroid, and d_centroid_x_s ... d_centroid_y_s ..."},
    [FLAG_SKY_JACOBIAN] = {"sky-jacobian", GROUP_CURVE_EXTRAS, TAKES_NOTHING, "",
                           "--sky, and d_north_s ... d_east_s ..."},
    [FLAG_PIEN] = {"piEN", GROUP_PARALLAX, TAKES_NUMBER, "PIEN", "parallax vector, north"},
    [FLAG_PIEE] = {"piEE", GROUP_PARALLAX, TAKES_NUMBER, "PIEE", "and east"},
    [FLAG_COORDS] = {"coords", GROUP_PARALLAX, TAKES_TEXT, "'RA DEC'",
                     "the target, as '17:57:05 -30:22:59' or in degrees"},
    [FLAG_TIME_SCALE] = {"time-scale", GROUP_PARALLAX, TAKES_TEXT, "SCALE",
                         "hjd_utc, hjd_tdb, bjd_utc, bjd_tdb, jd_utc or jd_tdb"},
    [FLAG_TIME_OFFSET] = {"time-offset", GROUP_PARALLAX, TAKES_NUMBER, "DAYS",
                          "what the dates lack of full Julian dates (default 0)"},
    [FLAG_T0_PAR] = {"t0-par", GROUP_PARALLAX, TAKES_NUMBER, "TIME",
                     "reference time of the parallax (default t0)"},
    [FLAG_SITE] = {"site", GROUP_PARALLAX, TAKES_TEXT, "'LON LAT H'",
                   "an observatory, in degrees east and north and metres"},
    [FLAG_SATELLITE] = {"satellite", GROUP_PARALLAX, TAKES_TEXT, "FILE",
                        "the observer's path, from JPL Horizons"},
    [FLAG_SATELLITE_XYZ] = {"satellite-xyz", GROUP_PARALLAX, TAKES_TEXT, "FILE",
                            "the same as rows of JD (TDB), x, y, z (ICRS, au)"},
    [FLAG_SATELLITE_CENTER] = {"satellite-center", GROUP_PARALLAX, TAKES_TEXT, "C",
                               "geocentric (default), barycentric or heliocentric"},
    [FLAG_ORBIT] = {"orbit", GROUP_ORBIT, TAKES_TEXT, "KIND",
                    "linear (default), circular or keplerian"},
    [FLAG_DS_DT] = {"ds-dt", GROUP_ORBIT, TAKES_NUMBER, "RATE", "rate of s, per day"},
    [FLAG_DALPHA_DT] = {"dalpha-dt", GROUP_ORBIT, TAKES_NUMBER, "RATE",
                        "rate of alpha, in radians per day"},
    [FLAG_DSZ_DT] = {"dsz-dt", GROUP_ORBIT, TAKES_NUMBER, "RATE",
                     "rate of sz, per day (circular and keplerian)"},
    [FLAG_SZ] = {"sz", GROUP_ORBIT, TAKES_NUMBER, "SZ",
                 "separation along the line of sight (keplerian)"},
    [FLAG_SEMI_MAJOR] = {"semi-major", GROUP_ORBIT, TAKES_NUMBER, "RATIO",
                         "semi-major axis over the separation (keplerian; default 1)"},
    [FLAG_T0_KEP] = {"t0-kep", GROUP_ORBIT, TAKES_NUMBER, "TIME",
                     "reference time of the orbit (default t0)"},
    [FLAG_GUESSES] = {"guesses", GROUP_ROOTS, TAKES_TEXT, "FILE",
                      "warm start: one row of real, imag for each root"},
    [FLAG_TOLERANCE] = {"tolerance", GROUP_ROOTS, TAKES_NUMBER, "TOL",
                        "stop at this relative step (default 0: full accuracy)"},
    [FLAG_MAX_ITERATIONS] = {"max-iterations", GROUP_ROOTS, TAKES_COUNT, "N", "default 1000"},
    [FLAG_START] = {"start", GROUP_ROOTS, TAKES_TEXT, "NAME",
                    "starting points: polygon (default) or paper"},
    [FLAG_SEED] = {"seed", GROUP_ROOTS, TAKES_SEED, "N", "seed of the starting points (default 0)"},
    [FLAG_MASSES] = {"masses", GROUP_MASSES, TAKES_TEXT, "FILE",
                     "up to 10 rows of mass, x, y, in place of s and q"},
    [FLAG_CONVERGENCE] = {"convergence", GROUP_SHEET, TAKES_NUMBER, "K",
                          "convergence, from -1 to 0.9"},
    [FLAG_SHEAR_RE] = {"shear-re", GROUP_SHEET, TAKES_NUMBER, "G", "shear along the x axis"},
    [FLAG_SHEAR_IM] = {"shear-im", GROUP_SHEET, TAKES_NUMBER, "G", "shear at 45 degrees to it"},
    COMPANION(2),
    COMPANION(3),
    COMPANION(4),
    COMPANION(5),
    COMPANION(6),
    COMPANION(7),
    COMPANION(8),
    COMPANION(9),
};

static int fold(char c) {
    return c == '_' ? '-' : tolower((unsigned char)c);
}

bool spells(const char *text, size_t length, const char *name) {
    size_t same = 0;
    while (same < length && name[same] && fold(text[same]) == fold(name[same])) {
        same++;
    }
    return same == length && !name[same];
}

static flag_id listed_flag(const char *text, size_t length, unsigned groups) {
    for (flag_id flag = 0; flag < FLAG_COUNT; flag++) {
        if ((FLAGS[flag].groups & groups) && spells(text, length, FLAGS[flag].name)) {
            return flag;
        }
    }
    return NO_FLAG;
}

/* The number in the library's table, which may be past its end. */
static int parameter_of(flag_id flag) {
    return (flag - FIRST_TABLE_FLAG) / 2;
}

static const char *placeholder_for(int number) {
    static const char *const BY_UNIT[][2] = {
        {"", "X"}, {"d", "DAYS"}, {"rad", "RADIANS"}, {"mas", "MAS"}, {"mas/yr", "MAS/YR"}};
    const char *unit = aelens_parameter_unit(number);
    for (size_t i = 0; i < sizeof BY_UNIT / sizeof BY_UNIT[0]; i++) {
        unit = strcmp(unit, BY_UNIT[i][0]) == 0 ? BY_UNIT[i][1] : unit;
    }
    return aelens_parameter_traits(number) & AELENS_TRAIT_DATE ? "TIME" : unit;
}

flag_spec describe_flag(flag_id flag) {
    if (flag < FIRST_TABLE_FLAG) {
        return flag >= 0 && flag < FLAG_COUNT ? FLAGS[flag] : (flag_spec){.groups = 0};
    }
    const int number = parameter_of(flag);
    const bool degrees = (flag - FIRST_TABLE_FLAG) % 2;
    const char *name = aelens_parameter_name(number);
    if (!(aelens_parameter_traits(number) & AELENS_TRAIT_FIELD) ||
        (degrees && strcmp(aelens_parameter_unit(number), "rad") != 0) ||
        listed_flag(name, strlen(name), GROUPS_OF_MODEL) != NO_FLAG) {
        return (flag_spec){.groups = 0};
    }
    flag_spec spec = {.groups = GROUP_EFFECTS,
                      .kind = TAKES_NUMBER,
                      .placeholder = degrees ? "DEGREES" : placeholder_for(number),
                      .help = degrees ? "the same in degrees" : aelens_parameter_summary(number)};
    snprintf(spec.name, sizeof spec.name, "%s%s", name, degrees ? "-deg" : "");
    for (char *c = strchr(spec.name, '_'); c; c = strchr(c, '_')) {
        *c = '-';
    }
    return spec;
}

flag_id flag_named(const char *text, size_t length, unsigned groups) {
    flag_id found = listed_flag(text, length, groups);
    for (flag_id flag = FIRST_TABLE_FLAG;
         found == NO_FLAG && aelens_parameter_name(parameter_of(flag)); flag++) {
        const flag_spec spec = describe_flag(flag);
        found = spec.groups && spells(text, length, spec.name) ? flag : NO_FLAG;
    }
    return found == NO_FLAG ? listed_flag(text, length, ~0U) : found;
}

flag_id flag_of_parameter(const char *name) {
    const flag_id listed = listed_flag(name, strlen(name), GROUPS_OF_MODEL);
    const int number = aelens_parameter_number(name);
    return listed != NO_FLAG || number < 0 ? listed : FIRST_TABLE_FLAG + 2 * number;
}

flag_id flag_in_degrees(const char *name) {
    const flag_id plain = flag_of_parameter(name);
    if (plain >= FIRST_TABLE_FLAG) {
        return describe_flag(plain + 1).groups ? plain + 1 : NO_FLAG;
    }
    char spelled[sizeof FLAGS->name];
    snprintf(spelled, sizeof spelled, "%s-deg", name);
    return listed_flag(spelled, strlen(spelled), GROUPS_OF_MODEL);
}

bool is_of_surplus_companion(const char *name) {
    const size_t stem = strcspn(name, "0123456789");
    bool known = false;
    for (int flag = FLAG_S2; flag <= FLAG_MOTION2; flag++) {
        known =
            known || (strncmp(name, FLAGS[flag].name, stem) == 0 && FLAGS[flag].name[stem] == '2');
    }
    return known && strtol(name + stem, NULL, 10) > MAX_COMPANIONS + 1;
}

static const struct {
    unsigned group;
    const char *title;
} HEADINGS[] = {
    {GROUP_LENS, "Lens"},
    {GROUP_COMPANIONS, "Further companions (then --s3, --q3, --psi3, and so on up to 9)"},
    {GROUP_MASSES, "Any lens"},
    {GROUP_SHEET, "A uniform sheet about the origin"},
    {GROUP_SOURCE, "Source"},
    {GROUP_TRAJECTORY, "Source and trajectory"},
    {GROUP_EPOCHS, "Epochs"},
    {GROUP_DATA, "Data"},
    {GROUP_FLUXES, "Fluxes"},
    {GROUP_CURVES, "Curves"},
    {GROUP_CAUSTICS, "What to print"},
    {GROUP_DARKENING, "Limb darkening"},
    {GROUP_SECOND_DARKENING, "A second source's own darkening (by default it has the first one's)"},
    {GROUP_ACCURACY, "Accuracy and speed"},
    {GROUP_EXTRAS, "Further columns"},
    {GROUP_CURVE_EXTRAS, "Columns of one source, and of positions"},
    {GROUP_PARALLAX, "Parallax"},
    {GROUP_ORBIT, "Orbital motion of the lens"},
    {GROUP_ROOTS, "Flags"},
};

/* The help stands in a column, below a flag that is too long to leave room for it. */
static void print_flag(FILE *out, const flag_spec *flag) {
    enum { HELP_COLUMN = 24 };
    int used = fprintf(out, "  --%s %s", flag->name, flag->placeholder);
    if (used >= HELP_COLUMN) {
        fputc('\n', out);
        used = 0;
    }
    for (const char *line = flag->help; *line; used = 0) {
        const int length = (int)strcspn(line, "\n");
        fprintf(out, "%*s%.*s\n", HELP_COLUMN - used, "", length, line);
        line += length + (line[length] == '\n');
    }
}

static void print_effects(FILE *out) {
    const char *heading = "";
    for (flag_id flag = FIRST_TABLE_FLAG; aelens_parameter_name(parameter_of(flag)); flag++) {
        const flag_spec spec = describe_flag(flag);
        const char *effect = aelens_parameter_effect(parameter_of(flag));
        if (spec.groups && strcmp(effect, heading) != 0) {
            heading = effect;
            fprintf(out, "\n%c%s:\n", toupper((unsigned char)*effect), effect + 1);
        }
        if (spec.groups) {
            print_flag(out, &spec);
        }
    }
}

void print_flags(FILE *out, unsigned groups) {
    for (size_t i = 0; i < sizeof HEADINGS / sizeof HEADINGS[0]; i++) {
        if (!(groups & HEADINGS[i].group)) {
            continue;
        }
        fprintf(out, "\n%s:\n", HEADINGS[i].title);
        for (const flag_spec *flag = FLAGS; flag < FLAGS + FLAG_COUNT; flag++) {
            if (flag->help && (flag->groups & HEADINGS[i].group)) {
                print_flag(out, flag);
            }
        }
    }
    if (groups & GROUP_EFFECTS) {
        print_effects(out);
    }
}
