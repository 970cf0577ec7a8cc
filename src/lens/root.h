/* A root in each lane, and the limits of the family that is being compiled. MASSES is 2 for pairs,
 * 3 for triples, and 0 for any number, with or without a shear. */
#ifndef AELENS_LENS_ROOT_H
#define AELENS_LENS_ROOT_H

#include "lens/channels.h"
#include "simd/wide.h"

enum {
    MOST_MASSES = MASSES ? MASSES : MAX_MASSES,
    MOST_ROOTS = MASSES ? MASSES * MASSES + 1 : MAX_ROOTS,
    MOST_CHANNELS = MASSES == 2 ? PAIR_CHANNELS
                    : MASSES    ? BY_LENS + PER_MASS * MASSES
                                : MAX_CHANNELS,
};

/* Whether the case with no other channel is compiled apart. With more roots, it would gain little.
 */
enum { SPECIALISES = MASSES == 2 };

#if MASSES
#define UNROLLED_OVER_MASSES UNROLLED
#else
#define UNROLLED_OVER_MASSES UNROLL(1)
#endif

#if MASSES == 2

/* Five roots fit in straight-line code. */
#define UNROLLED_OVER_ROOTS UNROLLED

/* The frame's origin is on the only light mass, so a double is enough. */
typedef cvec root;

INLINE root root_at(cvec base, cvec offset) {
    return cv_add(base, offset);
}

INLINE cvec root_value(root z) {
    return z;
}

INLINE cvec root_gap(root a, root b) {
    return cv_sub(a, b);
}

INLINE root root_moved(root z, cvec by) {
    return cv_add(z, by);
}

INLINE root root_choose(mask first, root a, root b) {
    return cv_choose(first, a, b);
}

/* A root is stored as this many complex numbers. */
enum { ROOT_PARTS = 1 };

INLINE cvec *root_part(root *z, int part) {
    (void)part;
    return z;
}

#else

#define UNROLLED_OVER_ROOTS UNROLL(1)

/* Several roots crowd round each light mass, far closer than the rounding of its position. So a
 * root is the sum of two doubles, and its distance from anything near keeps all its digits. */
typedef struct {
    cvec high, low;
} root;

INLINE root root_at(cvec base, cvec offset) {
    wide_vec re = exact_sum(base.re, offset.re);
    wide_vec im = exact_sum(base.im, offset.im);
    return (root){{re.high, im.high}, {re.low, im.low}};
}

INLINE cvec root_value(root z) {
    return z.high;
}

INLINE cvec root_gap(root a, root b) {
    return cv_add(cv_sub(a.high, b.high), cv_sub(a.low, b.low));
}

INLINE root root_moved(root z, cvec by) {
    return root_at(z.high, cv_add(z.low, by));
}

INLINE root root_choose(mask first, root a, root b) {
    return (root){cv_choose(first, a.high, b.high), cv_choose(first, a.low, b.low)};
}

enum { ROOT_PARTS = 2 };

INLINE cvec *root_part(root *z, int part) {
    return part ? &z->low : &z->high;
}

#endif

typedef struct {
    root z[MOST_ROOTS];
    vec parity[MOST_ROOTS]; /* +1, -1, or 0 for a ghost */
    vec unrest;             /* of the last sweep; infinite where the roots are in doubt */
    vec variance;           /* squared error of the sum of parity z, apart from rounding */
} root_set;

/* To first order, a root moves by `along` dy + `across` conj(dy). The real part of an image's
 * `along` is its signed magnification. */
typedef struct {
    cvec along, across;
} root_motion;

/* The images of a source at `offset` from a lone mass, measured from that mass. */
INLINE void single_lens_images(cvec offset, vec mass, cvec *major, cvec *minor) {
    vec strength = mass / cv_norm(offset);
    vec stretch = 0.5 + vsqrt(0.25 + strength);
    *major = cv_scale(stretch, offset);
    *minor = cv_scale(-strength / stretch, offset);
}

/* The index of the largest of `count` values, other than those at two indices. */
static inline int largest_of(int count, const double *values, int one, int other) {
    int best = -1;
    for (int i = 0; i < count; i++) {
        if (i != one && i != other && (best < 0 || values[i] > values[best])) {
            best = i;
        }
    }
    return best;
}

#endif
