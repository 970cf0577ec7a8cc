/* Running without the GIL, and still answering Ctrl-C. */
#ifndef AELENS_PYTHON_INTERRUPT_H
#define AELENS_PYTHON_INTERRUPT_H

#include "arguments.h"

typedef struct {
    PyThreadState *thread;
    double next_check; /* in seconds */
    bool interrupted;
} interruptible;

/* Releases the GIL. Returns `call`, as the context of check_signals. */
interruptible *begin_interruptible(interruptible *call);

/* The progress callback: now and then it runs Python's signal handlers, and cancels if one raises.
 */
int check_signals(void *context, size_t done, size_t total);

/* Takes the GIL back. False if a signal handler raised an exception. */
bool end_interruptible(interruptible *call);

#endif
