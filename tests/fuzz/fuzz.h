/* What the fuzzers share: a check that stops them, and values drawn from their input. */
#ifndef AELENS_TESTS_FUZZ_H
#define AELENS_TESTS_FUZZ_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "aelens/aelens.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) require(condition, #condition, __FILE__, __LINE__)

static inline void require(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
        abort();
    }
}

/* Gives zeros once it is used up. */
typedef struct {
    const uint8_t *data;
    size_t size;
} byte_stream;

static inline unsigned draw_byte(byte_stream *bytes) {
    if (bytes->size == 0) {
        return 0;
    }
    bytes->size--;
    return *bytes->data++;
}

/* Mostly `usual`, sometimes any small integer. */
static inline int draw_int(byte_stream *bytes, int usual) {
    const int byte = (int)draw_byte(bytes);
    return byte < 232 ? usual : byte - 236;
}

static inline double draw_hostile(byte_stream *bytes) {
    static const double SPECIAL[] = {0,         -0.0,    1,      -1,     NAN,   INFINITY,
                                     -INFINITY, 2,       1e150,  1e-150, 1e300, 1e-300,
                                     DBL_MAX,   DBL_MIN, 5e-324, 0.5};
    const unsigned choice = draw_byte(bytes);
    if (choice < 128) {
        return SPECIAL[choice % 16];
    }
    uint64_t bits = 0;
    for (int i = 0; i < 8; i++) {
        bits = bits << 8 | draw_byte(bytes);
    }
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Mostly from `low` to `high`, so that calls get past their checks; sometimes any double. */
static inline double draw_between(byte_stream *bytes, double low, double high) {
    if (draw_byte(bytes) >= 224) {
        return draw_hostile(bytes);
    }
    const unsigned coarse = draw_byte(bytes);
    return low + (high - low) * (coarse << 8 | draw_byte(bytes)) / 65535.0;
}

/* The same, evenly in the logarithm. */
static inline double draw_scale(byte_stream *bytes, double low, double high) {
    return draw_byte(bytes) >= 224 ? draw_hostile(bytes)
                                   : low * pow(high / low, draw_byte(bytes) / 255.0);
}

#endif
