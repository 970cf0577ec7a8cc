#define _POSIX_C_SOURCE 200809L

#include <stdlib.h>

#include "support/support.h"

int main(void) {
    /* The limit is there to catch a hang. Check's own 4 s would fail on a busy machine. */
    setenv("CK_DEFAULT_TIMEOUT", "300", 0);

    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
