#ifndef AELENS_API_LENS_H
#define AELENS_API_LENS_H

#include "aelens/lens.h"
#include "caustics/caustic.h"

struct aelens_lens {
    double s, q; /* NaN unless it was made as a binary */
    int count;   /* the caller's masses, divided by their sum */
    double mass[MAX_MASSES];
    cplx at[MAX_MASSES];
    lens_sheet sheet;
    caustic caustics;
    caustic_node storage[]; /* of the caustics */
};

#endif
