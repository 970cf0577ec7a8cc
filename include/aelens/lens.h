/* A lens that is prepared once and used for many sources. */
#ifndef AELENS_LENS_H
#define AELENS_LENS_H

#include "aelens/status.h"

/* Holds the masses and their caustics. It never changes, so threads may share it. */
typedef struct aelens_lens aelens_lens;

/* Two masses in the ratio q >= 0 at separation s > 0; q = 0 is a single lens.
 * On failure *lens is null. */
AELENS_API aelens_status aelens_lens_create_binary(double s, double q, aelens_lens **lens);

/* Null is allowed. */
AELENS_API void aelens_lens_free(aelens_lens *lens);

#endif
