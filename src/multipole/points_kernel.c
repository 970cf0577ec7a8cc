/* Solves the centres of a block of sources, one to a lane. */
#include "lens/solver.h"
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
 * factor of 1e5 for the polynomial's own rounding, at the tightest tolerance. */
#define FRAGILE 3e-11

/* A prediction's rounding can exceed the offsets of the roots beside a mass as light as this. At
 * 1e-14, that spoilt one derivative by q in 250 after a long step; at 1e-12, none in 96,000. */
#define TOO_LIGHT_TO_PREDICT 1e-12

/* Squared rates at which pairs of roots approach, per unit of source motion and of their gap. */
typedef struct {
    vec any_pair, image_pair;
    vec weighted; /* sum of amplitude rate^4 */
} pair_rates;

/* The roots of one vector of sources, kept to predict those of the next. */
typedef struct {
    lens_lanes lens;
    root_set roots;
    root_motion motion[MOST_ROOTS];
    vec magnification[MOST_ROOTS]; /* signed */
    vec brightness[MOST_ROOTS];
    pair_rates rates;
} solved_points;

INLINE void follow_source(solved_points *points) {
    const lens_lanes *p = &points->lens;
    find_motions(p, &points->roots, points->motion);
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < root_count(p); i++) {
        root_motion *motion = &points->motion[i];
        points->magnification[i] = motion->along.re;
        points->brightness[i] = cv_size(motion->along);
        /* A ghost on its way through infinity is fast, but meets nothing. */
        mask near = is_among_images(p, points->roots.z[i]);
        *motion = (root_motion){cv_where(near, motion->along), cv_where(near, motion->across)};
    }
}

/* The magnification is singular only where an image meets another root, for a real or a complex
 * source position. The singular part is about as large as the fainter of the two. */
INLINE pair_rates compare_pairs(const solved_points *points) {
    const root_set *roots = &points->roots;
    const root_motion *motion = points->motion;
    pair_rates rates = {0};
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < root_count(&points->lens); i++) {
        UNROLLED_OVER_ROOTS
        for (int j = i + 1; j < root_count(&points->lens); j++) {
            vec speed = cv_norm(cv_sub(motion[i].along, motion[j].along)) +
                        cv_norm(cv_sub(motion[i].across, motion[j].across));
            vec amplitude = vmin(points->brightness[i], points->brightness[j]);
            speed = vmax(speed, COMMON_MOTION * amplitude * amplitude);
            vec rate = speed * rough_inverse(cv_norm(root_gap(roots->z[i], roots->z[j])));
            rates.any_pair = vmax(rates.any_pair, rate);
            rate = where((roots->parity[i] != 0) | (roots->parity[j] != 0), rate);
            rates.image_pair = vmax(rates.image_pair, rate);
            rates.weighted += amplitude * (rate * rate);
        }
    }
    /* (|along| + |across|)^2 is at most twice the sum of the squares. */
    return (pair_rates){2 * rates.any_pair, 2 * rates.image_pair, 4 * rates.weighted};
}

INLINE void predict_roots(const lens_lanes *next, solved_points *last) {
    cvec move = cv_sub(next->eta, last->lens.eta);
    vec leap = (cv_norm(move) + lens_change(next, &last->lens)) * last->rates.any_pair;
    mask near = (leap < 1.0) & (last->roots.unrest < 1);
    UNROLLED_OVER_MASSES
    for (int k = 1; k < mass_count(next); k++) {
        near &= next->mass[k] > TOO_LIGHT_TO_PREDICT;
    }
    root *z = last->roots.z;
    UNROLLED_OVER_ROOTS
    for (int i = 0; i < root_count(next); i++) {
        const root_motion *motion = &last->motion[i];
        z[i] = root_moved(z[i],
                          cv_mul_add(motion->along, move, cv_mul(motion->across, cv_conj(move))));
    }
    if (!all(near)) {
        root guess[MOST_ROOTS];
        guess_roots(next, guess);
        for (int i = 0; i < root_count(next); i++) {
            z[i] = root_choose(near, z[i], guess[i]);
        }
    }
}

RARELY_CALLED void polish_points(mask lanes, solved_points *points) {
    polish_roots(&points->lens, &points->lens, &(cvec){0}, lanes, &points->roots);
    follow_source(points);
    points->rates = compare_pairs(points);
    /* Two ghosts this close could as well be two images. */
    vec shift = rounding_shift(&points->lens);
    mask doubtful = lanes & (shift * shift * points->rates.any_pair > 0.01);
    points->roots.unrest = choose(doubtful, splat(INFINITY), points->roots.unrest);
}

INLINE void solve_centres(const lens_lanes *lens, double unrest, bool first,
                          solved_points *points) {
    if (first) {
        guess_roots(lens, points->roots.z);
    } else {
        predict_roots(lens, points);
    }
    points->lens = *lens;
    solve_lens(lens, unrest, splat(INFINITY), false, &points->roots);
    follow_source(points);
    points->rates = compare_pairs(points);
    vec shift = rounding_shift(lens);
    mask fragile = (shift * shift * points->rates.any_pair > FRAGILE * FRAGILE) &
                   (points->roots.unrest < SETTLED);
    if (any(fragile)) {
        polish_points(fragile, points);
    }
}

