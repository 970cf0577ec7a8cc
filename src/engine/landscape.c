#include "engine/landscape.h"

#include "caustics/passage.h"
#include "engine/discs.h"

void find_levers(const job *call, size_t entry, double levers[ROW_KINDS]) {
    source_block source;
    load_sources(call, &(selection){entry, 1, NULL}, &source);
    double s = source.s[0];
    double q = source.q[0];
    levers[ROW_BY_X] = levers[ROW_BY_Y] = levers[ROW_BY_RHO] = 1;
    levers[ROW_BY_S] = 1 + 1 / (s * s);
    levers[ROW_BY_Q] = ((1 + 1 / s) / sqrt(q) + s / (1 + q)) / (1 + q);
}

int find_touches_between(const job *call, const selection *three, double bend_at, double *shares,
                         int capacity, team *crew) {
    source_block sources;
    load_sources(call, three, &sources);
    cplx centres[3];
    lens_frame frames[3];
    for (int i = 0; i < 3; i++) {
        frames[i] = frame_of(sources.s[i], sources.q[i]);
        centres[i] = to_frame(&frames[i], sources.x[i], sources.y[i]).y;
    }
    passage way = {centres[0], centres[1] - centres[0], 0, frames[1].a - frames[0].a,
                   sources.rho[0]};
    if (bend_at > 0) {
        way.bend = (centres[2] - way.start - bend_at * way.step) / (bend_at * (bend_at - 1));
    }
    lens_frame middle = frame_of(0.5 * (sources.s[0] + sources.s[1]), sources.q[0]);
    /* The derivative by q feels caustics that a single lens has not. */
    if (!(norm(way.step) > 0) || (is_single(&middle) && call->output.d_q)) {
        return -1;
    }
    const caustic *curves = own_caustics(call, &middle, crew);
    return curves ? find_touches_on_passage(curves, &way, shares, capacity) : -1;
}
