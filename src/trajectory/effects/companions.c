/* Further companions: the masses' positions at each epoch, and the chain rule back from them. */
#include "trajectory/effect.h"

#define COMPANION_PARAMETERS(k)                                                                    \
    OTHER_PARAMETER("s" #k, COMPANION_SLOT(k, COMPANION_S), AELENS_TRAIT_SCALE, "",                \
                    "a further companion's distance from the first mass"),                         \
        OTHER_PARAMETER("q" #k, COMPANION_SLOT(k, COMPANION_Q), AELENS_TRAIT_SCALE, "",            \
                        "its mass over the first one's"),                                          \
        OTHER_PARAMETER("psi" #k, COMPANION_SLOT(k, COMPANION_PSI), 0, "rad",                      \
                        "its angle from the lens's axis")

static const parameter PARAMETERS[] = {
    COMPANION_PARAMETERS(2), COMPANION_PARAMETERS(3), COMPANION_PARAMETERS(4),
    COMPANION_PARAMETERS(5), COMPANION_PARAMETERS(6), COMPANION_PARAMETERS(7),
    COMPANION_PARAMETERS(8), COMPANION_PARAMETERS(9),
};
_Static_assert(COUNT_OF(PARAMETERS) == PER_COMPANION * (AELENS_MAX_MASSES - 2), "each has names");

static aelens_status check_companion(const aelens_model *model, const aelens_companion *given) {
    if (given->size != sizeof *given) { /* the only size that it has had */
        return AELENS_INVALID_SIZE;
    }
    if (!isfinite(given->s) || given->s < 0) {
        return AELENS_INVALID_COMPANION_S;
    }
    if (!isfinite(given->q) || given->q < 0) {
        return AELENS_INVALID_COMPANION_Q;
    }
    if (!isfinite(given->psi)) {
        return AELENS_INVALID_COMPANION_PSI;
    }
    const bool has_plane = model->orbit != AELENS_ORBIT_LINEAR;
    const bool coplanar = given->motion == AELENS_COMPANION_COPLANAR;
    return given->motion == AELENS_COMPANION_AT_REST || (coplanar && has_plane)
               ? AELENS_OK
               : AELENS_INVALID_COMPANION_MOTION;
}

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    if (model->companion_count > AELENS_MAX_MASSES - 2) {
        return AELENS_INVALID_COMPANION_COUNT;
    }
    if (model->companion_count > 0 && !model->companions) {
        return AELENS_NULL_COMPANIONS;
    }
    aelens_status status = AELENS_OK;
    for (size_t k = 0; k < model->companion_count && status == AELENS_OK; k++) {
        status = check_companion(model, &model->companions[k]);
    }
    return status;
}

static aelens_status prepare(trajectory *path) {
    /* Far beyond any orbit, and low enough that its product with a time squared is finite. */
    const double largest_rate2 = 1e100;
    const aelens_model *model = &path->model;
    double total = 1 + model->q;
    for (size_t k = 0; k < model->companion_count; k++) {
        const aelens_companion *given = &model->companions[k];
        const circling circle = circling_of(model, given);
        if (!(circle.rate2 < largest_rate2) || !isfinite(circle.dx_dt + circle.dy_dt)) {
            return AELENS_INVALID_COMPANION_MOTION;
        }
        if (circle.rate2 > 0) {
            bend_path(path, 1 / sqrt(circle.rate2));
        }
        total += given->q;
        if (isinf(total)) {
            return AELENS_INVALID_COMPANION_Q;
        }
        path->further[k] = (further_mass){*given, circle};
    }
    path->mass_count = 2 + (int)model->companion_count;
    path->mass[0] = 1 / total;
    path->mass[1] = model->q / total;
    for (int k = 2; k < path->mass_count; k++) {
        path->mass[k] = path->further[k - 2].given.q / total;
    }
    path->masses_move = path->mass_count > 2 ? path->motion != LENS_AT_REST : !path->s_is_fixed;
    take_part(path, &COMPANIONS);
    return AELENS_OK;
}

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
        frame->axes.s[i] = path->model.s;
        frame->axes.cosine[i] = 1;
        frame->axes.sine[i] = 0;
    }
    if (timed) {
        trajectory_place_axes(path, first, count, &frame->axes);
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

void trajectory_place_masses(const trajectory *path, size_t first, size_t count, block_values *x,
                             block_values *y) {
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
        block_values offset_x = {0};
        find_offsets(&frame, &mass->circle, fill_table(&frame, mass, &room), offset_x, y[k]);
        for (size_t i = 0; i < count; i++) {
            x[k][i] = x[0][i] + offset_x[i];
        }
    }
}

void trajectory_first_masses(const trajectory *path, double *x, double *y) {
    block_values rows_x[AELENS_MAX_MASSES];
    block_values rows_y[AELENS_MAX_MASSES];
    for (int k = 0; k < AELENS_MAX_MASSES; k++) {
        rows_x[k][0] = rows_y[k][0] = 0;
    }
    trajectory_place_masses(path, 0, 1, rows_x, rows_y);
    for (int k = 0; k < path->mass_count; k++) {
        x[k] = rows_x[k][0];
        y[k] = rows_y[k][0];
    }
}

