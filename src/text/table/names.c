#include "text/table/names.h"

#include "text/number.h"

enum { MAX_QUALIFIERS = 3, LONGEST_NAME = 80 }; /* beyond these, it is a phrase */

typedef enum {
    WORD_QUALIFIER,
    WORD_NEUTRAL,
    WORD_JULIAN,
    WORD_TIME,
    WORD_DATE,
    WORD_MAG,
    WORD_FLUX,
    WORD_VALUE,
    WORD_ERROR,
    WORD_DELTA,
    WORD_FILTER,
    WORD_RATIO,
    WORD_OTHER,
    WORD_CLASSES
} word_class;

static const char OTHER_WORDS[] =
    "airmass secz seeing fwhm sky bkg background exp exptime exposure ra dec id "
    "index idx recno unnamed flag flags quality chi chisq snr weight ivar var "
    "variance lim limit limiting zp zeropoint ref reference phase sharp sharpness roundness "
    "ellipticity resid residual residuals";

/* From the headers of OGLE, MOA, KMTNet, ZTF, ATLAS, ASAS-SN, WISE, Rubin and the archives. */
static const char *const WORDS[WORD_CLASSES] = {
    [WORD_NEUTRAL] = "in of on the col column",
    [WORD_JULIAN] = "jd julian",
    [WORD_TIME] = "time times tobs obstime",
    [WORD_DATE] = "date dates epoch epochs day days",
    [WORD_MAG] = "mag mags magn magnitude magnitudes mmag mpro",
    [WORD_FLUX] = "flux fluxes counts adu jy",
    [WORD_VALUE] = "value brightness",
    [WORD_ERROR] =
        "err errs error errors sig sigma unc uncert uncertainty uncertainties stddev stderr",
    [WORD_DELTA] = "delta std stdev sd rms",
    [WORD_FILTER] = "filter filters filt flt band bands passband bandpass waveband pb fid",
    [WORD_RATIO] = "over inv inverse", /* "flux_over_error" is no error */
    [WORD_OTHER] = OTHER_WORDS,
};

/* Words that people join to others without a break, as in "magerr" and "obsmjd". */
static const char *const JOINED[] = {"lim",   "zp",        "ref", "uncertainty", "error", "err",
                                     "sigma", "magnitude", "mag", "flux",        "jd"};

/* These are too short to tell from the start of another word, unless a known one follows. */
static const char *const ERROR_PREFIXES[] = {"sig", "unc", "e", "d"};

/* Likewise at the end, as in ZTF's "forcediffimfluxunc". */
static const char *const ERROR_SUFFIXES[] = {"sig", "unc", "std", "rms"};

/* Sigma, plus or minus, and the two deltas. */
static const struct {
    const char *text;
    word_class meaning;
} SYMBOLS[] = {{"\xCF\x83", WORD_ERROR},
               {"\xC2\xB1", WORD_ERROR},
               {"+/-", WORD_ERROR},
               {"\xCE\x94", WORD_DELTA},
               {"\xCE\xB4", WORD_DELTA}};

typedef struct {
    size_t count[WORD_CLASSES];
    char stem[sizeof((name_meaning *)0)->stem];
    text_span last;
} name_words;

bool is_band_name(text_span text) {
    /* Space telescopes name a filter by a letter and its wavelength. */
    const bool by_wavelength =
        text.length >= 4 && text.length <= 5 && strchr("fhjkrwyz", lower_case(text.start[0])) &&
        is_digit(text.start[1]) && is_digit(text.start[2]) && is_digit(text.start[3]);
    return by_wavelength ||
           is_among(text, "u b v r i j h k g z y l c o ks ic rc bp rp gp ip zg zr zi w1 w2 red");
}

static bool ends_with(text_span text, const char *end) {
    const size_t length = strlen(end);
    return text.length >= length &&
           is_word((text_span){text.start + text.length - length, length}, end);
}

/* As in "filtercode" and "Telescope_ID". */
static bool is_label_among(text_span text, const char *words) {
    const size_t suffix = ends_with(text, "id")                                ? 2
                          : ends_with(text, "name") || ends_with(text, "code") ? 4
                                                                               : 0;
    return is_among(text, words) ||
           (suffix && is_among((text_span){text.start, text.length - suffix}, words));
}

/* Such as "V-I". */
static bool is_colour(text_span name) {
    const text_span first = cut_at(name, "-");
    return first.length < name.length && is_band_name(first) &&
           is_band_name((text_span){name.start + first.length + 1, name.length - first.length - 1});
}

static word_class class_of(text_span word) {
    for (word_class found = WORD_NEUTRAL; word.length && found < WORD_CLASSES; found++) {
        if (found == WORD_FILTER ? is_label_among(word, WORDS[found])
                                 : is_among(word, WORDS[found])) {
            return found;
        }
    }
    return WORD_QUALIFIER;
}

