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

/* `gap` is from the limb to the nearest mass, as below. */
static void add_lone_masses(const lens_frame *frame, source_position centre, double rho, double gap,
                            unsigned wanted, band_result *result) {
    result->sum[VALUE] = 1;
    for (int k = 0; k < frame->count; k++) {
        add_lone_mass(frame->mass[k], offset_from_mass(frame, centre, k), rho, result);
    }
    /* A lens adds an area of 2 pi to the sky, and moves no light by more than 1 / rho. */
    result->error = gap > REMOTE_DISTANCE ? 4 / (gap * gap) / (gap * gap) : 2 / rho / rho;
    result->error += wanted & WANT_CENTROID && gap > 0 ? 4 / gap / gap / gap : 0;
}

/* The derivatives that the shear gives its own image at z. Those of a moment are mostly its motion.
 */
static void differentiate_image(const lens_frame *frame, cplx z, cplx shear, unsigned wanted,
                                double *sum) {
    double A = sum[VALUE];
    int subject = differentiated_channel(wanted);
    cplx by_shear = -2 * A * sum[subject] * conj(shear);
    if (subject != VALUE) {
        cplx by_source = A * unlensed_image(frame, subject == MOMENT_X ? 1 : I);
        sum[BY_X] = creal(by_source);
        sum[BY_Y] = cimag(by_source);
        sum[channel_along_moment(wanted)] -= A;
        by_shear += product(by_source, z);
    }
    sum[first_shear_channel(frame->count)] = creal(by_shear);
    sum[first_shear_channel(frame->count) + 1] = cimag(by_shear);
}

/* The image that the shear makes, with the first order of what the masses add to its shear and its
 * position. Those fall only as the square and the first power of the distance. */
static void add_sheared_image(const lens_frame *frame, source_position centre, double rho,
                              double gap, unsigned wanted, band_result *result) {
    bool remote = gap > REMOTE_DISTANCE;
    cplx shear = -conj(frame->shear);
    cplx bend = 0;
    for (int k = 0; remote && gap < 1e100 && k < frame->count; k++) {
        cplx u = inverse(unlensed_image(frame, offset_from_mass(frame, centre, k)));
        bend += frame->mass[k] * conj(u);
        shear += frame->mass[k] * product(u, u);
    }
    double A = result->sum[VALUE] = 1 / (1 - norm(shear));
    cplx moment = A * unlensed_image(frame, bend);
    result->sum[MOMENT_X] = creal(moment);
    result->sum[MOMENT_Y] = cimag(moment);
    differentiate_image(frame, unlensed_image(frame, centre.y + bend), shear, wanted, result->sum);

    double g = modulus(frame->shear);
    double stretch = frame->stretch;
    if (!remote) { /* the masses are within the image or beside it, and change its outline by 1 /
                      rho */
        result->error = 4 * A * stretch * stretch / rho / rho;
        return;
    }
    double nearness = (1 + g) / gap; /* of the image to a mass */
    double tide = A * nearness * nearness;
    double spread = lesser(stretch * rho * nearness, 1); /* the image's length, in distances */
    result->error = A * tide * (2 * g * spread * spread + 8 * stretch * tide);
    if (wanted & WANT_CENTROID) {
        result->error += A * stretch * nearness *
                         (4 * stretch * tide + 2 * g * spread * spread / greater(rho, 1));
    }
    result->slope_error = 4 * g * A * tide * stretch * nearness;
}

void expand_at_limit(const disc_settings *settings, const lens_frame *frame, source_position centre,
                     double rho, band_result *results) {
    band_result result = {0};
    double gap = lesser(sqrt(nearest_mass(frame, centre)), 1e150) - rho;
    (is_sheared(frame) ? add_sheared_image : add_lone_masses)(frame, centre, rho, gap,
                                                              settings->wanted, &result);
    result.error = is_at_limit(frame, centre, rho) ? result.error : INFINITY;
    for (int band = 0; band < settings->band_count; band++) {
        results[band] = result;
        results[band].slope_error +=
            4 * result.error * settings->bands[band].peak / greater(rho, 1);
        results[band].error = result.error * settings->bands[band].peak + DBL_EPSILON;
    }
}
