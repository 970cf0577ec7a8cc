/* Where derivatives go. Each parameter has a slot, which for a field of aelens_model follows from
 * its offset, so that an effect needs no list of numbers. */
#ifndef AELENS_TRAJECTORY_SLOTS_H
#define AELENS_TRAJECTORY_SLOTS_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "aelens/model.h"

#define SLOT(field) ((int)(offsetof(aelens_model, field) / sizeof(double)))

enum { COMPANION_S, COMPANION_Q, COMPANION_PSI, PER_COMPANION };

enum {
    COMPANION_SLOTS = sizeof(aelens_model) / sizeof(double),
    SLOT_U1 = COMPANION_SLOTS + PER_COMPANION * (AELENS_MAX_MASSES - 2),
    SLOT_U2,
    SLOT_U1_2,
    SLOT_U2_2,
    SLOT_X, /* the source's position, which is no parameter of a model */
    SLOT_Y,
    SLOT_COUNT
};

/* For mass k >= 2. */
#define COMPANION_SLOT(k, which) (COMPANION_SLOTS + PER_COMPANION * ((k)-2) + (which))

/* The derivatives of one quantity at a block of epochs. Several effects may add to one row. */
typedef struct {
    size_t count;
    double *row[SLOT_COUNT]; /* null where none is wanted */
    bool begun[SLOT_COUNT];  /* false while a row holds nothing */
} slope_rows;

/* Adds `value`, an expression in i, to a row that is wanted. Each is a short loop of its own, which
 * vectorises. */
#define ADD_SLOPE(rows, slot, value)                                                               \
    do {                                                                                           \
        double *row_ = (rows)->row[slot];                                                          \
        const size_t count_ = (rows)->count;                                                       \
        if (row_ && (rows)->begun[slot]) {                                                         \
            _Pragma("omp simd") for (size_t i = 0; i < count_; i++) {                              \
                row_[i] += (value);                                                                \
            }                                                                                      \
        } else if (row_) {                                                                         \
            _Pragma("omp simd") for (size_t i = 0; i < count_; i++) {                              \
                row_[i] = (value);                                                                 \
            }                                                                                      \
            (rows)->begun[slot] = true;                                                            \
        }                                                                                          \
    } while (0)

static inline void add_slopes(slope_rows *rows, int slot, const double *values) {
    if (rows->row[slot] && !rows->begun[slot]) { /* the C library has wider vectors */
        memcpy(rows->row[slot], values, rows->count * sizeof *values);
        rows->begun[slot] = true;
    } else {
        ADD_SLOPE(rows, slot, values[i]);
    }
}

/* A wanted row, which is 0 if nothing has been added to it. */
static inline const double *finished_slopes(slope_rows *rows, int slot) {
    if (!rows->begun[slot]) {
        ADD_SLOPE(rows, slot, 0);
    }
    return rows->row[slot];
}

#endif
