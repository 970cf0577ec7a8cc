/* The calls that compute magnifications and geometry, on any numbers. */
#include "fuzz.h"

enum { MAX_COUNT = 3, MAX_BANDS = 2, ENTRIES = MAX_COUNT * MAX_BANDS, PROFILE_POINTS = 3 };

typedef struct {
    aelens_options options;
    aelens_darkening bands[MAX_BANDS];
    double mu[PROFILE_POINTS], intensity[PROFILE_POINTS];
    aelens_output output;
    double magnification[ENTRIES], error[ENTRIES], extras[27][ENTRIES];
    aelens_status status[ENTRIES];
    size_t count;
    double s[MAX_COUNT], q[MAX_COUNT], x[MAX_COUNT], y[MAX_COUNT], rho[MAX_COUNT];
    double convergence, shear_re, shear_im; /* for the calls that take a model or a lens */
} call;

static void draw_options(byte_stream *bytes, call *c) {
    aelens_options *options = &c->options;
    *options = aelens_options_default();
    options->rel_tol = draw_scale(bytes, 1e-6, 0.1);
    options->abs_tol = draw_byte(bytes) < 200 ? 0 : draw_scale(bytes, 1e-6, 0.1);
    options->threads = draw_int(bytes, 1);
    options->isa = draw_int(bytes, (int)(draw_byte(bytes) % 3));
    options->shortcut = draw_int(bytes, 1);
    options->u1 = draw_byte(bytes) < 200 ? 0 : draw_between(bytes, 0, 1);
    options->band_count = draw_byte(bytes) < 200 ? 0 : 1 + draw_byte(bytes) % MAX_BANDS;
    options->bands = c->bands;
    for (size_t i = 0; options->band_count && i < PROFILE_POINTS; i++) {
        c->mu[i] = draw_between(bytes, i / 2.0, i / 2.0);
        c->intensity[i] = draw_between(bytes, 0, 1);
    }
    for (size_t i = 0; i < options->band_count; i++) {
        aelens_darkening *band = &c->bands[i];
        *band = aelens_darkening_default();
        band->law = draw_int(bytes, (int)(draw_byte(bytes) % 6));
        if (band->law == AELENS_LAW_TABLE) {
            band->table_count = PROFILE_POINTS - draw_byte(bytes) % 4;
            band->mu = c->mu;
            band->intensity = c->intensity;
        } else {
            band->u1 = draw_between(bytes, 0, 1);
            band->u2 = band->law < AELENS_LAW_QUADRATIC ? 0 : draw_between(bytes, -0.5, 0.5);
        }
    }
}

static void draw_output(byte_stream *bytes, call *c) {
    aelens_output *o = &c->output;
    *o = aelens_output_default();
    o->magnification = c->magnification;
    o->error = c->error;
    o->status = c->status;
    double **const extras[] = {&o->x,
                               &o->y,
                               &o->s,
                               &o->centroid_x,
                               &o->centroid_y,
                               &o->centroid_error,
                               &o->d_x,
                               &o->d_y,
                               &o->d_s,
                               &o->d_q,
                               &o->d_rho,
                               &o->d_u1,
                               &o->d_u2,
                               &o->d_t0,
                               &o->d_u0,
                               &o->d_tE,
                               &o->d_alpha,
                               &o->d_piEN,
                               &o->d_piEE,
                               &o->d_ds_dt,
                               &o->d_dalpha_dt,
                               &o->d_dsz_dt,
                               &o->d_sz,
                               &o->d_semi_major,
                               &o->d_convergence,
                               &o->d_shear_re,
                               &o->d_shear_im};
    const bool wanted = draw_byte(bytes) >= 160;
    for (size_t i = 0; wanted && i < sizeof extras / sizeof extras[0]; i++) {
        *extras[i] = draw_byte(bytes) % 2 ? NULL : c->extras[i];
    }
}

