/* A radix sort on the values' places within their range. A comparison sort, such as GSL's, would
 * take longer than solving the lens at every epoch. */
#include "spans/order.h"

#include <string.h>

#include "simd/scalar.h"

enum { PASSES = 3, FEWEST_BITS = 8, MOST_BITS = 10, INDEX_BITS = 32 };

bool sort_indices(const double *values, uint32_t count, uint64_t *scratch, uint32_t *order) {
    double low = INFINITY;
    double high = -INFINITY;
    double zero_if_finite = 0;
#pragma omp simd reduction(min : low) reduction(max : high) reduction(+ : zero_if_finite)
    for (uint32_t i = 0; i < count; i++) {
        low = lesser(values[i], low);
        high = greater(values[i], high);
        zero_if_finite += 0 * values[i];
    }
    int bits = count < 4096 ? FEWEST_BITS : MOST_BITS;
    uint32_t digits = 1U << bits;
    double scale = ((1U << PASSES * bits) - 1) / (high - low);
    if (zero_if_finite != 0 || !(scale > 0 && scale < INFINITY)) {
        return false;
    }
    uint32_t starts[PASSES][1 << MOST_BITS];
    for (int pass = 0; pass < PASSES; pass++) {
        memset(starts[pass], 0, digits * sizeof **starts);
    }
    uint64_t *from = scratch;
    uint64_t *to = scratch + count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t key = (uint32_t)((values[i] - low) * scale);
        from[i] = (uint64_t)key << INDEX_BITS | i;
        for (int pass = 0; pass < PASSES; pass++) {
            starts[pass][key >> pass * bits & (digits - 1)]++;
        }
    }
    for (int pass = 0; pass < PASSES; pass++) {
        for (uint32_t digit = 0, sum = 0; digit < digits; digit++) {
            sum += starts[pass][digit];
            starts[pass][digit] = sum - starts[pass][digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            to[starts[pass][from[i] >> (INDEX_BITS + pass * bits) & (digits - 1)]++] = from[i];
        }
        uint64_t *sorted = to;
        to = from;
        from = sorted;
    }
    for (uint32_t i = 0; i < count; i++) {
        order[i] = (uint32_t)from[i];
    }
    return true;
}
