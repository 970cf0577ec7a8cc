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

static bool has_plain_law(const argument_list *arguments) {
    return find_flag(arguments, FLAG_U1) || find_flag(arguments, FLAG_U2) ||
           find_flag(arguments, FLAG_LAW);
}

bool check_one_way_of_darkening(cli_job *job, const argument_list *arguments) {
    return !find_flag(arguments, FLAG_BAND) || !has_plain_law(arguments) ||
           refuse(job, "--band takes the place of --law, --u1 and --u2; give one or the other");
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

static bool parse_coefficients(cli_job *job, const char *text, const char *values,
                               aelens_darkening *band) {
    const bool two = coefficient_count(band->law) == 2;
    const char *rest = scan_number(values, &band->u1);
    if (rest && two) {
        rest = *rest == ',' ? scan_number(rest + 1, &band->u2) : NULL;
    }
    return (rest && !*rest) ||
           refuse(job, "--band %s: write %s:%s", text, law_name(band->law), two ? "U1,U2" : "U1");
}

static bool read_profile(cli_job *job, const char *path, aelens_darkening *band,
                         aelens_table **profile) {
    if (!*path) {
        return refuse(job, "--band: write table:FILE");
    }
    *profile = read_table(job, path, "mu intensity|i", NULL);
    band->table_count = aelens_table_rows(*profile);
    band->mu = aelens_table_column(*profile, 0);
    band->intensity = aelens_table_column(*profile, 1);
    return *profile != NULL;
}

static bool add_band(cli_job *job, const char *text, cli_settings *settings) {
    if (settings->options.band_count == AELENS_MAX_BANDS) {
        return refuse(job, "--band: at most %d bands", AELENS_MAX_BANDS);
    }
    const size_t index = settings->options.band_count++;
    aelens_darkening *band = &settings->bands[index];
    *band = aelens_darkening_default();
    const size_t length = strcspn(text, ":");
    const char *values = text + length + (text[length] == ':');
    if (!choose_name(job, FLAG_BAND, text, length, law_name, 0, &band->law) ||
        !(band->law == AELENS_LAW_TABLE
              ? read_profile(job, values, band, &settings->profiles[index])
              : parse_coefficients(job, text, values, band))) {
        return false;
    }
    if (coefficient_count(band->law) > settings->coefficients) {
        settings->coefficients = coefficient_count(band->law);
    }
    aelens_options alone = aelens_options_default();
    alone.band_count = 1;
    alone.bands = band;
    const aelens_status status = judge_options(&alone);
    return status >= 0 || refuse(job, "--band %s: %s", text, aelens_status_message(status));
}

static bool read_plain_law(cli_job *job, const argument_list *arguments, cli_settings *settings) {
    aelens_darkening *band = &settings->bands[0];
    *band = aelens_darkening_default();
    band->u1 = number_or(arguments, FLAG_U1, 0);
    band->u2 = number_or(arguments, FLAG_U2, 0);
    if (!choose_for_flag(job, arguments, FLAG_LAW, law_name, 0, &band->law)) {
        return false;
    }
    if (band->law == AELENS_LAW_TABLE) {
        return refuse(job, "--law: give a tabulated profile as --band table:FILE");
    }
    if (band->u2 != 0 && coefficient_count(band->law) < 2) {
        return refuse(job, "--u2 needs --law quadratic, square_root or logarithmic");
    }
    settings->coefficients = has_plain_law(arguments) ? coefficient_count(band->law) : 0;
    if (band->law == AELENS_LAW_LINEAR) {
        settings->options.u1 = band->u1;
    } else {
        settings->options.band_count = 1;
    }
    return true;
}

bool read_settings(cli_job *job, const argument_list *arguments, const argument_list *bands,
                   cli_settings *settings) {
    *settings = (cli_settings){.options = aelens_options_default()};
    aelens_options *options = &settings->options;
    options->bands = settings->bands;
    options->rel_tol = number_or(arguments, FLAG_REL_TOL, options->rel_tol);
    options->abs_tol = number_or(arguments, FLAG_ABS_TOL, options->abs_tol);
    options->shortcut = !find_flag(arguments, FLAG_NO_SHORTCUT);
    const argument *threads = find_flag(arguments, FLAG_THREADS);
    options->threads = threads ? (int)threads->count : options->threads;

    bool ok = choose_for_flag(job, arguments, FLAG_ISA, aelens_isa_name, 0, &options->isa);
    for (size_t i = 0; ok && i < bands->count; i++) {
        ok = bands->items[i].flag != FLAG_BAND || add_band(job, bands->items[i].text, settings);
    }
    ok = ok && (options->band_count || read_plain_law(job, arguments, settings)) &&
         accept_status(job, judge_options(options), NULL);
    if (job->err_is_terminal) {
        options->progress = show_progress;
        options->progress_context = job;
    }
    return ok;
}

void free_settings(cli_settings *settings) {
    for (size_t i = 0; i < AELENS_MAX_BANDS; i++) {
        aelens_table_free(settings->profiles[i]);
    }
}