static double draw_position(byte_stream *bytes) {
    return (draw_byte(bytes) % 2 ? -1 : 1) * draw_scale(bytes, 1e-7, 200);
}

static void draw_sources(byte_stream *bytes, call *c) {
    c->count = (draw_byte(bytes) + 1) % (MAX_COUNT + 1);
    for (size_t i = 0; i == 0 || i < c->count; i++) {
        c->s[i] = draw_scale(bytes, 0.01, 100);
        c->q[i] = draw_scale(bytes, 1e-9, 1e9);
        c->rho[i] = draw_scale(bytes, 1e-6, 1e3);
        c->x[i] = draw_position(bytes);
        c->y[i] = draw_position(bytes);
    }
}

static void draw_sheet(byte_stream *bytes, call *c) {
    if (draw_byte(bytes) >= 160) {
        c->convergence = draw_between(bytes, AELENS_MIN_CONVERGENCE, AELENS_MAX_CONVERGENCE);
        const double shear = draw_scale(bytes, 1e-18, AELENS_MAX_REDUCED_SHEAR);
        const double angle = draw_between(bytes, 0, 7);
        c->shear_re = (1 - c->convergence) * shear * cos(angle);
        c->shear_im = (1 - c->convergence) * shear * sin(angle);
    }
}

static void check_value(double magnification, double error, aelens_status status, const call *c) {
    const aelens_options *options = &c->options;
    const double least = pow(1 - c->convergence, -2);
    REQUIRE(strcmp(aelens_status_name(status), "unknown") != 0);
    REQUIRE((status < 0) == (bool)isnan(magnification));
    if (status == AELENS_OK) {
        const double tolerance = fmax(options->abs_tol, options->rel_tol * magnification);
        REQUIRE(isfinite(magnification) && magnification >= least * (1 - 1e-14) - tolerance);
        REQUIRE(error >= 0 && error <= tolerance);
    }
}

static void check_output(const call *c, aelens_status returned) {
    const size_t bands = c->options.band_count ? c->options.band_count : 1;
    for (size_t i = 0; i < bands * c->count; i++) {
        check_value(c->magnification[i], c->error[i], c->status[i], c);
        REQUIRE(c->status[i] == AELENS_OK || returned != AELENS_OK);
    }
}

static bool is_within(double value, double low, double high) {
    return value >= low && value <= high;
}

/* Inside the promised domain the status is ok, and a tighter run agrees. */
static void call_one(const call *c) {
    const aelens_result result =
        aelens_magnification(c->s[0], c->q[0], c->x[0], c->y[0], c->rho[0], &c->options);
    check_value(result.magnification, result.error, result.status, c);
    if (result.status < 0 || !is_within(c->s[0], 0.01, 100) || !is_within(c->rho[0], 1e-6, 1e3) ||
        !(c->q[0] == 0 || is_within(c->q[0], 1e-9, 1e9)) ||
        !is_within(c->options.rel_tol, 1e-6, 0.1)) {
        return;
    }
    aelens_options tight = c->options;
    tight.rel_tol = 1e-6;
    tight.abs_tol = 0;
    const aelens_result truth =
        aelens_magnification(c->s[0], c->q[0], c->x[0], c->y[0], c->rho[0], &tight);
    REQUIRE(result.status == AELENS_OK && truth.status == AELENS_OK);
    REQUIRE(fabs(result.magnification - truth.magnification) <=
            fmax(c->options.abs_tol, c->options.rel_tol * truth.magnification) +
                1e-6 * truth.magnification);
}

