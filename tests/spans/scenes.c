#include "spans/scenes.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort_double.h>

static int draw_index(gsl_rng *rng, size_t count) {
    return (int)gsl_rng_uniform_int(rng, count);
}

static double either_sign(gsl_rng *rng) {
    return gsl_rng_uniform(rng) < 0.5 ? -1 : 1;
}

/* Sorted, from about -1 to 1 times `duration`. The hard position is passed at t = 0. */
static void draw_epochs(gsl_rng *rng, double duration, scene *drawn) {
    static const char *const NAMES[] = {"even",    "even",     "random",   "seasons",
                                        "nightly", "repeated", "follow-up"};
    int kind = draw_index(rng, sizeof NAMES / sizeof *NAMES);
    double seasons = kind == 3 ? 2 + draw_index(rng, 5) : 10 + draw_index(rng, 60);
    double open = draw_uniform(rng, 0.05, 0.7);
    double shift = draw_uniform(rng, -0.8, 0.8);
    for (size_t i = 0; i < drawn->count; i++) {
        double share = kind == 2 ? gsl_rng_uniform(rng) : (double)i / (double)drawn->count;
        if (kind == 3 || kind == 4) {
            share = (floor(share * seasons) + open * fmod(share * seasons, 1)) / seasons;
        }
        double t = kind == 6 ? pow(2 * share - 1, 5) + 1e-4 * shift : 2 * share - 1 + shift;
        drawn->t[i] = kind == 5 && i > 0 && draw_index(rng, 2) ? drawn->t[i - 1] : duration * t;
    }
    drawn->t[draw_index(rng, drawn->count)] =
        0; /* a feature may be so brief that only this sees it */
    gsl_sort(drawn->t, 1, drawn->count);
    drawn->cadence = NAMES[kind];
}

static void draw_order(gsl_rng *rng, scene *drawn) {
    static const char *const NAMES[] = {"sorted",   "sorted",   "sorted",       "sorted",
                                        "reversed", "shuffled", "in three sets"};
    int kind = draw_index(rng, sizeof NAMES / sizeof *NAMES);
    size_t count = drawn->count;
    double sorted[MOST_EPOCHS];
    for (size_t i = 0; i < count; i++) {
        sorted[i] = drawn->t[i];
    }
    for (size_t i = 0; i < count; i++) {
        size_t third = count / 3;
        size_t from = kind == 6 && i < 3 * third ? i % third * 3 + i / third : i;
        drawn->t[i] = sorted[kind == 4 ? count - 1 - i : from];
    }
    if (kind == 5) {
        gsl_ran_shuffle(rng, drawn->t, count, sizeof *drawn->t);
    }
    drawn->order = NAMES[kind];
}

enum { STATIC, CURVED, LOOPING, INTERLEAVED, JUMPING, DRIFTING, CIRCULAR, KEPLERIAN, MOTION_COUNT };

/* The parallax vector has length 1, so the offsets are in Einstein radii. */
static void draw_offsets(gsl_rng *rng, int kind, double duration, scene *drawn) {
    double turn = draw_uniform(rng, 0, 2 * M_PI);
    drawn->model.piEN = cos(turn);
    drawn->model.piEE = sin(turn);
    drawn->has_offsets = true;
    double rate = draw_log_uniform(rng, kind == LOOPING ? 3 : 0.1, kind == LOOPING ? 40 : 5);
    rate /= duration;
    double size = draw_log_uniform(rng, kind == LOOPING ? 1 : 0.01, kind == LOOPING ? 20 : 1);
    size /= rate * drawn->model.tE;
    double drift = kind == LOOPING ? 0 : rate;
    double apart = draw_log_uniform(rng, 1e-9, 0.1);
    double jump_time = duration * draw_uniform(rng, -1, 1) * draw_log_uniform(rng, 1e-3, 1);
    size_t period = draw_index(rng, 2) ? 2 : 3 + (size_t)draw_index(rng, 200);
    for (size_t i = 0; i < drawn->count; i++) {
        double t = drawn->t[i];
        bool elsewhere = kind == INTERLEAVED ? i % period == 1 : kind == JUMPING && t > jump_time;
        drawn->north[i] = size * (cos(rate * t) - 1) + (elsewhere ? apart : 0);
        drawn->east[i] = 0.7 * size * (sin(rate * t) - drift * t);
    }
}

