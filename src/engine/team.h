/* The threads of one call: how they share its work, and what they tell the caller. */
#ifndef AELENS_ENGINE_TEAM_H
#define AELENS_ENGINE_TEAM_H

#include <stdatomic.h>
#include <stdbool.h>

#include "aelens/options.h"

enum { MAX_THREADS = 512 };

/* One thread's scratch memory for contours. */
typedef struct workspace workspace;

typedef struct {
    workspace *work;      /* null until the thread first needs contours; released with free */
    aelens_status status; /* of the entries that it has written */
    size_t failed_entry;  /* the first of them with a negative status */
} member;

typedef struct {
    int size;
    bool running;    /* false while the calling thread works alone */
    bool was_shared; /* other threads have taken part */
    double patience; /* seconds of work that are not worth waking the others for */
    const aelens_options *options;
    size_t total;
    atomic_size_t done; /* entries */
    atomic_bool cancelled;
    double last_asked; /* when the callback last ran */
    member members[MAX_THREADS];
} team;

/* For a call of `total` entries, which can keep `most_threads` busy. Starts no thread. */
void team_start(team *crew, const aelens_options *options, size_t total, size_t most_threads);

/* Returns the call's status. */
aelens_status team_finish(team *crew);

member *own_member(team *crew);

typedef void part_function(void *context, size_t part);

/* Does `count` independent parts, with the help of any thread that has nothing else to do. They are
 * expected to take at least `seconds` in all. A part may share out parts of its own. */
void share_parts(team *crew, size_t count, double seconds, part_function *run, void *context);

/* Counts an entry's status towards the call's. */
void note_status(team *crew, size_t entry, aelens_status status);

/* Adds to the entries done, and lets the caller's callback see them and cancel. */
void note_progress(team *crew, size_t entries);

/* In the midst of long work, lets the callback cancel if it has not been asked for a while. */
void offer_to_cancel(team *crew);

static inline bool is_cancelled(team *crew) {
    return atomic_load_explicit(&crew->cancelled, memory_order_relaxed);
}

#endif
