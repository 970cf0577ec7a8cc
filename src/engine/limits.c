#include "engine/limits.h"

#include <float.h>

/* What a lone mass adds to the magnification, roughly, and to the centroid. */
static void add_lone_mass(double mass, cplx offset, double rho, band_result *result) {
    double distance = greater(cabs(offset), greater(rho, 1e-150));
    if (mass > 0 && distance < INFINITY) {
        double u = lesser(distance / sqrt(mass), 1e150);
        double spread = u * sqrt(u * u + 4);
        result->sum[VALUE] +=
            cabs(offset) < rho ? 4 / (u * u + spread) : 4 / spread / (u * u + 2 + spread);
        cplx shift = offset / distance * (mass / (distance + 2 * mass / distance));
        result->sum[MOMENT_X] += creal(shift);
        result->sum[MOMENT_Y] += cimag(shift);
    }
}

void expand_at_limit(const disc_settings *settings, const lens_frame *frame, source_position centre,
                     double rho, band_result *results) {
    band_result result = {.sum = {1}, .error = INFINITY};
    add_lone_mass(frame->m1, centre.eta, rho, &result);
    add_lone_mass(frame->m2, centre.y, rho, &result);
    if (is_at_limit(centre, rho)) {
        /* A lens adds an area of 2 pi to the sky, and moves no light by more than 1 / rho. */
        double gap = lesser(cabs(centre.y), cabs(centre.eta)) - rho;
        result.error = gap > REMOTE_DISTANCE ? 4 / (gap * gap) / (gap * gap) : 2 / rho / rho;
        result.error += settings->wanted & WANT_CENTROID && gap > 0 ? 4 / gap / gap / gap : 0;
    }
    for (int band = 0; band < settings->band_count; band++) {
        results[band] = result;
        results[band].error = result.error * settings->bands[band].peak + DBL_EPSILON;
    }
}
