/* Each effect puts the light where its definition says. */
#include <complex.h>
#include <math.h>

#include "curves/scenes.h"

static const double HALF_TURN = 3.14159265358979323846;

/* X of aelens/model.h, with Kepler's equation solved by bisection. */
static double complex orbit_at(const aelens_model *model, double elapsed) {
    const double e = model->xi_eccentricity;
    const double squeeze = sqrt((1 - e) / (1 + e));
    const double start = 2 * atan(squeeze * tan(0.5 * (model->xi_phase - model->xi_periapsis)));
    const double mean = start - e * sin(start) + 2 * HALF_TURN * elapsed / model->xi_period;
    double anomaly = mean;
    for (int halvings = 1; halvings < 60; halvings++) {
        anomaly += ldexp(anomaly - e * sin(anomaly) < mean ? 1 : -1, -halvings);
    }
    const double angle = model->xi_periapsis + 2 * atan(tan(0.5 * anomaly) / squeeze);
    return model->xi_semi_major * (1 - e * cos(anomaly)) * cexp(I * model->xi_node) *
           (cos(angle) + I * cos(model->xi_inclination) * sin(angle));
}

START_TEST(xallarap_follows_keplers_equation) {
    gsl_rng *rng = seeded_rng(1);
    const double eccentricities[] = {0, 1e-9, 0.3, 0.7, 0.95, 0.999};
    for (int i = 0; i < 600 / THINNING; i++) {
        scene drawn = draw_scene(rng, WITH_SHINING_COMPANION);
        aelens_model *model = &drawn.model;
        model->rho = model->rho_2 = 0;
        model->xi_eccentricity = eccentricities[i % 6];
        drawn.source = 1 + i / 6 % 2;
        const double t = draw_uniform(rng, -300, 300);
        const double since = isnan(model->t0_xi) ? model->t0 : model->t0_xi;
        const double share = drawn.source == 2 ? -1 / model->q_source : 1;
        const double complex shift = share * orbit_at(model, t - since) - orbit_at(model, 0);
        const sight seen = look_at(&drawn, t);
        model->xi_semi_major = 0;
        const sight straight = look_at(&drawn, t);
        const double complex expected =
            straight.x + I * straight.y - shift * cexp(I * model->alpha);
        assert_near(cabs(seen.x + I * seen.y - expected), 0, 1e-10);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(two_sources_are_the_sum_of_two_models) {
    gsl_rng *rng = seeded_rng(2);
    for (int i = 0; i < 100 / THINNING; i++) {
        scene both = draw_scene(rng, WITH_SECOND_LINE | WITH_DARKENING | WITH_LENS_ORBIT);
        both.model.t0_kep = 2;
        scene first = both;
        first.model.t0_2 = first.model.u0_2 = first.model.flux_ratio = NAN;
        first.model.rho_2 = 0;
        first.options.rel_tol = 1e-6;
        scene second = first;
        second.model.t0 = both.model.t0_2;
        second.model.u0 = both.model.u0_2;
        second.model.rho = both.model.rho_2;
        second.options.u1 = isnan(both.options.u1_2) ? both.options.u1 : both.options.u1_2;
        const double t = draw_uniform(rng, -15, 15);
        const sight one = look_at(&first, t);
        const sight two = look_at(&second, t);
        const sight seen = look_at(&both, t);
        const double flux = both.model.flux_ratio * two.value;
        assert_close(seen.value, (one.value + flux) / (1 + both.model.flux_ratio), 1e-4);
        assert_near(seen.centroid_y,
                    (one.value * one.centroid_y + flux * two.centroid_y) / (one.value + flux),
                    1e-4);
        assert_near(seen.x, one.x, 0);
        both.source = 2;
        assert_close(look_at(&both, t).value, two.value, 1e-4);
        assert_near(look_at(&both, t).y, two.y, 0);
    }
    gsl_rng_free(rng);
}
END_TEST

/* Where the source is at t0 for u0 = 0, and how many images it has there. */
static double complex find_origin(scene drawn, int origin, size_t *image_count) {
    drawn.model.origin = origin;
    drawn.model.u0 = drawn.model.piEN = 0;
    drawn.model.t0 = 0;
    const sight seen = look_at(&drawn, 0);
    drawn.model.companions = &drawn.third;
    aelens_lens *lens = NULL;
    aelens_image images[AELENS_MAX_IMAGES];
    ck_assert_int_eq(aelens_lens_create_at(&drawn.model, 0, &lens), AELENS_OK);
    ck_assert_int_eq(aelens_images(lens, seen.x, seen.y, AELENS_MAX_IMAGES, images, image_count),
                     AELENS_OK);
    aelens_lens_free(lens);
    return seen.x + I * seen.y;
}

START_TEST(an_origin_is_on_its_mass_or_inside_its_caustic) {
    gsl_rng *rng = seeded_rng(3);
    for (int i = 0; i < 200 / THINNING; i++) {
        const bool wide = i % 2;
        const bool third = i % 4 >= 2;
        scene drawn = draw_scene(rng, third ? WITH_THIRD_MASS : 0);
        const double s = wide ? draw_log_uniform(rng, 2.5, 50) : draw_uniform(rng, 0.3, 0.65);
        const double q = draw_log_uniform(rng, 1e-5, third ? 0.01 : 3);
        drawn.model.s = third ? 1.3 : s;
        drawn.model.q = third ? 1e-9 : q;
        drawn.third.s = s;
        drawn.third.q = q;
        drawn.model.origin_companion = third ? 2 : 1;
        const double complex axis = third ? cexp(I * drawn.third.psi) : 1;
        size_t count = 0;
        const double complex primary = find_origin(drawn, AELENS_ORIGIN_PRIMARY, &count);
        assert_near(cabs(primary + drawn.model.s * drawn.model.q / (1 + drawn.model.q)), 0, 1e-13);
        const double complex companion = find_origin(drawn, AELENS_ORIGIN_COMPANION, &count);
        assert_near(cabs(companion - primary - s * axis), 0, 1e-13);

        const size_t outside = third ? 4 : 3;
        for (int origin = AELENS_ORIGIN_CENTRAL_CAUSTIC; aelens_origin_name(origin); origin++) {
            const bool aside = origin >= AELENS_ORIGIN_UPPER_CAUSTIC;
            if (origin == AELENS_ORIGIN_CENTRAL_CAUSTIC ? !third : aside != wide) {
                const double height = cimag((find_origin(drawn, origin, &count) - primary) / axis);
                ck_assert_uint_gt(count, outside);
                ck_assert(!aside || (height > 0) == (origin == AELENS_ORIGIN_UPPER_CAUSTIC));
            }
        }
    }
    gsl_rng_free(rng);
}
END_TEST

static double complex sky_point(double north, double east) {
    return north + I * east;
}

/* The source and the lens each have a proper motion and a parallax of their own. */
START_TEST(the_sky_shows_a_source_and_a_lens_that_move_freely) {
    gsl_rng *rng = seeded_rng(4);
    const aelens_sky_frame frame = test_frame();
    for (int i = 0; i < 100 / THINNING; i++) {
        scene drawn = draw_scene(rng, WITH_LENS_ORBIT);
        aelens_model *model = &drawn.model;
        model->q = model->rho = model->lens_flux_ratio = 0;
        const double t = draw_uniform(rng, -30, 30);
        double north = 0;
        double east = 0;
        offsets_at(t, &north, &east);
        const double dt = t - frame.t0_par;
        const double complex velocity = sky_point(frame.velocity_north, frame.velocity_east);
        const double complex observer = velocity * dt - sky_point(north, east);
        const double complex vector = sky_point(model->piEN, model->piEE);
        const double complex radius = model->thetaE * vector / cabs(vector);
        const double relative_parallax = model->thetaE * cabs(vector);
        const double complex motion = sky_point(model->muN, model->muE) / 365.25;
        const double complex start = sky_point(model->north0, model->east0);
        const double complex source =
            start - radius * ((frame.t0_par - model->t0) / model->tE + I * model->u0) +
            motion * dt - model->piS * observer;
        const double complex lens =
            start + (motion + radius / model->tE + relative_parallax * velocity) * dt -
            (model->piS + relative_parallax) * observer;
        const double u2 = pow(cabs(source - lens) / model->thetaE, 2);
        const double complex images = source + (source - lens) / (u2 + 2);

        const sight seen = look_at(&drawn, t);
        const double complex blend =
            (seen.value * images + model->blend_ratio * lens) / (seen.value + model->blend_ratio);
        assert_near(cabs(sky_point(seen.lens_north, seen.lens_east) - lens), 0, 1e-12);
        assert_near(cabs(sky_point(seen.images_north, seen.images_east) - images), 0, 1e-12);
        assert_near(cabs(sky_point(seen.north, seen.east) - blend), 0, 1e-12);
    }
    gsl_rng_free(rng);
}
END_TEST

/* A source that is on a mass in the lens's frame is on it on the sky. */
START_TEST(the_lens_shines_from_its_masses) {
    gsl_rng *rng = seeded_rng(5);
    scene drawn = draw_scene(rng, WITH_LENS_ORBIT);
    const double t = 20;
    const sight seen = look_at(&drawn, t);
    double complex masses[2];
    for (int k = 0; k < 2; k++) {
        scene one_shines = drawn;
        one_shines.model.lens_flux_ratio = k * 1e30;
        const sight lit = look_at(&one_shines, t);
        masses[k] = sky_point(lit.lens_north, lit.lens_east);
    }
    const double ratio = drawn.model.lens_flux_ratio;
    const double complex light = (masses[0] + ratio * masses[1]) / (1 + ratio);
    assert_near(cabs(sky_point(seen.lens_north, seen.lens_east) - light), 0, 1e-12);
    const double complex in_frame = (sky_point(seen.images_north, seen.images_east) - masses[1]) /
                                    (masses[1] - masses[0]) * seen.s;
    assert_near(creal(in_frame), seen.centroid_x - seen.s / (1 + drawn.model.q), 1e-12);
    assert_near(cimag(in_frame), seen.centroid_y, 1e-12);
    gsl_rng_free(rng);
}
END_TEST

/* The offsets of an observer who stays behind grow at the frame's own velocity. */
START_TEST(the_frame_moves_with_the_earth) {
    aelens_parallax setup = aelens_parallax_default();
    setup.ra = 4.7;
    setup.dec = -0.5;
    setup.t0_par = 2460000;
    setup.time_scale = AELENS_TIME_JD_TDB;
    aelens_sky_frame frame = aelens_sky_frame_default();
    ck_assert_int_eq(aelens_parallax_frame(&setup, &frame), AELENS_OK);
    const double year = 365.25636;
    const double t = setup.t0_par + year;
    double north = 0;
    double east = 0;
    ck_assert_int_eq(aelens_parallax_offsets(&setup, 1, &t, &north, &east, NULL), AELENS_OK);
    assert_near(frame.velocity_north, north / year, 2e-5);
    assert_near(frame.velocity_east, east / year, 2e-5);
    assert_near(frame.t0_par, setup.t0_par, 0);
    setup.dec = 2;
    ck_assert_int_eq(aelens_parallax_frame(&setup, &frame), AELENS_INVALID_DEC);
    ck_assert(isnan(frame.t0_par));
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("effects", &tests);
    tcase_add_test(tests, xallarap_follows_keplers_equation);
    tcase_add_test(tests, two_sources_are_the_sum_of_two_models);
    tcase_add_test(tests, an_origin_is_on_its_mass_or_inside_its_caustic);
    tcase_add_test(tests, the_sky_shows_a_source_and_a_lens_that_move_freely);
    tcase_add_test(tests, the_lens_shines_from_its_masses);
    tcase_add_test(tests, the_frame_moves_with_the_earth);
    return suite;
}
