#include <math.h>
#include <string.h>

#include "engine/helpers.h"

static void assert_names(aelens_status status, const char *field) {
    ck_assert_int_le(status, AELENS_INVALID_POINTER);
    ck_assert_msg(strstr(aelens_status_message(status), field), "'%s' does not name %s",
                  aelens_status_message(status), field);
}

START_TEST(each_bad_argument_is_named) {
    const char *const names[] = {"s must",   "q must",  "x must",       "y must",
                                 "rho must", "u1 must", "rel_tol must", "abs_tol must"};
    const double bad[] = {NAN, INFINITY, -INFINITY, -1};
    for (int field = 0; field < 8; field++) {
        for (int k = 0; k < (field == 2 || field == 3 ? 3 : 4); k++) {
            position p = {1, 0.1, 0.1, 0.1, 0.01};
            aelens_options options = aelens_options_default();
            double *const fields[] = {
                &p.s, &p.q, &p.x, &p.y, &p.rho, &options.u1, &options.rel_tol, &options.abs_tol};
            *fields[field] = bad[k];
            aelens_result result = magnify(p, &options);
            assert_names(result.status, names[field]);
            ck_assert(isnan(result.magnification));
        }
    }
    aelens_options options = options_with(0, 0);
    assert_names(aelens_magnification(1, 1, 0, 0, 0, &options).status, "rel_tol or abs_tol");
    options = options_with(1e-3, 1.5);
    assert_names(aelens_magnification(1, 1, 0, 0, 0, &options).status, "u1");
    options = aelens_options_default();
    options.isa = 99;
    assert_names(aelens_magnification(1, 1, 0, 0, 0, &options).status, "isa");
    assert_names(aelens_magnification(0, 1, 0, 0, 0, NULL).status, "s must");
}
END_TEST

static aelens_model valid_model(void) {
    aelens_model model = aelens_model_default();
    model.s = model.tE = model.alpha = 1;
    model.q = model.u0 = model.rho = 0.1;
    model.t0 = 0;
    return model;
}

START_TEST(one_bad_epoch_spares_the_others) {
    double t[] = {-0.1, NAN, 0.1, INFINITY};
    double A[4], d_t0[4];
    aelens_status statuses[4];
    aelens_model model = valid_model();
    aelens_output output = aelens_output_default();
    output.magnification = A;
    output.status = statuses;
    output.d_t0 = d_t0;
    ck_assert_int_eq(aelens_light_curve(&model, 4, t, NULL, &output), AELENS_INVALID_T);
    for (int i = 0; i < 4; i += 2) {
        ck_assert(statuses[i] == AELENS_OK && A[i] > 1 && isfinite(d_t0[i]));
        ck_assert(statuses[i + 1] == AELENS_INVALID_T && isnan(A[i + 1]) && isnan(d_t0[i + 1]));
    }
    model.tE = 0;
    assert_names(aelens_light_curve(&model, 4, t, NULL, &output), "tE");
    ck_assert(statuses[0] == AELENS_INVALID_TE && isnan(A[0]));
}
END_TEST

START_TEST(null_pointers_are_named) {
    double v = 1;
    double A = 0;
    size_t count = 0;
    aelens_curves *curves = NULL;
    aelens_model model = valid_model();
    aelens_output output = aelens_output_default();
    assert_names(aelens_light_curve(&model, 1, &v, NULL, &output), "magnification");
    assert_names(aelens_light_curve(&model, 1, &v, NULL, NULL), "output");
    output.magnification = &A;
    assert_names(aelens_light_curve(NULL, 1, &v, NULL, &output), "model");
    assert_names(aelens_light_curve(&model, 1, NULL, NULL, &output), "t is a null");
    assert_names(aelens_magnifications(1, &v, &v, NULL, &v, &v, NULL, &output), "x is a null");
    assert_names(aelens_lens_magnifications(NULL, 1, &v, &v, 0, NULL, &output), "lens");
    assert_names(aelens_lens_magnification(NULL, 0, 0, 0, NULL).status, "lens");
    assert_names(aelens_lens_create_binary(1, 1, NULL), "lens");
    assert_names(aelens_images(NULL, 0, 0, 0, NULL, &count), "lens");
    assert_names(aelens_caustics(NULL, 100, &curves), "lens");
    ck_assert_int_eq(aelens_light_curve(&model, 0, NULL, NULL, &output), AELENS_OK);
    ck_assert(aelens_curves_count(NULL) == 0 && !aelens_curves_x(NULL, 0));
}
END_TEST

START_TEST(geometry_checks_its_arguments) {
    aelens_lens *lens = lens_of((position){.s = 1, .q = 1});
    aelens_curves *curves = NULL;
    aelens_image image;
    size_t count = 0;
    assert_names(aelens_contours(lens, 0, 0, 0, 100, &curves), "rho");
    assert_names(aelens_contours(lens, NAN, 0, 1, 100, &curves), "x must");
    assert_names(aelens_critical_curves(lens, 7, &curves), "points");
    assert_names(aelens_images(lens, 0, 0, 1, &image, &count), "capacity");
    ck_assert(!curves && count == 5);
    aelens_lens_free(lens);
}
END_TEST

START_TEST(a_struct_of_unknown_size_is_refused) {
    aelens_options options = aelens_options_default();
    const size_t sizes[] = {0, offsetof(aelens_options, progress_context), sizeof options + 8};
    for (int i = 0; i < 3; i++) {
        options.size = sizes[i];
        assert_names(aelens_magnification(1, 1, 0, 0, 0, &options).status, "size");
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("bad_input", &tests);
    tcase_add_test(tests, each_bad_argument_is_named);
    tcase_add_test(tests, one_bad_epoch_spares_the_others);
    tcase_add_test(tests, null_pointers_are_named);
    tcase_add_test(tests, geometry_checks_its_arguments);
    tcase_add_test(tests, a_struct_of_unknown_size_is_refused);
    return suite;
}
