/* aelens curve: a model's light curve. */
#include <stdlib.h>

#include "command.h"
#include "digits.h"
#include "input.h"
#include "observer.h"
#include "results.h"

/* Either a table or a span. */
typedef struct {
    const char *name;
    size_t count;
    aelens_table *table;
    const argument *span;
} epoch_source;

typedef struct {
    cli_model model;
    cli_settings settings;
    aelens_ephemeris *satellite;
    epoch_source epochs;
    result_table results;
} curve_plan;

static bool read_epochs(cli_job *job, const argument_list *arguments, const cli_model *model,
                        epoch_source *epochs) {
    if (count_flag(arguments, FLAG_TIMES) + count_flag(arguments, FLAG_SPAN) != 1) {
        return refuse(job, "give the epochs once, as --times FILE or as --span FIRST LAST N");
    }
    const argument *span = find_flag(arguments, FLAG_SPAN);
    if (span && (find_flag(arguments, FLAG_COLUMNS) || find_flag(arguments, FLAG_FILTER) ||
                 find_flag(arguments, FLAG_SKIP_BAD_ROWS))) {
        return refuse(job, "--columns, --filter and --skip-bad-rows need --times FILE");
    }
    if (span) {
        *epochs = (epoch_source){.name = "--span", .count = span->count, .span = span};
        warn_of_date_offset(job, model, epochs->name, span->number);
        return true;
    }
    const char *path = find_flag(arguments, FLAG_TIMES)->text;
    aelens_table *table = read_table(job, path, AELENS_TABLE_TIME, arguments);
    *epochs = (epoch_source){input_name(path), aelens_table_rows(table), table, NULL};
    warn_of_date_offsets(job, model, epochs->name, table);
    return table != NULL;
}

static double epoch_at(const epoch_source *epochs, size_t index) {
    const argument *span = epochs->span;
    if (!span) {
        return aelens_table_column(epochs->table, 0)[index];
    }
    if (index == 0 || index + 1 == epochs->count) {
        return index == 0 ? span->number : span->last;
    }
    return span->number + (span->last - span->number) / (double)(epochs->count - 1) * (double)index;
}

static void add_model_derivatives(const cli_model *model, result_table *results) {
    aelens_output *output = &results->output;
    add_column(results, "d_s", &output->d_s);
    add_column(results, "d_q", &output->d_q);
    add_column(results, "d_rho", &output->d_rho);
    add_column(results, "d_t0", &output->d_t0);
    add_column(results, "d_u0", &output->d_u0);
    add_column(results, "d_tE", &output->d_tE);
    add_column(results, "d_alpha", &output->d_alpha);
    if (model->has_parallax) {
        add_column(results, "d_piEN", &output->d_piEN);
        add_column(results, "d_piEE", &output->d_piEE);
    }
    if (model->has_orbit) {
        add_column(results, "d_ds_dt", &output->d_ds_dt);
        add_column(results, "d_dalpha_dt", &output->d_dalpha_dt);
    }
    if (model->model.orbit != AELENS_ORBIT_LINEAR) {
        add_column(results, "d_dsz_dt", &output->d_dsz_dt);
    }
    if (model->model.orbit == AELENS_ORBIT_KEPLERIAN) {
        add_column(results, "d_sz", &output->d_sz);
        add_column(results, "d_semi_major", &output->d_semi_major);
    }
}

static void choose_columns(const argument_list *arguments, curve_plan *plan) {
    result_table *results = &plan->results;
    start_results(results, &plan->settings);
    add_shared_column(results, "x", &results->output.x);
    add_shared_column(results, "y", &results->output.y);
    add_error_and_status(results);
    if (plan->model.has_orbit) {
        add_shared_column(results, "s", &results->output.s);
    }
    if (find_flag(arguments, FLAG_CENTROID)) {
        add_centroid(results);
    }
    if (find_flag(arguments, FLAG_JACOBIAN) || find_flag(arguments, FLAG_JACOBIAN_STATUS)) {
        add_model_derivatives(&plan->model, results);
        add_darkening_derivatives(results, &plan->settings);
        add_companion_derivatives(results, plan->model.model.companion_count);
    }
    if (find_flag(arguments, FLAG_JACOBIAN_STATUS)) {
        add_derivatives_status(results);
    }
}

/* The `rows` epochs from job->done on. `t` is room for them. */
static bool print_batch(cli_job *job, const curve_plan *plan, size_t rows, double *t) {
    for (size_t i = 0; i < rows; i++) {
        t[i] = epoch_at(&plan->epochs, job->done + i);
    }
    if (!observe(job, &plan->model, plan->satellite, rows, t, &plan->settings.options,
                 &plan->results.output)) {
        return false;
    }
    prepare_output(job);
    for (size_t i = 0; i < rows; i++) {
        print_short_number(job->out, "", t[i]);
        fputc(' ', job->out);
        const aelens_status status = print_result_row(job->out, &plan->results, i, rows);
        tally_status(job, status, plan->epochs.name,
                     aelens_table_line(plan->epochs.table, job->done + i));
    }
    job->done += rows;
    return flush_output(job);
}

static void print_curve(cli_job *job, curve_plan *plan) {
    job->total = plan->epochs.count;
    const size_t batch = job->total < BATCH_ROWS ? job->total : BATCH_ROWS;
    double *t = allocate(job, batch, sizeof *t);
    bool ok = t && allocate_results(job, &plan->results, batch);
    if (ok) {
        fputs("# t", job->out);
        print_result_names(job->out, &plan->results);
    }
    while (ok && job->done < job->total) {
        const size_t left = job->total - job->done;
        ok = print_batch(job, plan, left < batch ? left : batch, t);
        show_progress(job, 0, 0);
    }
    free(t);
}

static void run_curve(cli_job *job, const argument_list *arguments) {
    curve_plan plan = {.satellite = NULL};
    if (read_model(job, arguments, &plan.model) && check_one_way_of_darkening(job, arguments) &&
        read_settings(job, arguments, arguments, &plan.settings) &&
        read_satellite(job, arguments, &plan.satellite) &&
        read_epochs(job, arguments, &plan.model, &plan.epochs)) {
        choose_columns(arguments, &plan);
        print_curve(job, &plan);
    }
    free_results(&plan.results);
    aelens_table_free(plan.epochs.table);
    aelens_ephemeris_free(plan.satellite);
    free_settings(&plan.settings);
}

const cli_command CURVE_COMMAND = {
    .name = "curve",
    .summary = "the light curve of a model",
    .usage = "--s S --q Q --rho RHO --t0 T0 --u0 U0 --tE DAYS --alpha RADIANS\n"
             "                    (--times FILE | --span FIRST LAST N) [FLAGS]",
    .description = "Prints `t A x y error status` for each epoch, and then s if the lens moves.\n"
                   "Parallax needs --piEN, --piEE, --coords and --time-scale.",
    .example = "aelens curve --s 1.12 --q 0.0039 --rho 0.00096 --t0 2452848.06 --u0 0.133 \\\n"
               "    --tE 61.5 --alpha-deg 43.8 --span 2452820 2452870 1001",
    .flag_groups = GROUPS_OF_MODEL | GROUP_EPOCHS | GROUPS_OF_OPTIONS | GROUP_EXTRAS,
    .run = run_curve,
};
