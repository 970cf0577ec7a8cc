/* That interpolation is used where it should be, and changes nothing else about a call. */
#include <gsl/gsl_randist.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "api/prepare.h"
#include "spans/order.h"
#include "spans/scenes.h"
#include "spans/schedule.h"

/* Six seasons at a cadence of 15 minutes. */
enum { SEASON = 6912, COUNT = 6 * SEASON };

static double t[COUNT], north[COUNT], east[COUNT], x[COUNT], y[COUNT], A[COUNT], other[COUNT];
static size_t centres_solved;

static aelens_model survey_model(void) {
    for (int i = 0; i < COUNT; i++) {
        int season = i / SEASON;
        t[i] = 182.0 * season + (i % SEASON) / 96.0;
        north[i] = 0.3 * (cos((t[i] - 400) / 58.1) - 1);
        east[i] = sin((t[i] - 400) / 58.1) - (t[i] - 400) / 58.1;
    }
    aelens_model model = aelens_model_default();
    model.s = 1.05;
    model.q = 3e-4;
    model.rho = 3e-3;
    model.t0 = 400;
    model.u0 = 0.05;
    model.tE = 25;
    model.alpha = 0.6;
    return model;
}

static void count_centres(point_block *block) {
    centres_solved += (size_t)block->count;
    kernels_for(AELENS_ISA_AUTO)->solve_points[PAIR_FAMILY](block);
}

/* The lens solves that a curve takes. With `as_positions`, the job has x and y and no model. */
static size_t solves_for(const aelens_model *model, bool parallax, bool as_positions,
                         aelens_options options, aelens_output output) {
    job call;
    trajectory path;
    options.threads = 1;
    output.magnification = A;
    ck_assert_int_eq(prepare_job(&call, COUNT, &options, &output), AELENS_OK);
    ck_assert_int_eq(
        trajectory_prepare(&path, model, false, t, parallax ? north : NULL, parallax ? east : NULL),
        AELENS_OK);
    kernel_set counting = *call.kernels;
    counting.solve_points[PAIR_FAMILY] = count_centres;
    call.kernels = &counting;
    call.path = as_positions ? NULL : &path;
    call.s = (column){NULL, model->s};
    call.q = (column){NULL, model->q};
    call.x = (column){x, 0};
    call.y = (column){y, 0};
    call.rho = (column){NULL, model->rho};
    aim_job(&call, 0);
    centres_solved = 0;
    ck_assert_int_eq(run_job(&call), AELENS_OK);
    return centres_solved;
}

static void shuffle_epochs(void) {
    double *const columns[] = {t, north, east};
    for (int k = 0; k < 3; k++) {
        gsl_rng *rng = seeded_rng(401);
        gsl_ran_shuffle(rng, columns[k], COUNT, sizeof(double));
        gsl_rng_free(rng);
    }
}

enum { PARALLAX = 1, ORBIT = 2, EXTRAS = 4, SHUFFLED = 8, VARIANTS = THINNING > 1 ? 2 : 16 };

START_TEST(the_solves_follow_the_structure) {
    int variant = THINNING > 1 ? 15 * _i : _i;
    aelens_model model = survey_model();
    model.piEN = variant & PARALLAX ? 0.2 : 0;
    if (variant & ORBIT) {
        model.orbit = AELENS_ORBIT_CIRCULAR;
        model.ds_dt = model.dalpha_dt = model.dsz_dt = 1e-3;
    }
    if (variant & SHUFFLED) {
        shuffle_epochs();
    }
    aelens_output output = aelens_output_default();
    output.x = x;
    output.y = y;
    output.d_u0 = variant & EXTRAS ? other : NULL;
    static double centroid[COUNT];
    output.centroid_x = variant & EXTRAS ? centroid : NULL;
    aelens_options options = options_with(1e-3, 0);
    ck_assert_uint_lt(solves_for(&model, variant & PARALLAX, false, options, output), COUNT / 20);
    if (!(variant & ORBIT)) {
        output = aelens_output_default();
        ck_assert_uint_lt(solves_for(&model, true, true, options, output), COUNT / 20);
    }
}
END_TEST

START_TEST(without_the_shortcut_every_epoch_is_solved) {
    aelens_model model = survey_model();
    model.rho = 0;
    aelens_options options = options_with(1e-3, 0);
    options.shortcut = 0;
    ck_assert_uint_eq(solves_for(&model, false, false, options, aelens_output_default()), COUNT);
}
END_TEST

START_TEST(interleaved_observatories_waste_few_solves) {
    aelens_model model = survey_model();
    model.piEN = 0.2;
    for (int i = 0; i < COUNT; i += 2) {
        north[i] += 1;
    }
    size_t solves = solves_for(&model, true, false, options_with(1e-3, 0), aelens_output_default());
    ck_assert_uint_lt(solves, COUNT + COUNT / 50);
}
END_TEST

