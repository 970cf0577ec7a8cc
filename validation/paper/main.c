/* Reruns the results of Fatheddin & Sajadian (2022, MNRAS 514, 4379), and prints them as lines of
 * JSON for rerun.py. A wrong root fails the run; a time never does. */
#include <gsl/gsl_errno.h>
#include <stdlib.h>

#include "studies.h"

int main(void) {
    gsl_set_error_handler_off();
    /* A busy machine is slow for seconds on end, so the races are run several times, far apart. */
    int (*const between_races[])(void) = {study_sweeps, study_peers, study_errors,
                                          study_degenerate};
    int failures = 0;
    for (size_t k = 0; k < sizeof between_races / sizeof between_races[0]; k++) {
        failures += study_times();
        failures += study_lens_quintics();
        failures += between_races[k]();
    }
    return failures > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
