/* Short forms of the public calls, for the engine's suites. */
#ifndef AELENS_TESTS_ENGINE_HELPERS_H
#define AELENS_TESTS_ENGINE_HELPERS_H

#include "aelens/aelens.h"
#include "engine/positions.h"
#include "support/support.h"

/* Sanitized kernels are tens of times slower, so their samples are thinned by this factor. */
#ifdef AELENS_SANITIZED
enum { THINNING = 20 };
#else
enum { THINNING = 1 };
#endif

/* The number in an environment variable, which makes a sample larger for a long sweep. */
long from_environment(const char *name, long otherwise);

aelens_options options_with(double rel_tol, double u1);

aelens_result magnify(position p, const aelens_options *options);

/* The array call on one position. Fails the test unless the status is ok. */
void magnify_into(position p, const aelens_options *options, const aelens_output *output);

/* From contours alone, at a tolerance far below any that is promised. */
double tight_magnification(position p, double u1);

/* Fails the test unless the status is ok and the value is within tolerance of `truth`. */
void assert_promise(position p, const aelens_options *options, double truth);

/* The magnification for any u1, from those for 0 and for 1. */
double mix_darkening(double uniform, double dark, double u1);

aelens_lens *lens_of(position p);

/* Moves the source to the given offset from one of its lens's cusps. */
position limb_through_cusp(gsl_rng *rng, position p, double x_radii, double y_radii);

/* A suite with one test case, to which tcase_add_test adds. */
Suite *suite_with_case(const char *name, TCase **tests);

#endif