/* Returns the number of its effects: none, parallax, or that and one of three orbits. */
static unsigned draw_model(byte_stream *bytes, const call *c, aelens_model *drawn) {
    aelens_model model = aelens_model_default();
    model.s = c->s[0];
    model.q = c->q[0];
    model.rho = c->rho[0];
    model.u0 = c->y[0];
    model.convergence = c->convergence;
    model.shear_re = c->shear_re;
    model.shear_im = c->shear_im;
    model.t0 = draw_between(bytes, 0, 1);
    model.tE = draw_scale(bytes, 1, 100);
    model.alpha = draw_between(bytes, 0, 7);
    const unsigned effects = draw_byte(bytes) % 5;
    model.orbit = draw_int(bytes, effects < 2 ? 0 : (int)effects - 2);
    double *const rates[] = {&model.piEN,      &model.piEE,   &model.ds_dt,
                             &model.dalpha_dt, &model.dsz_dt, &model.sz};
    static const size_t RATES_USED[] = {0, 2, 4, 5, 6};
    for (size_t i = 0; i < RATES_USED[effects]; i++) {
        *rates[i] = draw_between(bytes, -0.1, 0.1);
    }
    model.t0_kep = effects >= 2 ? draw_between(bytes, 0, 1) : model.t0_kep;
    model.semi_major = effects == 4 ? draw_scale(bytes, 0.5, 100) : model.semi_major;
    *drawn = model;
    return effects;
}

/* Enough epochs to be interpolated. Some are then computed alone, and must agree. */
static void call_dense_curve(byte_stream *bytes, const call *c) {
    enum { EPOCHS = 260, ALONE = 37 };
    aelens_model model;
    const bool offsets = draw_model(bytes, c, &model) > 0;
    const double step = draw_scale(bytes, 1e-8, 1);
    const int stride = draw_byte(bytes) % 8 == 7 ? 97 : 1; /* shuffles them */
    double t[EPOCHS], north[EPOCHS], east[EPOCHS], A[EPOCHS], error[EPOCHS], d_u0[EPOCHS];
    aelens_status status[EPOCHS];
    for (int i = 0; i < EPOCHS; i++) {
        t[i] = c->x[0] + step * (i * stride % EPOCHS);
        north[i] = cos(t[i]);
        east[i] = sin(t[i]);
    }
    t[draw_byte(bytes)] = draw_position(bytes);
    aelens_options options = c->options;
    options.band_count = 0;
    aelens_output output = {sizeof output, A, error, status, .d_u0 = c->output.d_u0 ? d_u0 : NULL};
    aelens_light_curve_parallax(&model, EPOCHS, t, offsets ? north : NULL, offsets ? east : NULL,
                                &options, &output);
    for (int i = 0; i < EPOCHS; i++) {
        check_value(A[i], error[i], status[i], c);
        double alone = NAN;
        output = (aelens_output){.size = sizeof output, .magnification = &alone};
        if (i % ALONE == 0 && status[i] == AELENS_OK &&
            aelens_light_curve_parallax(&model, 1, t + i, offsets ? north + i : NULL,
                                        offsets ? east + i : NULL, &options,
                                        &output) == AELENS_OK) {
            REQUIRE(fabs(A[i] - alone) <= 2 * fmax(options.abs_tol, options.rel_tol * alone));
        }
    }
}

static void call_light_curve(byte_stream *bytes, const call *c) {
    aelens_model model;
    const unsigned effects = draw_model(bytes, c, &model);
    check_output(c, effects ? aelens_light_curve_parallax(&model, c->count, c->x, c->y, c->rho,
                                                          &c->options, &c->output)
                            : aelens_light_curve(&model, c->count, c->x, &c->options, &c->output));
}

static void check_curves(aelens_status status, aelens_curves *curves) {
    REQUIRE((status >= 0) == (curves != NULL));
    for (size_t i = 0; i < aelens_curves_count(curves); i++) {
        const size_t length = aelens_curves_length(curves, i);
        const double *x = aelens_curves_x(curves, i);
        const double *y = aelens_curves_y(curves, i);
        REQUIRE(status != AELENS_OK || (length && x[0] == x[length - 1] && y[0] == y[length - 1]));
        for (size_t k = 0; status == AELENS_OK && k < length; k++) {
            REQUIRE(isfinite(x[k]) && isfinite(y[k]));
        }
        for (size_t k = 0; k < aelens_curves_cusp_count(curves, i); k++) {
            REQUIRE(aelens_curves_cusps(curves, i)[k] < length);
        }
    }
    aelens_curves_free(curves);
}

