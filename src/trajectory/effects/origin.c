/* Another origin for t0 and u0, which shifts the source's path by that point's place at t0_kep. */
#include <complex.h>

#include "trajectory/effect.h"

const char *aelens_origin_name(int origin) {
    static const char *const NAMES[] = {
        [AELENS_ORIGIN_CENTER_OF_MASS] = "center_of_mass",
        [AELENS_ORIGIN_PRIMARY] = "primary",
        [AELENS_ORIGIN_COMPANION] = "companion",
        [AELENS_ORIGIN_CENTRAL_CAUSTIC] = "central_caustic",
        [AELENS_ORIGIN_COMPANION_CAUSTIC] = "companion_caustic",
        [AELENS_ORIGIN_UPPER_CAUSTIC] = "upper_caustic",
        [AELENS_ORIGIN_LOWER_CAUSTIC] = "lower_caustic",
    };
    return origin >= 0 && origin < COUNT_OF(NAMES) ? NAMES[origin] : NULL;
}

/* A number with its derivative by one real parameter. */
typedef struct {
    double complex value, slope;
} dual;

static dual plus(dual a, double factor, dual b) {
    return (dual){a.value + factor * b.value, a.slope + factor * b.slope};
}

static dual times(dual a, dual b) {
    return (dual){a.value * b.value, a.slope * b.value + a.value * b.slope};
}

static dual over(dual a, dual b) {
    const double complex ratio = a.value / b.value;
    return (dual){ratio, (a.slope - ratio * b.slope) / b.value};
}

static dual conjugate(dual a) {
    return (dual){conj(a.value), conj(a.slope)};
}

/* The lens at t0_kep, differentiated by the parameter in one slot. */
typedef struct {
    int count;
    dual ratio[AELENS_MAX_MASSES]; /* over the first mass */
    dual mass[AELENS_MAX_MASSES], at[AELENS_MAX_MASSES];
    dual focus, shear; /* 1 - convergence */
} dual_lens;

static void lay_out_lens(const aelens_model *model, int slot, dual_lens *lens) {
    const dual s = {model->s, slot == SLOT(s)};
    lens->count = 2 + (int)model->companion_count;
    lens->focus = (dual){1 - model->convergence, slot == SLOT(convergence) ? -1 : 0};
    lens->shear =
        (dual){sheet_of(model).shear, make_complex(slot == SLOT(shear_re), slot == SLOT(shear_im))};
    lens->ratio[0] = (dual){1, 0};
    lens->ratio[1] = (dual){model->q, slot == SLOT(q)};
    dual total = plus(lens->ratio[0], 1, lens->ratio[1]);
    lens->at[1] = over(s, total);
    lens->at[0] = plus(lens->at[1], -1, s);
    for (int k = 2; k < lens->count; k++) {
        const aelens_companion *given = &model->companions[k - 2];
        const dual distance = {given->s, slot == COMPANION_SLOT(k, COMPANION_S)};
        const double complex toward = cexp(I * given->psi);
        const dual turn = {toward, slot == COMPANION_SLOT(k, COMPANION_PSI) ? I * toward : 0};
        lens->at[k] = plus(lens->at[0], 1, times(distance, turn));
        lens->ratio[k] = (dual){given->q, slot == COMPANION_SLOT(k, COMPANION_Q)};
        total = plus(total, 1, lens->ratio[k]);
    }
    for (int k = 0; k < lens->count; k++) {
        lens->mass[k] = over(lens->ratio[k], total);
    }
}

static dual bent_by_sheet(const dual_lens *lens, dual z) {
    return plus(times(lens->focus, z), -1, times(lens->shear, conjugate(z)));
}

/* The source of an image at z, for the lens without one of its masses (or with all, for -1). */
static dual source_of(const dual_lens *lens, dual z, int left_out) {
    dual y = bent_by_sheet(lens, z);
    for (int k = 0; k < lens->count; k++) {
        if (k != left_out) {
            y = plus(y, -1, over(lens->mass[k], conjugate(plus(z, -1, lens->at[k]))));
        }
    }
    return y;
}

