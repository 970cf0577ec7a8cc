/* A limb-darkening law, as I(mu) = 1 + u1 b1(mu) + u2 b2(mu). */
#ifndef AELENS_DARKENING_PROFILE_H
#define AELENS_DARKENING_PROFILE_H

#include <stdbool.h>

#include "aelens/options.h"

enum { PROFILE_TERMS = 2 };

/* A quantity that is linear in the profile, for I itself and for each b. */
typedef struct {
    double whole, term[PROFILE_TERMS];
} profile_value;

typedef struct {
    aelens_darkening law;
    double table_peak;  /* the unit of a table's intensities */
    profile_value flux; /* the integral of I dx, where x = 1 - mu^2 is the squared radius */

    /* If a uniform disc's magnification is a series in x, darkening scales the term in x^(k + 1)
     * by weight[k].whole. The terms hold its derivatives by u1 and u2. */
    profile_value weight[2];

    double limb;      /* I(0) over the flux */
    double variation; /* the integral of |dI| over the flux */
    double peak;      /* bound on I over the flux */
} profile;

aelens_status profile_prepare(const aelens_darkening *law, profile *band);

static inline bool profile_is_linear(const profile *band) {
    return band->law.law == AELENS_LAW_LINEAR || band->law.law == AELENS_LAW_GAMMA;
}

/* dI / d mu, for mu > 0. */
profile_value profile_slope(const profile *band, double mu);

/* The least mu above this one at which the slope is not smooth; 1 or more if there is none. */
double profile_next_kink(const profile *band, double mu);

#endif
