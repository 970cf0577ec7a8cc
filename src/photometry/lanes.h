/* Passes over a data set are written for `width` points from `at` on. That is a whole vector, but
 * for the last. */
#ifndef AELENS_PHOTOMETRY_LANES_H
#define AELENS_PHOTOMETRY_LANES_H

#include <stddef.h>

#include "simd/vector.h"

#define FOR_VECTORS(count, step, ...)                                                              \
    do {                                                                                           \
        size_t at_ = 0;                                                                            \
        for (; at_ + LANES <= (count); at_ += LANES) {                                             \
            step(at_, LANES, __VA_ARGS__);                                                         \
        }                                                                                          \
        if (at_ < (count)) {                                                                       \
            step(at_, (count)-at_, __VA_ARGS__);                                                   \
        }                                                                                          \
    } while (0)

/* Idle lanes repeat the last value. */
INLINE vec load_part(const double *from, size_t width) {
    if (width == LANES) {
        return vload(from);
    }
    double padded[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        padded[lane] = from[lane < width ? lane : width - 1];
    }
    return vload(padded);
}

INLINE void store_part(double *to, size_t width, vec v) {
    if (width == LANES) {
        vstore(to, v);
        return;
    }
    for (size_t lane = 0; lane < width; lane++) {
        to[lane] = v[lane];
    }
}

INLINE vec clear_idle(size_t width, vec v) {
    static const double NUMBERS[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return width == LANES ? v : where(vload(NUMBERS) < (double)width, v);
}

INLINE double total(vec v) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
        sum += v[lane];
    }
    return sum;
}

/* Of the lanes and 1. */
INLINE double smallest_of(vec v) {
    double smallest = 1;
    for (int lane = 0; lane < LANES; lane++) {
        smallest = v[lane] < smallest ? v[lane] : smallest;
    }
    return smallest;
}

#endif
