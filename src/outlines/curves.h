/* A growing set of closed curves, as the caller gets them. */
#ifndef AELENS_OUTLINES_CURVES_H
#define AELENS_OUTLINES_CURVES_H

#include "aelens/geometry.h"
#include "caustics/caustic.h"

typedef struct {
    size_t length, capacity;
    double *x, *y;
    size_t cusp_count;
    size_t cusps[MAX_CUSPS];
} closed_curve;

struct aelens_curves {
    size_t count;
    closed_curve *curve;
    bool out_of_memory; /* once set, additions are ignored */
};

void curves_begin(aelens_curves *curves);

/* These act on the curve last begun. */
void curves_add(aelens_curves *curves, cplx point, bool is_cusp);
void curves_close(aelens_curves *curves);

#endif
