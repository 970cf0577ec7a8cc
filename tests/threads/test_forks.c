/* A host that has OpenMP of its own, and forks. Each test starts in a new process, with no pool and
 * without the library, and loads it at the moment that it is about. */
#define _POSIX_C_SOURCE 200809L

#include <dlfcn.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "aelens/aelens.h"

enum { EPOCHS = 640, SECONDS_BEFORE_HUNG = 120, MARK = 42 };

#define REQUIRE(condition) require(condition, #condition)

static void require(int holds, const char *condition) {
    if (!holds) {
        fprintf(stderr, "Failed: %s\n", condition);
        _exit(EXIT_FAILURE);
    }
}

static void *library;

static void load(void) {
    library = dlopen(LIBRARY_PATH, RTLD_NOW);
    REQUIRE(library != NULL);
}

#define LOADED(function) ((__typeof__(&(function)))dlsym(library, #function))

static int note_team(void *largest, size_t done, size_t total) {
    (void)done;
    (void)total;
    if (omp_get_num_threads() > *(int *)largest) {
        *(int *)largest = omp_get_num_threads();
    }
    return 0;
}

/* Returns the size of the team that the calling thread was seen in. */
static int compute(int threads, size_t count, double A[EPOCHS]) {
    aelens_model model;
    aelens_options options;
    aelens_output output;
    LOADED(aelens_model_init)(&model, sizeof model);
    LOADED(aelens_options_init)(&options, sizeof options);
    LOADED(aelens_output_init)(&output, sizeof output);
    model.s = 1.1, model.q = 0.1, model.rho = 0.05, model.tE = 1, model.alpha = 1;
    model.t0 = model.u0 = 0;
    int team = 1;
    options.threads = threads;
    options.u1 = 0.5;
    options.progress = note_team;
    options.progress_context = &team;
    output.magnification = A;
    double t[EPOCHS];
    for (int i = 0; i < EPOCHS; i++) {
        t[i] = (double)i / EPOCHS * 0.3;
    }
    REQUIRE(LOADED(aelens_light_curve)(&model, count, t, &options, &output) == AELENS_OK);
    return team;
}

static void use_one_thread(void) {
    double A[EPOCHS];
    compute(1, 64, A);
}

/* One heavy block shares its parts, and many blocks are shared whole. */
static void use_our_threads(void) {
    double alone[EPOCHS];
    double together[EPOCHS];
    compute(1, 64, alone);
    compute(2, 64, together);
    for (int i = 0; i < 64; i++) {
        REQUIRE(together[i] == alone[i]);
    }
    /* On busy cores the other thread may take every block. */
    for (int attempt = 0; compute(2, EPOCHS, together) != 2; attempt++) {
        REQUIRE(attempt < 100);
    }
}

static int private_mark;
#pragma omp threadprivate(private_mark)

/* Sets the mark of two threads of the host, and returns how many had it already. */
static int mark_threads(void) {
    int marked = 0;
#pragma omp parallel num_threads(2) default(none) reduction(+ : marked)
    {
        marked += private_mark == MARK;
        private_mark = MARK;
    }
    return marked;
}

static void in_child(void (*action)(void)) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(SECONDS_BEFORE_HUNG);
        action();
        _exit(EXIT_SUCCESS);
    }
    int status = -1;
    REQUIRE(waitpid(child, &status, 0) == child && status == 0);
}

static void do_nothing(void) {
}

static void the_host_keeps_its_threads(void) {
    load();
    mark_threads();
    in_child(do_nothing);
    REQUIRE(mark_threads() == 2);
    use_one_thread();
    in_child(do_nothing);
    REQUIRE(mark_threads() == 2);
}

static void use_threads_and_fork_again(void) {
    use_our_threads();
    in_child(use_our_threads);
    use_our_threads();
}

static void the_child_calls_first(void) {
    load();
    mark_threads();
    in_child(use_threads_and_fork_again);
    REQUIRE(mark_threads() == 2);
}

static void load_and_use_threads(void) {
    load();
    use_threads_and_fork_again();
}

static void the_child_loads_first(void) {
    mark_threads();
    in_child(load_and_use_threads);
}

static void use_both(void) {
    mark_threads();
    use_threads_and_fork_again();
    REQUIRE(mark_threads() > 0);
}

static void our_threads_do_not_hang_the_hosts(void) {
    load();
    use_our_threads();
    in_child(use_both);
    mark_threads();
    in_child(use_both);
    use_our_threads();
}

#define TEST(function)                                                                             \
    { #function, function }

static const struct {
    const char *name;
    void (*run)(void);
} TESTS[] = {
    TEST(the_host_keeps_its_threads),
    TEST(the_child_calls_first),
    TEST(the_child_loads_first),
    TEST(our_threads_do_not_hang_the_hosts),
};

/* Runs the test that is named. Check is of no use here: its own fork would come first. */
int main(int argc, char **argv) {
    alarm(2 * SECONDS_BEFORE_HUNG);
    for (size_t i = 0; argc == 2 && i < sizeof TESTS / sizeof *TESTS; i++) {
        if (strcmp(argv[1], TESTS[i].name) == 0) {
            TESTS[i].run();
            return EXIT_SUCCESS;
        }
    }
    return EXIT_FAILURE;
}
