/* The threads of one call, and the sharing of a block's work among them. */
#ifndef AELENS_ENGINE_TEAM_H
#define AELENS_ENGINE_TEAM_H

#include <stdbool.h>

enum { MAX_THREADS = 512 };

/* One thread's scratch memory. */
typedef struct workspace workspace;

typedef struct {
    int size;
    bool running;    /* false while the calling thread works alone */
    double patience; /* seconds of work that are not worth waking the others for */
    /* Each starts as null, is allocated when its thread first needs contours, and is released with
     * free. */
    workspace *work[MAX_THREADS];
} team;

workspace **own_workspace(team *crew);

typedef void part_function(void *context, int part, workspace **work);

/* Does `count` independent parts, which should take about `seconds` in all, with the help of any
 * thread that has nothing else to do. */
void share_parts(team *crew, int count, double seconds, part_function *run, void *context);

#endif
