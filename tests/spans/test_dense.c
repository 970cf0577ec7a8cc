/* Dense light curves against the same sources computed one by one, at a far tighter tolerance.
 * AELENS_DRAWS sets the number of uniform curves, and the others grow with it. AELENS_FIRST_SEED
 * gives other curves. */
#include <math.h>
#include <stdio.h>

#include "spans/scenes.h"

enum { BANDS = 2, ENTRIES = BANDS * MOST_EPOCHS };
enum { BY_X, BY_Y, BY_RHO, BY_S, BY_Q, SLOPE_COUNT };

/* What is asked of a curve beside its values. */
enum { DARKENED = 1, CENTROID = 2, SLOPES = 4, AS_POSITIONS = 8 };

typedef struct {
    double A[ENTRIES], error[ENTRIES], centroid_x[ENTRIES], centroid_y[ENTRIES];
    double slope[SLOPE_COUNT][ENTRIES], slope_error[ENTRIES];
    aelens_status status[ENTRIES], slope_status[ENTRIES];
} results;

typedef struct {
    long curves, epochs, flagged;
    double worst, worst_slope;
} tally;

static scene curve;
static results found, truth;
static double s[MOST_EPOCHS], q[MOST_EPOCHS], x[MOST_EPOCHS], y[MOST_EPOCHS], rho[MOST_EPOCHS];

static aelens_output output_into(results *into, unsigned asked) {
    aelens_output output = aelens_output_default();
    output.magnification = into->A;
    output.error = into->error;
    output.status = into->status;
    if (asked & CENTROID) {
        output.centroid_x = into->centroid_x;
        output.centroid_y = into->centroid_y;
    }
    if (asked & SLOPES) {
        output.d_x = into->slope[BY_X];
        output.d_y = into->slope[BY_Y];
        output.d_rho = into->slope[BY_RHO];
        output.d_s = into->slope[BY_S];
        output.d_q = into->slope[BY_Q];
        output.d_error = into->slope_error;
        output.d_status = into->slope_status;
    }
    return output;
}

static void find_positions(void) {
    static scene cheap;
    cheap = curve;
    cheap.model.q = cheap.model.rho = 0;
    aelens_output output = output_into(&found, 0);
    output.x = x;
    output.y = y;
    output.s = s;
    ck_assert_int_ge(compute_scene(&cheap, NULL, &output), AELENS_OK);
    for (size_t i = 0; i < curve.count; i++) {
        q[i] = curve.model.q;
        rho[i] = curve.model.rho;
    }
}

/* Entry `at` of the curve against `band` of the truth, in tolerances. NaN if that is no judge. */
static double value_error(size_t at, size_t band, unsigned asked, double rel_tol) {
    double A = truth.A[band];
    if (!(truth.error[band] < 0.2 * rel_tol * A)) {
        return NAN;
    }
    double error = fabs(found.A[at] - A) / A;
    if (asked & CENTROID) {
        error = fmax(hypot(found.centroid_x[at] - truth.centroid_x[band],
                           found.centroid_y[at] - truth.centroid_y[band]) /
                         fmax(curve.model.rho, 1),
                     error);
    }
    bool sound = found.status[at] == AELENS_OK && found.error[at] <= rel_tol * found.A[at];
    return sound && isfinite(found.A[at] + found.centroid_x[at]) ? error / rel_tol : INFINITY;
}

/* The same for the derivatives, in the units of docs/derivatives.md. */
static double slope_error(size_t at, size_t band, size_t epoch, unsigned asked, double rel_tol) {
    double gradient = hypot(truth.slope[BY_X][band], truth.slope[BY_Y][band]);
    double allowed = 20 * rel_tol * (truth.A[band] / (rho[0] > 0 ? rho[0] : 1) + gradient);
    if (!(truth.slope_error[band] < 0.2 * allowed)) {
        return NAN;
    }
    double separation = s[epoch];
    const double levers[] = {1, 1, 1, 1 + 1 / (separation * separation),
                             ((1 + 1 / separation) / sqrt(q[0]) + separation / (1 + q[0])) /
                                 (1 + q[0])};
    double worst = 0;
    for (int k = 0; k < SLOPE_COUNT; k++) {
        /* A model's d_s is by the separation at t0_kep. */
        if (k != BY_S || (asked & AS_POSITIONS) || curve.model.orbit == AELENS_ORBIT_LINEAR) {
            double error = fabs(found.slope[k][at] - truth.slope[k][band]) / levers[k];
            worst = error <= worst ? worst : isnan(error) ? INFINITY : error;
        }
    }
    return worst / allowed;
}