START_TEST(a_bad_epoch_spoils_no_other) {
    static aelens_status statuses[COUNT];
    aelens_model model = survey_model();
    model.piEN = _i ? 0.2 : 0; /* a bad offset counts even where it would not move the source */
    aelens_output output = aelens_output_default();
    output.magnification = other;
    ck_assert_int_eq(aelens_light_curve_parallax(&model, COUNT, t, north, east, NULL, &output),
                     AELENS_OK);
    east[1000] = NAN;
    t[2000] = NAN;
    t[COUNT - 1] = INFINITY;
    output.magnification = A;
    output.status = statuses;
    ck_assert_int_eq(aelens_light_curve_parallax(&model, COUNT, t, north, east, NULL, &output),
                     AELENS_INVALID_OFFSET);
    for (int i = 0; i < COUNT; i++) {
        aelens_status expected = i == 1000         ? AELENS_INVALID_OFFSET
                                 : !isfinite(t[i]) ? AELENS_INVALID_T
                                                   : AELENS_OK;
        if (statuses[i] != expected ||
            !(expected ? isnan(A[i]) : is_close(A[i], other[i], 2e-4, 0))) {
            ck_abort_msg("epoch %d has %g and status %d", i, A[i], statuses[i]);
        }
    }
}
END_TEST

START_TEST(a_lens_that_drifts_through_zero_fails_only_from_there) {
    aelens_model model = survey_model();
    model.ds_dt = -model.s / 170.001;
    aelens_output output = aelens_output_default();
    output.magnification = A;
    ck_assert_int_eq(aelens_light_curve(&model, COUNT, t, NULL, &output), AELENS_INVALID_MOTION);
    for (int i = 0; i < COUNT; i++) {
        if (t[i] > 570.001 ? !isnan(A[i]) : !(A[i] >= 1)) {
            ck_abort_msg("epoch %d has %g", i, A[i]);
        }
    }
}
END_TEST

START_TEST(an_unreachable_tolerance_is_reported) {
    aelens_model model = survey_model();
    model.rho = 0;
    aelens_options options = options_with(1e-17, 0);
    aelens_output output = aelens_output_default();
    output.magnification = A;
    ck_assert_int_eq(aelens_light_curve(&model, COUNT, t, &options, &output), AELENS_INACCURATE);
}
END_TEST

static int cancel_after_some(void *context, size_t done, size_t total) {
    return done >= *(size_t *)context && done < total;
}

START_TEST(after_cancelling_each_entry_is_right_or_marked) {
    static aelens_status statuses[COUNT];
    aelens_model model = survey_model();
    aelens_output output = aelens_output_default();
    output.magnification = other;
    aelens_options options = aelens_options_default();
    options.threads = 1;
    ck_assert_int_eq(aelens_light_curve(&model, COUNT, t, &options, &output), AELENS_OK);
    size_t limit = (size_t)_i * COUNT / 4;
    options.progress = cancel_after_some;
    options.progress_context = &limit;
    output.magnification = A;
    output.status = statuses;
    memset(A, 0, sizeof A);
    ck_assert_int_eq(aelens_light_curve(&model, COUNT, t, &options, &output), AELENS_CANCELLED);
    for (int i = 0; i < COUNT; i++) {
        if (statuses[i] == AELENS_OK ? !is_close(A[i], other[i], 2e-4, 0)
                                     : statuses[i] != AELENS_CANCELLED || !isnan(A[i])) {
            ck_abort_msg("epoch %d has %g and status %d", i, A[i], statuses[i]);
        }
    }
}
END_TEST

START_TEST(threads_change_no_bit) {
    static scene curve;
    for (unsigned long seed = 1; seed <= 60 / THINNING; seed++) {
        draw_scene(seed, ANY_HARD_POSITION, MOST_EPOCHS / (THINNING > 1 ? 4 : 1), &curve);
        aelens_options options = options_with(1e-3, seed % 4 ? 0 : 0.6);
        aelens_output output = aelens_output_default();
        for (int threads = 1; threads <= 3; threads++) {
            options.threads = threads;
            output.magnification = threads == 1 ? other : A;
            output.d_tE = threads == 1 ? x : y;
            ck_assert_int_ge(compute_scene(&curve, &options, &output), AELENS_OK);
            ck_assert(threads == 1 || (memcmp(A, other, curve.count * sizeof *A) == 0 &&
                                       memcmp(x, y, curve.count * sizeof *x) == 0));
        }
    }
}
END_TEST

/* Within the caller's own team, a call gets none of the threads that it asks for. Every invitation
 * that it sends is then still open while it works. */
START_TEST(threads_that_never_come_change_no_bit) {
    aelens_model model = survey_model();
    model.rho = 0.05;
    for (int i = 0; i < COUNT; i++) { /* several runs, each with several groups of many discs */
        t[i] = 400 + (i % 600) / 60.0 - 5;
    }
    size_t count = THINNING > 1 ? 1200 : 2400;
    aelens_options options = options_with(1e-2, 0.5);
    aelens_output output = aelens_output_default();
    options.threads = 1;
    output.magnification = other;
    ck_assert_int_eq(aelens_light_curve(&model, count, t, &options, &output), AELENS_OK);
    options.threads = 2;
    output.magnification = A;
    omp_set_max_active_levels(1);
#pragma omp parallel num_threads(2) default(none) shared(model, count, t, options, output)
    if (omp_get_thread_num() == 0) {
        aelens_light_curve(&model, count, t, &options, &output);
    }
    ck_assert_mem_eq(A, other, count * sizeof *A);
}
END_TEST

