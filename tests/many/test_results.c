/* Images, outlines, centroids and derivatives at drawn hard positions of three to eight masses, and
 * of lenses in a sheet. */
#include <complex.h>
#include <gsl/gsl_math.h>
#include <stdio.h>

#include "engine/many.h"

enum { PER_MASS = 3 };

static long draws(long divisor) {
    return 1 + from_environment("AELENS_DRAWS", 120 / THINNING / THINNING) / divisor;
}

/* A loop test's second run is in a sheet. */
static crowd draw_for(int run, long seed) {
    return draw_crowd((run ? IN_A_SHEET : 0) + (unsigned long)seed);
}

static double total_mass(const crowd *scene) {
    double total = 0;
    for (size_t k = 0; k < scene->count; k++) {
        total += scene->mass[k];
    }
    return total;
}

/* Where the lens sends z, and the size of its reduced shear there. */
static double complex source_of(const crowd *scene, double complex z, double *shear) {
    double complex sum = -(scene->shear[0] + I * scene->shear[1]);
    double complex source = (1 - scene->convergence) * z + sum * conj(z);
    for (size_t k = 0; k < scene->count; k++) {
        double complex inverse = 1 / conj(z - scene->at_x[k] - I * scene->at_y[k]);
        source -= scene->mass[k] / total_mass(scene) * inverse;
        sum += scene->mass[k] / total_mass(scene) * inverse * inverse;
    }
    *shear = cabs(sum) / (1 - scene->convergence);
    return source;
}

START_TEST(images_solve_the_lens_equation_and_add_up) {
    long checked = 0;
    for (long seed = 1; seed <= 4 * draws(1); seed++) {
        crowd scene = draw_for(_i, seed);
        scene.rho = 0;
        aelens_lens *lens = lens_of_crowd(&scene);
        aelens_image images[AELENS_MAX_IMAGES];
        size_t count = 0;
        aelens_status status =
            aelens_images(lens, scene.x, scene.y, AELENS_MAX_IMAGES, images, &count);
        ck_assert_int_ge(status, AELENS_OK);
        double sum = 0;
        int parity = 0;
        for (size_t i = 0; status == AELENS_OK && i < count; i++) {
            double complex z = images[i].x + I * images[i].y;
            double shear = 0;
            double residual = cabs(source_of(&scene, z, &shear) - scene.x - I * scene.y);
            /* Rounding moves an image in proportion to its magnification. */
            double shift = 1e-9 + 16 * GSL_DBL_EPSILON * images[i].magnification;
            if (!(residual <= shift * (1 + shear) * (1 + cabs(z)))) {
                ck_abort_msg("residual %g at %.17g %.17g of %s", residual, images[i].x, images[i].y,
                             describe_crowd(&scene));
            }
            sum += images[i].magnification;
            parity += images[i].parity;
        }
        if (status == AELENS_OK) {
            ck_assert_int_eq(parity, 1 - (int)scene.count);
            aelens_result point = magnify_crowd(&scene, NULL);
            assert_within(sum, point.magnification, 1e-6, point.error);
            checked++;
        }
        aelens_lens_free(lens);
    }
    ck_assert_int_ge(checked, 3 * draws(1));
}
END_TEST

static double signed_area(const aelens_curves *curves) {
    double area = 0;
    for (size_t c = 0; c < aelens_curves_count(curves); c++) {
        const double *x = aelens_curves_x(curves, c);
        const double *y = aelens_curves_y(curves, c);
        for (size_t i = 1; i + 1 < aelens_curves_length(curves, c); i++) {
            area += 0.5 * ((x[i] - x[0]) * (y[i + 1] - y[0]) - (x[i + 1] - x[0]) * (y[i] - y[0]));
        }
    }
    return area;
}