INLINE void solve_single(const lens_lanes *lens, solved_points *points) {
    solve_single_lens(lens->y, &points->roots, points->magnification);
    for (int i = 0; i < root_count(lens); i++) {
        points->brightness[i] = vabs(points->magnification[i]);
    }
    vec u2 = cv_norm(lens->y);
    vec rate = (1 + u2 / (1 + u2)) / u2;
    points->rates = (pair_rates){rate, rate, points->brightness[1] * rate * rate};
}

/* Error of the point-source value A. A shift of the source changes only what the lens adds. */
INLINE vec point_noise(const lens_lanes *lens, const solved_points *points, vec A, vec moved,
                       vec rate) {
    vec unrest = points->roots.unrest;
    return vmin(A, 4 * vabs(A - 1)) * (rounding_shift(lens) + moved + 1e-60) * rate +
           A * (16 * DBL_EPSILON * (1 + lens_span(lens)) + 2 * unrest * vsqrt(unrest));
}

INLINE void store_root(root z, vec parity, vec brightness, root_rows rows, int at) {
    UNROLLED
    for (int part = 0; part < 2; part++) {
        cvec value = part < ROOT_PARTS ? *root_part(&z, part) : (cvec){0};
        vstore(&rows[ROOT_RE + 2 * part][at], value.re);
        vstore(&rows[ROOT_IM + 2 * part][at], value.im);
    }
    vstore(&rows[ROOT_PARITY][at], parity);
    vstore(&rows[ROOT_BRIGHTNESS][at], brightness);
}

INLINE void store_results(point_block *block, int at, const lens_lanes *lens,
                          const solved_points *points, vec moved, unsigned wanted) {
    const root_set *roots = &points->roots;
    vec rho = vload(&block->rho[at]);
    bool expand = wanted || any(rho > 0);
    expansion sums;
    sums.noise = (vec){0};
    for (int channel = 0; channel < channels_in(lens, wanted); channel++) {
        sums.point[channel] = sums.quadrupole[channel] = (vec){0};
    }
    for (int i = 0; i < root_count(lens); i++) {
        mask image = roots->parity[i] != 0;
        vec magnification = points->magnification[i];
        sums.point[VALUE] += where(image, vabs(magnification));
        if (expand && any(image)) {
            expand_image(lens, roots->z[i], roots->parity[i], magnification, rho, wanted, &sums);
        }
        store_root(roots->z[i], roots->parity[i],
                   choose(image, vabs(magnification), points->brightness[i]), block->roots[i], at);
    }
    mask extended = rho > 0;
    for (int channel = 0; channel < channels_in(lens, wanted); channel++) {
        vstore(&block->point[channel][at], sums.point[channel]);
        vstore(&block->quadrupole[channel][at], where(extended, sums.quadrupole[channel]));
    }

    vec image_rate = vsqrt(points->rates.image_pair);
    vec rho2 = rho * rho;
    vec next_term = (NEXT_TERM_FACTOR + LATER_TERMS_FACTOR * rho2 * points->rates.image_pair) *
                    points->rates.weighted * rho2 * rho2;
    if (wanted & WANT_CENTROID) {
        next_term *= farthest_image(lens);
    }
    vec noise = point_noise(lens, points, sums.point[VALUE], moved, image_rate);
    vstore(&block->next_term[at], where(extended, next_term));
    vstore(&block->noise[at], noise + where(extended, sums.noise));
    vec rate = vsqrt(points->rates.any_pair);
    vstore(&block->rate[at], rate);
    vstore(&block->reach[at], where(extended, rho * rate));
    vstore(&block->image_reach[at], where(extended, rho * image_rate));
}

/* Fills the last vector with copies of the last source. Clang 23 miscompiles a loop that copies
 * each from the one before. */
static void pad_block(point_block *block) {
    double *rows[] = {block->y_re, block->eta_re, block->y_im, block->rho};
    const int last = block->count - 1;
    for (int at = block->count; at % LANES != 0; at++) {
        block->lens[at] = block->lens[last];
        for (size_t row = 0; row < sizeof rows / sizeof rows[0]; row++) {
            rows[row][at] = rows[row][last];
        }
    }
}

/* Sources mostly share one lens, which then stays in the lanes. */
INLINE void load_lenses(const point_block *block, int at, lens_lanes *lens) {
    if (at == 0 || memcmp((const void *)&block->lens[at], (const void *)&block->lens[at - LANES],
                          LANES * sizeof(void *)) != 0) {
        for (int lane = 0; lane < LANES; lane++) {
            set_lens_lane(lens, lane, block->lens[at + lane]);
        }
        finish_lanes(lens);
    }
    lens->y = (cvec){vload(&block->y_re[at]), vload(&block->y_im[at])};
    lens->eta = (cvec){vload(&block->eta_re[at]), lens->y.im};
}

void KERNEL(solve_points)(point_block *block) {
    pad_block(block);
    bool single = TAKES_ONE_MASS && is_single(block->lens[0]);
    solved_points points;
    lens_lanes lens = {0};
    for (int at = 0; at < block->count; at += LANES) {
        load_lenses(block, at, &lens);
        vec moved = {0};
        if (single) {
            solve_single(&lens, &points);
        } else {
            moved = place_source(&lens, lens.y, lens.eta);
            solve_centres(&lens, block->unrest, at == 0, &points);
        }
        if (block->wanted || !SPECIALISES) {
            store_results(block, at, &lens, &points, moved, block->wanted);
        } else { /* compiled apart, without the other channels */
            store_results(block, at, &lens, &points, moved, 0);
        }
    }
}
