/* Solves the centres of a block of sources, one to a lane. */
#include "lens/polish.h"
#include "multipole/points.h"
#include "multipole/quadrupole.h"

/* What the quadrupole leaves out is about 1.1 amplitude reach^4 at a fold, and up to 6 far from the
 * lens. With these factors the error stayed within 0.4 of the bound at 180,000 drawn positions. */
#define NEXT_TERM_FACTOR 14.0
#define LATER_TERMS_FACTOR 200.0

/* In the trough between a close planet's caustics, an image and two ghosts can move together for a
 * moment. So a pair's squared relative speed counts as at least this times its amplitude^2. */
#define COMMON_MOTION 5.0

/* Roots are polished where rounding the source's position changes A by this fraction. That leaves a
 * factor of 1e5 for the quintic's own rounding, at the tightest tolerance. */
#define FRAGILE 3e-11

/* To first order, a root moves by `along` dy + `across` conj(dy). */
typedef struct {
    cvec along[ROOT_COUNT], across[ROOT_COUNT];
    vec magnification[ROOT_COUNT]; /* signed */
    vec brightness[ROOT_COUNT];
} root_motion;

/* Squared rates at which pairs of roots approach, per unit of source motion and of their gap. */
typedef struct {
    vec any_pair, image_pair;
    vec weighted; /* sum of amplitude rate^4 */
} pair_rates;

INLINE void find_motion(const quintic *p, const root_set *roots, root_motion *motion) {
    cvec slopes[ROOT_COUNT];
    inverse_slopes(p, roots->z, slopes);
    vec beyond_images = 9 * (1 + p->a * p->a + cv_norm(p->y));
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        quintic_factors f = factors_at(p, roots->z[i]);
        cvec along = magnification_at(p, &f, slopes[i]);
        cvec by_conjugate = cv_mul(f.D, cv_mul_add(f.P, f.from_source, f.S));
        motion->magnification[i] = along.re;
        motion->brightness[i] = cv_size(along);
        /* A ghost on its way through infinity is fast, but meets nothing. */
        mask near = cv_norm(roots->z[i]) < beyond_images;
        motion->along[i] = cv_where(near, along);
        motion->across[i] = cv_where(near, cv_mul(by_conjugate, cv_scale(splat(-1), slopes[i])));
    }
}

/* The magnification is singular only where an image meets another root, for a real or a complex
 * source position. The singular part is about as large as the fainter of the two. */
INLINE pair_rates compare_pairs(const root_set *roots, const root_motion *motion) {
    pair_rates rates = {0};
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        UNROLLED
        for (int j = i + 1; j < ROOT_COUNT; j++) {
            vec speed = cv_norm(cv_sub(motion->along[i], motion->along[j])) +
                        cv_norm(cv_sub(motion->across[i], motion->across[j]));
            vec amplitude = vmin(motion->brightness[i], motion->brightness[j]);
            speed = vmax(speed, COMMON_MOTION * amplitude * amplitude);
            vec rate = speed * rough_inverse(cv_norm(cv_sub(roots->z[i], roots->z[j])));
            rates.any_pair = vmax(rates.any_pair, rate);
            rate = where((roots->parity[i] != 0) | (roots->parity[j] != 0), rate);
            rates.image_pair = vmax(rates.image_pair, rate);
            rates.weighted += amplitude * (rate * rate);
        }
    }
    /* (|along| + |across|)^2 is at most twice the sum of the squares. */
    return (pair_rates){2 * rates.any_pair, 2 * rates.image_pair, 4 * rates.weighted};
}

/* The roots of one vector of sources, kept to predict those of the next. */
typedef struct {
    quintic lens;
    root_set roots;
    root_motion motion;
    pair_rates rates;
} solved_points;

INLINE void predict_roots(const quintic *next, solved_points *last) {
    cvec move = cv_sub(next->eta, last->lens.eta);
    vec stretch = next->a - last->lens.a;
    vec growth = next->m2 - last->lens.m2;
    vec leap = (cv_norm(move) + stretch * stretch) * last->rates.any_pair;
    mask near = (leap < 1.0) & (vabs(growth) < 0.1 * next->m2) & (last->roots.unrest < 1);
    cvec *z = last->roots.z;
    UNROLLED
    for (int i = 0; i < ROOT_COUNT; i++) {
        z[i] = cv_mul_add(last->motion.along[i], move,
                          cv_mul_add(last->motion.across[i], cv_conj(move), z[i]));
    }
    if (!all(near)) {
        cvec guess[ROOT_COUNT];
        guess_roots(next, guess);
        for (int i = 0; i < ROOT_COUNT; i++) {
            z[i] = cv_choose(near, z[i], guess[i]);
        }
    }
}

/* Rounding acts as a shift of the source. Against 70-digit values it stayed below this. */
INLINE vec rounding_shift(const quintic *lens) {
    return 3 * DBL_EPSILON * (vmin(cv_size(lens->eta), 1 + cv_size(lens->y)) - lens->m2a);
}

RARELY_CALLED void polish_points(mask lanes, solved_points *points) {
    polish_roots(&points->lens, lanes, &points->roots);
    find_motion(&points->lens, &points->roots, &points->motion);
    points->rates = compare_pairs(&points->roots, &points->motion);
    /* Two ghosts this close could as well be two images. */
    vec shift = rounding_shift(&points->lens);
    mask doubtful = lanes & (shift * shift * points->rates.any_pair > 0.01);
    points->roots.unrest = choose(doubtful, splat(INFINITY), points->roots.unrest);
}

