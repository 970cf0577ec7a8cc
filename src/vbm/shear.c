/* BinaryMag0_shear. */
#include "state.h"

static aelens_status send_images(aelens_vbm *vbm, const aelens_model *model, planar source,
                                 aelens_vbm_outline receive, void *context) {
    aelens_lens *lens = NULL;
    aelens_status status = aelens_lens_create_at(model, 0, &lens);
    if (status >= 0) {
        status = aelens_vbm_contours(vbm, lens, creal(source), cimag(source), 0, receive, context);
    }
    aelens_lens_free(lens);
    return status;
}

/* A light curve of one epoch spares the caustics that a prepared lens would have. A negative s is
 * the lens turned by half a turn, which leaves the sheet as it is. */
static aelens_status magnify(aelens_vbm *vbm, aelens_model model, planar source,
                             double *magnification) {
    const double side = model.s < 0 ? -1 : 1;
    const double t = -side * creal(source);
    model.s *= side;
    model.u0 = -side * cimag(source);
    model.t0 = model.alpha = 0;
    model.tE = 1;
    aelens_options options = aelens_options_default();
    options.rel_tol = EXACT_TOLERANCE;
    options.threads = 1;
    double centroid[2] = {NAN, NAN};
    aelens_output output = aelens_output_default();
    output.magnification = magnification;
    output.error = &vbm->therr;
    output.centroid_x = vbm->astrometry ? &centroid[0] : NULL;
    output.centroid_y = vbm->astrometry ? &centroid[1] : NULL;
    const aelens_status status = aelens_light_curve(&model, 1, &t, &options, &output);
    if (vbm->astrometry) {
        vbm->astrox1 = side * centroid[0];
        vbm->astrox2 = side * centroid[1];
    }
    return status;
}

aelens_status aelens_vbm_sheared(aelens_vbm *vbm, double s, double q, double y1, double y2,
                                 const double *sheet, double *magnification,
                                 aelens_vbm_outline receive, void *context) {
    aelens_status status = vbm_begin(vbm);
    if (status < 0) {
        return status;
    }
    if (!sheet || !magnification) {
        return vbm_end(vbm, AELENS_INVALID_POINTER);
    }
    vbm->y_1 = y1;
    vbm->y_2 = y2;
    if (!isfinite(y1) || !isfinite(y2)) {
        *magnification = 1;
        return vbm_end(vbm, AELENS_VBM_NOT_FINITE);
    }
    aelens_model model = aelens_model_default();
    model.s = s;
    model.q = q;
    model.convergence = sheet[0];
    model.shear_re = sheet[1];
    model.shear_im = sheet[2];

    /* To move the sheet's centre to the origin only shifts the source. */
    const double lighter = (q < 1 ? s : -s * q) / (1 + q);
    const planar shift = planar_at(sheet[0] + sheet[1], sheet[2]) * lighter;
    const planar source = planar_at(y1, y2) - (isfinite(cabs(shift)) ? shift : 0);
    status = magnify(vbm, model, source, magnification);
    if (status < 0) {
        *magnification = FAILED_MAGNIFICATION;
    } else if (receive) {
        status = aelens_vbm_worse(status, send_images(vbm, &model, source, receive, context));
    }
    return vbm_end(vbm, status);
}