static void call_geometry(byte_stream *bytes, const call *c, const aelens_lens *lens) {
    enum { MOST_IMAGES = 9 }; /* of two masses in a shear */
    aelens_image images[MOST_IMAGES];
    const size_t capacity = MOST_IMAGES - draw_byte(bytes) % (MOST_IMAGES + 1);
    size_t count = 0;
    aelens_status status =
        aelens_images(lens, c->x[0], c->y[0], capacity, images + MOST_IMAGES - capacity, &count);
    REQUIRE(status != AELENS_OK || (count >= 2 && count <= capacity));

    const size_t points = 255 - draw_byte(bytes);
    aelens_curves *curves = NULL;
    status = aelens_contours(lens, c->x[0], c->y[0], c->rho[0], points, &curves);
    check_curves(status, curves);
    status = aelens_caustics(lens, points, &curves);
    check_curves(status, curves);
    status = aelens_critical_curves(lens, points, &curves);
    check_curves(status, curves);
}

static void call_with_lens(byte_stream *bytes, const call *c, bool geometry) {
    aelens_lens *masses = NULL;
    aelens_lens *lens = NULL;
    aelens_status status = aelens_lens_create_binary(c->s[0], c->q[0], &masses);
    REQUIRE((status >= 0) == (masses != NULL));
    status = aelens_lens_create_sheared(masses, c->convergence, c->shear_re, c->shear_im, &lens);
    REQUIRE((status >= 0) == (lens != NULL));
    aelens_lens_free(masses);
    if (geometry) {
        call_geometry(bytes, c, lens);
    } else {
        check_output(c, aelens_lens_magnifications(lens, c->count, c->x, c->y, c->rho[0],
                                                   &c->options, &c->output));
    }
    aelens_lens_free(lens);
}

/* With AELENS_FUZZ_SHOW set, a saved input prints its numbers, to be copied into a test. */
static void show(unsigned choice, const call *c) {
    fprintf(stderr, "call %u: rel_tol %.17g abs_tol %.17g u1 %.17g isa %d shortcut %d bands %zu\n",
            choice, c->options.rel_tol, c->options.abs_tol, c->options.u1, c->options.isa,
            c->options.shortcut, c->options.band_count);
    fprintf(stderr, "sheet: %.17g %.17g %.17g\n", c->convergence, c->shear_re, c->shear_im);
    for (size_t i = 0; i == 0 || i < c->count; i++) {
        fprintf(stderr, "s q x y rho: %.17g %.17g %.17g %.17g %.17g\n", c->s[i], c->q[i], c->x[i],
                c->y[i], c->rho[i]);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    byte_stream bytes = {data, size};
    call c = {.count = 0};
    const unsigned choice = draw_byte(&bytes) % 6;
    draw_sources(&bytes, &c);
    draw_options(&bytes, &c);
    draw_output(&bytes, &c);
    /* Under the sanitizers, a very tight call in a sheet would take over a minute. */
    if (choice >= 2 && c.options.rel_tol >= (choice == 5 ? 1e-4 : 1e-9)) {
        draw_sheet(&bytes, &c);
    }
    if (getenv("AELENS_FUZZ_SHOW")) {
        show(choice, &c);
    }
    if (choice == 0) {
        call_one(&c);
    } else if (choice == 1) {
        check_output(
            &c, aelens_magnifications(c.count, c.s, c.q, c.x, c.y, c.rho, &c.options, &c.output));
    } else if (choice == 2) {
        call_light_curve(&bytes, &c);
    } else if (choice == 5) {
        call_dense_curve(&bytes, &c);
    } else {
        call_with_lens(&bytes, &c, choice == 3);
    }
    return 0;
}
