#include <unistd.h>

#include "cli.h"

int main(int argc, char **argv) {
    return cli_main(argc, (const char *const *)argv, STDIN_FILENO, stdout, stderr);
}
