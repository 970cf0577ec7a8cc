/* Positions against Newton's law integrated by GSL, and derivatives against differences. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>

#include "support/support.h"
#include "trajectory/trajectory.h"

enum { ORBIT_KINDS = 3, DRAWS = 300 };

typedef struct {
    double t, north, east;
} epoch;

typedef struct {
    double x, y, s;
    aelens_status status;
} place;

static aelens_model plain_model(void) {
    aelens_model model = aelens_model_default();
    model.s = 1.2;
    model.q = 0.1;
    model.t0 = 10;
    model.u0 = 0.3;
    model.tE = 20;
    model.alpha = 0.7;
    return model;
}

static aelens_model draw_model(gsl_rng *rng, int orbit, double rate) {
    aelens_model model = plain_model();
    model.orbit = orbit;
    model.s = draw_log_uniform(rng, 0.5, 3);
    model.u0 = draw_uniform(rng, -1, 1);
    model.alpha = draw_uniform(rng, -7, 7);
    model.piEN = draw_uniform(rng, -1, 1);
    model.piEE = draw_uniform(rng, -1, 1);
    model.t0_kep = gsl_rng_uniform(rng) < 0.5 ? NAN : draw_uniform(rng, 0, 20);
    model.ds_dt = draw_uniform(rng, -rate, rate) * (orbit == AELENS_ORBIT_LINEAR ? 0.1 : 1);
    model.dalpha_dt = draw_uniform(rng, -rate, rate);
    if (orbit != AELENS_ORBIT_LINEAR) {
        model.dsz_dt = draw_uniform(rng, -rate, rate);
    }
    if (orbit == AELENS_ORBIT_KEPLERIAN) {
        model.sz = draw_uniform(rng, -2, 2);
        model.semi_major = 0.5 + draw_log_uniform(rng, 0.05, 30);
    }
    return model;
}

static epoch draw_epoch(gsl_rng *rng) {
    const double t = draw_uniform(rng, -60, 80);
    const double north = draw_uniform(rng, -1, 1);
    return (epoch){t, north, draw_uniform(rng, -1, 1)};
}

static place place_at(const aelens_model *model, epoch at) {
    trajectory path;
    place result = {NAN, NAN, NAN,
                    trajectory_prepare(&path, model, false, &at.t, &at.north, &at.east)};
    if (result.status == AELENS_OK) {
        trajectory_place(&path, 0, 1, &result.x, &result.y, &result.s, &result.status);
    }
    return result;
}

static void assert_place(const aelens_model *model, epoch at, double s, double turn,
                         double tolerance) {
    const double tau =
        (at.t - model->t0) / model->tE + model->piEN * at.north + model->piEE * at.east;
    const double beta = model->u0 + model->piEN * at.east - model->piEE * at.north;
    const double alpha = model->alpha + turn;
    const place found = place_at(model, at);
    assert_near(found.x, -tau * cos(alpha) + beta * sin(alpha), tolerance);
    assert_near(found.y, -tau * sin(alpha) - beta * cos(alpha), tolerance);
    assert_near(found.s, s, tolerance);
    assert_near(found.status, AELENS_OK, 0);
}

static double elapsed_at(const aelens_model *model, epoch at) {
    return at.t - (isnan(model->t0_kep) ? model->t0 : model->t0_kep);
}

START_TEST(linear_motion_follows_its_formula) {
    gsl_rng *rng = seeded_rng(1);
    for (int i = 0; i < DRAWS; i++) {
        const aelens_model model = draw_model(rng, AELENS_ORBIT_LINEAR, i % 3 * 0.03);
        const epoch at = draw_epoch(rng);
        const double elapsed = elapsed_at(&model, at);
        assert_place(&model, at, model.s + model.ds_dt * elapsed, model.dalpha_dt * elapsed, 2e-14);
    }
    gsl_rng_free(rng);
}
END_TEST

static int newton_law(double t, const double state[], double rate[], void *mass) {
    (void)t;
    const double r = hypot(hypot(state[0], state[1]), state[2]);
    for (int axis = 0; axis < 3; axis++) {
        rate[axis] = state[3 + axis];
        rate[3 + axis] = -*(double *)mass * state[axis] / (r * r * r);
    }
    return GSL_SUCCESS;
}

START_TEST(orbits_obey_newton) {
    gsl_rng *rng = seeded_rng(2);
    for (int i = 0; i < DRAWS; i++) {
        const aelens_model model = draw_model(rng, _i, draw_log_uniform(rng, 1e-4, 0.2));
        const epoch at = draw_epoch(rng);
        const double sz =
            _i == AELENS_ORBIT_CIRCULAR ? -model.s * model.ds_dt / model.dsz_dt : model.sz;
        double state[] = {model.s, 0, sz, model.ds_dt, model.s * model.dalpha_dt, model.dsz_dt};
        const double speed = hypot(hypot(state[3], state[4]), state[5]);
        double mass = speed * speed * hypot(model.s, sz) / (2 - 1 / model.semi_major);

        const double elapsed = elapsed_at(&model, at);
        const gsl_odeiv2_system system = {newton_law, NULL, 6, &mass};
        gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(
            &system, gsl_odeiv2_step_rk8pd, copysign(0.01, elapsed), 1e-15, 1e-15);
        double t = 0;
        ck_assert_int_eq(gsl_odeiv2_driver_apply(driver, &t, elapsed, state), GSL_SUCCESS);
        gsl_odeiv2_driver_free(driver);
        assert_place(&model, at, hypot(state[0], state[1]), atan2(state[1], state[0]), 1e-10);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(special_circles) {
    const epoch at = {110, 0, 0};
    aelens_model model = plain_model();
    model.orbit = AELENS_ORBIT_CIRCULAR;
    model.dalpha_dt = 0.02;
    assert_place(&model, at, 1.2, 2, 1e-14); /* face-on */
    model.ds_dt = 0.01;
    assert_place(&model, at, hypot(2.2, 2.4), atan2(2.4, 2.2), 1e-14); /* of infinite radius */
    model.ds_dt = model.dalpha_dt = 0;
    model.dsz_dt = -0.024;
    assert_place(&model, at, -1.2 * cos(2), acos(-1), 1e-14); /* edge-on, past conjunction */
}
END_TEST

