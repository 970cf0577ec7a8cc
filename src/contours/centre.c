#include "contours/centre.h"

static void move_brightest_last(cplx roots[][2], double *brightness, int count) {
    int best = count - 1;
    for (int i = 0; i < count - 1; i++) {
        best = brightness[i] > brightness[best] ? i : best;
    }
    for (int part = 0; part < 2; part++) {
        cplx moved = roots[best][part];
        roots[best][part] = roots[count - 1][part];
        roots[count - 1][part] = moved;
    }
    brightness[best] = brightness[count - 1];
}

void take_centre(const point_block *block, int index, source_centre *centre) {
    centre->frame = block->lens[index];
    centre->channels = channels_for(block->wanted, centre->frame);
    centre->position.y = make_complex(block->y_re[index], block->y_im[index]);
    centre->position.eta = make_complex(block->eta_re[index], block->y_im[index]);
    for (int channel = 0; channel < centre->channels; channel++) {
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

    int count = roots_of(centre->frame);
    double brightness[MAX_ROOTS];
    double brightest = 0;
    centre->brightest_image = root_of(block, 0, index);
    for (int i = 0; i < count; i++) {
        cplx z = root_of(block, i, index);
        cplx offset = z - centre->position.y;
        double parity = root_field(block, i, ROOT_PARITY, index);
        centre->roots[i][0] = z;
        centre->roots[i][1] = make_complex(root_field(block, i, ROOT_REST_RE, index),
                                           root_field(block, i, ROOT_REST_IM, index));
        centre->image_sum += parity * z;
        centre->square_sum += parity * product(offset, offset);
        brightness[i] = root_field(block, i, ROOT_BRIGHTNESS, index);
        if (parity != 0 && brightness[i] > brightest) {
            brightest = brightness[i];
            centre->brightest_image = z;
        }
    }
    for (int left = count; left > 0 && left > count - 2; left--) {
        move_brightest_last(centre->roots, brightness, left);
    }
}

void start_ring(const source_centre *centre, double share, double rel_tol, double abs_tol,
                ring *limb) {
    limb->centre = centre;
    limb->radius = share * centre->radius;
    limb->rel_tol = rel_tol;
    limb->abs_tol = abs_tol;
    /* Near a fold the magnification falls as the square root of the distance. Nothing outshines
     * a source that is centred on the whole mass. */
    double reach = greater(share * centre->image_reach, 0);
    double expected = lesser(0.8 * centre->point[VALUE] / sqrt(1 + 4 * reach), 1 / limb->radius);
    limb->expected = greater(expected, 1);
    limb->graze = 1;
    limb->overlap = 0;
    limb->error = limb->slope_error = 0;
    for (int channel = 0; channel < centre->channels; channel++) {
        limb->sum[channel] = 0;
    }
}