static void judge(double error, const char *what, unsigned long seed, size_t epoch, double *worst) {
    if (error > 1) {
        ck_abort_msg("seed %lu (%s, %s, %s): %s of epoch %zu is %g tolerances off at %.17g %.17g "
                     "%.17g %.17g %.17g",
                     seed, curve.cadence, curve.order, curve.motion, what, epoch, error, s[epoch],
                     q[epoch], x[epoch], y[epoch], rho[epoch]);
    }
    *worst = fmax(error, *worst);
}

static void check_curve(unsigned long seed, unsigned asked, double rel_tol, tally *seen) {
    aelens_darkening bands[BANDS] = {aelens_darkening_default(), aelens_darkening_default()};
    bands[0].u1 = seed % 2 ? 1 : 0.5;
    bands[1].law = AELENS_LAW_SQUARE_ROOT;
    bands[1].u1 = bands[1].u2 = 0.3;
    aelens_options options = options_with(rel_tol, 0);
    options.threads = 1;
    options.bands = bands;
    options.band_count = asked & DARKENED ? 1 + (seed % 3 == 0) : 0;
    find_positions();
    aelens_output output = output_into(&found, asked);
    if (asked & AS_POSITIONS) {
        aelens_magnifications(curve.count, s, q, x, y, rho, &options, &output);
    } else {
        compute_scene(&curve, &options, &output);
    }

    options.rel_tol = fmax(rel_tol / 30, 1e-7);
    output = output_into(&truth, asked);
    for (size_t i = 0; i < curve.count; i++) {
        aelens_magnifications(1, &s[i], q, &x[i], &y[i], rho, &options, &output);
        for (size_t band = 0; band == 0 || band < options.band_count; band++) {
            size_t at = band * curve.count + i;
            double error = value_error(at, band, asked, rel_tol);
            judge(error, "the value", seed, i, &seen->worst);
            seen->epochs += !isnan(error);
            if ((asked & SLOPES) && found.slope_status[at] == AELENS_OK) {
                judge(slope_error(at, band, i, asked, rel_tol), "a derivative", seed, i,
                      &seen->worst_slope);
            } else if (asked & SLOPES) {
                seen->flagged++;
            }
        }
    }
    seen->curves++;
}

/* One curve for every `divisor` draws. */
static void check_curves(const char *name, unsigned long first_seed, long divisor, unsigned asked,
                         scene_kind kind) {
    static const double TOLERANCES[] = {1e-3, 1e-4, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6};
    long count = 1 + from_environment("AELENS_DRAWS", 400 / THINNING / THINNING) / divisor;
    first_seed += (unsigned long)from_environment("AELENS_FIRST_SEED", 0);
    tally seen = {0};
    for (unsigned long seed = first_seed; seen.curves < count; seed++) {
        size_t most = asked & DARKENED ? 600 : MOST_EPOCHS;
        draw_scene(seed, kind, THINNING > 1 ? most / 2 : most, &curve);
        check_curve(seed, asked | (seed % 4 == 1 ? AS_POSITIONS : 0),
                    TOLERANCES[seed % (asked & DARKENED ? 5 : 7)], &seen);
    }
    printf("%s: %ld curves, %ld values, the worst off by %.2f tolerances", name, seen.curves,
           seen.epochs, seen.worst);
    if (asked & SLOPES) {
        printf("; derivatives by %.2f, and %ld flagged", seen.worst_slope, seen.flagged);
    }
    printf("\n");
    ck_assert_int_gt(seen.epochs, 20 * count);
    ck_assert_int_le(seen.flagged, seen.epochs / 20);
}

START_TEST(uniform_sources) {
    check_curves("uniform", 1000000, 1, 0, ANY_HARD_POSITION);
}
END_TEST

