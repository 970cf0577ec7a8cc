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
    band_result result = {.error = INFINITY, .sum = {1}};
    for (int k = 0; k < frame->count; k++) {
        add_lone_mass(frame->mass[k], k > 0 ? centre.y - frame->at[k] : centre.eta, rho, &result);
    }
    if (is_at_limit(frame, centre, rho)) {
        /* A lens adds an area of 2 pi to the sky, and moves no light by more than 1 / rho. */
        double gap = lesser(sqrt(nearest_mass(frame, centre)), 1e150) - rho;
        result.error = gap > REMOTE_DISTANCE ? 4 / (gap * gap) / (gap * gap) : 2 / rho / rho;
        result.error += settings->wanted & WANT_CENTROID && gap > 0 ? 4 / gap / gap / gap : 0;
    }
    for (int band = 0; band < settings->band_count; band++) {
        results[band] = result;
        results[band].slope_error = 4 * result.error * settings->bands[band].peak / greater(rho, 1);
        results[band].error = result.error * settings->bands[band].peak + DBL_EPSILON;
    }
}
