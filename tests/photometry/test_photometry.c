#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "aelens/photometry.h"
#include "support/support.h"

START_TEST(converts_magnitudes_in_place) {
    double value[] = {22, NAN, 17, 20, -1000};
    double error[] = {0.1, 0.1, 0.01, 0, 0.1};
    ck_assert_int_eq(aelens_mag_to_flux(5, value, error, value, error), AELENS_INVALID_MAG);
    assert_close(value[0], 1, 1e-15);
    assert_close(error[0], 0.09210340371976183, 1e-15);
    assert_close(value[2], 100, 1e-15);
    assert_close(error[2], 0.9210340371976183, 1e-15);
    ck_assert(isnan(value[1]) && isnan(value[3]) && isnan(value[4]));
}
END_TEST

START_TEST(fits_a_line_in_any_unit_of_flux) {
    const double unit = pow(10, 200 * (_i - 1));
    const double magnification[] = {1, 2, 3};
    const double flux[] = {1 * unit, 5 * unit, 6 * unit};
    const double error[] = {unit, unit / 2, unit};
    aelens_flux_fit fit;
    double residuals[3];
    ck_assert_int_eq(aelens_fit_fluxes(3, magnification, flux, error, &fit, residuals), AELENS_OK);
    assert_close(fit.source_flux, 2.5 * unit, 1e-14);
    assert_close(fit.blend_flux, -0.5 * unit, 1e-14);
    assert_close(fit.chi2, 3, 1e-14);
    assert_close(residuals[0], -1, 1e-14);
    assert_close(residuals[1], 1, 1e-14);
}
END_TEST

START_TEST(residuals_are_orthogonal_to_the_model) {
    enum { COUNT = 500 };
    double magnification[COUNT], flux[COUNT], error[COUNT], residuals[COUNT];
    gsl_rng *rng = seeded_rng(_i);
    for (size_t i = 0; i < COUNT; i++) {
        magnification[i] = 1 + draw_log_uniform(rng, 1e-6, 1e3);
        error[i] = draw_log_uniform(rng, 0.01, 10);
        flux[i] = 3 * magnification[i] - 7 + error[i] * draw_uniform(rng, -2, 2);
    }
    aelens_flux_fit fit;
    ck_assert_int_eq(aelens_fit_fluxes(COUNT, magnification, flux, error, &fit, residuals), 0);
    double along_blend = 0;
    double along_source = 0;
    for (size_t i = 0; i < COUNT; i++) {
        along_blend += residuals[i] / error[i];
        along_source += residuals[i] / error[i] * magnification[i];
    }
    assert_near(along_blend, 0, 1e-6);
    assert_near(along_source, 0, 1e-3);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_constant_magnification_has_no_blend) {
    const double magnification[] = {2, nextafter(2, 3)};
    const double flux[] = {3, 5};
    const double error[] = {1, 1};
    aelens_flux_fit fit;
    for (size_t count = 1; count <= 2; count++) {
        ck_assert_int_eq(aelens_fit_fluxes(count, magnification, flux, error, &fit, NULL),
                         AELENS_DEGENERATE_FLUXES);
        assert_close(fit.source_flux, count == 1 ? 1.5 : 2, 1e-14);
        assert_near(fit.blend_flux, 0, 0);
        assert_near(fit.chi2, count == 1 ? 0 : 2, 1e-14);
    }
}
END_TEST

START_TEST(a_fit_names_what_is_wrong) {
    const double good[] = {1, 2, 3};
    const double bad[] = {1, NAN, 3};
    const double zero[] = {1, 0, 3};
    const double huge[] = {1e300, -1e300, 1e300};
    aelens_flux_fit fit;
    ck_assert_int_eq(aelens_fit_fluxes(0, good, good, good, &fit, NULL), AELENS_NO_DATA);
    ck_assert_int_eq(aelens_fit_fluxes(3, NULL, good, good, &fit, NULL), AELENS_INVALID_POINTER);
    ck_assert_int_eq(aelens_fit_fluxes(3, bad, good, good, &fit, NULL), AELENS_INVALID_MODEL_VALUE);
    ck_assert_int_eq(aelens_fit_fluxes(3, good, bad, good, &fit, NULL), AELENS_INVALID_FLUX);
    ck_assert_int_eq(aelens_fit_fluxes(3, good, good, zero, &fit, NULL), AELENS_INVALID_FLUX_ERROR);
    ck_assert_int_eq(aelens_fit_fluxes(3, good, huge, good, &fit, NULL), AELENS_INVALID_FLUX_RANGE);
    ck_assert(isnan(fit.chi2) && isnan(fit.source_flux) && isnan(fit.blend_flux));
}
END_TEST

static aelens_status read_text(const char *text, int kind, aelens_table **table, char *message) {
    char path[] = "photometry_XXXXXX";
    const int file = mkstemp(path);
    ck_assert_int_eq(write(file, text, strlen(text)), strlen(text));
    close(file);
    const aelens_status status =
        aelens_photometry_read(path, kind, table, message, AELENS_MESSAGE_SIZE);
    unlink(path);
    return status;
}

START_TEST(reads_the_columns_of_its_kind) {
    aelens_table *table = NULL;
    char message[AELENS_MESSAGE_SIZE];
    ck_assert_int_eq(read_text("HJD mag err flux flux_err\n5 17 0.1 -8 2\n", _i, &table, message),
                     0);
    assert_close(aelens_table_column(table, 1)[0], _i == AELENS_PHOTOMETRY_MAG ? 100 : -8, 1e-15);
    assert_close(aelens_table_column(table, 2)[0], _i == AELENS_PHOTOMETRY_MAG ? 9.21 : 2, 1e-4);
    aelens_table_free(table);
}
END_TEST

START_TEST(a_bad_measurement_is_reported_with_its_line) {
    aelens_table *table = NULL;
    char message[AELENS_MESSAGE_SIZE];
    ck_assert_int_eq(read_text("1 2 3\n\n1 2 -3\n", AELENS_PHOTOMETRY_MAG, &table, message),
                     AELENS_INVALID_MAG_ERROR);
    ck_assert_ptr_nonnull(strstr(message, ":3: mag_error must be"));
    ck_assert_ptr_null(table);
    ck_assert_int_eq(read_text("nan 2 3\n", AELENS_PHOTOMETRY_FLUX, &table, message),
                     AELENS_INVALID_T);
    ck_assert_int_eq(read_text("1 2 3\n", 2, &table, message), AELENS_INVALID_KIND);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("photometry");
    TCase *cases = tcase_create("photometry");
    tcase_add_test(cases, converts_magnitudes_in_place);
    tcase_add_loop_test(cases, fits_a_line_in_any_unit_of_flux, 0, 3);
    tcase_add_loop_test(cases, residuals_are_orthogonal_to_the_model, 1, 4);
    tcase_add_test(cases, a_constant_magnification_has_no_blend);
    tcase_add_test(cases, a_fit_names_what_is_wrong);
    tcase_add_loop_test(cases, reads_the_columns_of_its_kind, 0, 2);
    tcase_add_test(cases, a_bad_measurement_is_reported_with_its_line);
    suite_add_tcase(suite, cases);
    return suite;
}
