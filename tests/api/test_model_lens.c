/* A model's lens at one time is the lens that its light curve sees then. */
#include <math.h>

#include "aelens/aelens.h"
#include "support/support.h"

static aelens_model lens_only(aelens_companion *companion, size_t count) {
    *companion = aelens_companion_default();
    companion->s = 0.9;
    companion->q = 0.05;
    companion->psi = 2;
    aelens_model model = aelens_model_default();
    model.s = 1.1;
    model.q = 0.2;
    model.companion_count = count;
    model.companions = companion;
    return model;
}

START_TEST(an_orbiting_lens_is_that_of_the_light_curve) {
    aelens_companion companion;
    aelens_model model = lens_only(&companion, _i);
    companion.motion = AELENS_COMPANION_COPLANAR;
    model.orbit = AELENS_ORBIT_CIRCULAR;
    model.ds_dt = model.dalpha_dt = model.dsz_dt = 0.02;
    model.t0_kep = 90;
    const double t = 103;
    aelens_lens *lens = NULL;
    ck_assert_int_eq(aelens_lens_create_at(&model, t, &lens), AELENS_OK);

    model.t0 = 100;
    model.u0 = 0.1;
    model.tE = 20;
    model.alpha = 1;
    double magnification = 0, x = 0, y = 0, s = 0;
    aelens_output output = aelens_output_default();
    output.magnification = &magnification;
    output.x = &x;
    output.y = &y;
    output.s = &s;
    ck_assert_int_eq(aelens_light_curve(&model, 1, &t, NULL, &output), AELENS_OK);
    assert_close(aelens_lens_magnification(lens, x, y, 0, NULL).magnification, magnification,
                 1e-11);

    double lens_s = 0;
    output.x = output.y = NULL;
    output.s = &lens_s;
    ck_assert_int_eq(aelens_lens_magnifications(lens, 1, &x, &y, 0, NULL, &output), AELENS_OK);
    ck_assert(_i ? isnan(lens_s) : lens_s == s); /* only a binary has one */
    aelens_lens_free(lens);
}
END_TEST

START_TEST(a_lens_at_rest_needs_no_time) {
    aelens_companion companion;
    const aelens_model model = lens_only(&companion, 1);
    aelens_lens *lens = NULL;
    ck_assert_int_eq(aelens_lens_create_at(&model, NAN, &lens), AELENS_OK);
    double mass[3], x[3], y[3];
    ck_assert_uint_eq(aelens_lens_masses(lens, 3, mass, x, y), 3);
    assert_close(mass[2], 0.04, 1e-15);
    assert_close(x[2], 0.9 * cos(2) - 1.1 / 6, 1e-15);
    assert_close(y[2], 0.9 * sin(2), 1e-15);
    aelens_lens_free(lens);
}
END_TEST

static void assert_refused(const aelens_model *model, double t, aelens_status expected) {
    aelens_lens *lens = (aelens_lens *)&t;
    ck_assert_int_eq(aelens_lens_create_at(model, t, &lens), expected);
    ck_assert_ptr_null(lens);
}

START_TEST(faults_are_named) {
    aelens_companion companion;
    aelens_model model = lens_only(&companion, 1);
    ck_assert_int_eq(aelens_lens_create_at(&model, 0, NULL), AELENS_NULL_LENS);
    assert_refused(NULL, 0, AELENS_NULL_MODEL);
    model.ds_dt = -0.1;
    assert_refused(&model, 0, AELENS_INVALID_T0);
    model.t0 = 0;
    assert_refused(&model, NAN, AELENS_INVALID_T);
    assert_refused(&model, 20, AELENS_INVALID_MOTION);
    companion.q = -1;
    assert_refused(&model, 0, AELENS_INVALID_COMPANION_Q);
    model.s = 0;
    assert_refused(&model, 0, AELENS_INVALID_S);
}
END_TEST

START_TEST(a_model_of_the_first_release_has_no_companions) {
    aelens_companion companion;
    aelens_model model = lens_only(&companion, 1);
    model.size = offsetof(aelens_model, companion_count);
    aelens_lens *lens = NULL;
    ck_assert_int_eq(aelens_lens_create_at(&model, 0, &lens), AELENS_OK);
    ck_assert_uint_eq(aelens_lens_masses(lens, 0, NULL, NULL, NULL), 2);
    aelens_lens_free(lens);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("model_lens");
    tcase_add_loop_test(cases, an_orbiting_lens_is_that_of_the_light_curve, 0, 2);
    tcase_add_test(cases, a_lens_at_rest_needs_no_time);
    tcase_add_test(cases, faults_are_named);
    tcase_add_test(cases, a_model_of_the_first_release_has_no_companions);
    Suite *suite = suite_create("model_lens");
    suite_add_tcase(suite, cases);
    return suite;
}
