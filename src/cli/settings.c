#include "settings.h"

#include <string.h>

#include "input.h"

static const struct {
    const char *name;
    int coefficients;
} LAWS[] = {
    [AELENS_LAW_LINEAR] = {"linear", 1},           [AELENS_LAW_GAMMA] = {"gamma", 1},
    [AELENS_LAW_QUADRATIC] = {"quadratic", 2},     [AELENS_LAW_SQUARE_ROOT] = {"square_root", 2},
    [AELENS_LAW_LOGARITHMIC] = {"logarithmic", 2}, [AELENS_LAW_TABLE] = {"table", 0},
};
enum { LAW_COUNT = sizeof LAWS / sizeof LAWS[0] };

static const char *law_name(int law) {
    return law >= 0 && law < LAW_COUNT ? LAWS[law].name : NULL;
}

static int coefficient_count(int law) {
    return law >= 0 && law < LAW_COUNT ? LAWS[law].coefficients : 0;
}

typedef struct {
    flag_id u1, u2, law, band;
} darkening_flags;

static const darkening_flags FIRST = {FLAG_U1, FLAG_U2, FLAG_LAW, FLAG_BAND};
static const darkening_flags SECOND = {FLAG_U1_2, FLAG_U2_2, FLAG_LAW_2, FLAG_BAND_2};

static bool has_plain_law(const argument_list *arguments, darkening_flags flags) {
    return find_flag(arguments, flags.u1) || find_flag(arguments, flags.u2) ||
           find_flag(arguments, flags.law);
}

static bool check_one_way(cli_job *job, const argument_list *arguments, darkening_flags flags) {
    return !find_flag(arguments, flags.band) || !has_plain_law(arguments, flags) ||
           refuse(job, "--%s takes the place of --%s, --%s and --%s; give one or the other",
                  FLAGS[flags.band].name, FLAGS[flags.law].name, FLAGS[flags.u1].name,
                  FLAGS[flags.u2].name);
}

bool check_one_way_of_darkening(cli_job *job, const argument_list *arguments) {
    return check_one_way(job, arguments, FIRST) && check_one_way(job, arguments, SECOND);
}

/* The library judges options only in a call, so make the cheapest one. */
static aelens_status judge_options(const aelens_options *options) {
    const double s = 1;
    const double x = 10;
    const double zero = 0;
    double magnifications[AELENS_MAX_BANDS];
    aelens_output output = aelens_output_default();
    output.magnification = magnifications;
    return aelens_magnifications(1, &s, &zero, &x, &zero, &zero, options, &output);
}

static aelens_status judge_law(const aelens_darkening *band) {
    aelens_options alone = aelens_options_default();
    alone.band_count = 1;
    alone.bands = band;
    return judge_options(&alone);
}

static bool parse_coefficients(cli_job *job, const argument *item, const char *values,
                               aelens_darkening *band) {
    const bool two = coefficient_count(band->law) == 2;
    const char *rest = scan_number(values, &band->u1);
    if (rest && two) {
        rest = *rest == ',' ? scan_number(rest + 1, &band->u2) : NULL;
    }
    return (rest && !*rest) || refuse(job, "--%s %s: write %s:%s", FLAGS[item->flag].name,
                                      item->text, law_name(band->law), two ? "U1,U2" : "U1");
}

static bool read_profile(cli_job *job, flag_id flag, const char *path, aelens_darkening *band,
                         aelens_table **profile) {
    if (!*path) {
        return refuse(job, "--%s: write table:FILE", FLAGS[flag].name);
    }
    *profile = read_table(job, path, "mu intensity|i", NULL);
    band->table_count = aelens_table_rows(*profile);
    band->mu = aelens_table_column(*profile, 0);
    band->intensity = aelens_table_column(*profile, 1);
    return *profile != NULL;
}

static bool add_band(cli_job *job, const argument *item, cli_darkening *laws) {
    const char *name = FLAGS[item->flag].name;
    if (laws->count == AELENS_MAX_BANDS) {
        return refuse(job, "--%s: at most %d bands", name, AELENS_MAX_BANDS);
    }
    const size_t index = laws->count++;
    aelens_darkening *band = &laws->bands[index];
    *band = aelens_darkening_default();
    const size_t length = strcspn(item->text, ":");
    const char *values = item->text + length + (item->text[length] == ':');
    if (!choose_name(job, item->flag, item->text, length, law_name, 0, &band->law) ||
        !(band->law == AELENS_LAW_TABLE
              ? read_profile(job, item->flag, values, band, &laws->profiles[index])
              : parse_coefficients(job, item, values, band))) {
        return false;
    }
    if (coefficient_count(band->law) > laws->coefficients) {
        laws->coefficients = coefficient_count(band->law);
    }
    const aelens_status status = judge_law(band);
    return status >= 0 ||
           refuse(job, "--%s %s: %s", name, item->text, aelens_status_message(status));
}

