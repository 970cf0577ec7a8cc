/* The arrays that a call's derivatives go to. One parameter may have several. */
#ifndef AELENS_ENGINE_TARGETS_H
#define AELENS_ENGINE_TARGETS_H

#include "trajectory/slots.h"

typedef struct {
    int slot;
    double *array;
} target;

/* A parameter can be asked for by a field of the output, and by its number. */
enum { MAX_TARGETS = 2 * SLOT_COUNT };

typedef struct {
    int count;
    target to[MAX_TARGETS];
} target_list;

static inline void add_target(target_list *targets, int slot, double *array) {
    if (array) {
        targets->to[targets->count++] = (target){slot, array};
    }
}

/* Whether one of the slots from `first` up to `end` has a target. */
static inline bool aims_at(const target_list *targets, int first, int end) {
    bool found = false;
    for (int k = 0; k < targets->count; k++) {
        found |= targets->to[k].slot >= first && targets->to[k].slot < end;
    }
    return found;
}

static inline bool aims_at_companions(const target_list *targets) {
    return aims_at(targets, COMPANION_SLOTS, SLOT_U1);
}

static inline bool aims_at_sheet(const target_list *targets) {
    return aims_at(targets, SLOT(convergence), SLOT(shear_im) + 1);
}

#endif
