/* Every threaded call at once, on shared objects. `./dev race` runs this under ThreadSanitizer. */
#include <pthread.h>
#include <stdlib.h>

#include "aelens/aelens.h"
#include "support/support.h"

enum { CALLERS = 3, EPOCHS = 3000, BANDS = 2, CALLS = 4, ARRAYS = 3 };

typedef struct {
    aelens_lens *lens;
    aelens_ephemeris *satellite;
    double t[EPOCHS], s[EPOCHS], q[EPOCHS], x[EPOCHS], y[EPOCHS], rho[EPOCHS];
} shared_inputs;

typedef struct {
    const shared_inputs *inputs;
    int threads;
    pthread_t thread;
    size_t progress_calls; /* not atomic: the callback must stay on the calling thread */
    aelens_status cancelled;
    struct {
        double values[CALLS][ARRAYS][BANDS * EPOCHS];
        double north[EPOCHS], east[EPOCHS], roots[6];
        aelens_status status[CALLS];
    } results;
} caller;

static int count_progress(void *context, size_t done, size_t total) {
    (void)done, (void)total;
    ((caller *)context)->progress_calls++;
    return 0;
}

static int cancel(void *context, size_t done, size_t total) {
    return !count_progress(context, done, total);
}

static aelens_output output_for(caller *self, size_t call) {
    aelens_output output = aelens_output_default();
    output.magnification = self->results.values[call][0];
    output.d_q = self->results.values[call][1];
    output.centroid_x = self->results.values[call][2];
    return output;
}

static void call_light_curves(caller *self, aelens_options options) {
    const shared_inputs *in = self->inputs;
    aelens_model model = aelens_model_default();
    model.s = in->s[0];
    model.q = in->q[0];
    model.rho = in->rho[0];
    model.t0 = model.u0 = model.alpha = 0.1;
    model.tE = 20;
    aelens_output output = output_for(self, 2);
    aelens_options cancelling = options;
    cancelling.progress = cancel;
    self->cancelled = aelens_light_curve(&model, EPOCHS, in->t, &cancelling, &output);
    self->results.status[2] = aelens_light_curve(&model, EPOCHS, in->t, &options, &output);

    aelens_parallax parallax = aelens_parallax_default();
    parallax.ra = parallax.dec = parallax.t0_par = 1;
    parallax.time_scale = AELENS_TIME_HJD_UTC;
    parallax.time_offset = 2455000;
    parallax.ephemeris = in->satellite;
    aelens_parallax_offsets(&parallax, EPOCHS, in->t, self->results.north, self->results.east,
                            NULL);
    model.piEN = model.piEE = 0.1;
    model.orbit = AELENS_ORBIT_CIRCULAR;
    model.ds_dt = model.dalpha_dt = model.dsz_dt = 1e-3;
    output = output_for(self, 3);
    self->results.status[3] = aelens_light_curve_parallax(
        &model, EPOCHS, in->t, self->results.north, self->results.east, &options, &output);
}

static void *call_everything(void *context) {
    caller *self = context;
    const shared_inputs *in = self->inputs;
    aelens_darkening bands[BANDS] = {aelens_darkening_default(), aelens_darkening_default()};
    bands[1].u1 = 0.5;
    aelens_options options = aelens_options_default();
    options.rel_tol = 1e-2;
    options.threads = self->threads;
    options.band_count = BANDS;
    options.bands = bands;
    options.progress = count_progress;
    options.progress_context = self;

    aelens_output output = output_for(self, 0);
    self->results.status[0] =
        aelens_lens_magnifications(in->lens, EPOCHS, in->x, in->y, in->rho[0], &options, &output);
    output = output_for(self, 1);
    self->results.status[1] =
        aelens_magnifications(EPOCHS, in->s, in->q, in->x, in->y, in->rho, &options, &output);
    call_light_curves(self, options);
    aelens_roots(4, in->t, NULL, self->results.roots);
    return NULL;
}

static void prepare(shared_inputs *in) {
    for (int i = 0; i < EPOCHS; i++) {
        in->t[i] = 200.0 * i / EPOCHS - 100;
        in->s[i] = 1 + 1e-5 * i;
        in->q[i] = 0.1;
        in->x[i] = in->t[i] / 20;
        in->y[i] = 0.05;
        in->rho[i] = 0.01;
    }
    const double dates[] = {2454000, 2456000};
    const double positions[] = {0.1, 0.2, 0.3, 0.6, 0.5, 0.4};
    ck_assert_int_eq(aelens_lens_create_binary(in->s[0], in->q[0], &in->lens), AELENS_OK);
    ck_assert_int_eq(
        aelens_ephemeris_create(2, dates, positions, AELENS_TIME_JD_UTC, &in->satellite),
        AELENS_OK);
}

START_TEST(callers_with_any_thread_count_agree_to_the_bit) {
    static shared_inputs inputs;
    static caller callers[CALLERS];
    prepare(&inputs);
    for (int i = 0; i < CALLERS; i++) {
        callers[i].inputs = &inputs;
        callers[i].threads = i + 1;
        ck_assert_int_eq(pthread_create(&callers[i].thread, NULL, call_everything, &callers[i]), 0);
    }
    for (int i = 0; i < CALLERS; i++) {
        pthread_join(callers[i].thread, NULL);
        for (int call = 0; call < CALLS; call++) {
            ck_assert_int_eq(callers[i].results.status[call], AELENS_OK);
        }
        ck_assert_int_eq(callers[i].cancelled, AELENS_CANCELLED);
        ck_assert_mem_eq(&callers[i].results, &callers[0].results, sizeof callers[0].results);
    }
    aelens_lens_free(inputs.lens);
    aelens_ephemeris_free(inputs.satellite);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("shared_objects");
    TCase *cases = tcase_create("shared_objects");
    tcase_add_test(cases, callers_with_any_thread_count_agree_to_the_bit);
    suite_add_tcase(suite, cases);
    return suite;
}
