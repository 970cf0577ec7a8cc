/* The flux fit and its derivatives in every build of the passes, for every length of the last
 * vector and of the last tile. */
#include <gsl/gsl_fit.h>
#include <math.h>

#include "aelens/options.h"
#include "engine/kernels.h"
#include "photometry/flux_fit.h"
#include "support/support.h"

enum { MOST = 1100, ROWS = 6 };
static const size_t COUNTS[] = {3, 4, 5, 6, 7, 8, 9, 10, 31, 32, 33, 63, 64, 65, MOST};
enum { COUNT_CASES = sizeof COUNTS / sizeof COUNTS[0] };

typedef struct {
    double magnification[MOST], flux[MOST], error[MOST];
    double derivatives[ROWS * MOST];
    double residuals[MOST], jacobian[ROWS * MOST];
    aelens_flux_fit fit;
    size_t count;
} sample;

static sample data;
static const flux_passes *passes;

static void draw(size_t count, double unit) {
    gsl_rng *rng = seeded_rng(count);
    data.count = count;
    for (size_t i = 0; i < count; i++) {
        data.magnification[i] = draw_log_uniform(rng, 1, 30);
        data.error[i] = unit * draw_log_uniform(rng, 0.3, 3);
        data.flux[i] = unit * (3 * data.magnification[i] + draw_uniform(rng, 0, 10));
        for (size_t row = 0; row < ROWS; row++) {
            data.derivatives[row * count + i] = (row == 1 ? 1e6 : 0) + draw_uniform(rng, -1, 2);
        }
    }
    gsl_rng_free(rng);
}

/* Both calls must give the same status. */
static aelens_status run(void) {
    const flux_points points = {data.count, data.magnification, data.flux, data.error};
    flux_line line;
    const aelens_status status = fit_fluxes_with(passes, &points, &line, &data.fit, data.residuals);
    ck_assert_int_eq(residual_jacobian_with(passes, &points, ROWS, data.derivatives, data.jacobian),
                     status);
    return status;
}

/* GSL's fit to the magnifications after a step along a row of derivatives, less its constant. */
static aelens_flux_fit fit_after(size_t row, double step, double *residuals) {
    double moved[MOST], weight[MOST], unused[3];
    for (size_t i = 0; i < data.count; i++) {
        const double *derivative = data.derivatives + row * data.count;
        moved[i] = data.magnification[i] + step * (derivative[i] - derivative[0]);
        weight[i] = 1 / (data.error[i] * data.error[i]);
    }
    aelens_flux_fit fit;
    gsl_fit_wlinear(moved, 1, weight, 1, data.flux, 1, data.count, &fit.blend_flux,
                    &fit.source_flux, &unused[0], &unused[1], &unused[2], &fit.chi2);
    for (size_t i = 0; i < data.count; i++) {
        residuals[i] = (data.flux[i] - fit.source_flux * moved[i] - fit.blend_flux) / data.error[i];
    }
    return fit;
}

static void assert_all_near(const double *found, const double *expected, double tolerance) {
    for (size_t i = 0; i < data.count; i++) {
        if (!is_close(found[i], expected[i], 0, tolerance)) {
            ck_abort_msg("entry %zu of %zu is %.15g, not %.15g", i, data.count, found[i],
                         expected[i]);
        }
    }
}

static void agrees_with_gsl_in_any_unit(size_t count) {
    const double units[] = {1, 1e-305, 1e305};
    const double step = 1e-5;
    static double residuals[MOST], below[MOST], slopes[ROWS][MOST];
    draw(count, 1);
    const aelens_flux_fit expected = fit_after(0, 0, residuals);
    for (size_t row = 0; row < ROWS; row++) {
        fit_after(row, step, slopes[row]);
        fit_after(row, -step, below);
        for (size_t i = 0; i < count; i++) {
            slopes[row][i] = (slopes[row][i] - below[i]) / (2 * step);
        }
    }
    for (size_t k = 0; k < 3; k++) {
        draw(count, units[k]);
        ck_assert_int_eq(run(), AELENS_OK);
        assert_close(data.fit.source_flux, units[k] * expected.source_flux, 1e-12);
        assert_near(data.fit.blend_flux / units[k], expected.blend_flux, 1e-11);
        assert_close(data.fit.chi2, expected.chi2, 1e-11);
        assert_all_near(data.residuals, residuals, 1e-11);
        for (size_t row = 0; row < ROWS; row++) {
            assert_all_near(data.jacobian + row * count, slopes[row], 1e-6);
        }
    }
}

