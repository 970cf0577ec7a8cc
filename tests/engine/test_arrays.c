/* Arrays of sources: mixed lenses, any order, threads and forks. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "engine/helpers.h"

enum { COUNT = THINNING > 1 ? 200 : 1000 };

typedef struct {
    double A[COUNT], error[COUNT], d_u0[COUNT];
} curve;

static aelens_model crossing_model(void) {
    aelens_model model = aelens_model_default();
    model.s = 0.9;
    model.q = 0.1;
    model.rho = 0.01;
    model.t0 = model.u0 = 0;
    model.tE = 30;
    model.alpha = 1;
    return model;
}

static aelens_status compute_curve(int threads, double ds_dt, curve *result) {
    double t[COUNT];
    for (int i = 0; i < COUNT; i++) {
        t[i] = -30 + 60.0 * i / COUNT;
    }
    aelens_model model = crossing_model();
    model.ds_dt = ds_dt;
    aelens_options options = options_with(1e-3, 0.5);
    options.threads = threads;
    aelens_output output = aelens_output_default();
    output.magnification = result->A;
    output.error = result->error;
    output.d_u0 = result->d_u0;
    return aelens_light_curve(&model, COUNT, t, &options, &output);
}

static bool same_values(const curve *one, const curve *other) {
    bool same = true;
    for (int i = 0; i < COUNT; i++) {
        same &= one->A[i] == other->A[i] && one->error[i] == other->error[i] &&
                one->d_u0[i] == other->d_u0[i];
    }
    return same;
}

START_TEST(results_do_not_depend_on_the_thread_count) {
    static curve alone;
    static curve together;
    for (int moving = 0; moving < 2; moving++) {
        ck_assert_int_eq(compute_curve(1, 1e-3 * moving, &alone), AELENS_OK);
        const int counts[] = {0, 2, 7, 1 << 30};
        for (int i = 0; i < 4; i++) {
            ck_assert_int_eq(compute_curve(counts[i], 1e-3 * moving, &together), AELENS_OK);
            ck_assert(same_values(&alone, &together));
        }
    }
}
END_TEST

enum { SHORT_COUNT = 50 };

static aelens_status compute_crossing(int threads, double *A) {
    double t[SHORT_COUNT];
    for (int i = 0; i < SHORT_COUNT; i++) {
        t[i] = 0.01 * i;
    }
    aelens_model model = crossing_model();
    model.rho = 0.2;
    aelens_options options = options_with(1e-2, 0.5);
    options.threads = threads;
    aelens_output output = aelens_output_default();
    output.magnification = A;
    return aelens_light_curve(&model, SHORT_COUNT, t, &options, &output);
}

START_TEST(threads_share_one_block_even_within_a_callers_team) {
    enum { CALLS = 4 };
    double alone[SHORT_COUNT];
    double together[CALLS + 1][SHORT_COUNT];
    aelens_status statuses[CALLS + 1];
    ck_assert_int_eq(compute_crossing(1, alone), AELENS_OK);
    statuses[CALLS] = compute_crossing(3, together[CALLS]);
#pragma omp parallel for num_threads(CALLS) default(none) shared(together, statuses)
    for (int call = 0; call < CALLS; call++) {
        statuses[call] = compute_crossing(1 + call % 2, together[call]);
    }
    for (int call = 0; call <= CALLS; call++) {
        ck_assert_int_eq(statuses[call], AELENS_OK);
        ck_assert_mem_eq(together[call], alone, sizeof alone);
    }
}
END_TEST

START_TEST(a_child_forked_after_threads_can_use_threads) {
    static curve before;
    static curve after;
    ck_assert_int_eq(compute_curve(2, 0, &before), AELENS_OK);
    pid_t child = fork();
    if (child == 0) {
        alarm(300);
        _exit(compute_curve(2, 0, &after) == AELENS_OK && same_values(&before, &after) ? 0 : 1);
    }
    int status = -1;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_int_eq(status, 0);
    ck_assert_int_eq(compute_curve(2, 0, &after), AELENS_OK);
    ck_assert(same_values(&before, &after));
}
END_TEST

START_TEST(unrelated_sources_share_an_array) {
    enum { SOURCES = COUNT / 3 };
    double s[SOURCES], q[SOURCES], x[SOURCES], y[SOURCES], rho[SOURCES], A[SOURCES];
    gsl_rng *rng = seeded_rng(201);
    for (int i = 0; i < SOURCES; i++) {
        position p = draw_position(rng, i % FAMILY_COUNT);
        s[i] = p.s, q[i] = p.q, x[i] = p.x, y[i] = p.y, rho[i] = p.rho;
    }
    aelens_output output = aelens_output_default();
    output.magnification = A;
    for (int dark = 0; dark < 2; dark++) {
        aelens_options options = options_with(1e-3, dark);
        aelens_options tighter = options_with(1e-5, dark);
        ck_assert_int_eq(aelens_magnifications(SOURCES, s, q, x, y, rho, &options, &output),
                         AELENS_OK);
        for (int i = 0; i < SOURCES; i++) {
            position p = {s[i], q[i], x[i], y[i], rho[i]};
            assert_close(A[i], magnify(p, &tighter).magnification, 1e-3);
        }
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(epochs_come_in_any_order_and_repeat) {
    double t[COUNT], A[COUNT], x[COUNT], y[COUNT];
    gsl_rng *rng = seeded_rng(202);
    for (int i = 0; i < COUNT; i++) {
        t[i] = i % 3 == 2 ? t[i - 1] : draw_uniform(rng, -1, 1) * draw_log_uniform(rng, 1, 1e6);
    }
    aelens_model model = crossing_model();
    aelens_output output = aelens_output_default();
    output.magnification = A;
    output.x = x;
    output.y = y;
    ck_assert_int_eq(aelens_light_curve(&model, COUNT, t, NULL, &output), AELENS_OK);
    for (int i = 0; i < COUNT; i++) {
        assert_close(x[i], -t[i] / model.tE * cos(model.alpha), 1e-14);
        position p = {model.s, model.q, x[i], y[i], model.rho};
        assert_close(A[i], tight_magnification(p, 0), 1e-4);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_prepared_lens_gives_the_same_values) {
    position p = {1.2, 7, -0.1, 0.05, 0.2};
    aelens_lens *lens = lens_of(p);
    double A = 0;
    aelens_output output = aelens_output_default();
    output.magnification = &A;
    ck_assert_int_eq(aelens_lens_magnifications(lens, 1, &p.x, &p.y, p.rho, NULL, &output),
                     AELENS_OK);
    assert_close(A, magnify(p, NULL).magnification, 0);
    assert_close(aelens_lens_magnification(lens, p.x, p.y, p.rho, NULL).magnification, A, 0);
    aelens_lens_free(lens);
}
END_TEST

static int cancel_at_once(void *context, size_t done, size_t total) {
    *(size_t *)context = done;
    return done < total;
}

START_TEST(cancelling_marks_the_entries_left) {
    double t[COUNT] = {0};
    double A[COUNT];
    aelens_status statuses[COUNT];
    size_t done = 0;
    aelens_model model = crossing_model();
    aelens_options options = aelens_options_default();
    options.threads = 1;
    options.progress = cancel_at_once;
    options.progress_context = &done;
    aelens_output output = aelens_output_default();
    output.magnification = A;
    output.status = statuses;
    ck_assert_int_eq(aelens_light_curve(&model, COUNT, t, &options, &output), AELENS_CANCELLED);
    ck_assert(done > 0 && done < COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        ck_assert(i < done ? statuses[i] == AELENS_OK && A[i] > 3
                           : statuses[i] == AELENS_CANCELLED && isnan(A[i]));
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("arrays", &tests);
    tcase_add_test(tests, results_do_not_depend_on_the_thread_count);
    tcase_add_test(tests, threads_share_one_block_even_within_a_callers_team);
    tcase_add_test(tests, a_child_forked_after_threads_can_use_threads);
    tcase_add_test(tests, unrelated_sources_share_an_array);
    tcase_add_test(tests, epochs_come_in_any_order_and_repeat);
    tcase_add_test(tests, a_prepared_lens_gives_the_same_values);
    tcase_add_test(tests, cancelling_marks_the_entries_left);
    return suite;
}
