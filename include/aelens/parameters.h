/* A model's parameters by name, for programs that take them from a user or vary them in a fit.
 *
 * Parameters are numbered from 0 without gaps. The numbers belong to the library that is running,
 * so look them up and do not store them; the names never change.
 */
#ifndef AELENS_PARAMETERS_H
#define AELENS_PARAMETERS_H

#include "aelens/model.h"

/* The name of the field, such as "t0" or "xi_period". The further companions have "s2", "q2",
 * "psi2" and so on, and the darkening "u1", "u2", "u1_2" and "u2_2". Null past the last one. */
AELENS_API const char *aelens_parameter_name(int number);

/* The number of that name, or -1. */
AELENS_API int aelens_parameter_number(const char *name);

/* A phrase that says what it is. Null past the last one, as below. */
AELENS_API const char *aelens_parameter_summary(int number);

/* "d", "rad", "mas", "1/d", "rad/d" or "mas/yr"; "" for a ratio or a length in Einstein radii. */
AELENS_API const char *aelens_parameter_unit(int number);

/* The effect that it belongs to, such as "xallarap". An effect's parameters are consecutive. */
AELENS_API const char *aelens_parameter_effect(int number);

/* Bits of aelens_parameter_traits. */
enum {
    AELENS_TRAIT_FIELD = 1,     /* a double of aelens_model, which aelens_model_set reaches */
    AELENS_TRAIT_SCALE = 2,     /* never negative, and spans decades: vary its logarithm */
    AELENS_TRAIT_DATE = 4,      /* on the clock of the epochs */
    AELENS_TRAIT_REFERENCE = 8, /* fixes what others mean, and has no derivative */
};

/* 0 for a number that is no parameter's. */
AELENS_API int aelens_parameter_traits(int number);

/* For a parameter with AELENS_TRAIT_FIELD. Any other gives AELENS_INVALID_PARAMETER, or NaN. The
 * value is judged only when the model is used. */
AELENS_API aelens_status aelens_model_set(aelens_model *model, int number, double value);
AELENS_API double aelens_model_get(const aelens_model *model, int number);

#endif
