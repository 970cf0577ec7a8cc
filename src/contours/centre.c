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

/* The scalar twin of sum_remote_squares in panels_kernel.c. */
static void prepare_moments(const point_block *block, int index, source_centre *centre) {
    const lens_frame *frame = centre->frame;
    cplx pivot = unlensed_image(frame, centre->position.y);
    for (int i = 0; i < roots_of(frame); i++) {
        cplx z = root_of(block, i, index);
        cplx offset = z - pivot;
        double parity = root_field(block, i, ROOT_PARITY, index);
        bool inner = norm(z) < norm(offset);
        centre->square_sum +=
            parity * (inner ? product(z, offset - pivot) : product(offset, offset));
        centre->inner_parity += inner ? parity : 0;
    }
    /* The tolerances already allow for images two Einstein radii, or source radii, away. */
    for (int k = 0; k < frame->count; k++) {
        double distance = modulus(pivot - frame->at[k]);
        centre->arm = greater(0.5 * distance / greater(centre->radius, 1), centre->arm);
        centre->square_blur = greater(distance * modulus(frame->at[k]), centre->square_blur);
    }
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
    centre->image_sum = 0;

    int count = roots_of(centre->frame);
    double brightness[MAX_ROOTS];
    double brightest = 0;
    centre->brightest_image = root_of(block, 0, index);
    for (int i = 0; i < count; i++) {
        cplx z = root_of(block, i, index);
        double parity = root_field(block, i, ROOT_PARITY, index);
        centre->roots[i][0] = z;
        centre->roots[i][1] = make_complex(root_field(block, i, ROOT_REST_RE, index),
                                           root_field(block, i, ROOT_REST_IM, index));
        centre->image_sum += parity * z;
        brightness[i] = root_field(block, i, ROOT_BRIGHTNESS, index);
        if (parity != 0 && brightness[i] > brightest) {
            brightest = brightness[i];
            centre->brightest_image = z;
        }
    }
    centre->square_sum = centre->inner_parity = centre->square_blur = 0;
    centre->arm = 1;
    if (block->wanted & WANT_CENTROID) {
        prepare_moments(block, index, centre);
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