/* A close companion draws it to their centre of mass, and a wide one by its deflection. */
static dual central_caustic(const dual_lens *lens) {
    dual z = lens->at[0];
    for (int k = 1; k < lens->count; k++) {
        const dual apart = plus(lens->at[k], -1, lens->at[0]);
        const bool wide = creal(lens->focus.value) * norm(apart.value) > 1;
        z = plus(z, 1,
                 wide ? over(lens->mass[k], times(lens->focus, conjugate(apart)))
                      : times(lens->mass[k], apart));
    }
    return bent_by_sheet(lens, z);
}

/* Each small critical curve of a close pair surrounds a point at which their shears cancel. */
static dual side_caustic(const dual_lens *lens, int k, double side) {
    const double root = sqrt(creal(lens->ratio[k].value));
    const dual tilt = {1 + I * side * root, I * side * lens->ratio[k].slope / (2 * root)};
    const dual z = plus(lens->at[0], 1, over(plus(lens->at[k], -1, lens->at[0]), tilt));
    return source_of(lens, z, -1);
}

static dual locate(const aelens_model *model, int slot) {
    dual_lens lens;
    lay_out_lens(model, slot, &lens);
    const int k = model->origin_companion;
    switch (model->origin) {
    case AELENS_ORIGIN_PRIMARY:
        return lens.at[0];
    case AELENS_ORIGIN_COMPANION:
        return lens.at[k];
    case AELENS_ORIGIN_CENTRAL_CAUSTIC:
        return central_caustic(&lens);
    case AELENS_ORIGIN_COMPANION_CAUSTIC:
        return source_of(&lens, lens.at[k], k);
    default:
        return side_caustic(&lens, k, model->origin == AELENS_ORIGIN_UPPER_CAUSTIC ? 1 : -1);
    }
}

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    const int k = model->origin_companion;
    const rule rules[] = {
        {aelens_origin_name(model->origin) != NULL, AELENS_INVALID_ORIGIN},
        {k >= 1 && (size_t)k - 1 <= model->companion_count, AELENS_INVALID_ORIGIN_COMPANION},
    };
    return first_broken(rules, COUNT_OF(rules));
}

/* False if the origin or this derivative of it is not finite. */
static bool add_input(const aelens_model *model, int slot, path_origin *origin) {
    const dual found = locate(model, slot);
    origin->x = creal(found.value);
    origin->y = cimag(found.value);
    origin->by[origin->input_count].slot = slot;
    origin->by[origin->input_count].x = creal(found.slope);
    origin->by[origin->input_count++].y = cimag(found.slope);
    return isfinite(cabs(found.value) + cabs(found.slope));
}

static aelens_status prepare(trajectory *path) {
    const aelens_model *model = &path->model;
    if (model->origin == AELENS_ORIGIN_CENTER_OF_MASS) {
        return AELENS_OK;
    }
    take_part(path, &ORIGIN);
    path->origin.input_count = 0;
    const int slots[] = {SLOT(s), SLOT(q), SLOT(convergence), SLOT(shear_re), SLOT(shear_im)};
    bool exists = true;
    for (int i = 0; exists && i < COUNT_OF(slots); i++) {
        exists = add_input(model, slots[i], &path->origin);
    }
    for (int i = 0; exists && i < PER_COMPANION * (int)model->companion_count; i++) {
        exists = add_input(model, COMPANION_SLOTS + i, &path->origin);
    }
    return exists ? AELENS_OK : AELENS_NO_SUCH_CAUSTIC;
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    const double x = path->origin.x;
    const double y = path->origin.y;
#pragma omp simd
    for (size_t i = 0; i < epochs->count; i++) {
        to.x[i] = from.x[i] + x;
        to.y[i] = from.y[i] + y;
    }
}

static void chain_back(chain *back) {
    const path_origin *origin = &back->path->origin;
    const path_gradient by = back->gradient;
    for (int k = 0; k < origin->input_count; k++) {
        const double x = origin->by[k].x;
        const double y = origin->by[k].y;
        ADD_SLOPE(back->rows, origin->by[k].slot, by.x[i] * x + by.y[i] * y);
    }
}

const effect ORIGIN = {
    .name = "origin", .check = check, .prepare = prepare, .place = place, .chain = chain_back};
