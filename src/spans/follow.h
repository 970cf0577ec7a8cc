/* Computes a run, by interpolation wherever that is certain to keep the promise. */
#ifndef AELENS_SPANS_FOLLOW_H
#define AELENS_SPANS_FOLLOW_H

#include "spans/run.h"

void follow_run(const run *path);

#endif
