/* Takes a job's tolerances into the frame of its sheet, and its results back out. */
#ifndef AELENS_ENGINE_SHEET_H
#define AELENS_ENGINE_SHEET_H

#include "engine/job.h"

/* For a job that is aimed, and whose masses are yet to be framed. The sheet is valid. */
void use_sheet(job *call, lens_sheet sheet);

/* Writes the true derivatives by the convergence and the two parts of the shear. `sum` holds the
 * channels of a source at y, in the frame of a sheared lens. */
void find_sheet_derivatives(const lens_frame *frame, cplx y, unsigned wanted, const double *sum,
                            double by_sheet[SHEET_ROWS]);

/* The same result in the caller's units of length and of magnification. */
void scale_from_sheet(const job *call, const lens_frame *frame, const band_result *result,
                      band_result *scaled);

#endif
