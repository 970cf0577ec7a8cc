/* Writes a span's epochs for the caller. */
#ifndef AELENS_SPANS_FILL_H
#define AELENS_SPANS_FILL_H

#include "spans/review.h"

/* Every epoch, from the polynomials of a sound or adequate span. */
void fill_span(const run *path, const span *part, coefficient_row *coefficients,
               const verdict *errors);

/* Only these samples, which are whole and at most BLOCK_SIZE. */
void fill_samples(const run *path, const sample *const *samples, int count);

#endif