static void names_a_fault_at_any_place(size_t count) {
    const struct {
        double *column;
        aelens_status status;
        size_t bad_values;
    } faults[] = {{data.magnification, AELENS_INVALID_MODEL_VALUE, 5},
                  {data.flux, AELENS_INVALID_FLUX, 3},
                  {data.error, AELENS_INVALID_FLUX_ERROR, 5}};
    const double bad[] = {NAN, INFINITY, -INFINITY, 0, -1};
    const size_t places[] = {0, count / 2, count - 1};
    draw(count, 1);
    for (size_t n = 0; n < 9; n++) {
        double *entry = faults[n / 3].column + places[n % 3];
        const double good = *entry;
        for (size_t k = 0; k < faults[n / 3].bad_values; k++) {
            *entry = bad[k];
            ck_assert_int_eq(run(), faults[n / 3].status);
        }
        *entry = good;
    }
    const flux_points points = {count, data.magnification, data.flux, data.error};
    data.error[count - 1] = 1e300; /* which leaves the point no weight */
    data.derivatives[ROWS * count - 1] = INFINITY;
    ck_assert_int_eq(residual_jacobian_with(passes, &points, ROWS, data.derivatives, data.jacobian),
                     AELENS_INVALID_DERIVATIVES);
    for (size_t i = 0; i < count; i++) {
        data.error[i] = -1;
    }
    ck_assert_int_eq(run(), AELENS_INVALID_FLUX_ERROR);
}

/* The line then turns about that point, and the others set its slope. */
static void follows_one_dominant_weight(size_t count) {
    const size_t pivot = count - 2;
    draw(count, 1);
    double aa = 0, af = 0, ff = 0;
    for (size_t i = 0; i < count; i++) {
        const double a = (data.magnification[i] - data.magnification[pivot]) / data.error[i];
        const double f = (data.flux[i] - data.flux[pivot]) / data.error[i];
        aa += a * a;
        af += a * f;
        ff += f * f;
    }
    data.error[pivot] = 1e-40;
    ck_assert_int_eq(run(), AELENS_OK);
    assert_close(data.fit.source_flux, af / aa, 1e-13);
    assert_near(data.fit.chi2, ff - af * af / aa, 1e-13 * ff);
    assert_near(data.jacobian[pivot], 0, 1e-30);
}

/* Powers of two keep the data exact. The heaviest point lies far from the others. */
static void finds_the_slope_of_a_nearly_constant_curve(size_t count) {
    draw(count, 1);
    for (size_t i = 0; i < count; i++) {
        const double steps = i == 1 ? 4096 : (double)(i % 3);
        data.magnification[i] = 1 + ldexp(steps, -50);
        data.flux[i] = 5 + ldexp(steps, -40);
        data.error[i] = i == 1 ? 0.99 : 1;
    }
    ck_assert_int_eq(run(), AELENS_OK);
    assert_close(data.fit.source_flux, 1024, 1e-13);
    assert_close(data.fit.blend_flux, 5 - 1024, 1e-13);

    data.error[1] = 1e300;
    ck_assert_int_eq(run(), AELENS_DEGENERATE_FLUXES);
    assert_close(data.fit.source_flux, 5, 1e-11);
}

static void (*const CHECKS[])(size_t) = {agrees_with_gsl_in_any_unit, names_a_fault_at_any_place,
                                         follows_one_dominant_weight,
                                         finds_the_slope_of_a_nearly_constant_curve};

START_TEST(holds_in_every_build_and_for_every_count) {
    for (int isa = AELENS_ISA_BASELINE; aelens_isa_name(isa); isa++) {
        for (size_t n = 0; aelens_isa_available(isa) && n < COUNT_CASES; n++) {
            passes = kernels_for(isa)->fluxes;
            CHECKS[_i](COUNTS[n]);
        }
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = tcase_create("passes");
    tcase_add_loop_test(tests, holds_in_every_build_and_for_every_count, 0,
                        sizeof CHECKS / sizeof CHECKS[0]);
    Suite *suite = suite_create("passes");
    suite_add_tcase(suite, tests);
    return suite;
}
