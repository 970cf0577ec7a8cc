/* The first stage: solves the centre of each source, and expands the disc's average about it. */
#ifndef AELENS_MULTIPOLE_POINTS_H
#define AELENS_MULTIPOLE_POINTS_H

#include "lens/channels.h"
#include "lens/frame.h"
#include "simd/isa.h"

/* Epochs are handled in blocks of this size, whatever the number of threads. */
enum { BLOCK_SIZE = 64 };

typedef double block_row[BLOCK_SIZE];

/* What is kept of each root. The two parts of its position add up to it. */
enum { ROOT_RE, ROOT_IM, ROOT_REST_RE, ROOT_REST_IM, ROOT_PARITY, ROOT_BRIGHTNESS, ROOT_FIELDS };

typedef block_row root_rows[ROOT_FIELDS];

typedef struct {
    int count;
    unsigned wanted;
    double unrest;                      /* goal for the roots; see sweep_report */
    const lens_frame *lens[BLOCK_SIZE]; /* all of one family, and as many masses and roots */
    root_rows *roots;                   /* room for as many as they have */
    _Alignas(64) block_row y_re;
    block_row eta_re, y_im, rho;

    block_row next_term; /* bound on what the quadrupole leaves out */
    block_row noise;     /* error of the two from rounding and from the roots */

    /* Reach: by what fraction of their gap two roots can approach over one source radius, to
     * first order. A fold is touched at 1/2 and a cusp at 1/3. */
    block_row reach;       /* the largest of any pair */
    block_row image_reach; /* leaving out the pair of ghosts */
    block_row rate;        /* the reach per unit of length, which a point source has too */

    block_row point[MAX_CHANNELS];
    block_row quadrupole[MAX_CHANNELS]; /* for a uniform disc */
} point_block;

/* Below this reach, the disc is clear of the caustics. */
#define CLEAR_REACH 0.25

/* The centre and the radius are in the frame. */
static inline void set_point(point_block *block, int index, const lens_frame *frame,
                             source_position centre, double rho) {
    block->lens[index] = frame;
    block->y_re[index] = creal(centre.y);
    block->eta_re[index] = creal(centre.eta);
    block->y_im[index] = cimag(centre.y);
    block->rho[index] = rho;
}

static inline double root_field(const point_block *block, int nth, int field, int index) {
    return block->roots[nth][field][index];
}

static inline cplx root_of(const point_block *block, int nth, int index) {
    return make_complex(root_field(block, nth, ROOT_RE, index),
                        root_field(block, nth, ROOT_IM, index));
}

typedef void point_kernel(point_block *block);
DECLARE_LENS_KERNEL(point_kernel, solve_points);

#endif
