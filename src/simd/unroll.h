/* Asks for a loop to be unrolled, in each compiler's spelling. */
#ifndef AELENS_SIMD_UNROLL_H
#define AELENS_SIMD_UNROLL_H

#define PRAGMA(text) _Pragma(#text)
#ifdef __clang__ /* version 12 does not know GCC's spelling */
#define UNROLL(times) PRAGMA(unroll times)
#else
#define UNROLL(times) PRAGMA(GCC unroll times)
#endif

#endif
