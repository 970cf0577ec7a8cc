/* SplitMix64 (Steele, Lea & Flood 2014). GSL's generators allocate, and a failure there would
 * reach its error handler. */
#ifndef AELENS_POLYNOMIAL_RANDOM_H
#define AELENS_POLYNOMIAL_RANDOM_H

#include <stdint.h>

/* Between 0 and 1, and never 0. Any state is a valid seed. */
static inline double random_uniform(uint64_t *state) {
    *state += 0x9e3779b97f4a7c15U;
    uint64_t bits = *state;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    bits ^= bits >> 31U;
    return ((double)(bits >> 12U) + 0.5) * 0x1p-52;
}

#endif
