/* What a measurement must satisfy. */
#ifndef AELENS_PHOTOMETRY_FLUX_H
#define AELENS_PHOTOMETRY_FLUX_H

#include "aelens/status.h"

aelens_status check_flux(double flux, double flux_error);

#endif
