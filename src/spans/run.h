/* A run: entries of a job that lie in order along one path. Its epochs are numbered from 0. */
#ifndef AELENS_SPANS_RUN_H
#define AELENS_SPANS_RUN_H

#include "engine/landscape.h"

enum { MAX_GUIDES = 2 };

/* An input that is given at each epoch, and so may not be smooth in the clock. */
typedef struct {
    const double *values;
    double scale;   /* a change of it moves the source by this much... */
    row_kind lever; /* ...times this row's lever */
} guide;

typedef struct {
    const job *call;
    team *crew;
    double digits; /* roughly, the decimal digits that the call asks for */
    size_t first;
    uint32_t count;
    const uint32_t *order; /* each epoch's entry, from `first`; null if they are consecutive */

    const double *clock; /* the time, or else a coordinate of the source */
    double direction;    /* +1 if it never falls, -1 if it never rises */
    int guide_count;
    guide guides[MAX_GUIDES];
    bool straight;              /* places are linear in the clock */
    double smooth_time;         /* the lens turns by less than a radian in this */
    double wobble, wobble_time; /* see trajectory */
    double rho;
} run;

/* A run's epochs from `first` to `last`, with what is to be done with them. */
typedef struct {
    uint32_t first, last;
    uint32_t end; /* those before it are written; the next piece may start at `last` */
    enum {
        DIRECT, /* compute each */
        CLEAR,  /* interpolate where the disc keeps clear of the caustics */
        NEAR,   /* interpolate between two touches */
    } kind;
    bool dear;            /* its sources need contours */
    double before, after; /* the clock at the touches on either side, or NaN */
} piece;

/* An epoch whose centre is solved. Its rows are NaN until it is solved whole. */
typedef struct {
    uint32_t epoch;
    double rate;
    int overlap;
    place at;
    double rows[];
} sample;

static inline size_t sample_size(const run *path) {
    return sizeof(sample) + (size_t)path->call->rows.count * sizeof(double);
}

static inline sample *sample_at(const run *path, sample *list, int index) {
    return (sample *)((char *)list + (size_t)index * sample_size(path));
}

static inline bool is_whole(const sample *known) {
    return !isnan(known->rows[ROW_VALUE]);
}

/* `sorted` holds `count` samples, and has room for this one. */
static inline void insert_by_epoch(const sample **sorted, int count, const sample *added) {
    for (; count > 0 && sorted[count - 1]->epoch > added->epoch; count--) {
        sorted[count] = sorted[count - 1];
    }
    sorted[count] = added;
}

/* How far the source can move from a sample before its disc stops being clear of the caustics. */
static inline double clearance(const run *path, const sample *known) {
    return CLEAR_REACH / known->rate - path->rho;
}

static inline size_t entry_at(const run *path, uint32_t epoch) {
    return path->first + (path->order ? path->order[epoch] : epoch);
}

/* At most BLOCK_SIZE consecutive epochs. */
static inline selection select_range(const run *path, uint32_t first, int count) {
    return path->order ? (selection){path->first, count, path->order + first}
                       : (selection){path->first + first, count, NULL};
}

/* At most BLOCK_SIZE epochs. `room` has as many entries, and must outlast the selection. */
selection select_list(const run *path, const uint32_t *epochs, int count, uint32_t *room);

/* Fills in samples whose epochs are set. */
void take_samples(const run *path, sample *const *samples, int count, bool allow_contours);

/* The first epoch after `low` at which the clock has reached `time`, or else `high`. */
uint32_t epoch_reaching(const run *path, uint32_t low, uint32_t high, double time);

/* The epoch between two others that is nearest to half way. There must be one. */
uint32_t epoch_half_way(const run *path, uint32_t low, uint32_t high);

#endif
