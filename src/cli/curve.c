/* aelens curve: a model's light curve. */
#include <stdlib.h>

#include "command.h"
#include "curve_columns.h"
#include "digits.h"
#include "input.h"
#include "observer.h"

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
    cli_observer observer;
    epoch_source epochs;
    curve_columns columns;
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

/* The `rows` epochs from job->done on. `t` is room for them. */
static bool print_batch(cli_job *job, const curve_plan *plan, size_t rows, double *t) {
    for (size_t i = 0; i < rows; i++) {
        t[i] = epoch_at(&plan->epochs, job->done + i);
    }
    const result_table *results = &plan->columns.first;
    const aelens_output *second = results->second_source ? &plan->columns.second.output : NULL;
    if (!observe(job, &plan->model, &plan->observer, rows, t, &plan->settings.options,
                 &results->output, second)) {
        return false;
    }
    prepare_output(job);
    for (size_t i = 0; i < rows; i++) {
        print_short_number(job->out, "", t[i]);
        fputc(' ', job->out);
        const aelens_status status = print_result_row(job->out, results, i, rows);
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
    bool ok = t && allocate_results(job, &plan->columns.first, batch) &&
              allocate_results(job, &plan->columns.second, batch);
    if (ok) {
        fputs("# t", job->out);
        print_result_names(job->out, &plan->columns.first);
    }
    while (ok && job->done < job->total) {
        const size_t left = job->total - job->done;
        ok = print_batch(job, plan, left < batch ? left : batch, t);
        show_progress(job, 0, 0);
    }
    free(t);
}

static void run_curve(cli_job *job, const argument_list *arguments) {
    curve_plan plan = {.observer.satellite = NULL};
    if (read_model(job, arguments, &plan.model) && check_one_way_of_darkening(job, arguments) &&
        read_settings(job, arguments, arguments, &plan.settings) &&
        read_observer(job, arguments, &plan.model, &plan.observer) &&
        choose_columns(job, arguments, &plan.model, &plan.settings, &plan.columns) &&
        read_epochs(job, arguments, &plan.model, &plan.epochs)) {
        print_curve(job, &plan);
    }
    free_columns(&plan.columns);
    aelens_table_free(plan.epochs.table);
    free_observer(&plan.observer);
    free_settings(&plan.settings);
}

const cli_command CURVE_COMMAND = {
    .name = "curve",
    .summary = "the light curve of a model",
    .usage = "--s S --q Q --rho RHO --t0 T0 --u0 U0 --tE DAYS --alpha RADIANS\n"
             "                    (--times FILE | --span FIRST LAST N) [FLAGS]",
    .description =
        "Prints `t A x y error status` for each epoch, and then s if the lens moves.\n"
        "Parallax needs --piEN, --piEE, --coords and --time-scale.\n"
        "A second source needs --t0-2 and --u0-2, or xallarap with --q-source. Without "
        "--flux-ratio the\n"
        "columns are the first source's, and then follow the second's as source2_A and so on.",
    .example = "aelens curve --s 1.12 --q 0.0039 --rho 0.00096 --t0 2452848.06 --u0 0.133 \\\n"
               "    --tE 61.5 --alpha-deg 43.8 --span 2452820 2452870 1001",
    .flag_groups = GROUPS_OF_MODEL | GROUP_EPOCHS | GROUPS_OF_OPTIONS | GROUP_SECOND_DARKENING |
                   GROUP_EXTRAS | GROUP_CURVE_EXTRAS,
    .run = run_curve,
};
