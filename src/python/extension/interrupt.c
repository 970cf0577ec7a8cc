#include "interrupt.h"

#include <time.h>

/* Quick enough to feel immediate. Taking the GIL from a busy thread can cost 5 ms. */
static const double CHECK_INTERVAL = 0.1;

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int check_signals(void *context, size_t done, size_t total) {
    (void)done;
    (void)total;
    interruptible *call = context;
    if (!call->interrupted && seconds() >= call->next_check) {
        PyEval_RestoreThread(call->thread);
        call->interrupted = PyErr_CheckSignals() != 0;
        call->thread = PyEval_SaveThread();
        call->next_check = seconds() + CHECK_INTERVAL;
    }
    return call->interrupted;
}

interruptible *begin_interruptible(interruptible *call) {
    *call =
        (interruptible){.thread = PyEval_SaveThread(), .next_check = seconds() + CHECK_INTERVAL};
    return call;
}

bool end_interruptible(interruptible *call) {
    PyEval_RestoreThread(call->thread);
    return !call->interrupted;
}
