#include "api/lens.h"

#include <stdlib.h>

#include "engine/sources.h"

aelens_status aelens_lens_create_binary(double s, double q, aelens_lens **lens) {
    if (!lens) {
        return AELENS_NULL_LENS;
    }
    *lens = NULL;
    aelens_status status = check_lens(s, q);
    if (status != AELENS_OK) {
        return status;
    }
    aelens_lens *made = malloc(sizeof *made);
    if (!made) {
        return AELENS_NO_MEMORY;
    }
    made->s = s;
    made->q = q;
    lens_frame frame = frame_of(s, q);
    caustic_build(&made->caustics, &frame, kernels_for(AELENS_ISA_AUTO)->solve_critical_points);
    *lens = made;
    return AELENS_OK;
}

void aelens_lens_free(aelens_lens *lens) {
    free(lens);
}
