#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"

enum { LONGEST_PATH = 4096 };

/* `aelens find` is the Python package's aelens-find. The one beside this program is of the same
 * release, so it comes before any on the PATH. `words` starts at "find". */
static int run_find(const char *program, char **words) {
    static char name[] = "aelens-find";
    char path[LONGEST_PATH];
    const char *slash = strrchr(program, '/');
    const int folder = slash ? (int)(slash + 1 - program) : 0;
    // NOLINTBEGIN(clang-analyzer-optin.taint.GenericTaint): the user's own words, and no shell
    if (slash && snprintf(path, sizeof path, "%.*s%s", folder, program, name) < LONGEST_PATH) {
        words[0] = path;
        execv(path, words);
    }
    words[0] = name;
    execvp(name, words);
    // NOLINTEND(clang-analyzer-optin.taint.GenericTaint)
    fprintf(stderr,
            "aelens find: cannot run %s: %s. It comes with the Python package, installed with "
            "its extras fit and plot, where `python -m aelens find` does the same\n",
            name, strerror(errno)); // NOLINT(concurrency-mt-unsafe): there is one thread
    return EXIT_BAD_INPUT;
}

int main(int argc, char **argv) {
    static char help[] = "--help";
    if (argc == 3 && strcmp(argv[1], "help") == 0 && strcmp(argv[2], "find") == 0) {
        argv[2] = help;
        return run_find(argv[0], argv + 1);
    }
    if (argc > 1 && strcmp(argv[1], "find") == 0) {
        return run_find(argv[0], argv + 1);
    }
    return cli_main(argc, (const char *const *)argv, STDIN_FILENO, stdout, stderr);
}
