#include "contours/centre.h"

static void move_brightest_last(cplx *roots, double *brightness, int count) {
    int best = count - 1;
    for (int i = 0; i < count - 1; i++) {
        best = brightness[i] > brightness[best] ? i : best;
    }
    cplx root = roots[best];
    roots[best] = roots[count - 1];
    brightness[best] = brightness[count - 1];
    roots[count - 1] = root;
}

void take_centre(const point_block *block, int index, source_centre *centre) {
    centre->frame = (lens_frame){block->a[index], block->m1[index], block->m2[index], 1};
    centre->position.y = make_complex(block->y_re[index], block->y_im[index]);
    centre->position.eta = make_complex(block->eta_re[index], block->y_im[index]);
    for (int channel = 0; channel < channels_for(block->wanted); channel++) {
        centre->point[channel] = block->point[channel][index];
        centre->quadrupole[channel] = block->quadrupole[channel][index];
    }
    centre->noise = block->noise[index];
    centre->free_radius = 0;
    centre->expandable = false;
    centre->radius = block->rho[index];
    centre->reach = block->reach[index];
    centre->image_reach = block->image_reach[index];
    centre->next_term = block->next_term[index];
    centre->image_sum = centre->square_sum = 0;

    double brightness[ROOT_COUNT];
    double brightest = 0;
    centre->brightest_image = root_of(block, 0, index);
    for (int i = 0; i < ROOT_COUNT; i++) {
        cplx z = root_of(block, i, index);
        cplx offset = z - centre->position.y;
        centre->roots[i] = z;
        centre->image_sum += block->parity[i][index] * z;
        centre->square_sum += block->parity[i][index] * offset * offset;
        brightness[i] = block->brightness[i][index];
        if (block->parity[i][index] != 0 && brightness[i] > brightest) {
            brightest = brightness[i];
            centre->brightest_image = z;
        }
    }
    move_brightest_last(centre->roots, brightness, ROOT_COUNT);
    move_brightest_last(centre->roots, brightness, ROOT_COUNT - 1);
}

ring ring_around(const source_centre *centre, double share, double rel_tol, double abs_tol) {
    /* Near a fold the magnification falls as the square root of the distance. Nothing outshines
     * a source that is centred on the whole mass. */
    double radius = share * centre->radius;
    double reach = greater(share * centre->image_reach, 0);
    double expected = lesser(0.8 * centre->point[VALUE] / sqrt(1 + 4 * reach), 1 / radius);
    return (ring){centre, radius, rel_tol, abs_tol, .expected = greater(expected, 1), .graze = 1};
}
