/* Reads the structs that start with their size, whichever release the caller was built against. */
#ifndef AELENS_API_STRUCTS_H
#define AELENS_API_STRUCTS_H

#include "aelens/astrometry.h"
#include "aelens/photometry.h"

/* Each copies the caller's fields over the defaults. Null options are the defaults. */
aelens_status read_flux_problem(const aelens_flux_problem *given, aelens_flux_problem *problem);
aelens_status read_flux_solution(const aelens_flux_solution *given, aelens_flux_solution *solution);
aelens_status read_options(const aelens_options *given, aelens_options *options);
aelens_status read_output(const aelens_output *given, aelens_output *output);
aelens_status read_parallax(const aelens_parallax *given, aelens_parallax *parallax);
aelens_status read_sky_frame(const aelens_sky_frame *given, aelens_sky_frame *frame);
aelens_status read_model(const aelens_model *given, aelens_model *model);

/* Element `index` of the caller's array, whose stride is the size in its first element. */
aelens_status read_darkening(const aelens_darkening *given, size_t index, aelens_darkening *law);

#endif
