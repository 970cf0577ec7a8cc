/* A sheet of convergence and shear. The shear is fixed on the sky, so it turns in the frame of x
 * and y, twice as fast as the source does. */
#include "trajectory/effect.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(convergence, 0, "", "convergence of a uniform sheet"),
    FIELD_PARAMETER(shear_re, 0, "", "its shear along the lens's axis"),
    FIELD_PARAMETER(shear_im, 0, "", "its shear at 45 degrees to the axis"),
};

static aelens_status check(const trajectory *path) {
    return check_sheet(sheet_of(&path->model));
}

/* An empty sheet takes part too, as it has derivatives. */
static aelens_status prepare(trajectory *path) {
    take_part(path, &SHEET);
    return AELENS_OK;
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    (void)path;
    pass_on(epochs, from, to);
}

static cplx double_turn(const lens_axes *axes, size_t i) {
    const cplx turn = make_complex(axes->cosine[i], axes->sine[i]);
    return product(turn, turn);
}

void trajectory_place_shears(const trajectory *path, size_t first, size_t count, cplx *shear) {
    lens_axes axes;
    trajectory_place_axes(path, first, count, &axes);
    for (size_t i = 0; i < count; i++) {
        shear[i] = product(sheet_of(&path->model).shear, double_turn(&axes, i));
    }
}

static void chain_back(chain *back) {
    block_values *by_sheet = back->gradient.sheet;
    if (!by_sheet) {
        return;
    }
    const trajectory *path = back->path;
    lens_axes axes;
    trajectory_place_axes(path, (size_t)(back->epochs.t - path->t), back->epochs.count, &axes);
    block_values by_re = {0};
    block_values by_im = {0};
    for (size_t i = 0; i < back->epochs.count; i++) {
        const cplx by_shear =
            product(make_complex(by_sheet[1][i], by_sheet[2][i]), conj(double_turn(&axes, i)));
        by_re[i] = creal(by_shear);
        by_im[i] = cimag(by_shear);
        back->room_turn[i] =
            back->gradient.turn[i] + 2 * cross(sheet_of(&path->model).shear, by_shear);
    }
    back->gradient.turn = back->room_turn;
    add_slopes(back->rows, SLOT(convergence), by_sheet[0]);
    add_slopes(back->rows, SLOT(shear_re), by_re);
    add_slopes(back->rows, SLOT(shear_im), by_im);
}

const effect SHEET = {.name = "sheet",
                      .parameters = PARAMETERS,
                      .parameter_count = COUNT_OF(PARAMETERS),
                      .shapes_lens = true,
                      .check = check,
                      .prepare = prepare,
                      .place = place,
                      .chain = chain_back};
