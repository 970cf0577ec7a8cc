/* Decides whether a span's polynomials keep the promise at every one of its epochs. */
#ifndef AELENS_SPANS_REVIEW_H
#define AELENS_SPANS_REVIEW_H

#include "spans/span.h"

typedef double coefficient_row[MAX_KNOTS];

typedef struct {
    enum {
        SOUND,    /* they do */
        ADEQUATE, /* they do, but more knots would be worth having */
        COARSE,   /* more knots may mend them */
        BROKEN,   /* only a shorter span can */
        HOPELESS, /* the knots themselves miss their tolerance */
    } grade;
    /* The errors of a sound or adequate span, as shares of what each epoch is allowed. */
    double share, slope_share;
} verdict;

/* For a span whose samples are all taken. If it is sound or adequate, `coefficients` receives a row
 * for each of the job's. */
verdict review_span(const run *path, span *part, coefficient_row *coefficients);

#endif
