#include "memo.h"

#include <stdlib.h>
#include <string.h>

/* The largest holds half a million epochs, in 25 MB. */
enum { FIRST_BITS = 8, MOST_BITS = 20 };

/* The slot that holds t, or the empty one that would. */
static uint32_t *find_slot(const memo *table, double t) {
    uint64_t key = 0;
    memcpy(&key, &t, sizeof key);
    const size_t last = ((size_t)1 << table->bits) - 1;
    size_t index = (size_t)((key ^ key >> 32) * 0x9E3779B97F4A7C15 >> (64 - table->bits));
    while (table->slots[index] && table->entries[table->slots[index] - 1].t != t) {
        index = (index + 1) & last;
    }
    return &table->slots[index];
}

const memo_entry *vbm_memo_find(const memo *table, double t) {
    const uint32_t number = table->slots ? *find_slot(table, t) : 0;
    return number ? &table->entries[number - 1] : NULL;
}

void vbm_memo_clear(memo *table) {
    free(table->entries);
    free(table->slots);
    *table = (memo){0};
}

static size_t capacity_of(const memo *table) {
    return ((size_t)1 << table->bits) / 2;
}

static void append(memo *table, memo_entry entry) {
    uint32_t *slot = find_slot(table, entry.t);
    if (!*slot) {
        table->entries[table->count++] = entry;
        *slot = (uint32_t)table->count;
    }
}

static bool grow(memo *table) {
    if (table->bits == MOST_BITS) {
        vbm_memo_clear(table);
    }
    memo larger = {.bits = table->slots ? table->bits + 1 : FIRST_BITS};
    larger.entries = calloc(capacity_of(&larger), sizeof *larger.entries);
    larger.slots = calloc(2 * capacity_of(&larger), sizeof *larger.slots);
    const bool grown = larger.entries && larger.slots;
    for (size_t k = 0; grown && k < table->count; k++) {
        append(&larger, table->entries[k]);
    }
    vbm_memo_clear(table);
    *table = larger;
    if (!grown) {
        vbm_memo_clear(table);
    }
    return grown;
}

void vbm_memo_add(memo *table, memo_entry entry) {
    if (table->count < capacity_of(table) || grow(table)) {
        append(table, entry);
    }
}
