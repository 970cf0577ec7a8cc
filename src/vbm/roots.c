/* cmplx_roots_gen. */
#include <stdlib.h>

#include "state.h"

/* Stands for a root at infinity. MulensModel discards a distant root, but an infinite one gives
 * NaN. */
static const double FAR_ROOT = 1e50;

/* Ties are broken, so that the order does not depend on the C library. */
static int larger_first(const void *first, const void *second) {
    const double *a = first;
    const double *b = second;
    const double keys[][2] = {{hypot(a[0], a[1]), hypot(b[0], b[1])}, {a[0], b[0]}, {a[1], b[1]}};
    for (size_t k = 0; k < LENGTH(keys); k++) {
        if (keys[k][0] != keys[k][1]) {
            return keys[k][0] > keys[k][1] ? -1 : 1;
        }
    }
    return 0;
}

aelens_status aelens_vbm_roots(aelens_vbm *vbm, size_t count, const double *coefficients,
                               double *roots) {
    const aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    aelens_roots_options options = aelens_roots_options_default();
    options.progress = vbm->progress;
    options.progress_context = vbm->progress_context;
    const aelens_roots_result found = aelens_roots(count, coefficients, &options, roots);
    if (found.degree > 1) {
        qsort(roots, found.degree, 2 * sizeof *roots, larger_first);
    }
    for (size_t k = found.degree; roots && k + 1 < count; k++) {
        roots[2 * k] = found.status < 0 ? NAN : FAR_ROOT;
        roots[2 * k + 1] = found.status < 0 ? NAN : 0;
    }
    if (found.status == AELENS_INACCURATE) {
        vbm_explain(vbm, found.status, "the roots did not converge");
    }
    return vbm_end(vbm, found.status);
}
