/* Chooses the command, or prints help. */
#include "cli.h"

#include <string.h>

#include "command.h"

static const cli_command *const COMMANDS[] = {&MAG_COMMAND,    &CURVE_COMMAND,    &CHI2_COMMAND,
                                              &IMAGES_COMMAND, &CAUSTICS_COMMAND, &ROOTS_COMMAND};
enum { COMMAND_COUNT = sizeof COMMANDS / sizeof COMMANDS[0] };

static void print_overview(FILE *out) {
    fputs("Usage: aelens COMMAND [FLAGS]\n\n"
          "The magnification of a star of finite size by a lens of up to 10 point masses.\n\n"
          "Commands:\n",
          out);
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        fprintf(out, "  %-10s%s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    }
    fprintf(out, "  %-10s%s\n", "find", "models that fit files of photometry, with no guess");
    fprintf(out,
            "\n`aelens COMMAND --help` lists a command's flags; `aelens --version` gives the "
            "version.\n"
            "Exit codes: 0 success, 1 tolerance not met, 2 bad input, 3 out of memory or output "
            "failed.\n\nExample:\n  %s\n",
            CURVE_COMMAND.example);
}

static void print_help(FILE *out, const cli_command *command) {
    fprintf(out, "Usage: aelens %s %s\n\n%s\n", command->name, command->usage,
            command->description);
    print_flags(out, command->flag_groups);
    fprintf(out, "\nExample:\n  %s\n", command->example);
}

static void print_version(FILE *out) {
    fprintf(out, "aelens %s (%s)\n", aelens_version(), aelens_isa_name(aelens_isa_best()));
}

static const cli_command *find_command(const char *name) {
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(COMMANDS[i]->name, name) == 0) {
            return COMMANDS[i];
        }
    }
    return NULL;
}

static bool has_word(size_t count, const char *const *words, const char *wanted) {
    for (size_t i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        if (strcmp(words[i], wanted) == 0) {
            return true;
        }
    }
    return false;
}

static void run_command(cli_job *job, const cli_command *command, size_t count,
                        const char *const *words) {
    job->command = command->name;
    argument_list arguments;
    if (parse_arguments(job, command->flag_groups, count, words, &arguments)) {
        command->run(job, &arguments);
    }
    free_arguments(&arguments);
}

static void dispatch(cli_job *job, size_t count, const char *const *words) {
    const bool help_command = strcmp(words[0], "help") == 0;
    const cli_command *command = find_command(words[help_command && count > 1]);
    if (help_command || has_word(count, words, "--help") || has_word(count, words, "-h")) {
        if (command) {
            print_help(job->out, command);
        } else {
            print_overview(job->out);
        }
    } else if (has_word(count, words, "--version")) {
        print_version(job->out);
    } else if (command) {
        run_command(job, command, count - 1, words + 1);
    } else {
        refuse(job, "\"%s\" is not a command; `aelens --help` lists them", words[0]);
    }
}

int cli_main(int argc, const char *const *argv, int in, FILE *out, FILE *err) {
    if (argc < 2) {
        print_overview(err);
        return EXIT_BAD_INPUT;
    }
    cli_job job = start_job(in, out, err);
    dispatch(&job, (size_t)argc - 1, argv + 1);
    return finish_job(&job);
}