START_TEST(outlines_agree_with_the_lens) {
    for (long seed = 1; seed <= draws(2); seed++) {
        crowd scene = draw_for(_i, seed);
        aelens_lens *lens = lens_of_crowd(&scene);
        aelens_curves *contours = NULL;
        aelens_curves *critical = NULL;
        aelens_status status = aelens_contours(lens, scene.x, scene.y, scene.rho, 2000, &contours);
        ck_assert_msg(status == AELENS_OK, "status %d at %s", status, describe_crowd(&scene));
        double area = signed_area(contours) / (M_PI * scene.rho * scene.rho);
        double expected = magnify_crowd(&scene, NULL).magnification;
        ck_assert_msg(is_close(area, expected, 0.02, 0), "%g for %g at %s", area, expected,
                      describe_crowd(&scene));
        ck_assert_int_eq(aelens_critical_curves(lens, 300, &critical), AELENS_OK);
        for (size_t c = 0; c < aelens_curves_count(critical); c++) {
            for (size_t i = 0; i < aelens_curves_length(critical, c); i++) {
                double shear = 0;
                source_of(&scene,
                          aelens_curves_x(critical, c)[i] + I * aelens_curves_y(critical, c)[i],
                          &shear);
                assert_close(shear, 1, 1e-4);
            }
        }
        aelens_curves_free(contours);
        aelens_curves_free(critical);
        aelens_lens_free(lens);
    }
}
END_TEST

typedef struct {
    double A, error, centroid[2], by_source[3], by_masses[PER_MASS * AELENS_MAX_MASSES],
        by_sheet[3];
    aelens_status slope_status;
} full_result;

typedef enum { CENTROID, SLOPES, SLOPES_AND_SHEET } extras;

static full_result compute_all(const crowd *scene, const aelens_options *options, extras wanted) {
    full_result found = {0};
    aelens_output output = aelens_output_default();
    output.magnification = &found.A;
    output.error = &found.error;
    if (wanted == SLOPES_AND_SHEET) {
        output.d_convergence = &found.by_sheet[0];
        output.d_shear_re = &found.by_sheet[1];
        output.d_shear_im = &found.by_sheet[2];
    }
    if (wanted != CENTROID) {
        output.d_x = &found.by_source[0];
        output.d_y = &found.by_source[1];
        output.d_rho = &found.by_source[2];
        output.d_masses = found.by_masses;
        output.d_status = &found.slope_status;
    } else {
        output.centroid_x = &found.centroid[0];
        output.centroid_y = &found.centroid[1];
    }
    aelens_lens *lens = lens_of_crowd(scene);
    ck_assert_int_ge(
        aelens_lens_magnifications(lens, 1, &scene->x, &scene->y, scene->rho, options, &output),
        AELENS_OK);
    aelens_lens_free(lens);
    return found;
}

START_TEST(centroids_and_derivatives_keep_their_bounds) {
    double worst[2] = {0};
    long flagged = 0;
    for (long seed = 1; seed <= draws(1); seed++) {
        crowd scene = draw_for(_i, seed);
        double rel_tol = pow(10, (double)(-2 - seed % 3));
        aelens_options loose = options_with(rel_tol, seed % 16 ? 0 : 0.5);
        aelens_options tight = options_with(rel_tol / 300, loose.u1);
        full_result found = compute_all(&scene, &loose, CENTROID);
        full_result truth = compute_all(&scene, &tight, CENTROID);
        double shift =
            hypot(found.centroid[0] - truth.centroid[0], found.centroid[1] - truth.centroid[1]) /
            (rel_tol * fmax(scene.rho, 1));
        ck_assert_msg(shift <= 1, "centroid %g off at %s", shift, describe_crowd(&scene));
        worst[0] = fmax(shift, worst[0]);

        found = compute_all(&scene, &loose, SLOPES);
        truth = compute_all(&scene, &tight, SLOPES);
        double allowed =
            20 * rel_tol * (truth.A / scene.rho + hypot(truth.by_source[0], truth.by_source[1]));
        flagged += found.slope_status != AELENS_OK;
        for (int k = 0; found.slope_status == AELENS_OK && k < 3; k++) {
            double off = fabs(found.by_source[k] - truth.by_source[k]) / allowed;
            ck_assert_msg(off <= 1, "derivative %g off at %s", off, describe_crowd(&scene));
            worst[1] = fmax(off, worst[1]);
        }
    }
    printf(
        "%ld positions: centroids off by %.2f of their bound, derivatives by %.2f, %ld flagged\n",
        draws(1), worst[0], worst[1], flagged);
    ck_assert_int_le(flagged, 1 + draws(1) / 10);
}
END_TEST

