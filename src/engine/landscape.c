#include "engine/landscape.h"

#include "caustics/passage.h"
#include "engine/workspace.h"

/* caustic_lever in the caller's units. */
static double mass_lever(const lens_frame *frame) {
    return caustic_lever(frame) / (frame->zoom * frame->zoom);
}

/* The like for a unit of convergence or shear, which is centred on the caller's origin. */
static double sheet_lever(const lens_frame *frame) {
    return frame->zoom * shear_lever(frame) + modulus(frame->origin);
}

void find_place(const job *call, const source_block *sources, int index, place *found) {
    bool valid = sources->status[index] != AELENS_INVALID_S;
    found->axes = SOURCE_AXES;
    found->lever = 1;
    found->along[0] = valid ? sources->x[index] : NAN;
    found->along[1] = sources->y[index];
    if (call->mass_count == 0) { /* a close pair's outer caustics lie at 1 / s */
        found->along[found->axes++] = sources->s[index] - 1 / sources->s[index];
    } else if (call->masses_move) {
        lens_frame room;
        const lens_frame *frame = lens_of_source(call, sources, index, &room);
        found->lever = mass_lever(frame);
        for (int k = 0; k < call->mass_count; k++) {
            found->along[found->axes++] = sources->mass_x[k][index];
            found->along[found->axes++] = sources->mass_y[k][index];
        }
        if (call->shear_turns) {
            cplx shear = sources->shear[index] * (sheet_lever(frame) / found->lever);
            found->along[found->axes++] = creal(shear);
            found->along[found->axes++] = cimag(shear);
        }
    }
}

void find_levers(const job *call, size_t entry, double levers[ROW_KINDS]) {
    source_block source;
    lens_frame room;
    load_sources(call, &(selection){entry, 1, NULL}, &source);
    const lens_frame *frame = lens_of_source(call, &source, 0, &room);
    double reach = 1 + 1 / frame->closest;
    levers[ROW_BY_X] = levers[ROW_BY_Y] = levers[ROW_BY_RHO] = 1;
    if (call->mass_count == 0) {
        double q = source.q[0];
        levers[ROW_BY_S] = caustic_lever(frame);
        levers[ROW_BY_Q] = (reach / sqrt(q) + source.s[0] / (1 + q)) / (1 + q);
    }
    for (int k = 0; k < call->mass_count; k++) {
        double *own = &levers[ROW_BY_LENS + PER_MASS * k];
        own[0] = reach / (frame->zoom * sqrt(call->mass[k]));
        own[1] = own[2] = mass_lever(frame);
    }
    for (int k = 0; call->by_sheet && k < SHEET_ROWS; k++) {
        levers[first_sheet_row(call->mass_count) + k] = sheet_lever(frame);
    }
}

/* The lens half way between two others, and how far each of its masses drifts from one to the
 * other. False if they are not made alike. */
static bool average_lenses(const lens_frame *first, const lens_frame *last, lens_frame *middle,
                           cplx *drift) {
    *middle = *first;
    for (int k = 0; k < first->count; k++) {
        if (first->count != last->count || first->mass[k] != last->mass[k]) {
            return false;
        }
        drift[k] = last->at[k] - first->at[k];
        middle->at[k] += 0.5 * drift[k];
    }
    middle->shear = 0.5 * (first->shear + last->shear);
    middle->closest = lesser(first->closest, last->closest);
    return true;
}

int find_touches_between(const job *call, const selection *three, double bend_at, double *shares,
                         int capacity, team *crew) {
    source_block sources;
    load_sources(call, three, &sources);
    cplx centres[3];
    lens_frame rooms[3];
    const lens_frame *frames[3];
    for (int i = 0; i < 3; i++) {
        frames[i] = lens_of_source(call, &sources, i, &rooms[i]);
        centres[i] = to_frame(frames[i], sources.x[i], sources.y[i]).y;
    }
    passage way = {
        centres[0], centres[1] - centres[0],          0,
        NULL,       frames[0]->zoom * sources.rho[0], frames[1]->shear - frames[0]->shear};
    if (bend_at > 0) {
        way.bend = (centres[2] - way.start - bend_at * way.step) / (bend_at * (bend_at - 1));
    }
    const lens_frame *frame = frames[0];
    cplx drift[MAX_MASSES];
    if (!same_masses(frames[0], frames[1])) {
        way.drift = drift;
        frame = average_lenses(frames[0], frames[1], &rooms[2], drift) ? &rooms[2] : NULL;
    }
    /* The derivative by q feels caustics that a single lens has not. */
    if (!frame || !(norm(way.step) > 0) || (is_single(frame) && call->by_ratio)) {
        return -1;
    }
    const caustic *curves = own_caustics(call, frame, crew);
    return curves ? find_touches_on_passage(curves, &way, shares, capacity) : -1;
}
