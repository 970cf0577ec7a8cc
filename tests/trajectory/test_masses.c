/* Further companions: positions against geometry in space, and derivatives against differences. */
#include <complex.h>
#include <math.h>

#include "support/support.h"
#include "trajectory/trajectory.h"

enum { COMPANIONS = 2, MASSES = 2 + COMPANIONS, DRAWS = 150 };

typedef struct {
    aelens_model model;
    aelens_companion companions[COMPANIONS];
    double t, north, east;
} scene;

static const struct {
    int orbit, motion;
} KINDS[] = {
    {AELENS_ORBIT_LINEAR, AELENS_COMPANION_AT_REST},
    {AELENS_ORBIT_CIRCULAR, AELENS_COMPANION_AT_REST},
    {AELENS_ORBIT_KEPLERIAN, AELENS_COMPANION_AT_REST},
    {AELENS_ORBIT_CIRCULAR, AELENS_COMPANION_COPLANAR},
    {AELENS_ORBIT_KEPLERIAN, AELENS_COMPANION_COPLANAR},
};
enum { CIRCLING_IN_CIRCLE = 3, CIRCLING_IN_ELLIPSE, KIND_COUNT };

static double complex point(double x, double y) {
    return x + y * (double complex)I;
}

/* Kept from 0, where a plane is edge-on or a circle infinite. */
static double draw_rate(gsl_rng *rng, double rate) {
    const double sign = gsl_rng_uniform(rng) < 0.5 ? -1 : 1;
    return sign * rate * draw_uniform(rng, 0.2, 1);
}

static scene draw_scene(gsl_rng *rng, int kind, double rate) {
    scene drawn = {.model = aelens_model_default(), .north = 0.3, .east = -0.4};
    aelens_model *model = &drawn.model;
    model->orbit = KINDS[kind].orbit;
    model->s = draw_log_uniform(rng, 0.5, 3);
    model->q = draw_log_uniform(rng, 0.01, 10);
    model->t0 = 10;
    model->u0 = 0.3;
    model->tE = 20;
    model->alpha = draw_uniform(rng, -7, 7);
    model->piEN = model->piEE = 0.2;
    model->t0_kep = gsl_rng_uniform(rng) < 0.5 ? NAN : draw_uniform(rng, 0, 20);
    model->ds_dt = draw_rate(rng, model->orbit == AELENS_ORBIT_LINEAR ? 0.1 * rate : rate);
    model->dalpha_dt = draw_rate(rng, rate);
    model->dsz_dt = model->orbit == AELENS_ORBIT_LINEAR ? 0 : draw_rate(rng, rate);
    if (model->orbit == AELENS_ORBIT_KEPLERIAN) {
        model->sz = draw_uniform(rng, -2, 2);
        model->semi_major = draw_log_uniform(rng, 0.7, 10);
    }
    for (int k = 0; k < COMPANIONS; k++) {
        drawn.companions[k] = aelens_companion_default();
        drawn.companions[k].s = draw_log_uniform(rng, 0.7, 3);
        drawn.companions[k].q = draw_log_uniform(rng, 0.01, 2);
        drawn.companions[k].psi = draw_uniform(rng, -7, 7);
        drawn.companions[k].motion = KINDS[kind].motion;
    }
    model->companion_count = COMPANIONS;
    drawn.t = draw_uniform(rng, -40, 60);
    return drawn;
}

static aelens_status prepare(const scene *at, trajectory *path) {
    aelens_model model = at->model;
    model.companions = at->companions;
    return trajectory_prepare(path, &model, false, &at->t, &at->north, &at->east);
}

typedef struct {
    double complex source, place[MASSES];
    double mass[MASSES];
} layout;

static layout lay_out(const scene *at) {
    trajectory path;
    ck_assert_int_eq(prepare(at, &path), AELENS_OK);
    double x[MASSES][TRAJECTORY_BLOCK], y[MASSES][TRAJECTORY_BLOCK], s = 0;
    aelens_status status = AELENS_OK;
    trajectory_place(&path, 0, 1, x[0], y[0], &s, &status);
    layout found = {.source = point(x[0][0], y[0][0])};
    trajectory_place_masses(&path, 0, 1, x, y);
    for (int k = 0; k < MASSES; k++) {
        found.place[k] = point(x[k][0], y[k][0]);
        found.mass[k] = path.mass[k];
    }
    return found;
}