static void add_to_stem(name_words *words, text_span word) {
    size_t used = strlen(words->stem);
    for (size_t i = 0; i < word.length && used + 1 < sizeof words->stem; i++) {
        words->stem[used++] = lower_case(word.start[i]);
    }
}

/* Removes `part` from the start of a longer word, or else from its end. */
static bool peel(text_span *word, const char *part, bool from_either_end) {
    const size_t length = strlen(part);
    if (word->length <= length) {
        return false;
    }
    const size_t rest = word->length - length;
    if (is_word((text_span){word->start, length}, part)) {
        *word = (text_span){word->start + length, rest};
    } else if (from_either_end && is_word((text_span){word->start + rest, length}, part)) {
        word->length = rest;
    } else {
        return false;
    }
    return true;
}

static bool names_brightness(text_span word) {
    const word_class found = class_of(word);
    return found == WORD_MAG || found == WORD_FLUX || is_band_name(word) || is_among(word, "m f");
}

static bool peel_known_part(name_words *words, text_span *word) {
    for (size_t i = 0; i < sizeof ERROR_PREFIXES / sizeof ERROR_PREFIXES[0]; i++) {
        text_span rest = *word;
        if (peel(&rest, ERROR_PREFIXES[i], false) && names_brightness(rest)) {
            words->count[ERROR_PREFIXES[i][0] == 'd' ? WORD_DELTA : WORD_ERROR]++;
            *word = rest;
            return true;
        }
    }
    for (size_t i = 0; i < sizeof ERROR_SUFFIXES / sizeof ERROR_SUFFIXES[0]; i++) {
        if (!ends_with(*word, ERROR_SUFFIXES[i])) {
            continue;
        }
        const text_span rest = {word->start, word->length - strlen(ERROR_SUFFIXES[i])};
        if (ends_with(rest, "mag") || ends_with(rest, "flux")) {
            words->count[WORD_ERROR]++;
            *word = rest;
            return true;
        }
    }
    const bool is_other_word = has_part(*word, "magnif") || is_word(*word, "magic");
    for (size_t i = 0; i < sizeof JOINED / sizeof JOINED[0] && !is_other_word; i++) {
        if (peel(word, JOINED[i], true)) {
            words->count[class_of(span_of(JOINED[i]))]++;
            return true;
        }
    }
    return false;
}

static void add_word(name_words *words, text_span word, bool leads_others) {
    if (is_word(word, "e") || (leads_others && is_word(word, "d"))) {
        words->count[is_word(word, "e") ? WORD_ERROR : WORD_DELTA]++;
        return;
    }
    while (class_of(word) == WORD_QUALIFIER && peel_known_part(words, &word)) {
    }
    const word_class found = class_of(word);
    words->count[found]++;
    if (found == WORD_QUALIFIER || found == WORD_OTHER) {
        add_to_stem(words, word);
    }
}

/* A word ends where a capital follows a small letter, as in "psfFluxErr". */
static size_t word_length(text_span text) {
    size_t length = 0;
    bool after_small = false;
    for (; length < text.length && is_letter(text.start[length]); length++) {
        const bool small = text.start[length] == lower_case(text.start[length]);
        if (after_small && !small) {
            break;
        }
        after_small = small;
    }
    return length;
}

static name_words split_name(text_span name) {
    name_words words = {0};
    for (size_t i = 0; i < sizeof SYMBOLS / sizeof SYMBOLS[0]; i++) {
        words.count[SYMBOLS[i].meaning] += has_part(name, SYMBOLS[i].text);
    }
    for (size_t at = 0; at < name.length;) {
        const text_span word = {name.start + at,
                                word_length((text_span){name.start + at, name.length - at})};
        at += word.length ? word.length : 1;
        text_span number = {name.start + at, 0};
        while (word.length && at < name.length && is_digit(name.start[at])) {
            number.length++;
            at++;
        }
        if (word.length) {
            add_word(&words, word, word.start == name.start && at < name.length);
            words.last = word;
        }
        /* As in "mag2" and "W149"; a longer number is a date's offset. */
        if (number.length <= 3 && class_of(word) != WORD_NEUTRAL) {
            add_to_stem(&words, number);
        }
    }
    return words;
}

/* Parts "time (d)" into its two texts, and drops a number in front, as in "(1) time". */
static text_span split_off_unit(text_span name, text_span *unit) {
    while (name.length > 2 && strchr("([", name.start[0]) && is_digit(name.start[1])) {
        name = (text_span){name.start + 1, name.length - 1};
    }
    const text_span before = cut_at(name, "([");
    *unit = trim((text_span){name.start + before.length, name.length - before.length}, "()[] ");
    return trim(before, BLANKS "\\#");
}

