#include "native.h"
#include "support/support.h"

int family_count(void) {
    return FAMILY_COUNT;
}

void draw_family(int family, unsigned long seed, int count, position *positions) {
    gsl_rng *rng = seeded_rng(seed * FAMILY_COUNT + family);
    for (int i = 0; i < count; i++) {
        positions[i] = draw_position(rng, family);
    }
    gsl_rng_free(rng);
}
