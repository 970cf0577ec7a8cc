#include <math.h>
#include <string.h>

#include "aelens/aelens.h"
#include "support/support.h"

enum { COUNT = 40, PARAMETERS = 3 };

typedef struct {
    double magnification[COUNT], flux[COUNT], error[COUNT];
    double derivatives[PARAMETERS * COUNT], jacobian[PARAMETERS * COUNT];
} sample;

/* A poor fit, so that the term in the residuals matters. */
static sample draw_sample(unsigned long seed, double unit) {
    gsl_rng *rng = seeded_rng(seed);
    sample data = {0};
    for (int i = 0; i < COUNT; i++) {
        data.magnification[i] = draw_log_uniform(rng, 1, 30);
        data.flux[i] = unit * (3 * data.magnification[i] + draw_uniform(rng, -20, 20));
        data.error[i] = unit * draw_log_uniform(rng, 0.3, 3);
    }
    for (int i = 0; i < PARAMETERS * COUNT; i++) {
        data.derivatives[i] = draw_uniform(rng, -1, 2);
    }
    gsl_rng_free(rng);
    return data;
}

static aelens_status project(sample *data, size_t count, const double *derivatives) {
    return aelens_residual_jacobian(count, data->magnification, data->flux, data->error, PARAMETERS,
                                    derivatives, data->jacobian);
}

static void residuals_after(const sample *data, int parameter, double step, double *residuals) {
    double moved[COUNT];
    for (int i = 0; i < COUNT; i++) {
        moved[i] = data->magnification[i] + step * data->derivatives[parameter * COUNT + i];
    }
    aelens_flux_fit fit;
    ck_assert_int_eq(aelens_fit_fluxes(COUNT, moved, data->flux, data->error, &fit, residuals), 0);
}

START_TEST(matches_differences_in_any_unit_of_flux) {
    const double units[] = {1, 1e-200, 1e200};
    const double step = 1e-4;
    sample data = draw_sample((unsigned long)_i + 1, units[_i]);
    ck_assert_int_eq(project(&data, COUNT, data.derivatives), AELENS_OK);
    for (int k = 0; k < PARAMETERS; k++) {
        double above[COUNT];
        double below[COUNT];
        residuals_after(&data, k, step, above);
        residuals_after(&data, k, -step, below);
        for (int i = 0; i < COUNT; i++) {
            assert_near(data.jacobian[k * COUNT + i], (above[i] - below[i]) / (2 * step), 1e-7);
        }
    }
}
END_TEST

START_TEST(works_in_place) {
    sample apart = draw_sample(1, 1);
    sample together = apart;
    memcpy(together.jacobian, together.derivatives, sizeof together.jacobian);
    ck_assert_int_eq(project(&apart, COUNT, apart.derivatives), AELENS_OK);
    ck_assert_int_eq(project(&together, COUNT, together.jacobian), AELENS_OK);
    ck_assert_mem_eq(apart.jacobian, together.jacobian, sizeof apart.jacobian);
}
END_TEST

START_TEST(one_point_is_always_fitted) {
    sample data = draw_sample(1, 1);
    data.jacobian[0] = NAN;
    ck_assert_int_eq(project(&data, 1, data.derivatives), AELENS_DEGENERATE_FLUXES);
    assert_near(data.jacobian[0], 0, 0);
}
END_TEST

START_TEST(bad_input_is_named_and_writes_nothing) {
    sample data = draw_sample(1, 1);
    ck_assert_int_eq(project(&data, 0, data.derivatives), AELENS_NO_DATA);
    ck_assert_int_eq(project(&data, COUNT, NULL), AELENS_INVALID_POINTER);
    data.derivatives[PARAMETERS * COUNT - 1] = NAN;
    ck_assert_int_eq(project(&data, COUNT, data.derivatives), AELENS_INVALID_DERIVATIVES);
    data.error[3] = 0;
    ck_assert_int_eq(project(&data, COUNT, data.derivatives), AELENS_INVALID_FLUX_ERROR);
    assert_near(data.jacobian[0], 0, 0);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("residual_jacobian");
    tcase_add_loop_test(cases, matches_differences_in_any_unit_of_flux, 0, 3);
    tcase_add_test(cases, works_in_place);
    tcase_add_test(cases, one_point_is_always_fitted);
    tcase_add_test(cases, bad_input_is_named_and_writes_nothing);
    Suite *suite = suite_create("residual_jacobian");
    suite_add_tcase(suite, cases);
    return suite;
}
