/* The centroid is c = y + M / A, with M the light's moment about the source. The engine gives the
 * derivatives of A and, in a run each, those of M along x and y. In a sheet, M is about the image
 * that the sheet alone makes, which its derivatives move along with the source. */
#include <string.h>

#include "curves/light.h"

void differentiate_path(const curve *light, const trajectory *path, const entry_block *block,
                        path_quantity which, block_values *slopes) {
    static const block_values ZEROS = {0};
    block_values ones;
    for (size_t i = 0; i < block->count; i++) {
        ones[i] = 1;
    }
    const path_gradient unit = {.x = which == PATH_X ? ones : ZEROS,
                                .y = which == PATH_Y ? ones : ZEROS,
                                .s = which == PATH_S ? ones : ZEROS,
                                .turn = which == PATH_TURN ? ones : ZEROS};
    slope_rows rows = {.count = block->count};
    for (int k = 0; k < light->by_count; k++) {
        rows.row[light->by_slots[k]] = slopes[k];
    }
    trajectory_chain(path, block->first, &unit, &rows);
    for (int k = 0; k < light->by_count; k++) { /* a parameter may be listed twice */
        memmove(slopes[k], finished_slopes(&rows, light->by_slots[k]),
                block->count * sizeof(double));
    }
}

static void find_pivots(const trajectory *path, const aelens_output *own, const entry_block *block,
                        path_quantity axis, double *pivots) {
    cplx shears[TRAJECTORY_BLOCK];
    trajectory_place_shears(path, block->first, block->count, shears);
    for (size_t i = 0; i < block->count; i++) {
        const cplx pivot =
            image_in_sheet((lens_sheet){path->model.convergence, shears[i]},
                           make_complex(own->x[block->first + i], own->y[block->first + i]));
        pivots[i] = axis == PATH_X ? creal(pivot) : cimag(pivot);
    }
}

static void finish_axis(const curve *light, const trajectory *path, const source_light *source,
                        path_quantity axis) {
    const aelens_output *own = &source->output;
    const double *centroid = axis == PATH_X ? own->centroid_x : own->centroid_y;
    double *jacobian = axis == PATH_X ? own->centroid_x_jacobian : own->centroid_y_jacobian;
    block_values moves[SLOT_COUNT];
    for (entry_block block = {0}; next_block(light, &block);) {
        differentiate_path(light, path, &block, axis, moves);
        block_values pivots;
        find_pivots(path, own, &block, axis, pivots);
        for (int k = 0; k < light->by_count; k++) {
            const double *by_value = value_slopes(light, source, k) + block.at;
            double *row = jacobian + (size_t)k * curve_length(light) + block.at;
            for (size_t i = 0; i < block.count; i++) {
                const double offset = centroid[block.at + i] - pivots[i];
                row[i] = moves[k][i] +
                         (row[i] - offset * by_value[i]) / own->magnification[block.at + i];
            }
        }
    }
}

void finish_centroid_slopes(const curve *light, const trajectory *path,
                            const source_light *source) {
    finish_axis(light, path, source, PATH_X);
    finish_axis(light, path, source, PATH_Y);
}
