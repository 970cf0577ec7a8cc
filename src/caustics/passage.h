/* When a disc that moves along a nearly straight line touches the caustics, or all but does. */
#ifndef AELENS_CAUSTICS_PASSAGE_H
#define AELENS_CAUSTICS_PASSAGE_H

#include "caustics/caustic.h"

/* At share f of the way, the centre is at start + f step + f (f - 1) bend. The caustics are those
 * of the lens half way. */
typedef struct {
    cplx start, step, bend;
    const cplx *drift; /* how far each mass moves on the way; null if none does */
    double radius;
    cplx shear_drift; /* how the sheet's shear changes; it needs `drift` too */
} passage;

/* Writes the shares of the step at which the limb touches a fold, passes a cusp or comes closest to
 * doing so, in any order. Returns their number, or -1 if there are more than `capacity`, or
 * the caustics change too much on the way. */
int find_touches_on_passage(const caustic *curves, const passage *way, double *shares,
                            int capacity);

#endif
