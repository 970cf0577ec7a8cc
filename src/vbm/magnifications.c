/* The calls that take the source's position. */
#include <stdlib.h>

#include "light.h"

/* From this many sources, it pays to find a lens's caustics beforehand. */
enum { SHARED_LENS_COUNT = 256 };

/* The sources whose positions are finite, with s made positive by a mirror. */
typedef struct {
    size_t count;
    double *s, *q, *x, *y, *rho;
    bool last_is_mirrored;
    const aelens_lens *lens; /* or null, for s and q */
} usable_sources;

enum { INPUT_ROWS = 5, RESULT_ROWS = 4, ALL_ROWS = INPUT_ROWS + RESULT_ROWS + LIGHT_ROWS };

aelens_status aelens_vbm_lens_create(aelens_vbm *vbm, size_t count, const double *masses,
                                     aelens_lens **lens) {
    const aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    double columns[3][AELENS_MAX_MASSES];
    for (size_t k = 0; masses && count <= AELENS_MAX_MASSES && k < 3 * count; k++) {
        columns[k % 3][k / 3] = masses[k];
    }
    return vbm_end(
        vbm, aelens_lens_create(count, masses ? columns[2] : NULL, columns[0], columns[1], lens));
}

aelens_status aelens_vbm_lens_create_binary(aelens_vbm *vbm, double s, double q,
                                            aelens_lens **lens) {
    const aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    const bool swapped = s < 0 && q > 0 && isnormal(q);
    return vbm_end(vbm, aelens_lens_create_binary(fabs(s), swapped ? 1 / q : q, lens));
}

static bool is_usable(const aelens_vbm_sources *given, size_t i) {
    return isfinite(given->y1[i]) && isfinite(given->y2[i]);
}

static usable_sources gather(const aelens_vbm_sources *given, double *room) {
    const size_t stride = given->count;
    usable_sources usable = {.s = room,
                             .q = room + stride,
                             .x = room + 2 * stride,
                             .y = room + 3 * stride,
                             .rho = room + 4 * stride};
    const bool binary = given->kind == AELENS_VBM_BINARY;
    for (size_t i = 0; i < given->count; i++) {
        if (is_usable(given, i)) {
            const size_t k = usable.count++;
            usable.last_is_mirrored = binary && given->s[i] < 0;
            usable.s[k] = binary ? fabs(given->s[i]) : 1;
            usable.q[k] = binary ? given->q : 0;
            usable.x[k] = usable.last_is_mirrored ? -given->y1[i] : given->y1[i];
            usable.y[k] = given->y2[i];
            usable.rho[k] = given->rho;
        }
    }
    return usable;
}

/* Null unless there are many sources behind one valid lens. */
static aelens_lens *shared_lens(const usable_sources *usable) {
    bool shared = usable->count >= SHARED_LENS_COUNT;
    for (size_t k = 1; shared && k < usable->count; k++) {
        shared = usable->s[k] == usable->s[0];
    }
    aelens_lens *lens = NULL;
    if (shared) {
        aelens_lens_create_binary(usable->s[0], usable->q[0], &lens);
    }
    return lens;
}

static aelens_status magnify(const void *context, const aelens_options *options,
                             const light *into) {
    const usable_sources *at = context;
    aelens_output output = aelens_output_default();
    output.magnification = into->magnification;
    output.error = into->error;
    output.centroid_x = into->centre[0];
    output.centroid_y = into->centre[1];
    if (at->lens) {
        const double rho = at->count > 0 ? at->rho[0] : 0;
        return aelens_lens_magnifications(at->lens, at->count, at->x, at->y, rho, options, &output);
    }
    return aelens_magnifications(at->count, at->s, at->q, at->x, at->y, at->rho, options, &output);
}

static void keep_last(aelens_vbm *vbm, const aelens_vbm_sources *given,
                      const usable_sources *usable, const light *found) {
    const bool known = is_usable(given, given->count - 1);
    const size_t last = usable->count - 1;
    vbm->y_1 = given->y1[given->count - 1];
    vbm->y_2 = given->y2[given->count - 1];
    vbm->therr = known ? found->error[last] : NAN;
    if (vbm->astrometry) {
        vbm->astrox1 = known ? (usable->last_is_mirrored ? -1 : 1) * found->centre[0][last] : NAN;
    }
    if (vbm->astrometry && given->kind != AELENS_VBM_SINGLE) {
        vbm->astrox2 = known ? found->centre[1][last] : NAN;
    }
}

static aelens_status compute(aelens_vbm *vbm, const aelens_vbm_sources *given, double *room,
                             double *magnifications) {
    const size_t count = given->count;
    usable_sources usable = gather(given, room);
    double *results = room + INPUT_ROWS * count;
    light found = {results, results + count, {NULL, NULL}};
    if (vbm->astrometry) {
        found.centre[0] = results + 2 * count;
        found.centre[1] = results + 3 * count;
    }
    const bool multiple = given->kind == AELENS_VBM_MULTIPLE;
    aelens_lens *own = multiple ? NULL : shared_lens(&usable);
    usable.lens = multiple ? given->lens : own;
    const aelens_status status =
        vbm_sum_light(vbm, given->disc, given->accuracy, 1, &(shining){magnify, &usable, 1},
                      usable.count, &found, results + RESULT_ROWS * count);
    aelens_lens_free(own);
    if (loses_all(status)) {
        vbm_fill(RESULT_ROWS * count, results, NAN);
    }

    keep_last(vbm, given, &usable, &found);
    for (size_t i = 0, k = 0; i < count; i++) {
        const double value = is_usable(given, i) ? found.magnification[k++] : 1;
        magnifications[i] = isnan(value) ? FAILED_MAGNIFICATION : value;
    }
    return aelens_vbm_worse(status, usable.count < count ? AELENS_VBM_NOT_FINITE : AELENS_OK);
}

static aelens_status check_sources(const aelens_vbm_sources *given, const double *magnifications) {
    if (given->disc < AELENS_VBM_EXACT || given->disc > AELENS_VBM_DARKENED ||
        given->kind < AELENS_VBM_SINGLE || given->kind > AELENS_VBM_MULTIPLE) {
        return AELENS_INVALID_VBM_ARGUMENTS;
    }
    if (given->kind == AELENS_VBM_MULTIPLE && !given->lens) {
        return AELENS_VBM_NO_GEOMETRY;
    }
    const bool whole =
        given->y1 && given->y2 && magnifications && (given->s || given->kind != AELENS_VBM_BINARY);
    return whole || given->count == 0 ? AELENS_OK : AELENS_INVALID_POINTER;
}

aelens_status aelens_vbm_magnifications(aelens_vbm *vbm, const aelens_vbm_sources *sources,
                                        double *magnifications) {
    aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    if (!sources || sources->size != sizeof *sources) {
        return vbm_end(vbm, sources ? AELENS_INVALID_SIZE : AELENS_INVALID_POINTER);
    }
    status = check_sources(sources, magnifications);
    if (status == AELENS_OK && sources->count > 0) {
        double for_one[ALL_ROWS];
        double *room = sources->count == 1 ? for_one : malloc(sources->count * sizeof for_one);
        if (room) {
            status = compute(vbm, sources, room, magnifications);
            if (room != for_one) {
                free(room);
            }
            return vbm_end(vbm, status);
        }
        status = AELENS_NO_MEMORY;
    }
    vbm_fill(sources->count, magnifications, FAILED_MAGNIFICATION);
    return vbm_end(vbm, status);
}
