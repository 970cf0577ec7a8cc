#include "outlines/tracks.h"

#include <stdint.h>
#include <stdlib.h>

#define USED SIZE_MAX

static void match_parity(const limb_images *from, const limb_images *to, int parity, int *partner) {
    match_nearest(from->count[parity], from->z[parity], to->count[parity], to->z[parity], partner);
}

static double squared_gap_to_others(const limb_images *images, int parity, int index) {
    double least = INFINITY;
    for (int other = 0; other < images->count[parity]; other++) {
        if (other != index) {
            least = lesser(norm(images->z[parity][other] - images->z[parity][index]), least);
        }
    }
    return least;
}

bool tracks_are_clear(const limb_images *from, const limb_images *to, double longest_step) {
    bool clear = from->count[POSITIVE] == to->count[POSITIVE];
    for (int parity = POSITIVE; clear && parity <= NEGATIVE; parity++) {
        int partner[MAX_OF_A_PARITY];
        match_parity(from, to, parity, partner);
        for (int i = 0; i < from->count[parity]; i++) {
            double step = norm(to->z[parity][partner[i]] - from->z[parity][i]);
            clear &= step <= longest_step * longest_step &&
                     9 * step <= squared_gap_to_others(from, parity, i);
        }
    }
    return clear;
}

static size_t vertex_of(const limb_images *images, int parity, int index) {
    return images->first_vertex +
           (size_t)(index + (parity == NEGATIVE ? images->count[POSITIVE] : 0));
}

bool tracks_add(track_set *tracks, limb_images *images) {
    if (tracks->count + 2 * (size_t)MAX_OF_A_PARITY > tracks->capacity) {
        size_t capacity = 2 * tracks->capacity + 1024;
        vertex *more = realloc(tracks->vertices, capacity * sizeof *more);
        if (!more) {
            return false;
        }
        tracks->vertices = more;
        tracks->capacity = capacity;
    }
    images->first_vertex = tracks->count;
    for (int parity = POSITIVE; parity <= NEGATIVE; parity++) {
        for (int i = 0; i < images->count[parity]; i++) {
            tracks->vertices[tracks->count++] = (vertex){images->z[parity][i], USED};
        }
    }
    return true;
}

void tracks_link(track_set *tracks, const limb_images *from, const limb_images *to) {
    bool born = to->count[POSITIVE] > from->count[POSITIVE];
    const limb_images *more = born ? to : from;
    const limb_images *fewer = born ? from : to;
    size_t unmatched[2][MAX_OF_A_PARITY];
    cplx where[2][MAX_OF_A_PARITY];
    int left[2] = {0, 0};
    for (int parity = POSITIVE; parity <= NEGATIVE; parity++) {
        int partner[MAX_OF_A_PARITY];
        match_parity(more, fewer, parity, partner);
        for (int i = 0; i < more->count[parity]; i++) {
            size_t here = vertex_of(more, parity, i);
            if (partner[i] == UNMATCHED) {
                where[parity][left[parity]] = more->z[parity][i];
                unmatched[parity][left[parity]++] = here;
                continue;
            }
            size_t there = vertex_of(fewer, parity, partner[i]);
            bool leaves_here = (parity == POSITIVE) != born;
            tracks->vertices[leaves_here ? here : there].next = leaves_here ? there : here;
        }
    }
    /* Where caustics cross, two pairs are born or die at once. */
    int ending = born ? NEGATIVE : POSITIVE;
    int starting = born ? POSITIVE : NEGATIVE;
    int partner[MAX_OF_A_PARITY];
    match_nearest(left[ending], where[ending], left[starting], where[starting], partner);
    for (int i = 0; i < left[ending]; i++) {
        if (partner[i] != UNMATCHED) {
            tracks->vertices[unmatched[ending][i]].next = unmatched[starting][partner[i]];
        }
    }
}

void tracks_to_curves(track_set *tracks, const lens_frame *frame, aelens_curves *curves) {
    for (size_t first = 0; first < tracks->count; first++) {
        if (tracks->vertices[first].next == USED) {
            continue;
        }
        curves_begin(curves);
        for (vertex *at = &tracks->vertices[first]; at->next != USED;) {
            curves_add(curves, from_frame(frame, at->z), false);
            vertex *next = &tracks->vertices[at->next];
            at->next = USED;
            at = next;
        }
        curves_close(curves);
    }
}