/* Head-on and nearly parabolic orbits are the hardest for Kepler's equation. */
START_TEST(extreme_orbits_are_solved_and_repeat) {
    gsl_rng *rng = seeded_rng(3);
    for (int i = 0; i < 20000; i++) {
        aelens_model model = draw_model(rng, AELENS_ORBIT_KEPLERIAN, 0.1);
        model.semi_major = 0.5 + draw_log_uniform(rng, 1e-6, 1e9);
        model.dalpha_dt *= i % 2 ? draw_log_uniform(rng, 1e-9, 1) : 0;
        model.dsz_dt *= i % 3;
        model.sz *= i % 3;
        const double r = hypot(model.s, model.sz);
        const double speed = hypot(hypot(model.ds_dt, model.dsz_dt), model.s * model.dalpha_dt);
        const double a = model.semi_major;
        const double period = 2 * acos(-1) * r * a * sqrt(2 * a - 1) / speed;

        epoch at = draw_epoch(rng);
        const place first = place_at(&model, at);
        at.t += period;
        const place again = place_at(&model, at);
        assert_near(first.status, AELENS_OK, 0);
        assert_near(again.status, AELENS_OK, 0);
        if (a < 100) {
            assert_near(again.s, first.s, 1e-7);
        }
    }
    gsl_rng_free(rng);
}
END_TEST

