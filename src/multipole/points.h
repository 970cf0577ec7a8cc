/* The first stage: solves the centre of each source, and expands the disc's average about it. */
#ifndef AELENS_MULTIPOLE_POINTS_H
#define AELENS_MULTIPOLE_POINTS_H

#include "lens/channels.h"
#include "lens/frame.h"
#include "simd/isa.h"

/* Epochs are handled in blocks of this size, whatever the number of threads. */
enum { BLOCK_SIZE = 64 };

typedef double block_row[BLOCK_SIZE];

typedef struct {
    int count;
    bool single; /* the lenses are all single or all binary */
    unsigned wanted;
    double unrest; /* goal for the roots; see sweep_report */
    _Alignas(64) block_row a;
    block_row m1, m2, y_re, eta_re, y_im, rho;

    block_row point[CHANNEL_COUNT];
    block_row quadrupole[CHANNEL_COUNT]; /* for a uniform disc */
    block_row next_term;                 /* bound on what the quadrupole leaves out */
    block_row noise;                     /* error of the two from rounding and from the roots */

    /* Reach: by what fraction of their gap two roots can approach over one source radius, to
     * first order. A fold is touched at 1/2 and a cusp at 1/3. */
    block_row reach;       /* the largest of any pair */
    block_row image_reach; /* leaving out the pair of ghosts */
    block_row rate;        /* the reach per unit of length, which a point source has too */

    block_row root_re[ROOT_COUNT], root_im[ROOT_COUNT], parity[ROOT_COUNT];
    block_row brightness[ROOT_COUNT]; /* size of each root's magnification */
} point_block;

/* Below this reach, the disc is clear of the caustics. */
#define CLEAR_REACH 0.25

static inline void set_point(point_block *block, int index, const lens_frame *frame,
                             source_position centre, double rho) {
    block->a[index] = frame->a;
    block->m1[index] = frame->m1;
    block->m2[index] = frame->m2;
    block->y_re[index] = creal(centre.y);
    block->eta_re[index] = creal(centre.eta);
    block->y_im[index] = cimag(centre.y);
    block->rho[index] = rho;
}

static inline cplx root_of(const point_block *block, int root, int index) {
    return make_complex(block->root_re[root][index], block->root_im[root][index]);
}

typedef void point_kernel(point_block *block);
DECLARE_KERNEL(point_kernel, solve_points);

#endif
