/* Drawn models with any mix of effects, and all that a light curve says of them. */
#ifndef AELENS_TESTS_CURVES_SCENES_H
#define AELENS_TESTS_CURVES_SCENES_H

#include "engine/helpers.h"

enum {
    WITH_SECOND_LINE = 1,
    WITH_XALLARAP = 2,
    WITH_SHINING_COMPANION = 4 | WITH_XALLARAP,
    WITH_LENS_ORBIT = 8,
    WITH_THIRD_MASS = 16,
    WITH_ORIGIN = 32,
    WITH_DARKENING = 64,
    WITH_SHEET = 128,
};

/* It holds no pointer into itself, so it may be copied. */
typedef struct {
    aelens_model model;
    aelens_companion third;
    aelens_options options;
    int source;
} scene;

/* Always with parallax and what positions on the sky need. The epochs to use are from -30 to 30. */
scene draw_scene(gsl_rng *rng, unsigned effects);

/* Each of the above, alone or with others. */
unsigned draw_effects(gsl_rng *rng);

/* Null for a parameter that the scene does not use, or that has no derivative. */
double *parameter_in(scene *drawn, int number);

/* Stand in for the Earth's. */
void offsets_at(double t, double *north, double *east);
aelens_sky_frame test_frame(void);

/* aelens_light_curve_sky, for up to MOST_EPOCHS. */
enum { MOST_EPOCHS = 4000 };
aelens_status observe(const scene *drawn, size_t count, const double *t, aelens_output output);

/* All but the derivatives, at one epoch. */
typedef struct {
    double value, x, y, s, centroid_x, centroid_y;
    double images_north, images_east, lens_north, lens_east, north, east;
} sight;

/* Fails the test unless the status is ok. */
sight look_at(const scene *drawn, double t);

#endif
