/* Fluxes from magnitudes. */
#include "photometry/flux.h"

#include <gsl/gsl_math.h>
#include <math.h>

#include "aelens/photometry.h"

aelens_status check_flux(double flux, double flux_error) {
    if (!isfinite(flux)) {
        return AELENS_INVALID_FLUX;
    }
    return isfinite(flux_error) && flux_error > 0 ? AELENS_OK : AELENS_INVALID_FLUX_ERROR;
}

static aelens_status convert(double mag, double mag_error, double *flux, double *flux_error) {
    const double value = pow(10, 0.4 * (AELENS_ZERO_POINT - mag));
    const double error = 0.4 * M_LN10 * value * mag_error;
    *flux = *flux_error = NAN;
    if (!isnormal(value)) {
        return AELENS_INVALID_MAG;
    }
    if (check_flux(value, error) != AELENS_OK) {
        return AELENS_INVALID_MAG_ERROR;
    }
    *flux = value;
    *flux_error = error;
    return AELENS_OK;
}

aelens_status aelens_mag_to_flux(size_t count, const double *mag, const double *mag_error,
                                 double *flux, double *flux_error) {
    if (count && (!mag || !mag_error || !flux || !flux_error)) {
        return AELENS_INVALID_POINTER;
    }
    aelens_status first = AELENS_OK;
    for (size_t i = 0; i < count; i++) {
        const aelens_status status = convert(mag[i], mag_error[i], &flux[i], &flux_error[i]);
        first = first == AELENS_OK ? status : first;
    }
    return first;
}
