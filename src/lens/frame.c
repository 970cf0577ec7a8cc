#include "lens/frame.h"

/* Masses this close, in Einstein radii of the two, differ from one mass by a quadrupole of 1e-14.
 */
#define COINCIDENT 1e-7

/* Roots near a mass are found from the difference of two positions, whose rounding hides anything
 * lighter than this. Such a mass changes a disc of the least radius by 2e-8. */
#define LIGHTEST_MASS 1e-20

static int find_twin(const lens_frame *frame, double mass, cplx at) {
    for (int k = 0; k < frame->count; k++) {
        if (norm(at - frame->at[k]) <= COINCIDENT * COINCIDENT * (mass + frame->mass[k])) {
            return k;
        }
    }
    return NO_SLOT;
}

static int heaviest_left(int count, const double *mass, const bool *taken) {
    int best = NO_SLOT;
    for (int k = 0; k < count; k++) {
        best = !taken[k] && (best == NO_SLOT || mass[k] > mass[best]) ? k : best;
    }
    return best;
}

static void measure(lens_frame *frame) {
    frame->extent = 0;
    frame->closest = INFINITY;
    for (int k = 1; k < frame->count; k++) {
        frame->extent = greater(norm(frame->at[k]), frame->extent);
        for (int j = 0; j < k; j++) {
            frame->closest = lesser(norm(frame->at[k] - frame->at[j]), frame->closest);
        }
    }
    frame->extent = sqrt(frame->extent);
    frame->closest = sqrt(frame->closest);
}

/* Moves the origin to the heaviest mass, and scales the convergence away. */
static void absorb_sheet(lens_sheet sheet, lens_frame *frame) {
    frame->origin = frame->source_origin = frame->at[0];
    frame->shear = frame->blur = 0;
    frame->zoom = frame->stretch = 1;
    double shrink = 1;
    if (!is_empty_sheet(sheet)) {
        shrink = sqrt(1 - sheet.convergence);
        frame->zoom = 1 / shrink;
        frame->source_origin = through_sheet(sheet, frame->origin);
        frame->shear = sheet.shear / (1 - sheet.convergence);
        frame->stretch = 1 / (1 - modulus(frame->shear));
        frame->blur = frame->zoom * cabs(frame->origin);
    }
    for (int k = 0; k < frame->count; k++) {
        frame->at[k] = shrink * (frame->at[k] - frame->origin);
    }
}

void frame_masses(int count, const double *mass, const cplx *at, lens_sheet sheet,
                  lens_frame *frame) {
    bool taken[MAX_MASSES] = {false};
    frame->count = 0;
    frame->mass[1] = 0;
    frame->at[0] = frame->at[1] = 0;
    for (int rank = 0; rank < count; rank++) {
        int k = heaviest_left(count, mass, taken);
        taken[k] = true;
        int slot = find_twin(frame, mass[k], at[k]);
        if (slot != NO_SLOT) {
            frame->mass[slot] += mass[k];
            frame->at[slot] += mass[k] / frame->mass[slot] * (at[k] - frame->at[slot]);
        } else if (mass[k] >= LIGHTEST_MASS) {
            slot = frame->count++;
            frame->mass[slot] = mass[k];
            frame->at[slot] = at[k];
        }
        frame->slot[k] = slot;
    }
    absorb_sheet(sheet, frame);
    frame->mirror = 1;
    frame->family = frame->shear != 0   ? ANY_FAMILY
                    : frame->count == 1 ? PAIR_FAMILY
                    : frame->count == 3 ? TRIPLE_FAMILY
                                        : ANY_FAMILY;
    measure(frame);
}