static double difference_by(crowd *scene, double *parameter, double step, double u1) {
    aelens_options options = options_with(1e-9, u1);
    double kept = *parameter;
    double ends[2];
    for (int side = 0; side < 2; side++) {
        *parameter = kept + (side || kept == 0 ? side : -1) * step;
        ends[side] = magnify_crowd(scene, &options).magnification;
    }
    *parameter = kept;
    return (ends[1] - ends[0]) / (kept == 0 ? step : 2 * step);
}

/* The masses sum to 1. The cases are: on a caustic, darkened, a point, and one mass of zero. */
START_TEST(derivatives_by_every_mass_match_differences) {
    crowd scene = {4,
                   {0.6, 0.3, 0.09, 0.01},
                   {-0.3, 0.7, 0.1, -0.6},
                   {0.02, -0.1, 0.9, -0.8},
                   .x = 0.12,
                   .y = 0.09,
                   .rho = _i == 2 ? 0 : 0.2};
    if (_i == 3) {
        scene.mass[0] += scene.mass[3];
        scene.mass[3] = 0;
    }
    aelens_options options = options_with(1e-7, _i == 1 ? 0.5 : 0);
    full_result found = compute_all(&scene, &options, SLOPES);
    for (size_t k = 0; k<scene.count; k += THINNING> 1 ? 3 : 1) {
        double *parameters[PER_MASS] = {&scene.mass[k], &scene.at_x[k], &scene.at_y[k]};
        for (size_t j = 0; j < PER_MASS; j++) {
            double step = scene.mass[k] > 0 ? 1e-5 : 1e-6;
            assert_within(found.by_masses[PER_MASS * k + j],
                          difference_by(&scene, parameters[j], step, options.u1), 2e-3, 2e-3);
        }
    }
}
END_TEST

/* One mass or two, off the sheet's centre. A fit starts from an empty sheet. The last case is
 * darkened. */
START_TEST(derivatives_in_a_sheet_match_differences) {
    static const double SHEETS[][3] = {{0.3, 0.1, -0.2}, {-0.4, 0, 0}, {0, 0, 0}};
    static const double RADII[] = {0.2, 0, 0.005, 0.05};
    const double *sheet = SHEETS[_i % 3];
    crowd scene = {1 + (size_t)(_i / 3 % 2),
                   {0.7, 0.3},
                   {-0.3, 0.7},
                   {0.1, -0.1},
                   .x = -0.11,
                   .y = 0.02,
                   .rho = RADII[_i / 6],
                   .convergence = sheet[0],
                   .shear = {sheet[1], sheet[2]}};
    scene.mass[0] = scene.count == 1 ? 1 : scene.mass[0];
    aelens_options options = options_with(1e-7, _i / 6 == 3 ? 0.5 : 0);
    full_result found = compute_all(&scene, &options, SLOPES_AND_SHEET);
    double *by_sheet[] = {&scene.convergence, &scene.shear[0], &scene.shear[1]};
    double *by_source[] = {&scene.x, &scene.y, &scene.rho};
    double *by_mass[] = {&scene.mass[0], &scene.at_x[0], &scene.at_y[0]};
    full_result plain = compute_all(&scene, &options, SLOPES);
    for (int k = 0; k<3; k += THINNING> 1 ? 2 : 1) {
        double expected = difference_by(&scene, by_sheet[k], 1e-6, options.u1);
        assert_within(found.by_sheet[k], expected, 1e-3, 2e-3);
        expected = difference_by(&scene, by_source[k], 1e-6, options.u1);
        assert_within(plain.by_source[k], expected, 1e-3, 2e-3);
        expected = difference_by(&scene, by_mass[k], 1e-6, options.u1);
        assert_within(plain.by_masses[k], expected, 1e-3, 2e-3);
        assert_within(found.by_masses[k], expected, 1e-3, 2e-3);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("many_results", &tests);
    tcase_add_loop_test(tests, images_solve_the_lens_equation_and_add_up, 0, 2);
    tcase_add_loop_test(tests, outlines_agree_with_the_lens, 0, 2);
    tcase_add_loop_test(tests, centroids_and_derivatives_keep_their_bounds, 0, 2);
    tcase_add_loop_test(tests, derivatives_in_a_sheet_match_differences, 0, 19);
    tcase_add_loop_test(tests, derivatives_by_every_mass_match_differences, 0, 4);
    return suite;
}
