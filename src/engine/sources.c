#include "engine/sources.h"

aelens_status check_lens(double s, double q) {
    if (!(s > 0 && s < INFINITY)) {
        return AELENS_INVALID_S;
    }
    return q >= 0 && q < INFINITY ? AELENS_OK : AELENS_INVALID_Q;
}

aelens_status check_source(double x, double y, double rho) {
    if (!isfinite(x)) {
        return AELENS_INVALID_X;
    }
    if (!isfinite(y)) {
        return AELENS_INVALID_Y;
    }
    return rho >= 0 && rho < INFINITY ? AELENS_OK : AELENS_INVALID_RHO;
}

static void load_column(column input, const selection *chosen, double *row) {
    if (input.values) {
        take_entries(input.values, chosen, row);
        return;
    }
    for (int i = 0; i < chosen->count; i++) {
        row[i] = input.constant;
    }
}

const trajectory *gather_path(const trajectory *path, const selection *chosen,
                              gathered_path *room) {
    room->path = *path;
    room->path.t = room->t;
    take_entries(path->t, chosen, room->t);
    if (path->north) {
        room->path.north = room->north;
        room->path.east = room->east;
        take_entries(path->north, chosen, room->north);
        take_entries(path->east, chosen, room->east);
    }
    return &room->path;
}

void load_sources(const job *call, const selection *chosen, source_block *sources) {
    int count = sources->count = chosen->count;
    load_column(call->q, chosen, sources->q);
    load_column(call->rho, chosen, sources->rho);
    if (call->path) {
        gathered_path room;
        const trajectory *path =
            chosen->offsets ? gather_path(call->path, chosen, &room) : call->path;
        size_t first = chosen->offsets ? 0 : chosen->first;
        trajectory_place(path, first, (size_t)count, sources->x, sources->y, sources->s,
                         sources->status);
        if (call->masses_move) {
            trajectory_place_masses(path, first, (size_t)count, sources->mass_x, sources->mass_y);
        }
        if (call->shear_turns) {
            trajectory_place_shears(path, first, (size_t)count, sources->shear);
        }
        return;
    }
    load_column(call->s, chosen, sources->s);
    load_column(call->x, chosen, sources->x);
    load_column(call->y, chosen, sources->y);
    for (int i = 0; i < count; i++) {
        aelens_status lens =
            call->mass_count ? AELENS_OK : check_lens(sources->s[i], sources->q[i]);
        sources->status[i] =
            worse_status(lens, check_source(sources->x[i], sources->y[i], sources->rho[i]));
    }
}

const lens_frame *lens_of_source(const job *call, const source_block *sources, int index,
                                 lens_frame *room) {
    if (call->mass_count == 0) {
        frame_pair(sources->s[index], sources->q[index], room);
        return room;
    }
    if (!call->masses_move) {
        return &call->frame;
    }
    cplx at[MAX_MASSES];
    for (int k = 0; k < call->mass_count; k++) {
        at[k] = make_complex(sources->mass_x[k][index], sources->mass_y[k][index]);
    }
    lens_sheet sheet = call->sheet;
    sheet.shear = call->shear_turns ? sources->shear[index] : sheet.shear;
    frame_masses(call->mass_count, call->mass, at, sheet, room);
    return room;
}
