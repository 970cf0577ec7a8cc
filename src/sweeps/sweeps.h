/* The passes that remain for every epoch of an interpolated light curve. */
#ifndef AELENS_SWEEPS_SWEEPS_H
#define AELENS_SWEEPS_SWEEPS_H

#include <stddef.h>

#include "simd/isa.h"

/* c[0] + (u - knot[0]) (c[1] + (u - knot[1]) (c[2] + ...)) */
typedef struct {
    int count;
    const double *knots, *coefficients;
} newton_form;

/* Writes the polynomial at each u, or `least` where that is more. */
typedef void newton_kernel(const newton_form *form, const double *u, size_t count, double least,
                           double *values);
DECLARE_KERNEL(newton_kernel, evaluate_newton);

/* The largest distance of `values` from the polynomial; infinite if any is not finite. */
typedef double misfit_kernel(const newton_form *form, const double *u, size_t count,
                             const double *values);
DECLARE_KERNEL(misfit_kernel, measure_misfit);

/* How many of the first values never move against `direction`, which is +1 or -1. NaN does. */
typedef size_t order_kernel(const double *values, size_t count, double direction);
DECLARE_KERNEL(order_kernel, count_in_order);

#endif
