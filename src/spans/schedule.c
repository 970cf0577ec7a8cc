#include "spans/schedule.h"

#include <stdlib.h>

#include "engine/block.h"
#include "engine/lone_mass.h"
#include "spans/direct.h"
#include "spans/follow.h"
#include "spans/span.h"
#include "spans/stretch.h"

/* A job is cut into stretches that know nothing of each other, which bounds the memory. */
enum { LONGEST_STRETCH = 1 << 16 };

/* Even to look for runs costs a shorter job more than a tenth. */
enum { SHORTEST_JOB = 2 * SHORTEST_RUN };

/* With fewer epochs, the closed forms of one mass cost less than choosing which to leave out. */
enum { FEWEST_LONE_MASS_EPOCHS = 16384 };

/* Seconds for the cheapest interpolated epoch. */
#define LEAST_EPOCH_TIME 1e-9

static void compute_nth_run(void *context, size_t index) {
    const stretch *entries = context;
    run path = nth_run(entries, index);
    if (entries->runs[index].followed && !is_cancelled(path.crew)) {
        follow_run(&path);
    } else {
        compute_range(&path, 0, path.count);
    }
}

typedef struct {
    run blank; /* what all runs share */
    size_t length;
} stretch_list;

static void compute_nth_stretch(void *context, size_t index) {
    const stretch_list *stretches = context;
    const job *call = stretches->blank.call;
    stretch entries; /* an initialiser would clear the runs */
    entries.whole = stretches->blank;
    entries.whole.first = index * stretches->length;
    size_t left = call->count - entries.whole.first;
    entries.whole.count = (uint32_t)(left < stretches->length ? left : stretches->length);
    bool closed_forms = is_lone_mass_job(call) && call->count < FEWEST_LONE_MASS_EPOCHS;
    if (!call->settings.shortcut || closed_forms || is_cancelled(entries.whole.crew)) {
        compute_range(&entries.whole, 0, entries.whole.count);
        return;
    }
    find_runs(&entries);
    share_parts(entries.whole.crew, entries.count, LEAST_EPOCH_TIME * entries.whole.count,
                compute_nth_run, &entries);
    free(entries.memory);
}

static void compute_stretches(const job *call, team *crew) {
    size_t count = (call->count + LONGEST_STRETCH - 1) / LONGEST_STRETCH;
    stretch_list stretches = {{.call = call, .crew = crew, .digits = digits_asked(&call->settings)},
                              (call->count + count - 1) / count};
    share_parts(crew, count, LEAST_EPOCH_TIME * (double)call->count, compute_nth_stretch,
                &stretches);
}

aelens_status run_job(const job *call) {
    team crew;
    team_start(&crew, &call->options, call->count, call->count);
    if (call->count >= SHORTEST_JOB) {
        compute_stretches(call, &crew);
    } else if (call->count > 0) {
        compute_block(call, &(selection){0, (int)call->count, NULL}, &crew);
    }
    return team_finish(&crew);
}