static void interpret_brightness(text_span name, const name_words *words, name_meaning *meaning) {
    const size_t *count = words->count;
    const text_span stem = span_of(words->stem);
    const bool lettered = is_among(stem, "m f"); /* as in "m", "dm" and "ferr" */
    const bool named = count[WORD_MAG] || count[WORD_FLUX];
    const bool spelled = named || count[WORD_VALUE] || count[WORD_ERROR];
    const bool hinted =
        lettered || is_band_name(stem) || is_colour(name) || (count[WORD_DELTA] && !stem.length);
    if (!spelled && (!hinted || count[WORD_TIME] || count[WORD_FILTER])) {
        return;
    }
    meaning->kind = count[WORD_FLUX] ? KIND_FLUX : count[WORD_MAG] ? KIND_MAG : KIND_EITHER;
    meaning->role = count[WORD_ERROR] || count[WORD_DELTA] ? ROLE_ERROR : ROLE_VALUE;
    meaning->may_be_value = count[WORD_DELTA] && !count[WORD_ERROR];
    meaning->strength = stem.length || meaning->may_be_value ? STRENGTH_QUALIFIED : STRENGTH_PLAIN;
    if (!spelled) {
        meaning->strength = STRENGTH_WEAK;
    }
    if (count[WORD_OTHER] || count[WORD_JULIAN] || count[WORD_TIME]) {
        meaning->strength = STRENGTH_NONE;
    }
}

static void interpret_time(const name_words *words, name_meaning *meaning) {
    const size_t *count = words->count;
    const bool lettered = is_among(span_of(words->stem), "t tobs td ts th");
    const bool julian =
        count[WORD_JULIAN] || is_among(span_of(words->stem), "jd hjd bjd mjd"); /* "J.D." */
    if (julian || count[WORD_TIME] || count[WORD_DATE] || lettered) {
        meaning->role = ROLE_TIME;
        meaning->is_julian_date = julian;
        const bool plain = count[WORD_TIME] ? !count[WORD_QUALIFIER] : lettered;
        meaning->strength = julian || plain    ? STRENGTH_PLAIN
                            : count[WORD_TIME] ? STRENGTH_QUALIFIED
                                               : STRENGTH_WEAK;
    }
}

/* "Obs" is an observatory, but "obsid" numbers the observations. */
static bool names_telescope(const name_words *words) {
    const text_span stem = span_of(words->stem);
    for (word_class found = WORD_NEUTRAL; found < WORD_OTHER; found++) {
        if (words->count[found]) {
            return false;
        }
    }
    return is_among(stem, "obs obscode") ||
           is_label_among(stem,
                          "telescope tel observatory instrument inst dataset facility survey site");
}

name_meaning interpret_name(text_span name) {
    name_meaning meaning = {0};
    name = split_off_unit(name, &meaning.unit);
    if (name.length > LONGEST_NAME || parse_number(name).valid) {
        return meaning;
    }
    if (is_among(name, "ujy dujy")) { /* ATLAS names its fluxes by their unit */
        name = span_of(name.length == 3 ? "flux" : "flux_err");
    }
    const name_words words = split_name(name);
    memcpy(meaning.stem, words.stem, sizeof meaning.stem);
    if (words.count[WORD_QUALIFIER] > MAX_QUALIFIERS) {
        return meaning;
    }
    if (!meaning.unit.length && words.last.start != name.start &&
        is_among(words.last, "mmag km s sec seconds min minutes h hr hours percent ppm ppt")) {
        meaning.unit = words.last;
    }
    if (is_word(cut_at(name, "_ "), "mmag")) {
        meaning.unit = cut_at(name, "_ ");
    }
    if (names_telescope(&words)) {
        meaning.role = ROLE_TELESCOPE;
    } else if ((words.count[WORD_RATIO] && words.count[WORD_ERROR]) ||
               is_among(name, "s/n s_n sn signal-to-noise signal_to_noise signal/noise")) {
        meaning.role = ROLE_OTHER;
    } else if (!words.count[WORD_JULIAN] || words.count[WORD_ERROR]) {
        interpret_brightness(name, &words, &meaning);
    }
    if (meaning.role != ROLE_UNKNOWN) {
        return meaning;
    }
    if (words.count[WORD_FILTER]) {
        meaning.role = ROLE_FILTER;
    } else if (words.count[WORD_OTHER]) {
        meaning.role = ROLE_OTHER;
    } else {
        interpret_time(&words, &meaning);
    }
    return meaning;
}

static bool is_punctuation(char c) {
    return c == '_' || c == '-' || c == ' ';
}

bool spells_name(text_span spelling, text_span name) {
    name = cut_at(name, "([");
    const text_span before_offset = cut_at(name, "-");
    if (before_offset.length + 1 < name.length && is_digit(name.start[before_offset.length + 1])) {
        name = before_offset;
    }
    size_t i = 0;
    size_t j = 0;
    for (;; i++, j++) {
        for (; i < spelling.length && is_punctuation(spelling.start[i]); i++) {
        }
        for (; j < name.length && is_punctuation(name.start[j]); j++) {
        }
        if (i == spelling.length || j == name.length ||
            lower_case(spelling.start[i]) != lower_case(name.start[j])) {
            return i == spelling.length && j == name.length && trim(name, "_- ").length;
        }
    }
}
