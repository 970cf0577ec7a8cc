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

bool open_input(cli_job *job, const char *path, const char *columns, table_input *input) {
    const bool standard = strcmp(path, "-") == 0;
    *input = (table_input){.job = job, .name = input_name(path)};
    input->descriptor = standard ? dup(job->in) : open(path, O_RDONLY);
    if (input->descriptor < 0) {
        return refuse(job, "%s: %s", input->name, strerror(errno));
    }
    if (job->err_is_terminal && isatty(input->descriptor)) {
        fputs("# Type one row on each line, and Ctrl-D to end.\n", job->err);
    }
    return accept_status(
        job, aelens_table_reader_create(read_input, input, input->name, columns, &input->reader),
        NULL);
}

void close_input(table_input *input) {
    aelens_table_reader_free(input->reader);
    if (input->descriptor >= 0) {
        close(input->descriptor);
    }
}

bool accept_table(cli_job *job, aelens_status status, const char *message) {
    if (status >= 0 && *message) {
        warn(job, "%s", message);
    }
    return accept_status(job, status, message);
}

aelens_table *read_table(cli_job *job, const char *path, const char *columns) {
    aelens_table *table = NULL;
    table_input input;
    if (open_input(job, path, columns, &input)) {
        const aelens_status status = aelens_table_reader_rest(input.reader, &table);
        accept_table(job, status, aelens_table_reader_message(input.reader));
    }
    close_input(&input);
    return table;
}
