/* A run's pieces form groups, which are the same for any number of threads. */
#include "spans/follow.h"

#include <stdlib.h>

#include "engine/discs.h"
#include "spans/direct.h"
#include "spans/group.h"

/* Typical seconds for one row of an interpolated epoch, from the benchmark curves. */
#define ROW_TIME 5e-10

/* A group is long enough to hide its overhead, and short enough to be shared evenly. Its time
 * is in centres. */
#define GROUP_TIME 800

enum { TYPICAL_KNOTS = 9 };

static double piece_seconds(const run *path, const piece *range) {
    double epochs = range->end - range->first;
    double each = range->dear ? disc_seconds(path->call) : centre_seconds(path->call);
    return range->kind == DIRECT ? epochs * each
                                 : TYPICAL_KNOTS * (each + centre_seconds(path->call)) +
                                       epochs * path->call->rows.count * ROW_TIME;
}

typedef struct {
    const run *path;
    const planned_piece *pieces;
    const size_t *starts; /* each group's first piece, and then their number */
} group_list;

static void compute_nth_group(void *context, size_t index) {
    const group_list *groups = context;
    compute_group(groups->path, groups->pieces + groups->starts[index],
                  groups->starts[index + 1] - groups->starts[index]);
}

/* Returns the number of groups. */
static size_t form_groups(const run *path, const run_plan *plan, size_t *starts, double *total) {
    size_t count = 0;
    double seconds = INFINITY;
    for (size_t i = 0; i < plan->count; i++) {
        if (seconds > GROUP_TIME * centre_seconds(path->call) ||
            i - starts[count - 1] == MAX_GROUP_PIECES) {
            starts[count++] = i;
            seconds = 0;
        }
        seconds += piece_seconds(path, &plan->pieces[i].range);
        *total += piece_seconds(path, &plan->pieces[i].range);
    }
    starts[count] = plan->count;
    return count;
}

void follow_run(const run *path) {
    run_plan plan;
    size_t *starts = survey_run(path, &plan) ? malloc((plan.count + 1) * sizeof *starts) : NULL;
    if (starts) {
        double seconds = 0;
        size_t count = form_groups(path, &plan, starts, &seconds);
        share_parts(path->crew, count, seconds, compute_nth_group,
                    &(group_list){path, plan.pieces, starts});
    } else {
        compute_range(path, 0, path->count);
    }
    free(starts);
    free_plan(&plan);
}
