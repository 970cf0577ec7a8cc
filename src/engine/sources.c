#include "engine/sources.h"

#include <string.h>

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

static void load_column(column input, size_t first, int count, double *row) {
    if (input.values) {
        memcpy(row, input.values + first, (size_t)count * sizeof *row);
        return;
    }
    for (int i = 0; i < count; i++) {
        row[i] = input.constant;
    }
}

void load_sources(const job *call, size_t first, source_block *sources) {
    int count = call->count - first < BLOCK_SIZE ? (int)(call->count - first) : BLOCK_SIZE;
    sources->first = first;
    sources->count = count;
    load_column(call->q, first, count, sources->q);
    load_column(call->rho, first, count, sources->rho);
    if (call->path) {
        trajectory_place(call->path, first, (size_t)count, sources->x, sources->y, sources->s,
                         sources->status);
        return;
    }
    load_column(call->s, first, count, sources->s);
    load_column(call->x, first, count, sources->x);
    load_column(call->y, first, count, sources->y);
    for (int i = 0; i < count; i++) {
        sources->status[i] =
            worse_status(check_lens(sources->s[i], sources->q[i]),
                         check_source(sources->x[i], sources->y[i], sources->rho[i]));
    }
}
