/* Starting points for the roots of N masses, where no neighbour predicts them. */
#ifndef AELENS_LENS_MANY_STARTS_H
#define AELENS_LENS_MANY_STARTS_H

#include "lens/many/equation.h"
#include "quadrature/rules.h"

/* Roots that all start on a line of symmetry could never leave it. So they are guessed for a source
 * that is moved aside by this share of the least distance in the scene. */
#define ASIDE 1e-3

/* A shear gives each mass two more ghosts, which the lens map swaps: one whose ray the shear alone
 * bends on to the mass, and one beside the mass. The first is kept off the Einstein ring, where the
 * two would start together. */
INLINE void guess_sheared_ghosts(const lens_lanes *p, cvec y, const cvec *seen, root *z) {
    for (int k = 0; k < mass_count(p); k++) {
        cvec far = cv_conj(cv_mul(cv_sub(p->at[k], y), cv_inverse(p->shear)));
        cvec unused;
        single_lens_images(cv_sub(far, p->at[k]), 4 * p->mass[k], &far, &unused);
        cvec apart = cv_sub(cv_add(p->at[k], far), seen[k]);
        z[2 * k] = root_at(p->at[k], far);
        z[2 * k + 1] = root_at(p->at[k], cv_scale(p->mass[k], cv_conj(cv_inverse(apart))));
    }
}

/* The roots in the limit of light, distant companions: the heaviest mass's major image, a minor
 * image beside each mass, and for each two masses a pair of ghosts that the lens map swaps. */
INLINE void guess_roots(const lens_lanes *p, root *z) {
    int count = mass_count(p);
    vec least = p->closest;
    for (int k = 0; k < count; k++) {
        least = vmin(least, cv_size(cv_sub(p->y, p->at[k])));
    }
    cvec y = cv_scale_add(ASIDE * least, cv_splat(make_complex(0.6, 0.8)), p->y);
    /* Where each mass sees the source, once the others have bent the light. */
    cvec seen[MOST_MASSES];
    for (int k = 0; k < count; k++) {
        seen[k] = has_shear(p) ? cv_mul_add(p->shear, cv_conj(p->at[k]), y) : y;
        for (int j = 0; j < k; j++) {
            cvec bend = cv_conj(cv_inverse(cv_sub(p->at[k], p->at[j])));
            seen[k] = cv_scale_add(p->mass[j], bend, seen[k]);
        }
    }
    int next = 1;
    for (int k = 0; k < count; k++) {
        cvec major;
        cvec minor;
        single_lens_images(cv_sub(seen[k], p->at[k]), p->mass[k], &major, &minor);
        z[0] = k == 0 ? root_at(p->at[k], major) : z[0];
        z[next++] = root_at(p->at[k], minor);
        for (int j = 0; j < k; j++) {
            cvec heavier = cv_scale(p->mass[j], cv_conj(cv_inverse(cv_sub(p->at[k], seen[j]))));
            /* A source on the heavier mass would send every such ghost to infinity, not just one.
             */
            cvec apart = cv_sub(cv_add(p->at[j], heavier), seen[k]);
            apart = cv_scale_add(0.1 * p->mass[k], cv_splat(make_complex(1, 0.3 * k)), apart);
            z[next++] = root_at(p->at[j], heavier);
            z[next++] = root_at(p->at[k], cv_scale(p->mass[k], cv_conj(cv_inverse(apart))));
        }
    }
    if (has_shear(p)) {
        cvec major;
        cvec minor;
        single_lens_images(unlensed_images(p, y), p->mass[0], &major, &minor);
        z[0] = root_at(p->at[0], major);
        guess_sheared_ghosts(p, y, seen, &z[next]);
    }
}

/* Newton's step for one of the last two roots, in the quadratic that the others leave. */
INLINE cvec step_within_pair(const lens_lanes *p, const root *z, int index) {
    // NOLINTNEXTLINE(clang-analyzer-security.ArrayBound): there are at least four roots
    evaluation at = evaluate_lens(p, z[index]);
    cvec repulsion = {0};
    for (int j = 0; j < root_count(p) - 2; j++) {
        repulsion = cv_add(repulsion, cv_inverse(root_gap(z[index], z[j])));
    }
    return cv_mul(at.value, cv_inverse(cv_mul_sub(at.value, repulsion, at.slope)));
}

/* Replaces the last two roots by those of that quadratic, which two such steps fix. Sweeps are slow
 * to turn a pair of images into ghosts; this does it at once. */
INLINE void resolve_last_pair(const lens_lanes *p, root *z) {
    int first = root_count(p) - 2;
    cvec one = step_within_pair(p, z, first);
    cvec other = step_within_pair(p, z, first + 1);
    cvec gap = root_gap(z[first], z[first + 1]);
    cvec half = cv_scale(splat(0.5), gap);
    /* x^2 + b x + c, with x from the middle of the two */
    cvec b = cv_mul(cv_mul(gap, cv_add(one, other)), cv_inverse(cv_sub(gap, cv_sub(one, other))));
    cvec c = cv_mul_sub(half, cv_add(half, b), cv_mul(one, cv_add(gap, b)));
    cvec shift = cv_scale(splat(-0.5), b);
    cvec spread = cv_sqrt(cv_sub(cv_mul(shift, shift), c));
    mask sound = cv_size(spread) < INFINITY;
    root middle = root_moved(z[first], cv_sub(shift, half));
    z[first] = root_choose(sound, root_moved(middle, spread), z[first]);
    z[first + 1] =
        root_choose(sound, root_moved(middle, cv_scale(splat(-1), spread)), z[first + 1]);
}

/* The guesses again, each thrown by a seeded share of its distance from the nearest mass. */
RARELY_CALLED void cold_start(const lens_lanes *p, mask lanes, int attempt, root *z) {
    root guess[MOST_ROOTS];
    guess_roots(p, guess);
    for (int i = 0; i < root_count(p); i++) {
        const double *random = &RANDOM_UNIFORM[2 * (7 * attempt + i) % RANDOM_COUNT];
        vec distance = 1 / vsqrt(sums_at_root(p, guess[i]).nearness);
        cplx throw = make_complex(random[0] - 0.5, random[1] - 0.5);
        z[i] = root_choose(lanes, root_moved(guess[i], cv_scale(distance, cv_splat(throw))), z[i]);
    }
}

#endif