/* One call of the chain rule. */
typedef struct {
    const trajectory *path;
    mass_frame frame;
    block_values *by_mass;
    slope_rows *rows;
} mass_chain;

/* The derivatives by s at the epoch and by the turn of the companions, and those by the ratios. */
static void chain_shape(const mass_chain *call, double *d_s, double *d_turn) {
    const trajectory *path = call->path;
    const size_t count = call->frame.count;
    block_values along = {0}; /* by a move of every mass along x */
    block_values mean = {0};
    for (size_t k = 0; k < (size_t)path->mass_count; k++) {
        const double *by_x = call->by_mass[3 * k + 1];
        const double *by_y = call->by_mass[3 * k + 2];
        for (size_t i = 0; i < count; i++) {
            along[i] += by_x[i];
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
        d_s[i] = call->by_mass[4][i] - along[i] * (q / (1 + q));
    }
    for (int k = 1; k < path->mass_count; k++) {
        const int slot = k == 1 ? SLOT(q) : COMPANION_SLOT(k, COMPANION_Q);
        const double origin = k == 1 ? 1 / ((1 + q) * (1 + q)) : 0; /* q moves the origin too */
        const double *own = call->by_mass[3 * (size_t)k];
        ADD_SLOPE(call->rows, slot,
                  (own[i] - mean[i]) * path->mass[0] - origin * call->frame.axes.s[i] * along[i]);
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
        const double sky_x = by_x[i] * cosine + by_y[i] * sine;
        const double sky_y = by_y[i] * cosine - by_x[i] * sine;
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

/* The companion's own parameters, and its share in those of the orbit that it follows. */
static void chain_companion(const mass_chain *call, int k) {
    const trajectory *path = call->path;
    const aelens_companion *given = &path->further[k - 2].given;
    const bool circles = given->motion == AELENS_COMPANION_COPLANAR;
    const bool elliptic = path->model.orbit == AELENS_ORBIT_KEPLERIAN;
    const int slots[CIRCLING_INPUTS] = {
        [CIRCLING_S] = SLOT(s),
        [CIRCLING_DS_DT] = SLOT(ds_dt),
        [CIRCLING_DALPHA_DT] = SLOT(dalpha_dt),
        [CIRCLING_DSZ_DT] = SLOT(dsz_dt),
        [CIRCLING_SZ] = SLOT(sz),
        [CIRCLING_SEMI_MAJOR] = SLOT(semi_major),
        [CIRCLING_OWN_S] = COMPANION_SLOT(k, COMPANION_S),
        [CIRCLING_OWN_PSI] = COMPANION_SLOT(k, COMPANION_PSI),
    };
    circling by[TRAJECTORY_BLOCK] = {{0}};
    block_values by_time = {0};
    chain_circle(call, k, by, by_time);
    for (int input = circles ? 0 : CIRCLING_OWN_S; input < CIRCLING_INPUTS; input++) {
        const bool acts = elliptic || (input != CIRCLING_SZ && input != CIRCLING_SEMI_MAJOR);
        if (acts && call->rows->row[slots[input]]) {
            const circling d = circling_derivative(&path->model, given, (circling_input)input);
            ADD_SLOPE(call->rows, slots[input],
                      by[i].x * d.x + by[i].y * d.y + by[i].dx_dt * d.dx_dt +
                          by[i].dy_dt * d.dy_dt + by[i].rate2 * d.rate2);
        }
    }
    if (circles && isnan(path->model.t0_kep)) {
        ADD_SLOPE(call->rows, SLOT(t0), -by_time[i]);
    }
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    (void)path;
    pass_on(epochs, from, to);
}

/* Turns a gradient by the masses into one by s and by the turn. */
static void chain_back(chain *back) {
    if (!back->gradient.masses) {
        return;
    }
    const trajectory *path = back->path;
    mass_chain call = {.path = path, .by_mass = back->gradient.masses, .rows = back->rows};
    find_frame(path, (size_t)(back->epochs.t - path->t), back->epochs.count, true, &call.frame);
    for (size_t i = 0; i < back->epochs.count; i++) {
        back->room_turn[i] = back->gradient.turn[i];
    }
    chain_shape(&call, back->room_s, back->room_turn);
    back->gradient.s = back->room_s;
    back->gradient.turn = back->room_turn;
    for (int k = 2; k < path->mass_count; k++) {
        chain_companion(&call, k);
    }
}

const effect COMPANIONS = {.name = "companions",
                           .parameters = PARAMETERS,
                           .parameter_count = COUNT_OF(PARAMETERS),
                           .shapes_lens = true,
                           .check = check,
                           .prepare = prepare,
                           .place = place,
                           .chain = chain_back};
