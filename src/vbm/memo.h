/* Values that are dear to compute, remembered by a finite time. A zeroed memo is empty. */
#ifndef AELENS_VBM_MEMO_H
#define AELENS_VBM_MEMO_H

#include <stdint.h>

#include "state.h"

typedef struct {
    double t;
    double values[4];
} memo_entry;

typedef struct {
    memo_entry *entries; /* in the order in which they came */
    size_t count;
    uint32_t *slots; /* a hash table of their numbers, from 1 */
    unsigned bits;   /* there are 2^bits slots, and room for half as many entries */
} memo;

/* Null if t is unknown. An entry lasts until the memo changes. */
const memo_entry *vbm_memo_find(const memo *table, double t);

/* The same, and faster for times that come in their first order. `previous` may be null. */
static inline const memo_entry *memo_next(const memo *table, const memo_entry *previous, double t) {
    const bool follows =
        previous && previous + 1 < table->entries + table->count && previous[1].t == t;
    return follows ? previous + 1 : vbm_memo_find(table, t);
}

/* A memo that cannot grow forgets everything, and starts again. */
void vbm_memo_add(memo *table, memo_entry entry);

void vbm_memo_clear(memo *table);

#endif
