#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_ellint.h>

#include "native.h"

double witt_mao(double u, double rho) {
    double sum = u + rho;
    double gap = u - rho;
    if (gap == 0) {
        return 2 / M_PI * (1 / rho + (1 + rho * rho) / (rho * rho) * atan(rho));
    }
    /* Carlson's forms take 1 - n and 1 - k^2, which keep their digits when the limb grazes. */
    double root = sqrt(4 + gap * gap);
    double n = 4 * u * rho / (sum * sum);
    double n_rest = gap * gap / (sum * sum);
    double k2 = 4 * n / (root * root);
    double k2_rest = n_rest * (4 + sum * sum) / (root * root);
    double K = gsl_sf_ellint_RF(0, k2_rest, 1, GSL_PREC_DOUBLE);
    double E = K - k2 / 3 * gsl_sf_ellint_RD(0, k2_rest, 1, GSL_PREC_DOUBLE);
    double P = K + n / 3 * gsl_sf_ellint_RJ(0, k2_rest, 1, n_rest, GSL_PREC_DOUBLE);
    return (sum * root * E - gap * (8 + gap * sum) / root * K +
            4 * gap * gap * (1 + rho * rho) / (sum * root) * P) /
           (2 * M_PI * rho * rho);
}
