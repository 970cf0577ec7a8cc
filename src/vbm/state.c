#include "state.h"

#include <stdarg.h>
#include <stdio.h>

aelens_status aelens_vbm_init(aelens_vbm *vbm, size_t size) {
    if (!vbm) {
        return AELENS_INVALID_POINTER;
    }
    if (size != sizeof *vbm) { /* the only size that it has had */
        return AELENS_INVALID_SIZE;
    }
    *vbm = (aelens_vbm){.size = size,
                        .Tol = 1e-2,
                        .NPcrit = 200,
                        .parallaxsystem = 1,
                        .t0_par = 7000,
                        .t_in_HJD = true,
                        .parallaxephemeris = true,
                        .mass_luminosity_exponent = 4,
                        .mass_radius_exponent = 0.9,
                        .lens_mass_luminosity_exponent = 4,
                        .threads = 1};
    return AELENS_OK;
}

aelens_status vbm_begin(aelens_vbm *vbm) {
    if (!vbm) {
        return AELENS_INVALID_POINTER;
    }
    if (vbm->size != sizeof *vbm) {
        return AELENS_INVALID_SIZE;
    }
    vbm->explained = AELENS_OK;
    vbm->explanation[0] = '\0';
    return AELENS_OK;
}

aelens_status vbm_explain(aelens_vbm *vbm, aelens_status status, const char *format, ...) {
    if (aelens_vbm_worse(vbm->explained, status) == status && vbm->explained != status) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(vbm->explanation, sizeof vbm->explanation, format, arguments);
        va_end(arguments);
        vbm->explained = status;
    }
    return status;
}

/* In VBMicrolensing's words, where those of aelens would puzzle its users. */
static const char *usual_explanation(aelens_status status) {
    switch (status) {
    case AELENS_INACCURATE:
        return "a magnification did not meet its tolerance";
    case AELENS_INVALID_ABS_TOL:
        return "Tol must be finite and not negative";
    case AELENS_INVALID_REL_TOL:
        return "RelTol must be finite and not negative";
    case AELENS_INVALID_TOLERANCES:
        return "RelTol or Tol must be positive";
    case AELENS_INVALID_U1:
        return "a1 must be finite, and not 3, which leaves the source with no flux";
    case AELENS_INVALID_PROFILE:
        return "a1 and a2, or the user's profile, must be finite and give a brightness that is "
               "nowhere negative";
    default:
        return aelens_status_message(status);
    }
}

aelens_status vbm_end(aelens_vbm *vbm, aelens_status status) {
    if (vbm->explained != status) {
        vbm->explained = AELENS_OK;
        vbm_explain(vbm, status, "%s", usual_explanation(status));
    }
    return status;
}

aelens_status aelens_vbm_worse(aelens_status first, aelens_status second) {
    if (first < 0 || second == AELENS_OK) {
        return first;
    }
    return first == AELENS_OK || second < first ? second : first;
}

void vbm_fill(size_t count, double *array, double value) {
    if (!array) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        array[i] = value;
    }
}
