/* aelens mag: a stream of lenses and sources. */
#include <stdlib.h>

#include "command.h"
#include "input.h"
#include "results.h"

enum { INPUT_COLUMNS = 5 };

typedef struct {
    table_input input;
    const aelens_options *options;
    result_table results;
    bool output_failed;
    size_t rows; /* that wait for an answer */
    double column[INPUT_COLUMNS][BATCH_ROWS];
    size_t line[BATCH_ROWS];
} mag_stream;

static void answer_rows(void *context) {
    mag_stream *stream = context;
    cli_job *job = stream->input.job;
    if (stream->rows == 0) {
        return;
    }
    aelens_magnifications(stream->rows, stream->column[0], stream->column[1], stream->column[2],
                          stream->column[3], stream->column[4], stream->options,
                          &stream->results.output);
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

static void answer_stream(cli_job *job, mag_stream *stream) {
    aelens_table_reader *reader = stream->input.reader;
    stream->input.on_pause = answer_rows;
    stream->input.context = stream;
    double values[INPUT_COLUMNS];
    aelens_status status = aelens_table_reader_next(reader, values);
    if (status == AELENS_END_OF_TABLE) {
        refuse(job, "%s: no rows of numbers", stream->input.name);
    } else if (status == AELENS_OK) {
        accept_table(job, status, aelens_table_reader_message(reader));
    }
    for (; status == AELENS_OK && !stream->output_failed;
         status = aelens_table_reader_next(reader, values)) {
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
                           result_table *results) {
    start_results(results, settings);
    add_error_and_status(results);
    if (find_flag(arguments, FLAG_CENTROID)) {
        add_centroid(results);
    }
    if (find_flag(arguments, FLAG_JACOBIAN) || find_flag(arguments, FLAG_JACOBIAN_STATUS)) {
        add_column(results, "d_s", &results->output.d_s);
        add_column(results, "d_q", &results->output.d_q);
        add_column(results, "d_x", &results->output.d_x);
        add_column(results, "d_y", &results->output.d_y);
        add_column(results, "d_rho", &results->output.d_rho);
        add_darkening_derivatives(results, settings);
    }
    if (find_flag(arguments, FLAG_JACOBIAN_STATUS)) {
        add_derivatives_status(results);
    }
}

static void answer_file(cli_job *job, const argument_list *arguments,
                        const cli_settings *settings) {
    mag_stream *stream = allocate(job, 1, sizeof *stream);
    if (!stream) {
        return;
    }
    const argument *file = find_flag(arguments, OPERAND);
    stream->options = &settings->options;
    choose_columns(arguments, settings, &stream->results);
    if (open_input(job, file ? file->text : "-", "s q x y rho", &stream->input) &&
        allocate_results(job, &stream->results, BATCH_ROWS)) {
        answer_stream(job, stream);
    }
    close_input(&stream->input);
    free_results(&stream->results);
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
        "Prints `A error status` for each, as they arrive.",
    .example = "echo 1.12 0.0039 0.16 0.01 0.001 | aelens mag --u1 0.5 --rel-tol 1e-6",
    .flag_groups = GROUP_OPERANDS | GROUPS_OF_OPTIONS | GROUP_EXTRAS,
    .run = run_mag,
};
