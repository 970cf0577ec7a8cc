/* aelens images and aelens caustics. */
#include <math.h>

#include "command.h"
#include "digits.h"
#include "masses.h"

enum { DEFAULT_POINTS = 1000 };

static size_t point_count(const argument_list *arguments) {
    const argument *points = find_flag(arguments, FLAG_POINTS);
    return points ? points->count : DEFAULT_POINTS;
}

static bool accept_geometry(cli_job *job, aelens_status status, const char *doubt) {
    if (status > 0) {
        warn(job, "%s", doubt);
        raise_exit_code(job, EXIT_INACCURATE);
    }
    return accept_status(job, status, NULL);
}

static void print_point(FILE *out, double x, double y) {
    print_number(out, "", x);
    print_number(out, " ", y);
}

/* Two empty lines make gnuplot lift the pen and start a new `index`. */
static void print_curves(FILE *out, const aelens_curves *curves, bool only_cusps) {
    fputs("# x y\n", out);
    for (size_t i = 0; i < aelens_curves_count(curves); i++) {
        fputs(i ? "\n\n" : "", out);
        const size_t count =
            only_cusps ? aelens_curves_cusp_count(curves, i) : aelens_curves_length(curves, i);
        for (size_t k = 0; k < count && !ferror(out); k++) {
            const size_t point = only_cusps ? aelens_curves_cusps(curves, i)[k] : k;
            print_point(out, aelens_curves_x(curves, i)[point], aelens_curves_y(curves, i)[point]);
            fputc('\n', out);
        }
    }
}

static void print_images(cli_job *job, const aelens_lens *lens, double x, double y) {
    aelens_image images[AELENS_MAX_IMAGES];
    size_t count = 0;
    const aelens_status status = aelens_images(lens, x, y, AELENS_MAX_IMAGES, images, &count);
    if (!accept_geometry(job, status, "the source is on a caustic, to within rounding")) {
        return;
    }
    fputs("# x y magnification parity\n", job->out);
    for (size_t i = 0; i < count; i++) {
        print_point(job->out, images[i].x, images[i].y);
        print_number(job->out, " ", images[i].magnification);
        fprintf(job->out, " %d\n", images[i].parity);
    }
}

static void run_images(cli_job *job, const argument_list *arguments) {
    if (find_flag(arguments, FLAG_MASSES)
            ? !REQUIRE_FLAGS(job, arguments, FLAG_X, FLAG_Y)
            : !REQUIRE_FLAGS(job, arguments, FLAG_S, FLAG_Q, FLAG_X, FLAG_Y)) {
        return;
    }
    const double x = number_or(arguments, FLAG_X, NAN);
    const double y = number_or(arguments, FLAG_Y, NAN);
    const double rho = number_or(arguments, FLAG_RHO, 0);
    aelens_lens *lens = read_lens(job, arguments);
    aelens_curves *contours = NULL;
    if (lens && rho == 0) {
        print_images(job, lens, x, y);
    } else if (lens && accept_geometry(
                           job, aelens_contours(lens, x, y, rho, point_count(arguments), &contours),
                           "the contours may be inaccurate")) {
        print_curves(job->out, contours, false);
    }
    aelens_curves_free(contours);
    aelens_lens_free(lens);
}

static void run_caustics(cli_job *job, const argument_list *arguments) {
    aelens_lens *lens = read_lens(job, arguments);
    if (!lens) {
        return;
    }
    aelens_curves *curves = NULL;
    const size_t points = point_count(arguments);
    const aelens_status status = find_flag(arguments, FLAG_CRITICAL)
                                     ? aelens_critical_curves(lens, points, &curves)
                                     : aelens_caustics(lens, points, &curves);
    if (accept_geometry(job, status, "the curves may be inaccurate")) {
        print_curves(job->out, curves, find_flag(arguments, FLAG_CUSPS) != NULL);
    }
    aelens_curves_free(curves);
    aelens_lens_free(lens);
}

const cli_command IMAGES_COMMAND = {
    .name = "images",
    .summary = "the images of a source, or their outlines",
    .usage = "(--s S --q Q | --masses FILE) --x X --y Y [--rho RHO] [--points N]",
    .description =
        "Prints `x y magnification parity` for each image of a point source, brightest first.\n"
        "With rho > 0, prints the images' closed outlines as rows `x y`, with two empty lines\n"
        "between them, as gnuplot expects.",
    .example = "aelens images --s 1 --q 0.5 --x 0.1 --y 0.2 --rho 0.1",
    .flag_groups = GROUPS_OF_LENS | GROUP_SOURCE | GROUP_CURVES,
    .run = run_images,
};

const cli_command CAUSTICS_COMMAND = {
    .name = "caustics",
    .summary = "the caustics or critical curves of a lens",
    .usage = "(--s S --q Q | --masses FILE) [--critical] [--cusps] [--points N]",
    .description = "Prints closed curves as rows `x y`, with two empty lines between them, as "
                   "gnuplot expects.",
    .example = "aelens caustics --s 0.7 --q 0.1",
    .flag_groups = GROUPS_OF_LENS | GROUP_CURVES | GROUP_CAUSTICS,
    .run = run_caustics,
};
