/* The lens of a model at one time. */
#include <math.h>

#include "api/structs.h"
#include "engine/sources.h"
#include "trajectory/effect.h"

/* Gives the source a harmless path, so that only the lens's fields are judged. Returns the time. */
static double ignore_source(aelens_model *model, double t) {
    const aelens_model blank = aelens_model_default();
    const double t0 = model->t0;
    const effect *owner = NULL;
    model->size = sizeof *model;
    for (int number = 0; find_parameter(number, &owner); number++) {
        if (!owner->shapes_lens) { /* what is no field is refused, and needs no clearing */
            (void)aelens_model_set(model, number, aelens_model_get(&blank, number));
        }
    }
    model->origin = blank.origin;
    model->origin_companion = blank.origin_companion;
    model->t0 = t0;
    model->u0 = model->alpha = 0;
    model->tE = 1;
    if (model->ds_dt == 0 && model->dalpha_dt == 0 && model->dsz_dt == 0) {
        model->t0 = model->t0_kep = 0;
        return 0;
    }
    if (isnan(model->t0) && isfinite(model->t0_kep)) {
        model->t0 = model->t0_kep;
    }
    return t;
}

static aelens_status create_many(const trajectory *path, aelens_lens **lens) {
    double x[AELENS_MAX_MASSES];
    double y[AELENS_MAX_MASSES];
    trajectory_first_masses(path, x, y);
    return aelens_lens_create((size_t)path->mass_count, path->mass, x, y, lens);
}

/* Replaces a lens by one in the path's sheet. */
static aelens_status add_sheet(const trajectory *path, aelens_lens **lens) {
    aelens_lens *masses = *lens;
    cplx shear = 0;
    trajectory_place_shears(path, 0, 1, &shear);
    const aelens_status status = aelens_lens_create_sheared(masses, path->model.convergence,
                                                            creal(shear), cimag(shear), lens);
    aelens_lens_free(masses);
    return status;
}

aelens_status aelens_lens_create_at(const aelens_model *model, double t, aelens_lens **lens) {
    if (!lens) {
        return AELENS_NULL_LENS;
    }
    *lens = NULL;
    aelens_model checked;
    aelens_status status = read_model(model, &checked);
    if (status == AELENS_OK) {
        status = check_lens(checked.s, checked.q);
    }
    trajectory path;
    if (status == AELENS_OK) {
        t = ignore_source(&checked, t);
        status = trajectory_prepare(&path, &checked, false, &t, NULL, NULL);
    }
    double x = 0;
    double y = 0;
    double s = 0;
    if (status == AELENS_OK) {
        trajectory_place(&path, 0, 1, &x, &y, &s, &status);
    }
    if (status != AELENS_OK) {
        return status;
    }
    status = path.mass_count > 2 ? create_many(&path, lens)
                                 : aelens_lens_create_binary(s, checked.q, lens);
    return status != AELENS_OK || is_empty_sheet(sheet_of(&checked)) ? status
                                                                     : add_sheet(&path, lens);
}
