#include "api/lens.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "engine/sources.h"

static aelens_status create_lens(const aelens_lens *made, const lens_frame *frame,
                                 aelens_lens **lens) {
    aelens_lens *own = malloc(sizeof *own + caustic_storage_size(frame->family, frame->count));
    if (!own) {
        return AELENS_NO_MEMORY;
    }
    memcpy(own, made, offsetof(aelens_lens, caustics));
    caustic_build(&own->caustics, frame, kernels_for(AELENS_ISA_AUTO)->solve_critical_points,
                  own->storage);
    *lens = own;
    return AELENS_OK;
}

aelens_status aelens_lens_create_binary(double s, double q, aelens_lens **lens) {
    if (!lens) {
        return AELENS_NULL_LENS;
    }
    *lens = NULL;
    aelens_status status = check_lens(s, q);
    if (status != AELENS_OK) {
        return status;
    }
    aelens_lens made; /* an initialiser would clear the cusps */
    made.s = s;
    made.q = q;
    made.count = 2;
    made.sheet = (lens_sheet){0};
    made.mass[0] = 1 / (1 + q);
    made.mass[1] = q * made.mass[0];
    made.at[0] = -s * made.mass[1];
    made.at[1] = s * made.mass[0];
    lens_frame frame;
    frame_pair(s, q, &frame);
    return create_lens(&made, &frame, lens);
}

/* Divides by the largest first, so that the sum cannot overflow. */
static aelens_status share_masses(int count, const double *given, double *mass) {
    double largest = 0;
    for (int k = 0; k < count; k++) {
        if (!(given[k] >= 0 && given[k] < INFINITY)) {
            return AELENS_INVALID_MASSES;
        }
        largest = greater(given[k], largest);
    }
    double total = 0;
    for (int k = 0; k < count; k++) {
        total += given[k] / largest;
    }
    for (int k = 0; k < count; k++) {
        mass[k] = given[k] / largest / total;
    }
    return largest > 0 ? AELENS_OK : AELENS_INVALID_MASSES;
}

aelens_status aelens_lens_create(size_t count, const double *mass, const double *x, const double *y,
                                 aelens_lens **lens) {
    if (!lens) {
        return AELENS_NULL_LENS;
    }
    *lens = NULL;
    if (count < 1 || count > MAX_MASSES) {
        return AELENS_INVALID_MASS_COUNT;
    }
    if (!mass || !x || !y) {
        return AELENS_INVALID_POINTER;
    }
    aelens_lens made;
    made.s = made.q = NAN;
    made.count = (int)count;
    made.sheet = (lens_sheet){0};
    aelens_status status = share_masses(made.count, mass, made.mass);
    for (size_t k = 0; status == AELENS_OK && k < count; k++) {
        made.at[k] = make_complex(x[k], y[k]);
        status = isfinite(x[k]) && isfinite(y[k]) ? AELENS_OK : AELENS_INVALID_MASS_POSITIONS;
    }
    if (status != AELENS_OK) {
        return status;
    }
    lens_frame frame;
    frame_masses(made.count, made.mass, made.at, made.sheet, &frame);
    return create_lens(&made, &frame, lens);
}

aelens_status aelens_lens_create_sheared(const aelens_lens *masses, double convergence,
                                         double shear_re, double shear_im, aelens_lens **lens) {
    if (!lens) {
        return AELENS_NULL_LENS;
    }
    *lens = NULL;
    lens_sheet sheet = {convergence, make_complex(shear_re, shear_im)};
    aelens_status status = masses ? check_sheet(sheet) : AELENS_NULL_LENS;
    if (status != AELENS_OK) {
        return status;
    }
    if (is_empty_sheet(sheet) && !isnan(masses->s)) {
        return aelens_lens_create_binary(masses->s, masses->q, lens);
    }
    aelens_lens made;
    memcpy(&made, masses, offsetof(aelens_lens, caustics));
    made.sheet = sheet;
    lens_frame frame;
    frame_masses(made.count, made.mass, made.at, settle_sheet(sheet, false), &frame);
    return create_lens(&made, &frame, lens);
}

aelens_status aelens_lens_sheet(const aelens_lens *lens, double *convergence, double *shear_re,
                                double *shear_im) {
    if (!lens) {
        return AELENS_NULL_LENS;
    }
    if (!convergence || !shear_re || !shear_im) {
        return AELENS_INVALID_POINTER;
    }
    *convergence = lens->sheet.convergence;
    *shear_re = creal(lens->sheet.shear);
    *shear_im = cimag(lens->sheet.shear);
    return AELENS_OK;
}

size_t aelens_lens_masses(const aelens_lens *lens, size_t capacity, double *mass, double *x,
                          double *y) {
    size_t count = lens ? (size_t)lens->count : 0;
    for (size_t k = 0; k < count && k < capacity; k++) {
        double *const arrays[] = {mass, x, y};
        const double values[] = {lens->mass[k], creal(lens->at[k]), cimag(lens->at[k])};
        for (int j = 0; j < 3; j++) {
            if (arrays[j]) {
                arrays[j][k] = values[j];
            }
        }
    }
    return count;
}

void aelens_lens_free(aelens_lens *lens) {
    free(lens);
}