/* A mass's offset from the first, with the axes of t0_kep: the source shows how they have turned.
 */
static double complex on_sky(const scene *at, int k) {
    scene still = *at;
    still.model.ds_dt = still.model.dalpha_dt = still.model.dsz_dt = 0;
    const layout found = lay_out(at);
    return (found.place[k] - found.place[0]) * lay_out(&still).source / found.source;
}

static double complex start_of(const aelens_companion *companion) {
    return companion->s * cexp(point(0, companion->psi));
}

START_TEST(a_companion_at_rest_keeps_its_place_on_the_sky) {
    gsl_rng *rng = seeded_rng(1);
    for (int i = 0; i < DRAWS; i++) {
        const scene at = draw_scene(rng, _i, i % 3 * 0.02);
        const layout found = lay_out(&at);
        const double total = 1 + at.model.q + at.companions[0].q + at.companions[1].q;
        assert_near(cabs(found.place[0] + at.model.q * found.place[1]), 0, 1e-13);
        assert_close(found.mass[1], at.model.q / total, 1e-15);
        assert_close(found.mass[3], at.companions[1].q / total, 1e-15);
        assert_near(cabs(on_sky(&at, 3) - start_of(&at.companions[1])), 0, 1e-12);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_coplanar_companion_turns_about_the_normal_at_keplers_rate) {
    gsl_rng *rng = seeded_rng(2);
    for (int i = 0; i < DRAWS; i++) {
        const scene at = draw_scene(rng, _i, 0.05);
        const aelens_model *m = &at.model;
        const double sz = _i == CIRCLING_IN_CIRCLE ? -m->s * m->ds_dt / m->dsz_dt : m->sz;
        const double v[] = {m->ds_dt, -m->s * m->dalpha_dt, m->dsz_dt};
        const double normal[] = {-sz * v[1], sz * v[0] - m->s * v[2], m->s * v[1]};
        const double length = hypot(hypot(normal[0], normal[1]), normal[2]);
        const double mass =
            (v[0] * v[0] + v[1] * v[1] + v[2] * v[2]) * hypot(m->s, sz) / (2 - 1 / m->semi_major);

        const double complex start = start_of(&at.companions[0]);
        const double z = -(normal[0] * creal(start) + normal[1] * cimag(start)) / normal[2];
        const double complex ahead = point(normal[1] * z - normal[2] * cimag(start),
                                           normal[2] * creal(start) - normal[0] * z);
        const double angle = sqrt(mass / pow(hypot(cabs(start), z), 3)) *
                             (at.t - (isnan(m->t0_kep) ? m->t0 : m->t0_kep));
        const double complex expected = start * cos(angle) + ahead / length * sin(angle);
        assert_near(cabs(on_sky(&at, 2) - expected), 0, 1e-11);
    }
    gsl_rng_free(rng);
}
END_TEST

/* Tilted, face-on, edge-on and of infinite radius. */
START_TEST(a_companion_on_the_second_mass_follows_it_round_a_circle) {
    static const double rates[][3] = {
        {0.01, 0.02, -0.03}, {0, -0.02, 0}, {0.01, 0, 0.03}, {0, 0, -0.02}, {0.01, 0.02, 0}};
    gsl_rng *rng = seeded_rng(3);
    scene at = draw_scene(rng, CIRCLING_IN_CIRCLE, 0);
    at.model.ds_dt = rates[_i][0];
    at.model.dalpha_dt = rates[_i][1];
    at.model.dsz_dt = rates[_i][2];
    at.companions[0].s = at.companions[1].s = at.model.s;
    at.companions[0].psi = 0;
    at.companions[1].psi = acos(-1);
    const layout found = lay_out(&at);
    assert_near(cabs(found.place[2] - found.place[1]), 0, 1e-13);
    assert_near(cabs(found.place[3] + found.place[1] - 2 * found.place[0]), 0, 1e-13);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(off_an_edge_on_plane_a_companion_comes_to_rest) {
    gsl_rng *rng = seeded_rng(4);
    scene at = draw_scene(rng, _i, 0.02);
    for (int digits = 6; digits < 340; digits += 6) {
        at.model.dalpha_dt = pow(10, -digits);
        const double moved = cabs(on_sky(&at, 2) - start_of(&at.companions[0]));
        assert_near(moved, 0, 1e-13 + 100 * sqrt(at.model.dalpha_dt));
    }
    gsl_rng_free(rng);
}
END_TEST

#define FIELD(name, scale, orbit)                                                                  \
    { #name, offsetof(scene, model.name), scale, SLOT(name), orbit }
#define OWN(k, name, row)                                                                          \
    { #name #k, offsetof(scene, companions[k].name), 1, COMPANION_SLOTS + (row), 0 }

static const struct {
    const char *name;
    size_t in_scene;
    double scale;
    int slot;
    int first_orbit;
} FIELDS[] = {
    FIELD(s, 1, 0),
    FIELD(q, 1, 0),
    FIELD(t0, 20, 0),
    FIELD(u0, 1, 0),
    FIELD(tE, 20, 0),
    FIELD(alpha, 1, 0),
    FIELD(piEN, 1, 0),
    FIELD(piEE, 1, 0),
    FIELD(dalpha_dt, 0.003, 0),
    OWN(0, s, 0),
    OWN(0, q, 1),
    OWN(0, psi, 2),
    OWN(1, s, 3),
    OWN(1, q, 4),
    OWN(1, psi, 5),
    FIELD(sz, 1, 2),
    FIELD(semi_major, 0.1, 2),
    FIELD(dsz_dt, 0.003, 1),
    FIELD(ds_dt, 0.003, 0),
};
enum { FIELD_COUNT = sizeof FIELDS / sizeof FIELDS[0] };

/* Stands for the magnification's derivatives by each mass and its place, then by the source's. */
static double weight(int index) {
    return sin(1 + 2.3 * index);
}

static double probe(scene at, size_t field, double shift) {
    *(double *)((char *)&at + FIELDS[field].in_scene) += shift;
    const layout found = lay_out(&at);
    double sum = weight(-1) * creal(found.source) + weight(-2) * cimag(found.source);
    for (int k = 0; k < MASSES; k++) {
        sum += weight(3 * k) * found.mass[k] + weight(3 * k + 1) * creal(found.place[k]) +
               weight(3 * k + 2) * cimag(found.place[k]);
    }
    return sum;
}

static double chain(const scene *at, size_t field) {
    trajectory path;
    ck_assert_int_eq(prepare(at, &path), AELENS_OK);
    double by_mass[3 * MASSES][TRAJECTORY_BLOCK];
    for (int row = 0; row < 3 * MASSES; row++) {
        by_mass[row][0] = weight(row);
    }
    double value = NAN;
    slope_rows rows = {.count = 1};
    rows.row[FIELDS[field].slot] = &value;
    const double by_source[] = {weight(-1), weight(-2)};
    const path_gradient gradient = {.x = &by_source[0], .y = &by_source[1], .masses = by_mass};
    trajectory_chain(&path, 0, &gradient, &rows);
    return *finished_slopes(&rows, FIELDS[field].slot);
}

static void assert_derivatives(const scene *at, size_t field_count) {
    for (size_t field = 0; field < field_count; field++) {
        const double h = 2e-6 * FIELDS[field].scale;
        double expected = 0;
        if (at->model.orbit >= FIELDS[field].first_orbit) {
            const double near = probe(*at, field, h) - probe(*at, field, -h);
            const double far = probe(*at, field, 2 * h) - probe(*at, field, -2 * h);
            expected = (8 * near - far) / (12 * h);
        }
        const double found = chain(at, field);
        if (!is_close(found, expected, 1e-7, 1e-7 / FIELDS[field].scale)) {
            ck_abort_msg("d_%s is %.12g, not %.12g", FIELDS[field].name, found, expected);
        }
    }
}

START_TEST(derivatives_match_differences) {
    gsl_rng *rng = seeded_rng(5);
    for (int i = 0; i < DRAWS / 3; i++) {
        const scene at = draw_scene(rng, _i, i % 3 * 0.02);
        assert_derivatives(&at, FIELD_COUNT);
    }
    gsl_rng_free(rng);
}
END_TEST

/* A circle jumps to an infinite radius as ds_dt leaves 0, so that derivative is left out. */
START_TEST(derivatives_of_a_face_on_orbit) {
    gsl_rng *rng = seeded_rng(6);
    scene at = draw_scene(rng, _i, 0.02);
    at.model.ds_dt = at.model.dsz_dt = at.model.sz = 0;
    assert_derivatives(&at, _i == CIRCLING_IN_CIRCLE ? FIELD_COUNT - 1 : FIELD_COUNT);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(masses_at_rest_need_no_epochs_and_fast_ones_shorten_the_smooth_time) {
    gsl_rng *rng = seeded_rng(7);
    scene at = draw_scene(rng, CIRCLING_IN_CIRCLE, 0);
    trajectory path;
    ck_assert_int_eq(prepare(&at, &path), AELENS_OK);
    ck_assert(!path.masses_move && path.mass_count == MASSES);
    path.t = NULL;
    double x[MASSES][TRAJECTORY_BLOCK], y[MASSES][TRAJECTORY_BLOCK];
    trajectory_place_masses(&path, 9, TRAJECTORY_BLOCK, x, y);
    assert_close(y[2][TRAJECTORY_BLOCK - 1], cimag(start_of(&at.companions[0])), 1e-15);

    at.model.dalpha_dt = 0.01;
    at.companions[1].s = at.model.s / 25;
    ck_assert_int_eq(prepare(&at, &path), AELENS_OK);
    ck_assert(path.masses_move);
    assert_close(path.smooth_time, 100.0 / 125, 1e-14);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(a_bad_companion_is_named) {
    gsl_rng *rng = seeded_rng(8);
    const scene good = draw_scene(rng, 0, 0.01);
    const size_t size = sizeof(aelens_companion);
    const struct {
        aelens_companion companion;
        aelens_status status;
    } faults[] = {
        {aelens_companion_default(), AELENS_INVALID_COMPANION_S},
        {{size, -1, 1, 1, 0}, AELENS_INVALID_COMPANION_S},
        {{size, 1, -1, 1, 0}, AELENS_INVALID_COMPANION_Q},
        {{size, 1, INFINITY, 1, 0}, AELENS_INVALID_COMPANION_Q},
        {{size, 1, 1, NAN, 0}, AELENS_INVALID_COMPANION_PSI},
        {{size, 1, 1, 1, AELENS_COMPANION_COPLANAR}, AELENS_INVALID_COMPANION_MOTION},
        {{size, 1, 1, 1, 2}, AELENS_INVALID_COMPANION_MOTION},
        {{size + 8, 1, 1, 1, 0}, AELENS_INVALID_SIZE},
        {{size, 0, 0, 0, 0}, AELENS_OK},
    };
    trajectory path;
    for (size_t i = 0; i < sizeof faults / sizeof faults[0]; i++) {
        scene at = good;
        at.companions[1] = faults[i].companion;
        ck_assert_int_eq(prepare(&at, &path), faults[i].status);
    }
    scene at = good;
    ck_assert_int_eq(trajectory_prepare(&path, &at.model, false, &at.t, &at.t, &at.t),
                     AELENS_NULL_COMPANIONS);
    at.model.companion_count = AELENS_MAX_MASSES - 1;
    ck_assert_int_eq(prepare(&at, &path), AELENS_INVALID_COMPANION_COUNT);
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("masses");
    tcase_add_loop_test(cases, a_companion_at_rest_keeps_its_place_on_the_sky, 0,
                        CIRCLING_IN_CIRCLE);
    tcase_add_loop_test(cases, a_coplanar_companion_turns_about_the_normal_at_keplers_rate,
                        CIRCLING_IN_CIRCLE, KIND_COUNT);
    tcase_add_loop_test(cases, a_companion_on_the_second_mass_follows_it_round_a_circle, 0, 5);
    tcase_add_loop_test(cases, off_an_edge_on_plane_a_companion_comes_to_rest, CIRCLING_IN_CIRCLE,
                        KIND_COUNT);
    tcase_add_loop_test(cases, derivatives_match_differences, 0, KIND_COUNT);
    tcase_add_loop_test(cases, derivatives_of_a_face_on_orbit, CIRCLING_IN_CIRCLE, KIND_COUNT);
    tcase_add_test(cases, masses_at_rest_need_no_epochs_and_fast_ones_shorten_the_smooth_time);
    tcase_add_test(cases, a_bad_companion_is_named);
    Suite *suite = suite_create("masses");
    suite_add_tcase(suite, cases);
    return suite;
}
