/* Caustics, critical curves and contours, in VBMicrolensing's order and sizes. */
#include <stdlib.h>

#include "state.h"

enum { CONTOUR_POINTS = 512, FEWEST_CUSPS = 3 };

/* Without the first point's repetition. */
static size_t distinct_points(const aelens_curves *curves, size_t index) {
    return aelens_curves_length(curves, index) - 1;
}

/* Each root of the polynomial that gives the critical curves traces a branch of NPcrit points. In
 * aelens too all branches have as many points, but for their cusps. */
static size_t count_branches(const aelens_curves *curves, size_t index, size_t branches) {
    size_t total = 0;
    for (size_t k = 0; k < aelens_curves_count(curves); k++) {
        total += distinct_points(curves, k);
    }
    const double share = (double)distinct_points(curves, index) / (double)total;
    return (size_t)fmax(round(share * (double)branches), 1);
}

/* Hands over `wanted` of the curve's points, evenly spread and with every cusp. */
static aelens_status send_thinned(const aelens_curves *curves, size_t index, size_t wanted,
                                  aelens_vbm_outline receive, void *context) {
    const size_t length = distinct_points(curves, index);
    double *x = malloc(2 * length * sizeof *x);
    if (!x) {
        return AELENS_NO_MEMORY;
    }
    double *y = x + length;
    const size_t *cusps = aelens_curves_cusps(curves, index);
    const size_t cusp_count = aelens_curves_cusp_count(curves, index);
    const size_t plain = length - cusp_count;
    size_t plain_wanted = wanted > cusp_count ? wanted - cusp_count : 0;
    plain_wanted = plain_wanted < plain ? plain_wanted : plain;

    size_t kept = 0;
    for (size_t i = 0, cusps_kept = 0; i < length; i++) {
        const bool is_cusp = cusps_kept < cusp_count && cusps[cusps_kept] == i;
        const size_t plain_kept = kept - cusps_kept;
        if (is_cusp ||
            (plain_kept < plain_wanted && i - cusps_kept == plain_kept * plain / plain_wanted)) {
            x[kept] = aelens_curves_x(curves, index)[i];
            y[kept++] = aelens_curves_y(curves, index)[i];
            cusps_kept += is_cusp;
        }
    }
    const int cancelled = receive(context, kept, x, y);
    free(x);
    return cancelled ? AELENS_CANCELLED : AELENS_OK;
}

static aelens_status send_caustics(const aelens_vbm *vbm, const aelens_lens *lens, bool critical,
                                   aelens_vbm_outline receive, void *context) {
    const size_t masses = aelens_lens_masses(lens, 0, NULL, NULL, NULL);
    const size_t each = (size_t)vbm->NPcrit;
    aelens_curves *curves = NULL;
    const size_t points = 2 * masses * each + AELENS_MIN_POINTS;
    aelens_status status =
        (critical ? aelens_critical_curves : aelens_caustics)(lens, points, &curves);
    const size_t count = aelens_curves_count(curves);
    const size_t first = masses == 2 && count == 3; /* a close lens's central caustic comes last */
    for (size_t k = 0; k < count && status >= 0; k++) {
        const size_t index = (first + (critical ? count - 1 - k : k)) % count;
        const size_t wanted = each * count_branches(curves, index, 2 * masses);
        status = aelens_vbm_worse(status, send_thinned(curves, index, wanted, receive, context));
    }
    aelens_curves_free(curves);
    return status;
}

static aelens_status check_receiver(const aelens_lens *lens, aelens_vbm_outline receive) {
    if (!receive) {
        return AELENS_INVALID_POINTER;
    }
    return lens ? AELENS_OK : AELENS_VBM_NO_GEOMETRY;
}

aelens_status aelens_vbm_caustics(aelens_vbm *vbm, const aelens_lens *lens, bool critical,
                                  aelens_vbm_outline receive, void *context) {
    aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    if (vbm->NPcrit < FEWEST_CUSPS) {
        return vbm_explain(vbm, AELENS_INVALID_POINTS,
                           "NPcrit must be at least 3, the cusps of one curve");
    }
    status = check_receiver(lens, receive);
    return vbm_end(vbm, status < 0 ? status : send_caustics(vbm, lens, critical, receive, context));
}

static aelens_status send_images(const aelens_lens *lens, double x, double y,
                                 aelens_vbm_outline receive, void *context) {
    aelens_image images[AELENS_MAX_IMAGES];
    size_t count = 0;
    aelens_status status = aelens_images(lens, x, y, LENGTH(images), images, &count);
    for (size_t k = 0; status >= 0 && k < count; k++) {
        status = receive(context, 1, &images[k].x, &images[k].y) ? AELENS_CANCELLED : status;
    }
    return status;
}

static aelens_status send_contours(const aelens_lens *lens, double x, double y, double rho,
                                   aelens_vbm_outline receive, void *context) {
    aelens_curves *curves = NULL;
    aelens_status status = aelens_contours(lens, x, y, rho, CONTOUR_POINTS, &curves);
    for (size_t k = 0; status >= 0 && k < aelens_curves_count(curves); k++) {
        if (receive(context, distinct_points(curves, k), aelens_curves_x(curves, k),
                    aelens_curves_y(curves, k))) {
            status = AELENS_CANCELLED;
        }
    }
    aelens_curves_free(curves);
    return status;
}

aelens_status aelens_vbm_contours(aelens_vbm *vbm, const aelens_lens *lens, double y1, double y2,
                                  double rho, aelens_vbm_outline receive, void *context) {
    aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    status = check_receiver(lens, receive);
    if (status == AELENS_OK) {
        status = rho == 0 ? send_images(lens, y1, y2, receive, context)
                          : send_contours(lens, y1, y2, rho, receive, context);
    }
    return vbm_end(vbm, status);
}
