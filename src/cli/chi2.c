/* aelens chi2: a model against photometry. */
#include <math.h>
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
    cli_model model; /* with this file's flux ratio */
    cli_observer observer;
    cli_settings settings;
    aelens_flux_problem problem;
    aelens_flux_solution fit;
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
    const flag_id per_file[] = {FLAG_BAND,      FLAG_BAND_2,        FLAG_SITE,
                                FLAG_SATELLITE, FLAG_SATELLITE_XYZ, FLAG_SATELLITE_CENTER};
    for (size_t i = 0; i < sizeof per_file / sizeof per_file[0]; i++) {
        if (find_flag(&leading, per_file[i])) {
            return refuse(job, "--%s must follow the --mag or --flux file that it describes",
                          FLAGS[per_file[i]].name);
        }
    }
    return true;
}

/* A file's own value, or else the one that comes before all files. */
static double number_for_file(cli_job *job, const argument_list *arguments,
                              const argument_list *own, flag_id flag, double fallback) {
    const argument_list leading = until_next_file(arguments, 0);
    const bool is_last = own->items + own->count == arguments->items + arguments->count;
    const bool is_first = own->items == arguments->items + leading.count + 1;
    if (is_last && !is_first && find_flag(own, flag) && count_flag(arguments, flag) == 1) {
        warn(job, "--%s holds for the last file alone; before the first, it would hold for all",
             describe_flag(flag).name);
    }
    return number_or(own, flag, number_or(&leading, flag, fallback));
}

static bool read_flux_flags(cli_job *job, const argument_list *arguments, const argument_list *own,
                            data_set *set) {
    aelens_flux_problem *problem = &set->problem;
    *problem = aelens_flux_problem_default();
    problem->blend_flux = number_for_file(job, arguments, own, FLAG_BLEND_FLUX, NAN);
    problem->min_blend_flux = number_for_file(job, arguments, own, FLAG_MIN_BLEND_FLUX, -INFINITY);
    problem->min_source_flux =
        number_for_file(job, arguments, own, FLAG_MIN_SOURCE_FLUX, -INFINITY);
    const double ratio = number_for_file(job, arguments, own, flag_of_parameter("flux_ratio"), NAN);
    return !set->model.has_two_sources || set_flux_ratio(job, &set->model, ratio);
}

static bool read_data_set(cli_job *job, const argument_list *arguments, size_t index,
                          data_set *set) {
    const argument *file = &arguments->items[index];
    const argument_list own = until_next_file(arguments, index + 1);
    set->name = strcmp(file->text, "-") == 0 ? "/dev/stdin" : file->text;
    if (count_flag(&own, FLAG_BAND) > 1 || count_flag(&own, FLAG_BAND_2) > 1) {
        return refuse(job, "%s: give one --band for each file, and at most one --band-2",
                      set->name);
    }
    if (!read_settings(job, arguments, &own, &set->settings) ||
        !read_observer(job, &own, &set->model, &set->observer) ||
        !read_flux_flags(job, arguments, &own, set)) {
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

/* `second` is null unless each of two sources gets a flux. */
static bool fit_fluxes(cli_job *job, data_set *set, const aelens_output *curve,
                       const aelens_output *second) {
    aelens_flux_problem *problem = &set->problem;
    problem->count = aelens_table_rows(set->photometry);
    for (size_t i = 0; i < problem->count; i++) {
        tally_status(job, worse_of(curve->status[i], second ? second->status[i] : AELENS_OK),
                     set->name, aelens_table_line(set->photometry, i));
    }
    if (job->bad_rows) {
        return false;
    }
    problem->flux = aelens_table_column(set->photometry, 1);
    problem->flux_error = aelens_table_column(set->photometry, 2);
    problem->magnification = curve->magnification;
    problem->magnification_2 = second ? second->magnification : NULL;
    set->fit = aelens_flux_solution_default();
    const aelens_status status = aelens_solve_fluxes(problem, &set->fit);
    if (status > 0) {
        warn(job, "%s: %s", set->name, aelens_status_message(status));
    } else {
        tally_status(job, status, set->name, 0);
    }
    return status >= 0;
}

static bool fit_data_set(cli_job *job, data_set *set) {
    const size_t rows = aelens_table_rows(set->photometry);
    const bool apart = set->model.has_two_sources && isnan(set->model.model.flux_ratio);
    aelens_output curves[2] = {aelens_output_default(), aelens_output_default()};
    bool ok = true;
    for (int k = 0; ok && k <= apart; k++) {
        curves[k].source = apart ? k + 1 : 0;
        curves[k].magnification = allocate(job, rows, sizeof(double));
        curves[k].status = allocate(job, rows, sizeof(aelens_status));
        ok = curves[k].magnification && curves[k].status;
    }
    const aelens_output *second = apart ? &curves[1] : NULL;
    ok = ok &&
         observe(job, &set->model, &set->observer, rows, aelens_table_column(set->photometry, 0),
                 &set->settings.options, curves, second) &&
         fit_fluxes(job, set, curves, second);
    for (int k = 0; k < 2; k++) {
        free(curves[k].magnification);
        free(curves[k].status);
    }
    job->done += rows;
    return ok;
}

/* The file's name is a comment, as blanks in it would shift the columns. */
static void print_fit(FILE *out, const data_set *set) {
    fputs("# ", out);
    print_printable(out, "%s", set->name);
    fprintf(out, "\n%zu", aelens_table_rows(set->photometry));
    const double both = set->fit.source_flux + set->fit.source_flux_2;
    print_number(out, " ", both);
    print_number(out, " ", set->fit.blend_flux);
    print_number(out, " ", set->fit.chi2);
    if (set->model.has_two_sources) {
        const double ratio = set->model.model.flux_ratio;
        print_number(out, " ", isnan(ratio) ? set->fit.source_flux : both / (1 + ratio));
        print_number(out, " ", isnan(ratio) ? set->fit.source_flux_2 : both / (1 + ratio) * ratio);
    }
    fputc('\n', out);
}

static void print_fits(cli_job *job, size_t count, const data_set *sets) {
    prepare_output(job);
    fprintf(job->out, "# points source_flux blend_flux chi2%s\n",
            sets->model.has_two_sources ? " source_flux_1 source_flux_2" : "");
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
            set->model = model;
            ok = read_data_set(job, arguments, i, set);
            warn_of_date_offsets(job, &model, set->name, set->photometry);
            job->total += aelens_table_rows(set->photometry);
        }
    }
    for (size_t i = 0; ok && i < opened; i++) {
        ok = fit_data_set(job, &sets[i]);
    }
    if (ok) {
        print_fits(job, opened, sets);
    }
    for (size_t i = 0; i < opened; i++) {
        aelens_table_free(sets[i].photometry);
        free_observer(&sets[i].observer);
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
        "Two sources add `source_flux_1 source_flux_2`, each fitted unless --flux-ratio is given.\n"
        "--band, --band-2, --site and the --satellite flags describe the file before them. So do\n"
        "--columns, --filter, --flux-ratio and the flags under Fluxes, which hold for all files\n"
        "if they come first. Every other flag holds for all.",
    .example = "aelens chi2 --s 1.12 --q 0.0039 --rho 0.00096 --t0 2452848.06 --u0 0.133 \\\n"
               "    --tE 61.5 --alpha-deg 43.8 --u1 0.5 --mag ogle.dat --flux moa.dat",
    .flag_groups =
        GROUPS_OF_MODEL | GROUP_DATA | GROUP_FLUXES | GROUPS_OF_OPTIONS | GROUP_SECOND_DARKENING,
    .run = run_chi2,
};
