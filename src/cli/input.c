#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* Long enough that `cat file |` never seems to pause, so its rows are batched as the file's are;
 * short enough that a person does not notice. A writer that has paused once is not waited for. */
enum { PAUSE_MILLISECONDS = 200 };

static bool is_ready(int descriptor, int milliseconds) {
    struct pollfd request = {.fd = descriptor, .events = POLLIN};
    return poll(&request, 1, milliseconds) > 0;
}

static ptrdiff_t read_input(void *context, char *buffer, size_t capacity) {
    table_input *input = context;
    if (input->on_pause &&
        !is_ready(input->descriptor, input->writer_is_slow ? 0 : PAUSE_MILLISECONDS)) {
        input->writer_is_slow = true;
        input->on_pause(input->context);
    }
    ptrdiff_t count = read(input->descriptor, buffer, capacity);
    while (count < 0 && (errno == EINTR || errno == EAGAIN)) {
        is_ready(input->descriptor, -1);
        count = read(input->descriptor, buffer, capacity);
    }
    return count;
}

const char *input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

static bool open_descriptor(cli_job *job, const char *path, table_input *input) {
    const bool standard = strcmp(path, "-") == 0;
    *input = (table_input){.job = job, .name = input_name(path)};
    input->descriptor = standard ? dup(job->in) : open(path, O_RDONLY);
    if (input->descriptor < 0) {
        return refuse(job, "%s: %s", input->name, strerror(errno));
    }
    if (job->err_is_terminal && isatty(input->descriptor)) {
        fputs("# Type one row on each line, and Ctrl-D to end.\n", job->err);
    }
    return true;
}

bool open_input(cli_job *job, const char *path, const char *columns, table_input *input) {
    return open_descriptor(job, path, input) &&
           accept_status(
               job,
               aelens_table_reader_create(read_input, input, input->name, columns, &input->reader),
               NULL);
}

bool open_source(cli_job *job, const char *path, table_input *input,
                 aelens_table_options *options) {
    options->source = read_input;
    options->source_context = input;
    return open_descriptor(job, path, input);
}

void add_table_options(const argument_list *arguments, aelens_table_options *options) {
    const argument *columns = find_flag(arguments, FLAG_COLUMNS);
    const argument *filter = find_flag(arguments, FLAG_FILTER);
    options->columns = columns ? columns->text : options->columns;
    options->filter = filter ? filter->text : options->filter;
    options->skip_bad_rows = options->skip_bad_rows || find_flag(arguments, FLAG_SKIP_BAD_ROWS);
}

void close_input(table_input *input) {
    aelens_table_reader_free(input->reader);
    if (input->descriptor >= 0) {
        close(input->descriptor);
    }
}

bool accept_table(cli_job *job, aelens_status status, const char *message) {
    for (const char *line = message; status >= 0 && *line;) {
        const size_t length = strcspn(line, "\n");
        warn(job, "%.*s", (int)length, line);
        line += length + (line[length] == '\n');
    }
    return accept_status(job, status, message);
}

bool accept_whole_table(cli_job *job, aelens_status status, const char *message,
                        const aelens_table *table) {
    for (size_t i = 0; aelens_table_warning(table, i); i++) {
        warn(job, "%s", aelens_table_warning(table, i));
    }
    return accept_status(job, status, message);
}

aelens_table *read_table(cli_job *job, const char *path, const char *columns,
                         const argument_list *choices) {
    aelens_table *table = NULL;
    table_input input;
    aelens_table_options options = aelens_table_options_default();
    if (choices && open_source(job, path, &input, &options)) {
        char message[AELENS_MESSAGE_SIZE];
        add_table_options(choices, &options);
        const aelens_status status =
            aelens_table_read_with(input.name, columns, &options, &table, message, sizeof message);
        accept_whole_table(job, status, message, table);
    } else if (!choices && open_input(job, path, columns, &input)) {
        const aelens_status status = aelens_table_reader_rest(input.reader, &table);
        accept_whole_table(job, status, aelens_table_reader_message(input.reader), table);
    }
    close_input(&input);
    return table;
}
