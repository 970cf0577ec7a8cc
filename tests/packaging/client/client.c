/* A user's program, compiled as C and as C++ against the installed library. */
#include <stdio.h>
#include <string.h>

#include <aelens/aelens.h>

int main(void) {
    /* A disc centred on a single lens has A = sqrt(1 + 4 / rho^2). */
    const double rho = 1.5;
    const double expected = 5.0 / 3;

    aelens_options options = aelens_options_default();
    aelens_result result = aelens_magnification(1, 0, 0, 0, rho, &options);
    printf("aelens %s: %.9g, %s\n", aelens_version(), result.magnification,
           aelens_status_name(result.status));

    double miss = result.magnification / expected - 1;
    int right = result.status == AELENS_OK && miss <= options.rel_tol && -miss <= options.rel_tol;
    return right && strcmp(aelens_version(), AELENS_VERSION) == 0 ? 0 : 1;
}
