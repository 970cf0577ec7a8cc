/* Makes the library's nth allocation fail, for each n in turn. The linker redirects the calls. */
#include <math.h>
#include <stdlib.h>

#include "engine/helpers.h"

static long allocations_left = -1;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names
#define WRAP(name, parameters, arguments)                                                          \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters {                                                               \
        return allocations_left-- == 0 ? NULL : __real_##name arguments;                           \
    }

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *old, size_t size), (old, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
// NOLINTEND(bugprone-reserved-identifier)

static aelens_status use_the_library(bool triple) {
    aelens_lens *lens = NULL;
    aelens_curves *caustics = NULL;
    aelens_curves *contours = NULL;
    const double values[] = {0.7, 0.3, 0.1, -0.5, 0.2};
    aelens_status status = triple ? aelens_lens_create(3, values, values + 1, values + 2, &lens)
                                  : aelens_lens_create_binary(0.7, 0.3, &lens);
    status = status ? status : aelens_caustics(lens, 500, &caustics);
    status = status ? status : aelens_contours(lens, 0, 0, 0.1, 500, &contours);
    status = status ? status : aelens_lens_magnification(lens, 0, 0, 0.1, NULL).status;
    aelens_curves_free(caustics);
    aelens_curves_free(contours);
    aelens_lens_free(lens);
    return status;
}

START_TEST(every_failed_allocation_is_a_status) {
    for (long n = 0;; n++) {
        allocations_left = n;
        aelens_status status = use_the_library(_i);
        bool failed = allocations_left < 0;
        allocations_left = -1;
        ck_assert_int_eq(status, failed ? AELENS_NO_MEMORY : AELENS_OK);
        if (!failed) {
            ck_assert_int_gt(n, 10);
            return;
        }
    }
}
END_TEST

START_TEST(sources_that_need_no_memory_keep_their_values) {
    aelens_lens *lens = lens_of((position){.s = 0.7, .q = 0.3});
    double x[] = {0, 5};
    double A[2];
    aelens_output output = aelens_output_default();
    output.magnification = A;
    allocations_left = 0;
    aelens_status status = aelens_lens_magnifications(lens, 2, x, x, 0.1, NULL, &output);
    ck_assert(status == AELENS_NO_MEMORY && isnan(A[0]) && A[1] > 1);
    aelens_lens_free(lens);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("no_memory", &tests);
    tcase_add_loop_test(tests, every_failed_allocation_is_a_status, 0, 2);
    tcase_add_test(tests, sources_that_need_no_memory_keep_their_values);
    return suite;
}