static void draw_orbit(gsl_rng *rng, int kind, double duration, aelens_model *model) {
    double rate = draw_log_uniform(rng, 1e-3, kind == DRIFTING ? 0.4 : 30) / duration;
    rate = draw_index(rng, 3) ? fmin(rate, 0.5 / model->tE) : rate;
    model->t0_kep = 0;
    model->ds_dt = model->s * rate * draw_uniform(rng, -1, 1);
    model->dalpha_dt = rate * either_sign(rng) * draw_log_uniform(rng, 0.03, 1);
    if (kind != DRIFTING) {
        model->orbit = kind == CIRCULAR ? AELENS_ORBIT_CIRCULAR : AELENS_ORBIT_KEPLERIAN;
        model->dsz_dt = model->s * rate * either_sign(rng) * draw_uniform(rng, 0.3, 1);
    }
    if (kind == KEPLERIAN) {
        model->sz = model->s * draw_uniform(rng, -1, 1);
        model->semi_major = draw_uniform(rng, 0.6, 3);
    }
}

/* On the planetary caustic, or up to some of its sizes beside it. */
static position draw_small_planet(gsl_rng *rng) {
    position p = {.s = draw_log_uniform(rng, 0.4, 4), .q = draw_log_uniform(rng, 1e-9, 1e-4)};
    double size = sqrt(p.q);
    double aside = size * draw_log_uniform(rng, 0.1, 30);
    double angle = draw_uniform(rng, 0, 2 * M_PI);
    p.rho = fmax(size * draw_log_uniform(rng, 0.03, 30), 1e-6);
    p.x = p.s - 1 / p.s + aside * cos(angle);
    p.y = aside * sin(angle);
    return p;
}

void draw_scene(unsigned long seed, scene_kind kind, size_t most_epochs, scene *drawn) {
    static const char *const MOTIONS[] = {"static",  "curved",   "looping",  "interleaved",
                                          "jumping", "drifting", "circular", "keplerian"};
    gsl_rng *rng = seeded_rng(seed);
    double heading = 0;
    position p = kind == SMALL_PLANET
                     ? draw_small_planet(rng)
                     : draw_position_and_heading(rng, draw_index(rng, FAMILY_COUNT), &heading);
    if (draw_index(rng, 2)) {
        heading = draw_uniform(rng, 0, 2 * M_PI);
    } else {
        heading += either_sign(rng) * draw_log_uniform(rng, 1e-5, 0.3);
    }
    aelens_model *model = &drawn->model;
    *model = aelens_model_default();
    model->s = p.s;
    model->q = p.q;
    model->rho = draw_index(rng, 12) ? p.rho : 0;
    model->tE = 20;
    model->alpha = heading;
    model->t0 = model->tE * (p.x * cos(heading) + p.y * sin(heading));
    model->u0 = p.x * sin(heading) - p.y * cos(heading);

    double longest = draw_index(rng, 3) ? 30 * p.rho : fmax(3, 30 * p.rho);
    double duration =
        model->tE * (kind == SMALL_PLANET ? draw_log_uniform(rng, 0.1, 10)
                                          : draw_log_uniform(rng, 0.7 * p.rho, longest));
    drawn->count = (size_t)draw_log_uniform(rng, 0.1 * (double)most_epochs, (double)most_epochs);
    drawn->has_offsets = false;
    draw_epochs(rng, duration, drawn);
    draw_order(rng, drawn);
    int motion = draw_index(rng, 3) ? draw_index(rng, MOTION_COUNT) : STATIC;
    if (motion >= DRIFTING) {
        draw_orbit(rng, motion, duration, model);
    } else if (motion != STATIC) {
        draw_offsets(rng, motion, duration, drawn);
    }
    drawn->motion = MOTIONS[(unsigned)motion % MOTION_COUNT];
    gsl_rng_free(rng);
}

aelens_status compute_scene(const scene *curve, const aelens_options *options,
                            const aelens_output *output) {
    return aelens_light_curve_parallax(&curve->model, curve->count, curve->t,
                                       curve->has_offsets ? curve->north : NULL,
                                       curve->has_offsets ? curve->east : NULL, options, output);
}
