/* The light of one or two sources, with the object's tolerances and darkening. */
#ifndef AELENS_VBM_LIGHT_H
#define AELENS_VBM_LIGHT_H

#include "state.h"

/* Arrays of one length. All but the first may be null. */
typedef struct {
    double *magnification;
    double *error;
    double *centre[2]; /* of the light, in any frame */
} light;

typedef struct {
    aelens_status (*compute)(const void *context, const aelens_options *options, const light *into);
    const void *context;
    double share; /* of the unmagnified flux */
} shining;

enum { LIGHT_ROWS = 5 };

/* `disc` and `accuracy` are as in aelens_vbm_sources. `room` holds LIGHT_ROWS times `count` values.
 * An entry that fails is NaN, unless all are lost. */
aelens_status vbm_sum_light(aelens_vbm *vbm, int disc, double accuracy, size_t source_count,
                            const shining *sources, size_t count, const light *total, double *room);

/* Whether that status leaves the arrays unwritten. */
static inline bool loses_all(aelens_status status) {
    return status == AELENS_CANCELLED || status == AELENS_NO_MEMORY || status == AELENS_INVALID_LAW;
}

#endif
