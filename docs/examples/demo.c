/* Computes, times and draws the light curve of OGLE-2003-BLG-235, the first planet found by
 * microlensing (Bond et al. 2004, ApJ 606, L155). An argument names a file for the table. */
#define _POSIX_C_SOURCE 200809L

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>

#include <aelens/aelens.h>

enum { COLUMNS = 70, ROWS = 16, EPOCHS_PER_COLUMN = 100, EPOCHS = COLUMNS * EPOCHS_PER_COLUMN };
enum { TIMED_RUNS = 9 };
static const double FIRST_DAY = 2452820, LAST_DAY = 2452870;

static aelens_model published_model(void) {
    aelens_model model = aelens_model_default();
    model.s = 1.120;
    model.q = 0.0039;
    model.rho = 0.00096;
    model.t0 = 2452848.06;
    model.u0 = 0.133;
    model.tE = 61.5;
    model.alpha = 0.7645;
    return model;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Whether any step of the curve within a column of the plot overlaps the range low..high. */
static bool passes_through(const double *magnification, int column, double low, double high) {
    for (int i = column * EPOCHS_PER_COLUMN + 1; i < (column + 1) * EPOCHS_PER_COLUMN; i++) {
        if (fmax(magnification[i - 1], magnification[i]) >= low &&
            fmin(magnification[i - 1], magnification[i]) < high) {
            return true;
        }
    }
    return false;
}

static void draw(const double *magnification) {
    double lowest = INFINITY;
    double highest = 0;
    for (int i = 0; i < EPOCHS; i++) {
        lowest = fmin(lowest, magnification[i]);
        highest = fmax(highest, magnification[i]);
    }
    double step = (highest - lowest) / (ROWS - 1);
    printf("     A\n");
    for (int row = 0; row < ROWS; row++) {
        double level = highest - row * step;
        printf("%6.1f |", level);
        for (int column = 0; column < COLUMNS; column++) {
            bool hit = passes_through(magnification, column, level - step / 2, level + step / 2);
            putchar(hit ? '*' : ' ');
        }
        putchar('\n');
    }
    printf("        JD %-*.0f%*.0f\n\n", COLUMNS / 2 - 3, FIRST_DAY, COLUMNS / 2, LAST_DAY);
}

static bool save(const char *path, const double *t, const double *magnification) {
    FILE *file = fopen(path, "w");
    if (!file) {
        return false;
    }
    bool written = fprintf(file, "# t A\n") > 0;
    for (int i = 0; written && i < EPOCHS; i++) {
        written = fprintf(file, "%.17g %.17g\n", t[i], magnification[i]) > 0;
    }
    return fclose(file) == 0 && written;
}

int main(int argc, char **argv) {
    static double t[EPOCHS];
    static double magnification[EPOCHS];
    for (int i = 0; i < EPOCHS; i++) {
        t[i] = FIRST_DAY + (LAST_DAY - FIRST_DAY) * i / (EPOCHS - 1);
    }
    aelens_model model = published_model();
    aelens_options options = aelens_options_default();
    options.threads = 1;
    aelens_output output = aelens_output_default();
    output.magnification = magnification;

    double fastest = INFINITY;
    for (int run = 0; run < TIMED_RUNS; run++) {
        double start = seconds_now();
        aelens_status status = aelens_light_curve(&model, EPOCHS, t, &options, &output);
        fastest = fmin(fastest, seconds_now() - start);
        if (status != AELENS_OK) {
            fprintf(stderr, "%s\n", aelens_status_message(status));
            return 1;
        }
    }

    printf("OGLE-2003-BLG-235: s = %g, q = %g, rho = %g. The source crosses the caustic twice.\n\n",
           model.s, model.q, model.rho);
    draw(magnification);
    printf("%d epochs, each within rel_tol %g, in %.2f ms on one thread (best of %d runs).\n",
           EPOCHS, options.rel_tol, 1e3 * fastest, TIMED_RUNS);
    printf("Instruction set: %s\n", aelens_isa_name(aelens_isa_best()));

    if (argc > 1) {
        if (!save(argv[1], t, magnification)) {
            perror(argv[1]);
            return 1;
        }
        printf("The table is in %s\n", argv[1]);
    }
    return 0;
}
