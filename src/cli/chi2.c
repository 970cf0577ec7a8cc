/* aelens chi2: a model against photometry. */
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "digits.h"
#include "input.h"
#include "observer.h"
#include "settings.h"

typedef struct {
    const char *name;
    aelens_table *photometry;
    aelens_ephemeris *satellite;
    cli_settings settings;
    aelens_flux_fit fit;
} data_set;

static bool is_data_file(const argument *item) {
    return item->flag == FLAG_MAG || item->flag == FLAG_FLUX;
}

/* The arguments from `first` up to the next data file. */
static argument_list until_next_file(const argument_list *arguments, size_t first) {
    size_t end = first;
    while (end < arguments->count && !is_data_file(&arguments->items[end])) {
        end++;
    }
    return (argument_list){end - first, arguments->items + first};
}

static bool check_leading_flags(cli_job *job, const argument_list *arguments) {
    const argument_list leading = until_next_file(arguments, 0);
    if (leading.count == arguments->count) {
        return refuse(job, "give at least one --mag FILE or --flux FILE");
    }
    const flag_id per_file[] = {FLAG_BAND, FLAG_SATELLITE, FLAG_SATELLITE_XYZ,
                                FLAG_SATELLITE_CENTER};
    for (size_t i = 0; i < sizeof per_file / sizeof per_file[0]; i++) {
        if (find_flag(&leading, per_file[i])) {
            return refuse(job, "--%s must follow the --mag or --flux file that it describes",
                          FLAGS[per_file[i]].name);
        }
    }
    return true;
}

static bool read_data_set(cli_job *job, const argument_list *arguments, size_t index,
                          data_set *set) {
    const argument *file = &arguments->items[index];
    const argument_list own = until_next_file(arguments, index + 1);
    set->name = strcmp(file->text, "-") == 0 ? "/dev/stdin" : file->text;
    if (count_flag(&own, FLAG_BAND) > 1) {
        return refuse(job, "%s: give one --band for each file", set->name);
    }
    if (!read_settings(job, arguments, &own, &set->settings) ||
        !read_satellite(job, &own, &set->satellite)) {
        return false;
    }
    char message[AELENS_MESSAGE_SIZE];
    const int kind = file->flag == FLAG_MAG ? AELENS_PHOTOMETRY_MAG : AELENS_PHOTOMETRY_FLUX;
    const argument_list leading = until_next_file(arguments, 0);
    aelens_table_options options = aelens_table_options_default();
    options.skip_bad_rows = find_flag(arguments, FLAG_SKIP_BAD_ROWS) != NULL;
    add_table_options(&leading, &options);
    add_table_options(&own, &options);
    const aelens_status status = aelens_photometry_read_with(
        set->name, kind, &options, &set->photometry, message, sizeof message);
    return accept_whole_table(job, status, message, set->photometry);
}

static bool fit_fluxes(cli_job *job, data_set *set, const aelens_output *curve) {
    const size_t rows = aelens_table_rows(set->photometry);
    for (size_t i = 0; i < rows; i++) {
        tally_status(job, curve->status[i], set->name, aelens_table_line(set->photometry, i));
    }
    if (job->bad_rows) {
        return false;
    }
    const aelens_status status =
        aelens_fit_fluxes(rows, curve->magnification, aelens_table_column(set->photometry, 1),
                          aelens_table_column(set->photometry, 2), &set->fit, NULL);
    if (status > 0) {
        warn(job, "%s: %s", set->name, aelens_status_message(status));
    } else {
        tally_status(job, status, set->name, 0);
    }
    return status >= 0;
}

static bool fit_data_set(cli_job *job, const cli_model *model, data_set *set) {
    const size_t rows = aelens_table_rows(set->photometry);
    aelens_output curve = aelens_output_default();
    curve.magnification = allocate(job, rows, sizeof *curve.magnification);
    curve.status = allocate(job, rows, sizeof *curve.status);
    const bool ok =
        curve.magnification && curve.status &&
        observe(job, model, set->satellite, rows, aelens_table_column(set->photometry, 0),
                &set->settings.options, &curve) &&
        fit_fluxes(job, set, &curve);
    free(curve.magnification);
    free(curve.status);
    job->done += rows;
    return ok;
}

/* The file's name is a comment, as blanks in it would shift the columns. */
static void print_fit(FILE *out, const data_set *set) {
    fputs("# ", out);
    print_printable(out, "%s", set->name);
    fprintf(out, "\n%zu", aelens_table_rows(set->photometry));
    print_number(out, " ", set->fit.source_flux);
    print_number(out, " ", set->fit.blend_flux);
    print_number(out, " ", set->fit.chi2);
    fputc('\n', out);
}

static void print_fits(cli_job *job, size_t count, const data_set *sets) {
    prepare_output(job);
    fputs("# points source_flux blend_flux chi2\n", job->out);
    double chi2 = 0;
    for (size_t i = 0; i < count; i++) {
        print_fit(job->out, &sets[i]);
        chi2 += sets[i].fit.chi2;
    }
    fprintf(job->out, "total %zu", job->total);
    print_number(job->out, " ", chi2);
    fputc('\n', job->out);
}

static void run_chi2(cli_job *job, const argument_list *arguments) {
    cli_model model;
    if (!read_model(job, arguments, &model) || !check_leading_flags(job, arguments)) {
        return;
    }
    const size_t count = count_flag(arguments, FLAG_MAG) + count_flag(arguments, FLAG_FLUX);
    data_set *sets = allocate(job, count, sizeof *sets);
    bool ok = sets != NULL;
    size_t opened = 0;
    for (size_t i = 0; ok && i < arguments->count; i++) {
        if (is_data_file(&arguments->items[i])) {
            data_set *set = &sets[opened++];
            ok = read_data_set(job, arguments, i, set);
            warn_of_date_offsets(job, &model, set->name, set->photometry);
            job->total += aelens_table_rows(set->photometry);
        }
    }
    for (size_t i = 0; ok && i < opened; i++) {
        ok = fit_data_set(job, &model, &sets[i]);
    }
    if (ok) {
        print_fits(job, opened, sets);
    }
    for (size_t i = 0; i < opened; i++) {
        aelens_table_free(sets[i].photometry);
        aelens_ephemeris_free(sets[i].satellite);
        free_settings(&sets[i].settings);
    }
    free(sets);
}

const cli_command CHI2_COMMAND = {
    .name = "chi2",
    .summary = "chi-squared of a model against files of photometry",
    .usage = "--s S --q Q --rho RHO --t0 T0 --u0 U0 --tE DAYS --alpha RADIANS\n"
             "                   (--mag FILE | --flux FILE)... [FLAGS]",
    .description =
        "Fits a source and a blend flux to each file, with flux 1 at magnitude 22, and prints\n"
        "`points source_flux blend_flux chi2`. The last line is `total points chi2`.\n"
        "--band and the --satellite flags describe the file before them. So do --columns and\n"
        "--filter, which hold for all files if they come first. Every other flag holds for all.",
    .example = "aelens chi2 --s 1.12 --q 0.0039 --rho 0.00096 --t0 2452848.06 --u0 0.133 \\\n"
               "    --tE 61.5 --alpha-deg 43.8 --u1 0.5 --mag ogle.dat --flux moa.dat",
    .flag_groups = GROUPS_OF_MODEL | GROUP_DATA | GROUPS_OF_OPTIONS,
    .run = run_chi2,
};
