/* What a measurement must satisfy. */
#ifndef AELENS_PHOTOMETRY_FLUX_H
#define AELENS_PHOTOMETRY_FLUX_H

#include <stddef.h>

#include "aelens/status.h"

aelens_status check_flux(double flux, double flux_error);

/* Least-squares weights. The largest is 1, so that the unit of flux cannot make them overflow. */
void fill_weights(size_t count, const double *flux_error, double *weight);

#endif
