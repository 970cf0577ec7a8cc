/* The masses' positions at each epoch, and the chain rule back from them to the model's fields. */
#include <math.h>

#include "trajectory/chain.h"
#include "trajectory/epochs.h"

/* What all masses share in one call. */
typedef struct {
    size_t count;
    block_values elapsed;
    lens_axes axes;
} mass_frame;

static void find_frame(const trajectory *path, size_t first, size_t count, bool timed,
                       mass_frame *frame) {
    frame->count = count;
    for (size_t i = 0; i < count; i++) {
        frame->elapsed[i] = timed ? path->t[first + i] - path->t0_kep : 0;
    }
    if (timed && path->motion == LENS_ORBITING) {
        orbit_axes(&path->orbit, count, frame->elapsed, &frame->axes);
    } else if (timed && path->motion == LENS_DRIFTING) {
        drift_axes(&path->model, count, frame->elapsed, &frame->axes);
    } else {
        for (size_t i = 0; i < count; i++) {
            frame->axes.s[i] = path->model.s;
            frame->axes.cosine[i] = 1;
            frame->axes.sine[i] = 0;
        }
    }
}

/* A companion's offset from the first mass, turned with the lens axis as the source is. */
static void find_offsets(const mass_frame *frame, const circling *circle,
                         const stumpff_table *table, double *x, double *y) {
    for (size_t i = 0; i < frame->count; i++) {
        const double f = table ? table->c[0][i] : 1;
        const double g = table ? table->c[1][i] * frame->elapsed[i] : 0;
        const double sky_x = f * circle->x + g * circle->dx_dt;
        const double sky_y = f * circle->y + g * circle->dy_dt;
        x[i] = sky_x * frame->axes.cosine[i] - sky_y * frame->axes.sine[i];
        y[i] = sky_x * frame->axes.sine[i] + sky_y * frame->axes.cosine[i];
    }
}

/* Returns null for a companion at rest, which needs no table. */
static const stumpff_table *fill_table(const mass_frame *frame, const further_mass *mass,
                                       stumpff_table *room) {
    if (mass->given.motion == AELENS_COMPANION_AT_REST) {
        return NULL;
    }
    stumpff_fill(room, frame->count, mass->circle.rate2, frame->elapsed);
    return room;
}

void trajectory_place_masses(const trajectory *path, size_t first, size_t count,
                             double x[][TRAJECTORY_BLOCK], double y[][TRAJECTORY_BLOCK]) {
    if (count == 0) {
        return;
    }
    mass_frame frame;
    find_frame(path, first, count, path->masses_move, &frame);
    const double q = path->model.q;
    for (size_t i = 0; i < count; i++) {
        x[0][i] = -frame.axes.s[i] * (q / (1 + q));
        x[1][i] = frame.axes.s[i] / (1 + q);
        y[0][i] = y[1][i] = 0;
    }
    for (int k = 2; k < path->mass_count; k++) {
        const further_mass *mass = &path->further[k - 2];
        stumpff_table room;
        find_offsets(&frame, &mass->circle, fill_table(&frame, mass, &room), x[k], y[k]);
        for (size_t i = 0; i < count; i++) {
            x[k][i] += x[0][i];
        }
    }
}

/* One call of the chain rule. */
typedef struct {
    const trajectory *path;
    mass_frame frame;
    block_values *by_mass;
    block_values unknown; /* NaN where d_x is, and elsewhere 0 */
    const aelens_output *output;
    size_t offset, stride;
} mass_chain;

static double *row_of(const mass_chain *call, double *array) {
    return array ? array + call->offset : NULL;
}

static double *companion_row(const mass_chain *call, int k, size_t which) {
    double *rows = row_of(call, call->output->d_companions);
    return rows ? rows + (3 * (size_t)(k - 2) + which) * call->stride : NULL;
}

/* The derivatives by s at the epoch and by the turn of the companions, and those by the ratios. */
static void chain_shape(const mass_chain *call, double *d_s, double *d_turn) {
    const trajectory *path = call->path;
    const size_t count = call->frame.count;
    block_values shift = {0}; /* by a move of every mass along x */
    block_values mean = {0};
    for (size_t k = 0; k < (size_t)path->mass_count; k++) {
        const double *by_x = call->by_mass[3 * k + 1];
        const double *by_y = call->by_mass[3 * k + 2];
        for (size_t i = 0; i < count; i++) {
            shift[i] += by_x[i];
            mean[i] += path->mass[k] * call->by_mass[3 * k][i];
        }
        if (k >= 2) {
            const further_mass *mass = &path->further[k - 2];
            stumpff_table room;
            block_values x;
            block_values y;
            find_offsets(&call->frame, &mass->circle, fill_table(&call->frame, mass, &room), x, y);
            for (size_t i = 0; i < count; i++) {
                d_turn[i] += by_y[i] * x[i] - by_x[i] * y[i];
            }
        }
    }
    const double q = path->model.q;
    for (size_t i = 0; i < count; i++) {
        d_s[i] = call->by_mass[4][i] - shift[i] * (q / (1 + q));
    }
    for (int k = 1; k < path->mass_count; k++) {
        double *row = k == 1 ? row_of(call, call->output->d_q) : companion_row(call, k, 1);
        const double origin = k == 1 ? 1 / ((1 + q) * (1 + q)) : 0; /* q moves the origin too */
        for (size_t i = 0; row && i < count; i++) {
            row[i] = (call->by_mass[3 * (size_t)k][i] - mean[i]) * path->mass[0] -
                     origin * call->frame.axes.s[i] * shift[i] + call->unknown[i];
        }
    }
}

