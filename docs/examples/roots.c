/* The roots of z^3 - 2 z + 4, then those of a nearby cubic from a warm start. */
#include <aelens/aelens.h>
#include <complex.h>
#include <stdio.h>

static int solve(const double complex *c, const aelens_roots_options *options, double complex *z) {
    const aelens_roots_result result = aelens_roots(4, (const double *)c, options, (double *)z);
    if (result.status != AELENS_OK) {
        fprintf(stderr, "%s\n", aelens_status_message(result.status));
        return 1;
    }
    for (size_t k = 0; k < result.degree; k++) {
        printf("%9.6f %+.6fi   ", creal(z[k]), cimag(z[k]));
    }
    printf("%d iterations\n", result.iterations);
    return 0;
}

int main(void) {
    double complex c[] = {4, -2, 0, 1};
    double complex z[3];
    if (solve(c, NULL, z) != 0) {
        return 1;
    }

    c[0] += 0.001 * I;
    aelens_roots_options options = aelens_roots_options_default();
    options.guess_count = 3;
    options.guesses = (const double *)z;
    return solve(c, &options, z);
}