static bool read_plain_law(cli_job *job, const argument_list *arguments, darkening_flags flags,
                           cli_darkening *laws) {
    aelens_darkening *band = &laws->bands[0];
    *band = aelens_darkening_default();
    band->u1 = number_or(arguments, flags.u1, 0);
    band->u2 = number_or(arguments, flags.u2, 0);
    const flag_id law = find_flag(arguments, flags.law) ? flags.law : FLAG_LAW;
    if (!choose_for_flag(job, arguments, law, law_name, 0, &band->law)) {
        return false;
    }
    if (band->law == AELENS_LAW_TABLE) {
        return refuse(job, "--%s: give a tabulated profile as --%s table:FILE", FLAGS[law].name,
                      FLAGS[flags.band].name);
    }
    if (band->u2 != 0 && coefficient_count(band->law) < 2) {
        return refuse(job, "--%s needs --%s quadratic, square_root or logarithmic",
                      FLAGS[flags.u2].name, FLAGS[flags.law].name);
    }
    laws->coefficients = has_plain_law(arguments, flags) ? coefficient_count(band->law) : 0;
    return true;
}

static bool read_laws(cli_job *job, const argument_list *arguments, const argument_list *bands,
                      darkening_flags flags, cli_darkening *laws) {
    bool ok = true;
    for (size_t i = 0; ok && i < bands->count; i++) {
        ok = bands->items[i].flag != flags.band || add_band(job, &bands->items[i], laws);
    }
    return ok && (laws->count || read_plain_law(job, arguments, flags, laws));
}

static void use_first_laws(cli_settings *settings) {
    const cli_darkening *laws = &settings->first;
    if (laws->count == 0 && laws->bands[0].law == AELENS_LAW_LINEAR) {
        settings->options.u1 = laws->bands[0].u1;
    } else {
        settings->options.band_count = laws->count ? laws->count : 1;
        settings->options.bands = laws->bands;
    }
}

static bool read_second_laws(cli_job *job, const argument_list *arguments,
                             const argument_list *bands, cli_settings *settings) {
    cli_darkening *laws = &settings->second;
    if (!find_flag(bands, FLAG_BAND_2) && !has_plain_law(arguments, SECOND)) {
        return true;
    }
    if (!read_laws(job, arguments, bands, SECOND, laws)) {
        return false;
    }
    if (laws->count > 1 && laws->count != settings->options.band_count) {
        return refuse(job, "give --band-2 once, or once for each --band");
    }
    for (size_t band = 1; laws->count <= 1 && band < settings->options.band_count; band++) {
        laws->bands[band] = laws->bands[0];
    }
    settings->options.bands_2 = laws->bands;
    const aelens_status status = judge_law(laws->bands);
    return status >= 0 || refuse(job, "the second source: %s", aelens_status_message(status));
}

bool read_settings(cli_job *job, const argument_list *arguments, const argument_list *bands,
                   cli_settings *settings) {
    *settings = (cli_settings){.options = aelens_options_default()};
    aelens_options *options = &settings->options;
    options->rel_tol = number_or(arguments, FLAG_REL_TOL, options->rel_tol);
    options->abs_tol = number_or(arguments, FLAG_ABS_TOL, options->abs_tol);
    options->shortcut = !find_flag(arguments, FLAG_NO_SHORTCUT);
    const argument *threads = find_flag(arguments, FLAG_THREADS);
    options->threads = threads ? (int)threads->count : options->threads;

    if (!choose_for_flag(job, arguments, FLAG_ISA, aelens_isa_name, 0, &options->isa) ||
        !read_laws(job, arguments, bands, FIRST, &settings->first)) {
        return false;
    }
    use_first_laws(settings);
    const bool ok = accept_status(job, judge_options(options), NULL) &&
                    read_second_laws(job, arguments, bands, settings);
    if (job->err_is_terminal) {
        options->progress = show_progress;
        options->progress_context = job;
    }
    return ok;
}

void free_settings(cli_settings *settings) {
    for (size_t i = 0; i < AELENS_MAX_BANDS; i++) {
        aelens_table_free(settings->first.profiles[i]);
        aelens_table_free(settings->second.profiles[i]);
    }
}