INLINE void solve_binary(const quintic *lens, double unrest, bool first, solved_points *points) {
    if (first) {
        guess_roots(lens, points->roots.z);
    } else {
        predict_roots(lens, points);
    }
    points->lens = *lens;
    solve_quintic(lens, unrest, splat(INFINITY), false, &points->roots);
    find_motion(lens, &points->roots, &points->motion);
    points->rates = compare_pairs(&points->roots, &points->motion);
    vec shift = rounding_shift(lens);
    mask fragile = (shift * shift * points->rates.any_pair > FRAGILE * FRAGILE) &
                   (points->roots.unrest < SETTLED);
    if (any(fragile)) {
        polish_points(fragile, points);
    }
}

INLINE void solve_single(const quintic *lens, solved_points *points) {
    root_motion *motion = &points->motion;
    solve_single_lens(lens->y, &points->roots, motion->magnification);
    for (int i = 0; i < ROOT_COUNT; i++) {
        motion->brightness[i] = vabs(motion->magnification[i]);
    }
    vec u2 = cv_norm(lens->y);
    vec rate = (1 + u2 / (1 + u2)) / u2;
    points->rates = (pair_rates){rate, rate, motion->brightness[1] * rate * rate};
}

/* Error of the point-source value A. A shift of the source changes only what the lens adds. */
INLINE vec point_noise(const quintic *lens, const solved_points *points, vec A, vec moved,
                       vec rate) {
    vec unrest = points->roots.unrest;
    return vmin(A, 4 * vabs(A - 1)) * (rounding_shift(lens) + moved + 1e-60) * rate +
           A * (16 * DBL_EPSILON * (1 - lens->a) + 2 * unrest * vsqrt(unrest));
}

INLINE void store_results(point_block *block, int at, const quintic *lens,
                          const solved_points *points, vec moved, unsigned wanted) {
    const root_set *roots = &points->roots;
    vec rho = vload(&block->rho[at]);
    bool expand = wanted || any(rho > 0);
    expansion sums = {0};
    for (int i = 0; i < ROOT_COUNT; i++) {
        mask image = roots->parity[i] != 0;
        vec magnification = points->motion.magnification[i];
        sums.point[VALUE] += where(image, vabs(magnification));
        if (expand && any(image)) {
            expand_image(lens, roots->z[i], roots->parity[i], magnification, rho, wanted, &sums);
        }
        vstore(&block->root_re[i][at], roots->z[i].re);
        vstore(&block->root_im[i][at], roots->z[i].im);
        vstore(&block->parity[i][at], roots->parity[i]);
        vstore(&block->brightness[i][at],
               choose(image, vabs(magnification), points->motion.brightness[i]));
    }
    mask extended = rho > 0;
    for (int channel = 0; channel < channels_for(wanted); channel++) {
        vstore(&block->point[channel][at], sums.point[channel]);
        vstore(&block->quadrupole[channel][at], where(extended, sums.quadrupole[channel]));
    }

    vec image_rate = vsqrt(points->rates.image_pair);
    vec rho2 = rho * rho;
    vec next_term = (NEXT_TERM_FACTOR + LATER_TERMS_FACTOR * rho2 * points->rates.image_pair) *
                    points->rates.weighted * rho2 * rho2;
    if (wanted & WANT_CENTROID) { /* no image is further than this from the source */
        next_term *= 2 + vmax(cv_size(lens->y), cv_size(lens->eta));
    }
    vec noise = point_noise(lens, points, sums.point[VALUE], moved, image_rate);
    vstore(&block->next_term[at], where(extended, next_term));
    vstore(&block->noise[at], noise + where(extended, sums.noise));
    vec rate = vsqrt(points->rates.any_pair);
    vstore(&block->rate[at], rate);
    vstore(&block->reach[at], where(extended, rho * rate));
    vstore(&block->image_reach[at], where(extended, rho * image_rate));
}

/* Fills the last vector with copies of the last source. */
static void pad_block(point_block *block) {
    double *rows[] = {block->a,      block->m1,   block->m2, block->y_re,
                      block->eta_re, block->y_im, block->rho};
    for (int at = block->count; at % LANES != 0; at++) {
        for (size_t row = 0; row < sizeof rows / sizeof rows[0]; row++) {
            rows[row][at] = rows[row][at - 1];
        }
    }
}

void KERNEL(solve_points)(point_block *block) {
    pad_block(block);
    solved_points points;
    for (int at = 0; at < block->count; at += LANES) {
        quintic lens = {vload(&block->a[at]), vload(&block->m1[at]), vload(&block->m2[at]),
                        .y = {vload(&block->y_re[at]), vload(&block->y_im[at])},
                        .eta = {vload(&block->eta_re[at]), vload(&block->y_im[at])}};
        lens.m2a = lens.m2 * lens.a;
        vec moved = {0};
        if (block->single) {
            solve_single(&lens, &points);
        } else {
            moved = place_source(&lens, lens.y, lens.eta);
            solve_binary(&lens, block->unrest, at == 0, &points);
        }
        if (block->wanted) {
            store_results(block, at, &lens, &points, moved, block->wanted);
        } else { /* compiled apart, without the other channels */
            store_results(block, at, &lens, &points, moved, 0);
        }
    }
}
