/* Vectors of LANES doubles: all that a kernel needs to know about the instruction set. */
#ifndef AELENS_SIMD_VECTOR_H
#define AELENS_SIMD_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "simd/isa.h"
#include "simd/unroll.h"

/* NATIVE(op) names the x86 intrinsic for an operation, where a register holds a whole vector. */
#if LANES == 8 && defined(__AVX512F__)
#define NATIVE(op) _mm512_##op##_pd
#elif LANES == 4 && defined(__AVX__)
#define NATIVE(op) _mm256_##op##_pd
#elif LANES == 2 && defined(__SSE2__)
#define NATIVE(op) _mm_##op##_pd
#endif
#ifdef NATIVE
#include <immintrin.h>
#endif

/* Builds that serve only tests give up speed for a short compilation. */
#ifdef COMPACT_KERNELS
#define INLINE static __attribute__((unused))
#define UNROLLED UNROLL(1)
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED UNROLL(10)
#endif
#define RARELY_CALLED static __attribute__((noinline, unused))

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));

/* The result of a comparison: all bits of a lane set, or none. NaN compares false. */
typedef int64_t mask __attribute__((vector_size(sizeof(vec))));

INLINE vec splat(double x) {
    return x - (vec){0};
}

INLINE vec vload(const double *from) {
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void vstore(double *to, vec v) {
    memcpy(to, &v, sizeof v);
}

/* v where the mask is set and 0 elsewhere, even if v is NaN there. */
INLINE vec where(mask keep, vec v) {
    return (vec)(keep & (mask)v);
}

INLINE vec choose(mask first, vec a, vec b) {
    return (vec)((first & (mask)a) | (~first & (mask)b));
}

INLINE vec vabs(vec v) {
    return (vec)((mask)v & INT64_MAX);
}

/* +1 or -1 */
INLINE vec vsign(vec v) {
    return (vec)(((mask)v & INT64_MIN) | (mask)splat(1));
}

INLINE bool any(mask m) {
#if defined(NATIVE) && LANES == 8
    return _mm512_test_epi64_mask((__m512i)m, (__m512i)m) != 0;
#elif defined(NATIVE)
    return NATIVE(movemask)((vec)m) != 0;
#else
    int64_t bits = 0;
    for (int lane = 0; lane < LANES; lane++) {
        bits |= m[lane];
    }
    return bits != 0;
#endif
}

INLINE bool all(mask m) {
    return !any(~m);
}

/* Both give b if either is NaN. */
#ifdef NATIVE
INLINE vec vmin(vec a, vec b) {
    return NATIVE(min)(a, b);
}

INLINE vec vmax(vec a, vec b) {
    return NATIVE(max)(a, b);
}
#else
INLINE vec vmin(vec a, vec b) {
    return choose(a < b, a, b);
}

INLINE vec vmax(vec a, vec b) {
    return choose(a > b, a, b);
}
#endif

/* 1 / v to a relative 1e-4, and to 1e-12. Eight-lane division is slow enough for these to pay. */
#if defined(NATIVE) && LANES == 8
INLINE vec rough_inverse(vec v) {
    return NATIVE(rcp14)(v);
}

INLINE vec fair_inverse(vec v) {
    vec rough = rough_inverse(v);
    vec miss = 1 - v * rough;
    return rough + rough * (miss + miss * miss);
}
#else
INLINE vec rough_inverse(vec v) {
    return 1 / v;
}

INLINE vec fair_inverse(vec v) {
    return 1 / v;
}
#endif

INLINE vec vsqrt(vec v) {
#ifdef NATIVE
    return NATIVE(sqrt)(v);
#else
    for (int lane = 0; lane < LANES; lane++) {
        v[lane] = sqrt(v[lane]);
    }
    return v;
#endif
}

#endif
