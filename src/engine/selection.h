/* The entries of a job that form one block. */
#ifndef AELENS_ENGINE_SELECTION_H
#define AELENS_ENGINE_SELECTION_H

#include <stdint.h>
#include <string.h>

typedef struct {
    size_t first;
    int count;
    const uint32_t *offsets; /* from `first`; null for consecutive entries */
} selection;

static inline size_t entry_of(const selection *chosen, int index) {
    return chosen->first + (chosen->offsets ? chosen->offsets[index] : (size_t)index);
}

/* Copies the chosen entries of an array into a row. */
static inline void take_entries(const double *array, const selection *chosen, double *row) {
    if (!chosen->offsets) {
        memcpy(row, array + chosen->first, (size_t)chosen->count * sizeof *row);
        return;
    }
    for (int i = 0; i < chosen->count; i++) {
        row[i] = array[chosen->first + chosen->offsets[i]];
    }
}

/* And back. A null array is left alone. */
static inline void put_entries(double *array, const selection *chosen, const double *row) {
    if (array && !chosen->offsets) {
        memcpy(array + chosen->first, row, (size_t)chosen->count * sizeof *row);
    }
    for (int i = 0; array && chosen->offsets && i < chosen->count; i++) {
        array[chosen->first + chosen->offsets[i]] = row[i];
    }
}

#endif
