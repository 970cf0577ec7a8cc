/* aelens mag: a stream of lenses and sources. */
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "input.h"
#include "masses.h"
#include "results.h"

enum { COLUMN_S, COLUMN_Q, COLUMN_X, COLUMN_Y, COLUMN_RHO, INPUT_COLUMNS };

typedef struct {
    table_input input;
    const aelens_options *options;
    aelens_lens *lens; /* from --masses; the rows then have no s and q */
    double total_mass;
    const argument_list *sheet; /* the flags, if each row's binary is to be put in their sheet */
    result_table results;
    bool output_failed;
    size_t rows; /* that wait for an answer */
    double column[INPUT_COLUMNS][BATCH_ROWS];
    size_t line[BATCH_ROWS];
} mag_stream;

/* The rows share one lens. If it cannot be made, each gets NaN and the reason. */
static void magnify_in_sheet(const mag_stream *stream) {
    const aelens_output *output = &stream->results.output;
    aelens_lens *lens = NULL;
    aelens_status status =
        aelens_lens_create_binary(stream->column[COLUMN_S][0], stream->column[COLUMN_Q][0], &lens);
    status = lens ? add_sheet(stream->sheet, &lens) : status;
    aelens_lens_magnifications(lens, stream->rows, stream->column[COLUMN_X],
                               stream->column[COLUMN_Y], stream->column[COLUMN_RHO][0],
                               stream->options, output);
    for (size_t i = 0; !lens && i < stream->results.bands * stream->rows; i++) {
        output->status[i] = status;
        if (output->d_status) {
            output->d_status[i] = status;
        }
    }
    aelens_lens_free(lens);
}

static void magnify_rows(const mag_stream *stream) {
    if (stream->sheet) {
        magnify_in_sheet(stream);
        return;
    }
    const aelens_output *output = &stream->results.output;
    const double *x = stream->column[COLUMN_X];
    const double *y = stream->column[COLUMN_Y];
    const double *rho = stream->column[COLUMN_RHO];
    if (!stream->lens) {
        aelens_magnifications(stream->rows, stream->column[COLUMN_S], stream->column[COLUMN_Q], x,
                              y, rho, stream->options, output);
        return;
    }
    aelens_lens_magnifications(stream->lens, stream->rows, x, y, rho[0], stream->options, output);

    /* The library's derivatives are by masses whose sum is 1. */
    const size_t length = stream->results.bands * stream->rows;
    const size_t masses = aelens_lens_masses(stream->lens, 0, NULL, NULL, NULL);
    for (size_t k = 0; output->d_masses && k < masses; k++) {
        for (size_t i = 0; i < length; i++) {
            output->d_masses[3 * k * length + i] /= stream->total_mass;
        }
    }
}

static void answer_rows(void *context) {
    mag_stream *stream = context;
    cli_job *job = stream->input.job;
    if (stream->rows == 0) {
        return;
    }
    magnify_rows(stream);
    prepare_output(job);
    if (job->done == 0) {
        fputc('#', job->out);
        print_result_names(job->out, &stream->results);
    }
    for (size_t i = 0; i < stream->rows; i++) {
        const aelens_status status = print_result_row(job->out, &stream->results, i, stream->rows);
        tally_status(job, status, stream->input.name, stream->line[i]);
    }
    job->done += stream->rows;
    stream->rows = 0;
    stream->output_failed = !flush_output(job);
}

/* A call with a prepared lens takes one lens and one radius. */
static bool needs_new_call(const mag_stream *stream, const double *values) {
    const bool same = values[COLUMN_RHO] == stream->column[COLUMN_RHO][0] &&
                      values[COLUMN_S] == stream->column[COLUMN_S][0] &&
                      values[COLUMN_Q] == stream->column[COLUMN_Q][0];
    return (stream->lens || stream->sheet) && !same;
}

static void answer_stream(cli_job *job, mag_stream *stream) {
    aelens_table_reader *reader = stream->input.reader;
    stream->input.on_pause = answer_rows;
    stream->input.context = stream;
    double values[INPUT_COLUMNS] = {0};
    double *row = stream->lens ? values + COLUMN_X : values;
    aelens_status status = aelens_table_reader_next(reader, row);
    if (status == AELENS_END_OF_TABLE) {
        refuse(job, "%s: no rows of numbers", stream->input.name);
    } else if (status == AELENS_OK) {
        accept_table(job, status, aelens_table_reader_message(reader));
    }
    if (status == AELENS_OK && stream->lens &&
        aelens_table_reader_fields(reader) == INPUT_COLUMNS) {
        warn(job, "%s has five columns, but with --masses the rows are `x y rho`, without s and q",
             stream->input.name);
    }
    for (; status == AELENS_OK && !stream->output_failed;
         status = aelens_table_reader_next(reader, row)) {
        if (needs_new_call(stream, values)) {
            answer_rows(stream);
        }
        for (size_t i = 0; i < INPUT_COLUMNS; i++) {
            stream->column[i][stream->rows] = values[i];
        }
        stream->line[stream->rows++] = aelens_table_reader_line(reader);
        if (stream->rows == BATCH_ROWS) {
            answer_rows(stream);
            show_progress(job, 0, 0);
            stream->input.writer_is_slow = false;
        }
    }
    answer_rows(stream);
    accept_status(job, status, aelens_table_reader_message(reader));
}

