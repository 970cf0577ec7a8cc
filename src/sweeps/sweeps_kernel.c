#include "simd/vector.h"
#include "sweeps/sweeps.h"

/* Horner's rule is one long chain, so several vectors go through it side by side. */
enum { CHAINS = 4, BATCH = CHAINS * LANES };

INLINE void evaluate_batch(const newton_form *form, const double *u, vec sum[CHAINS]) {
    vec at[CHAINS];
    UNROLLED
    for (int chain = 0; chain < CHAINS; chain++) {
        at[chain] = vload(u + chain * LANES);
        sum[chain] = splat(form->coefficients[form->count - 1]);
    }
    for (int k = form->count - 2; k >= 0; k--) {
        UNROLLED
        for (int chain = 0; chain < CHAINS; chain++) {
            sum[chain] = form->coefficients[k] + (at[chain] - form->knots[k]) * sum[chain];
        }
    }
}

/* Makes a whole batch of fewer values, by repeating the last. */
INLINE const double *pad_batch(const double *values, size_t count, double padded[BATCH]) {
    for (size_t i = 0; i < BATCH; i++) {
        padded[i] = values[i < count ? i : count - 1];
    }
    return padded;
}

/* The last batch overlaps the one before. */
INLINE size_t batch_start(size_t first, size_t count) {
    return first + BATCH <= count ? first : count - BATCH;
}

INLINE void evaluate_batches(const newton_form *form, const double *u, size_t count, double least,
                             double *values) {
    for (size_t first = 0; first < count; first += BATCH) {
        size_t at = batch_start(first, count);
        vec sum[CHAINS];
        evaluate_batch(form, u + at, sum);
        UNROLLED
        for (int chain = 0; chain < CHAINS; chain++) {
            vstore(values + at + chain * LANES, vmax(splat(least), sum[chain]));
        }
    }
}

void KERNEL(evaluate_newton)(const newton_form *form, const double *u, size_t count, double least,
                             double *values) {
    const newton_form own = *form; /* which the stores cannot change */
    if (count >= BATCH) {
        evaluate_batches(&own, u, count, least, values);
    } else if (count > 0) {
        double padded[BATCH];
        double results[BATCH];
        evaluate_batches(&own, pad_batch(u, count, padded), BATCH, least, results);
        memcpy(values, results, count * sizeof *values);
    }
}

double KERNEL(measure_misfit)(const newton_form *form, const double *u, size_t count,
                              const double *values) {
    double padded[2][BATCH];
    if (count > 0 && count < BATCH) {
        u = pad_batch(u, count, padded[0]);
        values = pad_batch(values, count, padded[1]);
        count = BATCH;
    }
    vec worst[CHAINS] = {0};
    for (size_t first = 0; first < count; first += BATCH) {
        size_t at = batch_start(first, count);
        vec sum[CHAINS];
        evaluate_batch(form, u + at, sum);
        UNROLLED
        for (int chain = 0; chain < CHAINS; chain++) {
            vec misfit = vabs(sum[chain] - vload(values + at + chain * LANES));
            worst[chain] = vmax(vmin(misfit, splat(INFINITY)), worst[chain]);
        }
    }
    double largest = 0;
    for (int i = 0; i < BATCH; i++) {
        largest = worst[i / LANES][i % LANES] > largest ? worst[i / LANES][i % LANES] : largest;
    }
    return largest;
}

size_t KERNEL(count_in_order)(const double *values, size_t count, double direction) {
    size_t at = 0;
    for (; at + BATCH < count; at += BATCH) {
        mask ordered = splat(0) == 0;
        UNROLLED
        for (int chain = 0; chain < CHAINS; chain++) {
            const double *from = values + at + chain * LANES;
            ordered &= direction * (vload(from + 1) - vload(from)) >= 0;
        }
        if (!all(ordered)) {
            break;
        }
    }
    while (at + 1 < count && direction * (values[at + 1] - values[at]) >= 0) {
        at++;
    }
    return count > 0 ? at + 1 : 0;
}
