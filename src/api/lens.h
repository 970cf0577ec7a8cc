#ifndef AELENS_API_LENS_H
#define AELENS_API_LENS_H

#include "aelens/lens.h"
#include "caustics/caustic.h"

struct aelens_lens {
    double s, q;
    caustic caustics;
};

#endif