static void choose_columns(const argument_list *arguments, const cli_settings *settings,
                           size_t masses, result_table *results) {
    start_results(results, settings);
    add_error_and_status(results);
    if (find_flag(arguments, FLAG_CENTROID)) {
        add_centroid(results);
    }
    if (find_flag(arguments, FLAG_JACOBIAN) || find_flag(arguments, FLAG_JACOBIAN_STATUS)) {
        if (masses == 0) {
            add_column(results, "d_s", &results->output.d_s);
            add_column(results, "d_q", &results->output.d_q);
        }
        add_column(results, "d_x", &results->output.d_x);
        add_column(results, "d_y", &results->output.d_y);
        add_column(results, "d_rho", &results->output.d_rho);
        add_darkening_derivatives(results, settings);
        add_mass_derivatives(results, masses);
        if (has_group(arguments, GROUP_SHEET)) {
            add_column(results, "d_convergence", &results->output.d_convergence);
            add_column(results, "d_shear_re", &results->output.d_shear_re);
            add_column(results, "d_shear_im", &results->output.d_shear_im);
        }
    }
    if (find_flag(arguments, FLAG_JACOBIAN_STATUS)) {
        add_derivatives_status(results);
    }
}

static bool read_own_lens(cli_job *job, const char *path, const char *rows, mag_stream *stream) {
    if (strcmp(path, "-") == 0 && strcmp(rows, "-") == 0) {
        return refuse(job, "the masses and the rows cannot both come from the standard input");
    }
    stream->lens = read_masses(job, path, &stream->total_mass);
    return stream->lens != NULL;
}

/* A bad sheet is refused at once, and not in every row. */
static bool read_sheet(cli_job *job, const argument_list *arguments, mag_stream *stream) {
    if (stream->lens || !has_group(arguments, GROUP_SHEET)) {
        return accept_status(job, add_sheet(arguments, &stream->lens), NULL);
    }
    stream->sheet = arguments;
    aelens_lens *trial = NULL;
    const bool ok = accept_status(job, aelens_lens_create_binary(1, 0, &trial), NULL) &&
                    accept_status(job, add_sheet(arguments, &trial), NULL);
    aelens_lens_free(trial);
    return ok;
}

static void answer_file(cli_job *job, const argument_list *arguments,
                        const cli_settings *settings) {
    mag_stream *stream = allocate(job, 1, sizeof *stream);
    if (!stream) {
        return;
    }
    const argument *file = find_flag(arguments, OPERAND);
    const char *path = file ? file->text : "-";
    const argument *masses = find_flag(arguments, FLAG_MASSES);
    if ((masses && !read_own_lens(job, masses->text, path, stream)) ||
        !read_sheet(job, arguments, stream)) {
        free(stream);
        return;
    }
    stream->options = &settings->options;
    choose_columns(arguments, settings, aelens_lens_masses(stream->lens, 0, NULL, NULL, NULL),
                   &stream->results);
    if (open_input(job, path, masses ? "x y rho" : "s q x y rho", &stream->input) &&
        allocate_results(job, &stream->results, BATCH_ROWS)) {
        answer_stream(job, stream);
    }
    close_input(&stream->input);
    free_results(&stream->results);
    aelens_lens_free(stream->lens);
    free(stream);
}

static void run_mag(cli_job *job, const argument_list *arguments) {
    if (count_flag(arguments, OPERAND) > 1) {
        refuse(job, "give one file of rows `s q x y rho`, or none to read the standard input");
        return;
    }
    cli_settings settings;
    if (read_settings(job, arguments, arguments, &settings) &&
        check_one_way_of_darkening(job, arguments)) {
        answer_file(job, arguments, &settings);
    }
    free_settings(&settings);
}

const cli_command MAG_COMMAND = {
    .name = "mag",
    .summary = "magnifications, for rows of lens and source",
    .usage = "[FILE] [FLAGS]",
    .description =
        "Reads rows `s q x y rho` from FILE or the standard input; further columns are ignored.\n"
        "Prints `A error status` for each, as they arrive. With --masses, the rows are `x y rho`.",
    .example = "echo 1.12 0.0039 0.16 0.01 0.001 | aelens mag --u1 0.5 --rel-tol 1e-6",
    .flag_groups = GROUP_OPERANDS | GROUP_MASSES | GROUP_SHEET | GROUPS_OF_OPTIONS | GROUP_EXTRAS,
    .run = run_mag,
};