/* The magnification's derivatives by the fields of a circle, and by the time along it. */
static void chain_circle(const mass_chain *call, int k, circling *by, double *by_time) {
    const mass_frame *frame = &call->frame;
    const further_mass *mass = &call->path->further[k - 2];
    const circling *circle = &mass->circle;
    const double *by_x = call->by_mass[3 * k + 1];
    const double *by_y = call->by_mass[3 * k + 2];
    stumpff_table room;
    const stumpff_table *table = fill_table(frame, mass, &room);
    for (size_t i = 0; i < frame->count; i++) {
        const double cosine = frame->axes.cosine[i];
        const double sine = frame->axes.sine[i];
        const double sky_x = by_x[i] * cosine + by_y[i] * sine + call->unknown[i];
        const double sky_y = by_y[i] * cosine - by_x[i] * sine + call->unknown[i];
        by[i] = (circling){.x = sky_x, .y = sky_y};
        by_time[i] = 0;
        if (table) {
            const double t = frame->elapsed[i];
            const double f = table->c[0][i];
            const double g = table->c[1][i] * t;
            const double by_f = sky_x * circle->x + sky_y * circle->y;
            const double by_g = sky_x * circle->dx_dt + sky_y * circle->dy_dt;
            const double lag = (table->c[3][i] - table->c[2][i]) * t * t;
            by[i] = (circling){sky_x * f, sky_y * f, sky_x * g, sky_y * g,
                               0.5 * t * (by_g * lag - by_f * g)};
            by_time[i] = by_g * f - by_f * circle->rate2 * g;
        }
    }
}

/* Writes the companion's own rows, and adds its share to those of the orbit that it follows. */
static void chain_companion(const mass_chain *call, int k) {
    const trajectory *path = call->path;
    const aelens_companion *given = &path->further[k - 2].given;
    const aelens_output *output = call->output;
    const bool circles = given->motion == AELENS_COMPANION_COPLANAR;
    const bool elliptic = path->model.orbit == AELENS_ORBIT_KEPLERIAN;
    double *rows[CIRCLING_INPUTS] = {
        [CIRCLING_S] = row_of(call, output->d_s),
        [CIRCLING_DS_DT] = row_of(call, output->d_ds_dt),
        [CIRCLING_DALPHA_DT] = row_of(call, output->d_dalpha_dt),
        [CIRCLING_DSZ_DT] = row_of(call, output->d_dsz_dt),
        [CIRCLING_SZ] = elliptic ? row_of(call, output->d_sz) : NULL,
        [CIRCLING_SEMI_MAJOR] = elliptic ? row_of(call, output->d_semi_major) : NULL,
        [CIRCLING_OWN_S] = companion_row(call, k, 0),
        [CIRCLING_OWN_PSI] = companion_row(call, k, 2),
    };
    circling by[TRAJECTORY_BLOCK];
    block_values by_time;
    chain_circle(call, k, by, by_time);
    for (int input = circles ? 0 : CIRCLING_OWN_S; input < CIRCLING_INPUTS; input++) {
        double *row = rows[input];
        if (!row) {
            continue;
        }
        const circling d = circling_derivative(&path->model, given, (circling_input)input);
        for (size_t i = 0; i < call->frame.count; i++) {
            row[i] = (input < CIRCLING_OWN_S ? row[i] : 0) + by[i].x * d.x + by[i].y * d.y +
                     by[i].dx_dt * d.dx_dt + by[i].dy_dt * d.dy_dt + by[i].rate2 * d.rate2;
        }
    }
    double *d_t0 = isnan(path->model.t0_kep) ? row_of(call, output->d_t0) : NULL;
    for (size_t i = 0; circles && d_t0 && i < call->frame.count; i++) {
        d_t0[i] -= by_time[i];
    }
}

void trajectory_chain_masses(const trajectory *path, size_t first, size_t count, const double *d_x,
                             const double *d_y, double by_mass[][TRAJECTORY_BLOCK],
                             const aelens_output *output, size_t offset, size_t stride) {
    if (count == 0) {
        return;
    }
    mass_chain call = {
        .path = path, .by_mass = by_mass, .output = output, .offset = offset, .stride = stride};
    find_frame(path, first, count, true, &call.frame);
    for (size_t i = 0; i < count; i++) {
        call.unknown[i] = 0 * d_x[i];
    }
    block_values d_s;
    block_values d_turn = {0};
    chain_shape(&call, d_s, d_turn);
    chain_turning(path, first, count, d_x, d_y, d_s, d_turn, output, offset);
    for (int k = 2; k < path->mass_count; k++) {
        chain_companion(&call, k);
    }
}
