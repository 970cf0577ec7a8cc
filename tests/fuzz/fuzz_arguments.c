/* The whole command line. The input's first line holds the arguments; the rest is both the
 * standard input and the file `f`. Run it in a scratch folder. */
#include <fcntl.h>
#include <unistd.h>

#include "cli/arguments.h"
#include "fuzz.h"

enum { MAX_WORDS = 64, MAX_EPOCHS = 16, MAX_COUNT = 2000 };

/* Without slashes, no argument can name a file outside the scratch folder. */
static int split_words(char *line, const char **words) {
    int count = 0;
    words[count++] = "aelens";
    for (char *word = strtok(line, " "); word && count < MAX_WORDS; word = strtok(NULL, " ")) {
        for (char *c = strpbrk(word, "/~"); c; c = strpbrk(c, "/~")) {
            *c = ' ';
        }
        words[count++] = word;
    }
    return count;
}

/* Such a job is slow because it was asked to be. */
static bool asks_for_much(int count, const char *const *words, FILE *sink) {
    if (count < 2) {
        return false;
    }
    cli_job job = start_job(-1, sink, sink);
    job.command = "";
    argument_list arguments;
    parse_arguments(&job, ~0U, (size_t)count - 2, words + 2, &arguments);
    bool much = false;
    for (size_t i = 0; i < arguments.count; i++) {
        const argument *item = &arguments.items[i];
        much |= item->flag == FLAG_SPAN && item->count > MAX_EPOCHS;
        much |= (item->flag == FLAG_POINTS || item->flag == FLAG_MAX_ITERATIONS) &&
                item->count > MAX_COUNT;
    }
    free_arguments(&arguments);
    return much;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *line_end = memchr(data, '\n', size);
    const size_t length = line_end ? (size_t)(line_end - data) + 1 : size;
    const int file = open("f", O_RDWR | O_CREAT | O_TRUNC, 0600);
    REQUIRE(pwrite(file, data + length, size - length, 0) == (ssize_t)(size - length));
    char *line = strndup((const char *)data, length - (line_end != NULL));
    const char *words[MAX_WORDS];
    const int count = split_words(line, words);

    FILE *sink = fopen("/dev/null", "w");
    REQUIRE(sink != NULL);
    char *messages = NULL;
    size_t message_length = 0;
    FILE *err = open_memstream(&messages, &message_length);
    const int exit_code =
        asks_for_much(count, words, sink) ? EXIT_OK : cli_main(count, words, file, sink, err);
    fclose(err);
    REQUIRE(exit_code == EXIT_OK || (exit_code < EXIT_SYSTEM && message_length > 0));
    fclose(sink);
    close(file);
    free(messages);
    free(line);
    return 0;
}
