/* aelens roots: all roots of a polynomial. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "digits.h"
#include "input.h"

/* Each real part is followed by its imaginary part. */
typedef struct {
    size_t count, capacity;
    double *parts;
} complex_list;

static bool append(cli_job *job, complex_list *list, const double parts[2]) {
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 16;
        double *grown = realloc(list->parts, 2 * capacity * sizeof *grown);
        if (!grown) {
            return accept_status(job, AELENS_NO_MEMORY, NULL);
        }
        *list = (complex_list){list->count, capacity, grown};
    }
    memcpy(list->parts + 2 * list->count++, parts, 2 * sizeof *parts);
    return true;
}

/* "2j", "-0.5i" or "+j". */
static bool parse_imaginary(const char *text, double *value) {
    const char *unit = scan_number(text, value);
    if (!unit) {
        *value = *text == '-' ? -1 : 1;
        unit = text + (*text == '-' || *text == '+');
    }
    return strcmp(unit, "i") == 0 || strcmp(unit, "j") == 0;
}

static bool parse_complex(const char *text, double parts[2]) {
    parts[0] = 0;
    if (parse_imaginary(text, &parts[1])) {
        return true;
    }
    parts[1] = 0;
    const char *rest = scan_number(text, &parts[0]);
    return rest && (!*rest || ((*rest == '+' || *rest == '-') && parse_imaginary(rest, &parts[1])));
}

static bool check_row(cli_job *job, const table_input *input, const double parts[2]) {
    const size_t line = aelens_table_reader_line(input->reader);
    if (aelens_table_reader_fields(input->reader) > 2) {
        return refuse(job, "%s:%zu: more than two columns; write one `real [imag]` on each row",
                      input->name, line);
    }
    return (isfinite(parts[0]) && isfinite(parts[1])) ||
           refuse(job, "%s:%zu: real and imag must be finite", input->name, line);
}

static bool read_complex_file(cli_job *job, const char *path, complex_list *list) {
    table_input input;
    bool ok = open_input(job, path, "real|re [imag|im]", &input);
    aelens_status status = AELENS_OK;
    double parts[2];
    while (ok && (status = aelens_table_reader_next(input.reader, parts)) == AELENS_OK) {
        ok = check_row(job, &input, parts) && append(job, list, parts);
    }
    ok = ok && accept_table(job, status, aelens_table_reader_message(input.reader)) &&
         (list->count || refuse(job, "%s: no rows of numbers", input.name));
    close_input(&input);
    return ok;
}

static bool read_coefficients(cli_job *job, const argument_list *arguments, complex_list *list) {
    double parts[2];
    const argument *only = find_flag(arguments, OPERAND);
    if (!only || (count_flag(arguments, OPERAND) == 1 && !parse_complex(only->text, parts))) {
        return read_complex_file(job, only ? only->text : "-", list);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < arguments->count; i++) {
        const argument *item = &arguments->items[i];
        if (item->flag == OPERAND) {
            ok = parse_complex(item->text, parts)
                     ? append(job, list, parts)
                     : refuse(job, "\"%s\" is not a number such as -1.5, 2j or 1-0.5j", item->text);
        }
    }
    return ok;
}

static int show_root_progress(void *context, size_t done, size_t total) {
    ((cli_job *)context)->total = total;
    return show_progress(context, done, total);
}

static bool read_options(cli_job *job, const argument_list *arguments, complex_list *guesses,
                         aelens_roots_options *options) {
    const argument *seed = find_flag(arguments, FLAG_SEED);
    const argument *iterations = find_flag(arguments, FLAG_MAX_ITERATIONS);
    const argument *file = find_flag(arguments, FLAG_GUESSES);
    if (!choose_for_flag(job, arguments, FLAG_START, aelens_start_name, 0, &options->start) ||
        (file && !read_complex_file(job, file->text, guesses))) {
        return false;
    }
    options->seed = seed ? seed->count : options->seed;
    options->max_iterations = iterations ? (int)iterations->count : options->max_iterations;
    options->tolerance = number_or(arguments, FLAG_TOLERANCE, options->tolerance);
    options->guess_count = guesses->count;
    options->guesses = guesses->parts;
    options->progress = show_root_progress;
    options->progress_context = job;
    return true;
}

static void print_roots(cli_job *job, size_t count, aelens_roots_result result,
                        const double *roots) {
    if (result.degree + 1 < count) {
        warn(job, "the highest coefficients are zero, so the degree is %zu", result.degree);
    } else if (result.degree == 0) {
        warn(job, "one coefficient is a constant, which has no roots");
    }
    prepare_output(job);
    fprintf(job->out, "# degree=%zu iterations=%d backward_error=%.3g status=%s\n# real imag\n",
            result.degree, result.iterations, result.backward_error,
            aelens_status_name(result.status));
    for (size_t i = 0; i < result.degree; i++) {
        print_number(job->out, "", roots[2 * i]);
        print_number(job->out, " ", roots[2 * i + 1]);
        fputc('\n', job->out);
    }
    if (result.status != AELENS_OK) {
        warn(job, "the roots did not converge; iterations: %d", result.iterations);
        raise_exit_code(job, EXIT_INACCURATE);
    }
}

static void run_roots(cli_job *job, const argument_list *arguments) {
    complex_list coefficients = {0, 0, NULL};
    complex_list guesses = {0, 0, NULL};
    aelens_roots_options options = aelens_roots_options_default();
    const bool ok = read_options(job, arguments, &guesses, &options) &&
                    read_coefficients(job, arguments, &coefficients);
    double *roots = ok ? allocate(job, coefficients.count, 2 * sizeof *roots) : NULL;
    if (roots) {
        const aelens_roots_result result =
            aelens_roots(coefficients.count, coefficients.parts, &options, roots);
        if (accept_status(job, result.status, NULL)) {
            print_roots(job, coefficients.count, result, roots);
        }
    }
    free(roots);
    free(coefficients.parts);
    free(guesses.parts);
}

const cli_command ROOTS_COMMAND = {
    .name = "roots",
    .summary = "all roots of a complex polynomial",
    .usage = "[C0 C1 ... CN | FILE] [FLAGS]",
    .description =
        "Solves C0 + C1 z + ... + CN z^N = 0: the constant term comes first. Coefficients are\n"
        "arguments such as -1.5, 2j or 1-0.5j, or rows `real [imag]` of FILE or the standard "
        "input.\n"
        "Prints `real imag` for each root, below the iterations and the backward error.",
    .example = "aelens roots -1e10 0 0 0 0 1",
    .flag_groups = GROUP_OPERANDS | GROUP_ROOTS,
    .run = run_roots,
};