#define FIELD(name, scale, orbit)                                                                  \
    { #name, offsetof(aelens_model, name), scale, SLOT(name), orbit }

static const struct {
    const char *name;
    size_t in_model;
    double scale;
    int slot;
    int first_orbit;
} FIELDS[] = {
    FIELD(s, 1, 0),          FIELD(t0, 20, 0),       FIELD(u0, 1, 0),
    FIELD(tE, 20, 0),        FIELD(alpha, 1, 0),     FIELD(piEN, 1, 0),
    FIELD(piEE, 1, 0),       FIELD(ds_dt, 0.003, 0), FIELD(dalpha_dt, 0.003, 0),
    FIELD(dsz_dt, 0.003, 1), FIELD(sz, 1, 2),        FIELD(semi_major, 0.1, 2),
};

/* Stands for the magnification: its derivatives by x, y and s are WEIGHTS. */
static const double WEIGHTS[] = {0.8, -1.3, 0.6};

static double probe(aelens_model model, size_t field, double shift, epoch at) {
    *(double *)((char *)&model + FIELDS[field].in_model) += shift;
    const place found = place_at(&model, at);
    return WEIGHTS[0] * found.x + WEIGHTS[1] * found.y + WEIGHTS[2] * found.s;
}

static double chain(const aelens_model *model, size_t field, epoch at) {
    trajectory path;
    ck_assert_int_eq(trajectory_prepare(&path, model, false, &at.t, &at.north, &at.east),
                     AELENS_OK);
    double value = NAN;
    slope_rows rows = {.count = 1};
    rows.row[FIELDS[field].slot] = &value;
    const path_gradient gradient = {.x = &WEIGHTS[0], .y = &WEIGHTS[1], .s = &WEIGHTS[2]};
    trajectory_chain(&path, 0, &gradient, &rows);
    return *finished_slopes(&rows, FIELDS[field].slot);
}

static void assert_derivatives(const aelens_model *model, epoch at) {
    for (size_t field = 0; field < sizeof FIELDS / sizeof FIELDS[0]; field++) {
        const double h = 2e-6 * FIELDS[field].scale;
        const double near = probe(*model, field, h, at) - probe(*model, field, -h, at);
        const double far = probe(*model, field, 2 * h, at) - probe(*model, field, -2 * h, at);
        const double expected =
            model->orbit < FIELDS[field].first_orbit ? 0 : (8 * near - far) / (12 * h);
        const double found = chain(model, field, at);
        if (!is_close(found, expected, 1e-7, 1e-7 / FIELDS[field].scale)) {
            ck_abort_msg("d_%s is %.12g, not %.12g", FIELDS[field].name, found, expected);
        }
    }
}

START_TEST(derivatives_match_differences) {
    gsl_rng *rng = seeded_rng(4);
    for (int i = 0; i < DRAWS; i++) {
        const aelens_model model = draw_model(rng, _i, i % 3 * 0.025);
        assert_derivatives(&model, draw_epoch(rng));
    }
    gsl_rng_free(rng);
}
END_TEST

/* Orbital elements have no derivatives here, where many fits start. */
START_TEST(derivatives_of_a_round_face_on_ellipse) {
    aelens_model model = plain_model();
    model.orbit = AELENS_ORBIT_KEPLERIAN;
    model.dalpha_dt = 0.01;
    assert_derivatives(&model, (epoch){70, 0.1, 0.2});
}
END_TEST

START_TEST(a_block_equals_its_epochs_and_keeps_faults_apart) {
    enum { FIRST = 5, COUNT = TRAJECTORY_BLOCK, TOTAL = FIRST + COUNT };
    gsl_rng *rng = seeded_rng(5);
    const aelens_model model = draw_model(rng, _i, 0.05);
    double t[TOTAL], north[TOTAL], east[TOTAL], x[COUNT], y[COUNT], s[COUNT];
    aelens_status status[COUNT];
    for (int i = 0; i < TOTAL; i++) {
        const epoch at = draw_epoch(rng);
        t[i] = at.t;
        north[i] = at.north;
        east[i] = at.east;
    }
    t[FIRST] = NAN;
    t[FIRST + 1] = INFINITY;
    east[FIRST + 2] = NAN;
    trajectory path;
    ck_assert_int_eq(trajectory_prepare(&path, &model, false, t, north, east), AELENS_OK);
    trajectory_place(&path, FIRST, COUNT, x, y, s, status);
    for (int i = 0; i < 3; i++) {
        ck_assert_int_eq(status[i], i < 2 ? AELENS_INVALID_T : AELENS_INVALID_OFFSET);
        ck_assert(isnan(x[i]) && isnan(y[i]) && isnan(s[i]));
    }
    for (int i = 3; i < COUNT; i++) {
        const place alone =
            place_at(&model, (epoch){t[FIRST + i], north[FIRST + i], east[FIRST + i]});
        ck_assert(status[i] == AELENS_OK && x[i] == alone.x && y[i] == alone.y && s[i] == alone.s);
    }
    gsl_rng_free(rng);
}
END_TEST

#define FAULT(orbit, name, value, status)                                                          \
    { offsetof(aelens_model, name), value, AELENS_ORBIT_##orbit, AELENS_INVALID_##status }

static const struct {
    size_t field;
    double value;
    int orbit;
    aelens_status status;
} FAULTS[] = {
    FAULT(LINEAR, t0, NAN, T0),
    FAULT(LINEAR, u0, INFINITY, U0),
    FAULT(LINEAR, tE, 0, TE),
    FAULT(LINEAR, tE, NAN, TE),
    FAULT(LINEAR, tE, 1e-320, X),
    FAULT(LINEAR, alpha, NAN, ALPHA),
    FAULT(LINEAR, piEN, NAN, PIEN),
    FAULT(LINEAR, piEE, INFINITY, PIEE),
    FAULT(LINEAR, t0_kep, INFINITY, T0_KEP),
    FAULT(LINEAR, t0_kep, 2450000, T0_KEP),
    FAULT(LINEAR, ds_dt, NAN, DS_DT),
    FAULT(LINEAR, ds_dt, -0.12, MOTION),
    FAULT(LINEAR, ds_dt, -1, MOTION),
    FAULT(LINEAR, dalpha_dt, NAN, DALPHA_DT),
    FAULT(LINEAR, dalpha_dt, 1e300, MOTION),
    FAULT(LINEAR, dsz_dt, 0.1, DSZ_DT),
    FAULT(CIRCULAR, dsz_dt, NAN, DSZ_DT),
    FAULT(CIRCULAR, sz, 1, SZ),
    FAULT(CIRCULAR, semi_major, 2, SEMI_MAJOR),
    FAULT(KEPLERIAN, sz, NAN, SZ),
    FAULT(KEPLERIAN, semi_major, 0.5, SEMI_MAJOR),
    FAULT(KEPLERIAN, semi_major, INFINITY, SEMI_MAJOR),
    FAULT(KEPLERIAN, ds_dt, 1e300, MOTION),
};

START_TEST(a_bad_field_is_named) {
    aelens_model model = plain_model();
    model.orbit = FAULTS[_i].orbit;
    *(double *)((char *)&model + FAULTS[_i].field) = FAULTS[_i].value;
    ck_assert_int_eq(place_at(&model, (epoch){20, 0, 0}).status, FAULTS[_i].status);
}
END_TEST

START_TEST(parallax_needs_both_offsets) {
    const double t = 10;
    aelens_model model = plain_model();
    trajectory path;
    ck_assert_int_eq(trajectory_prepare(&path, &model, false, &t, &t, NULL), AELENS_INVALID_OFFSET);
    ck_assert_int_eq(trajectory_prepare(&path, &model, false, &t, NULL, NULL), AELENS_OK);
    place found;
    trajectory_place(&path, 0, 1, &found.x, &found.y, &found.s, &found.status);
    assert_close(found.x, 0.3 * sin(0.7), 1e-15);
    model.piEE = 0.1;
    ck_assert_int_eq(trajectory_prepare(&path, &model, false, &t, NULL, NULL),
                     AELENS_INVALID_PARALLAX);
    model.orbit = ORBIT_KINDS;
    ck_assert_int_eq(trajectory_prepare(&path, &model, false, &t, &t, &t), AELENS_INVALID_ORBIT);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("trajectory");
    tcase_add_test(cases, linear_motion_follows_its_formula);
    tcase_add_loop_test(cases, orbits_obey_newton, AELENS_ORBIT_CIRCULAR, ORBIT_KINDS);
    tcase_add_test(cases, special_circles);
    tcase_add_test(cases, extreme_orbits_are_solved_and_repeat);
    tcase_add_loop_test(cases, derivatives_match_differences, 0, ORBIT_KINDS);
    tcase_add_test(cases, derivatives_of_a_round_face_on_ellipse);
    tcase_add_loop_test(cases, a_block_equals_its_epochs_and_keeps_faults_apart, 0, ORBIT_KINDS);
    tcase_add_loop_test(cases, a_bad_field_is_named, 0, sizeof FAULTS / sizeof FAULTS[0]);
    tcase_add_test(cases, parallax_needs_both_offsets);
    Suite *suite = suite_create("trajectory");
    suite_add_tcase(suite, cases);
    return suite;
}
