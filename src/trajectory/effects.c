/* The table of effects. */
#include "trajectory/effect.h"

/* The engine takes these as they are. */
static const parameter PAIR_PARAMETERS[] = {
    FIELD_PARAMETER(s, AELENS_TRAIT_SCALE, "", "separation of the first two masses"),
    FIELD_PARAMETER(q, AELENS_TRAIT_SCALE, "", "the second mass over the first"),
};
static const effect PAIR = {.name = "lens",
                            .parameters = PAIR_PARAMETERS,
                            .parameter_count = COUNT_OF(PAIR_PARAMETERS),
                            .shapes_lens = true};

static const parameter DARKENING_PARAMETERS[] = {
    OTHER_PARAMETER("u1", SLOT_U1, 0, "", "first coefficient of the limb darkening"),
    OTHER_PARAMETER("u2", SLOT_U2, 0, "", "second coefficient of the limb darkening"),
    OTHER_PARAMETER("u1_2", SLOT_U1_2, 0, "", "u1 of a second source with its own darkening"),
    OTHER_PARAMETER("u2_2", SLOT_U2_2, 0, "", "u2 of a second source with its own darkening"),
};
static const effect DARKENING = {.name = "darkening",
                                 .parameters = DARKENING_PARAMETERS,
                                 .parameter_count = COUNT_OF(DARKENING_PARAMETERS)};

const effect *const EFFECTS[] = {
    &PAIR,       &LINE,        &SECOND_SOURCE, &PARALLAX,  &XALLARAP,
    &DIRECTION,                /* from tau and beta to x and y */
    &ORIGIN,     &LENS_MOTION, /* from the axes of t0_kep to those of the epoch */
    &COMPANIONS, &SHEET,       &ASTROMETRY,    &DARKENING, NULL,
};
_Static_assert(COUNT_OF(EFFECTS) <= MAX_EFFECTS, "a trajectory has room for every effect");

const parameter *find_parameter(int number, const effect **owner) {
    for (const effect *const *each = EFFECTS; number >= 0 && *each; each++) {
        if (number < (*each)->parameter_count) {
            if (owner) {
                *owner = *each;
            }
            return &(*each)->parameters[number];
        }
        number -= (*each)->parameter_count;
    }
    return NULL;
}
