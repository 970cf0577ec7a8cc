/* The library's one way to start threads. Unlike a bare parallel region, it is safe after a fork.
 */
#ifndef AELENS_ENGINE_REGION_H
#define AELENS_ENGINE_REGION_H

/* `thread` counts from 0, which is the calling thread. */
typedef void region_body(void *context, int thread);

/* Runs `body` once on each thread of a new OpenMP team of at most `size`, and waits for its tasks.
 */
void run_region(int size, region_body *body, void *context);

#endif
