/* The calls that return images and curves. */
#include "aelens/geometry.h"

#include <stdlib.h>

#include "aelens/magnification.h"
#include "api/lens.h"
#include "engine/sources.h"
#include "outlines/outlines.h"

/* Images whose magnifications are rougher than this are reported as inaccurate. */
#define IMAGE_TOLERANCE 1e-6

static int brighter_first(const void *one, const void *other) {
    double first = ((const aelens_image *)one)->magnification;
    double second = ((const aelens_image *)other)->magnification;
    return (first < second) - (first > second);
}

/* An image may be nearer to a mass than the rounding of its position. */
static cplx shear_at_root(const lens_frame *frame, const point_block *block, int root) {
    cplx rest = make_complex(root_field(block, root, ROOT_REST_RE, 0),
                             root_field(block, root, ROOT_REST_IM, 0));
    cplx shear = -conj(frame->shear);
    for (int k = 0; k < frame->count; k++) {
        cplx u = inverse((root_of(block, root, 0) - frame->at[k]) + rest);
        shear += frame->mass[k] * u * u;
    }
    return shear;
}

static aelens_image image_of(const aelens_lens *lens, const point_block *block, int root) {
    const lens_frame *frame = &lens->caustics.frame;
    cplx z = root_of(block, root, 0);
    double jacobian = 1 - norm(shear_at_root(frame, block, root));
    /* The kernel's form is the precise one for a bright image, and this for a faint one. */
    double magnification =
        jacobian < -1 ? -1 / jacobian : root_field(block, root, ROOT_BRIGHTNESS, 0);
    cplx position = from_frame(frame, z);
    return (aelens_image){creal(position), cimag(position), sheet_gain(lens->sheet) * magnification,
                          (int)root_field(block, root, ROOT_PARITY, 0)};
}

/* Lists the images and returns their status. `block` has room for the roots. */
static aelens_status find_images(const aelens_lens *lens, double x, double y, point_block *block,
                                 aelens_image *found, size_t *count) {
    const lens_frame *frame = &lens->caustics.frame;
    block->count = 1;
    block->wanted = 0;
    block->unrest = 1e-10;
    set_point(block, 0, frame, to_frame(frame, x, y), 0);
    kernels_for(AELENS_ISA_AUTO)->solve_points[frame->family](block);
    for (int i = 0; i < roots_of(frame); i++) {
        if (root_field(block, i, ROOT_PARITY, 0) != 0) {
            aelens_image image = found[(*count)++] = image_of(lens, block, i);
            if (!isfinite(image.x + image.y + image.magnification) || *count > AELENS_MAX_IMAGES) {
                *count = 0;
                return AELENS_UNRESOLVED;
            }
        }
    }
    bool accurate = block->noise[0] <= IMAGE_TOLERANCE * block->point[VALUE][0];
    return accurate ? AELENS_OK : AELENS_INACCURATE;
}

aelens_status aelens_images(const aelens_lens *lens, double x, double y, size_t capacity,
                            aelens_image *images, size_t *count) {
    if (!count || (capacity > 0 && !images)) {
        return AELENS_INVALID_POINTER;
    }
    *count = 0;
    aelens_status status = lens ? check_source(x, y, 0) : AELENS_NULL_LENS;
    if (status != AELENS_OK) {
        return status;
    }
    const lens_frame *frame = &lens->caustics.frame;
    point_block block;
    aelens_image found[MAX_ROOTS];
    block.roots = malloc((size_t)roots_of(frame) * sizeof *block.roots);
    status = block.roots ? find_images(lens, x, y, &block, found, count) : AELENS_NO_MEMORY;
    free(block.roots);
    if (status < 0) {
        return status;
    }
    if (*count > capacity) {
        return AELENS_INVALID_CAPACITY;
    }
    qsort(found, *count, sizeof found[0], brighter_first);
    for (size_t i = 0; i < *count; i++) {
        images[i] = found[i];
    }
    return status;
}

static aelens_status create_curves(const aelens_lens *lens, size_t points, aelens_curves **curves) {
    if (!curves) {
        return AELENS_INVALID_POINTER;
    }
    *curves = NULL;
    if (!lens) {
        return AELENS_NULL_LENS;
    }
    if (points < AELENS_MIN_POINTS || points > AELENS_MAX_POINTS) {
        return AELENS_INVALID_POINTS;
    }
    *curves = calloc(1, sizeof **curves);
    return *curves ? AELENS_OK : AELENS_NO_MEMORY;
}

static bool all_finite(const aelens_curves *curves) {
    bool finite = true;
    for (size_t i = 0; i < curves->count; i++) {
        for (size_t k = 0; k < curves->curve[i].length; k++) {
            finite &= isfinite(curves->curve[i].x[k]) && isfinite(curves->curve[i].y[k]);
        }
    }
    return finite;
}

static aelens_status finish_curves(aelens_status status, aelens_curves **curves) {
    if ((*curves)->out_of_memory) {
        status = AELENS_NO_MEMORY;
    } else if (status == AELENS_OK && !all_finite(*curves)) {
        status = AELENS_UNRESOLVED;
    }
    if (status != AELENS_OK) {
        aelens_curves_free(*curves);
        *curves = NULL;
    }
    return status;
}

aelens_status aelens_contours(const aelens_lens *lens, double x, double y, double rho,
                              size_t points, aelens_curves **contours) {
    aelens_status status = create_curves(lens, points, contours);
    if (status != AELENS_OK) {
        return status;
    }
    status = rho == 0 ? AELENS_INVALID_RHO : check_source(x, y, rho);
    if (status == AELENS_OK) {
        aelens_result rough = aelens_lens_magnification(lens, x, y, rho, NULL);
        contour_request request = {
            .caustics = &lens->caustics,
            .solve = kernels_for(AELENS_ISA_AUTO)->solve_points[lens->caustics.frame.family],
            .centre = to_frame(&lens->caustics.frame, x, y),
            .radius = lens->caustics.frame.zoom * rho,
            .magnification = rough.magnification / sheet_gain(lens->sheet),
            .points = points};
        (*contours)->out_of_memory = rough.status == AELENS_NO_MEMORY;
        status = trace_contours(&request, *contours) ? AELENS_OK : AELENS_UNRESOLVED;
    }
    return finish_curves(status, contours);
}

static aelens_status make_caustics(const aelens_lens *lens, bool critical, size_t points,
                                   aelens_curves **curves) {
    aelens_status status = create_curves(lens, points, curves);
    if (status != AELENS_OK) {
        return status;
    }
    trace_caustics(&lens->caustics, critical, points, *curves);
    return finish_curves(lens->caustics.sound ? AELENS_OK : AELENS_UNRESOLVED, curves);
}

aelens_status aelens_caustics(const aelens_lens *lens, size_t points, aelens_curves **caustics) {
    return make_caustics(lens, false, points, caustics);
}

aelens_status aelens_critical_curves(const aelens_lens *lens, size_t points,
                                     aelens_curves **critical_curves) {
    return make_caustics(lens, true, points, critical_curves);
}