START_TEST(a_long_job_is_the_same_on_any_threads_and_instruction_set) {
    enum { LONG = 200000 };
    double *times = malloc(3 * sizeof(double[LONG]));
    ck_assert_ptr_nonnull(times);
    double *alone = times + LONG;
    double *shared = alone + LONG;
    aelens_model model = survey_model();
    for (int i = 0; i < LONG; i++) {
        times[i] = 380 + 40.0 * i / LONG;
    }
    aelens_options options = options_with(1e-3, 0);
    aelens_output output = aelens_output_default();
    options.threads = 1;
    output.magnification = alone;
    ck_assert_int_eq(aelens_light_curve(&model, LONG, times, &options, &output), AELENS_OK);
    options.threads = 3;
    output.magnification = shared;
    for (options.isa = 0; aelens_isa_name(options.isa); options.isa++) {
        if (aelens_isa_available(options.isa)) {
            ck_assert_int_eq(aelens_light_curve(&model, LONG, times, &options, &output), AELENS_OK);
            int differing = 0;
            for (int i = 0; i < LONG; i++) {
                differing += !is_close(shared[i], alone[i], options.isa ? 1e-3 : 0, 0);
            }
            ck_assert_int_eq(differing, 0);
        }
    }
    free(times);
}
END_TEST

/* A fit that wanders to a huge tE gives positions that differ only in their last digits. */
START_TEST(a_source_that_moves_by_rounding_alone_is_computed) {
    enum { EPOCHS = 700 };
    const double rho = _i % 2 ? 1e-3 : 0;
    const double start = (_i + 1) / 10.0;
    for (int i = 0; i < EPOCHS; i++) {
        x[i] = i < EPOCHS / 2 ? start : nextafter(start, _i % 4 < 2 ? -INFINITY : INFINITY);
        y[i] = 0.1;
    }
    aelens_lens *lens = NULL;
    ck_assert_int_eq(aelens_lens_create_binary(1.37, 0.5, &lens), AELENS_OK);
    aelens_output output = aelens_output_default();
    output.magnification = other;
    ck_assert_int_eq(aelens_lens_magnifications(lens, 1, x, y, rho, NULL, &output), AELENS_OK);
    output.magnification = A;
    ck_assert_int_eq(aelens_lens_magnifications(lens, EPOCHS, x, y, rho, NULL, &output), AELENS_OK);
    for (int i = 0; i < EPOCHS; i++) {
        ck_assert(fabs(A[i] - other[0]) <= 2e-4 * other[0]);
    }
    aelens_lens_free(lens);
}
END_TEST

START_TEST(sorting_keeps_ties_in_order) {
    static uint64_t scratch[2 * COUNT];
    static uint32_t order[COUNT];
    uint32_t count = _i ? COUNT : 300;
    gsl_rng *rng = seeded_rng(402);
    for (uint32_t i = 0; i < count; i++) {
        t[i] = 2458000 + 0.01 * (double)gsl_rng_uniform_int(rng, 5000);
    }
    ck_assert(sort_indices(t, count, scratch, order));
    int misplaced = 0;
    for (uint32_t i = 1; i < count; i++) {
        double step = t[order[i]] - t[order[i - 1]];
        misplaced += !(step > 0 || (step == 0 && order[i] > order[i - 1]));
    }
    ck_assert_int_eq(misplaced, 0);
    t[7] = NAN;
    ck_assert(!sort_indices(t, count, scratch, order));
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("spans", &tests);
    tcase_add_loop_test(tests, the_solves_follow_the_structure, 0, VARIANTS);
    tcase_add_test(tests, without_the_shortcut_every_epoch_is_solved);
    tcase_add_test(tests, interleaved_observatories_waste_few_solves);
    tcase_add_loop_test(tests, a_bad_epoch_spoils_no_other, 0, 2);
    tcase_add_test(tests, a_lens_that_drifts_through_zero_fails_only_from_there);
    tcase_add_test(tests, an_unreachable_tolerance_is_reported);
    tcase_add_loop_test(tests, after_cancelling_each_entry_is_right_or_marked, 0, 3);
    tcase_add_test(tests, threads_change_no_bit);
    tcase_add_test(tests, threads_that_never_come_change_no_bit);
    tcase_add_test(tests, a_long_job_is_the_same_on_any_threads_and_instruction_set);
    tcase_add_loop_test(tests, a_source_that_moves_by_rounding_alone_is_computed, 0, 12);
    tcase_add_loop_test(tests, sorting_keeps_ties_in_order, 0, 2);
    return suite;
}