START_TEST(planets_between_the_knots) {
    check_curves("planets", 2000000, 2, 0, SMALL_PLANET);
}
END_TEST

START_TEST(darkened_sources_in_bands) {
    check_curves("darkened", 3000000, 12, DARKENED, ANY_HARD_POSITION);
}
END_TEST

START_TEST(centroids) {
    check_curves("centroids", 4000000, 8, CENTROID, ANY_HARD_POSITION);
}
END_TEST

START_TEST(derivatives) {
    check_curves("derivatives", 5000000, 8, SLOPES, ANY_HARD_POSITION);
    check_curves("darkened derivatives", 6000000, 100, SLOPES | DARKENED, ANY_HARD_POSITION);
}
END_TEST

/* The last epoch before a touch, as timed on a simpler path, lies just beyond the true touch. */
START_TEST(a_touch_that_is_slightly_mistimed) {
    tally seen = {0};
    draw_scene(4000781, ANY_HARD_POSITION, MOST_EPOCHS, &curve);
    check_curve(4000781, CENTROID | AS_POSITIONS, 1e-4, &seen);
    check_curve(4000781, CENTROID, 1e-4, &seen);
    ck_assert_int_eq(seen.epochs, 2 * (long)curve.count);
}
END_TEST

static aelens_model single_lens(double radius, double u0) {
    aelens_model model = aelens_model_default();
    model.s = 1.6;
    model.q = model.t0 = 0;
    model.rho = radius;
    model.u0 = u0;
    model.tE = 1;
    model.alpha = 4.8;
    return model;
}

static void space_epochs(size_t count, double half_length) {
    curve.count = count;
    for (size_t i = 0; i < count; i++) {
        curve.t[i] = half_length * (2 * (double)i / (double)(count - 1) - 1);
    }
}

START_TEST(a_step_in_a_table_of_brightness) {
    aelens_model model = single_lens(0.015, 0.0093);
    space_epochs(401, 2 * model.rho);
    aelens_darkening table = aelens_darkening_default();
    table.law = AELENS_LAW_TABLE;
    table.table_count = 4;
    table.mu = (const double[]){0, 0.375, 0.384, 1};
    table.intensity = (const double[]){0.275, 0.275, 1, 1};
    for (int digits = 2; digits <= 4; digits++) {
        aelens_options options = options_with(pow(10, -digits), 0);
        options.band_count = 1;
        options.bands = &table;
        aelens_output output = output_into(&found, 0);
        ck_assert_int_eq(aelens_light_curve(&model, curve.count, curve.t, &options, &output), 0);
        options.rel_tol /= 30;
        output = output_into(&truth, 0);
        for (size_t i = 0; i < curve.count; i += THINNING) {
            ck_assert_int_eq(aelens_light_curve(&model, 1, &curve.t[i], &options, &output), 0);
            assert_close(found.A[i], truth.A[0], pow(10, -digits));
        }
    }
}
END_TEST

START_TEST(the_derivative_by_a_mass_of_zero) {
    aelens_model model = single_lens(0.1, 0.4);
    space_epochs(1001, 30);
    aelens_output output = output_into(&found, SLOPES);
    ck_assert_int_eq(aelens_light_curve(&model, curve.count, curve.t, NULL, &output), AELENS_OK);
    model.q = 1e-10;
    output = output_into(&truth, SLOPES);
    for (size_t i = 0; i < curve.count; i++) {
        ck_assert_int_eq(aelens_light_curve(&model, 1, &curve.t[i], NULL, &output), AELENS_OK);
        assert_within(found.slope[BY_Q][i], truth.slope[BY_Q][0], 0.02, 1e-3);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("dense", &tests);
    tcase_add_test(tests, uniform_sources);
    tcase_add_test(tests, planets_between_the_knots);
    tcase_add_test(tests, darkened_sources_in_bands);
    tcase_add_test(tests, centroids);
    tcase_add_test(tests, derivatives);
    tcase_add_test(tests, a_touch_that_is_slightly_mistimed);
    tcase_add_test(tests, a_step_in_a_table_of_brightness);
    tcase_add_test(tests, the_derivative_by_a_mass_of_zero);
    return suite;
}
