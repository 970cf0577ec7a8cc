/* Point sources, against Newton's method on the lens equation in extended precision. */
#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdio.h>

#include "engine/helpers.h"

typedef long double complex wide;

typedef struct {
    wide z;
    long double jacobian;
} wide_image;

/* Works from the mass that is nearer to the image, so that a faint image keeps its digits. */
static wide_image polish(position p, const aelens_image *image) {
    long double q = p.q;
    long double mass[2] = {1 / (1 + q), q / (1 + q)};
    long double place[2] = {-p.s * mass[1], p.s * mass[0]};
    int near = fabsl(image->x - place[1]) < fabsl(image->x - place[0]);
    long double other = near ? -p.s : p.s;
    wide source = (p.x - place[near]) + I * (long double)p.y;
    wide z = (image->x - place[near]) + I * (long double)image->y;
    long double jacobian = 0;
    for (int step = 0; step < 12; step++) {
        wide shear = mass[near] / (z * z) + mass[1 - near] / ((z - other) * (z - other));
        wide miss = source - z + conjl(mass[near] / z + mass[1 - near] / (z - other));
        jacobian = 1 - creall(shear * conjl(shear));
        z += (miss - conjl(shear * miss)) / jacobian;
    }
    return (wide_image){z + place[near], jacobian};
}

static void check_images(position p) {
    aelens_lens *lens = lens_of(p);
    aelens_image images[AELENS_BINARY_MAX_IMAGES];
    size_t count = 0;
    aelens_status status = aelens_images(lens, p.x, p.y, AELENS_BINARY_MAX_IMAGES, images, &count);
    aelens_lens_free(lens);
    ck_assert(count == 3 || count == 5);
    double total = 0;
    double signed_total = 0;
    int parities = 0;
    for (size_t i = 0; i < count; i++) {
        wide_image exact = polish(p, &images[i]);
        total += (double)fabsl(1 / exact.jacobian);
        signed_total += images[i].parity * images[i].magnification;
        parities += images[i].parity;
        assert_near((double)cabsl(exact.z - (images[i].x + I * images[i].y)), 0, 1e-7);
        assert_close(images[i].parity * images[i].magnification, (double)(1 / exact.jacobian),
                     1e-4);
    }
    ck_assert(parities == -1 && status == AELENS_OK);
    if (count == 5) { /* Witt & Mao (1995) */
        assert_near(signed_total, 1, 1e-6 * total);
    }
    p.rho = 0;
    aelens_options options = options_with(1e-6, 0);
    assert_promise(p, &options, total);
}

START_TEST(hard_positions) {
    if (LDBL_MANT_DIG <= DBL_MANT_DIG) {
        printf(
            "SKIPPED: the images at hard positions, as long double is too narrow to judge them\n");
        fflush(stdout);
        return;
    }
    gsl_rng *rng = seeded_rng(21);
    for (int i = 0; i < 7000 / THINNING; i++) {
        position p = draw_position(rng, i % FAMILY_COUNT);
        if (p.q > 0 && hypot(p.x, p.y) < 200) {
            check_images(p);
        }
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(source_exactly_on_a_mass) {
    check_images((position){1, 1, 0.5, 0, 0});
    check_images((position){4, 1, -2, 0, 0});
    check_images((position){0.5, 3, 0.125, 0, 0});
}
END_TEST

START_TEST(a_point_on_a_caustic_is_reported) {
    aelens_options options = options_with(1e-4, 0);
    ck_assert_int_eq(magnify((position){2, 1, 0, 0, 0}, &options).status, AELENS_INACCURATE);
    ck_assert_int_eq(magnify((position){1, 0, 0, 0, 0}, &options).status, AELENS_INACCURATE);
}
END_TEST

START_TEST(single_lens_follows_paczynski) {
    aelens_options options = options_with(1e-12, 0);
    for (int power = -20; power <= 5; power++) {
        double u = pow(10, power);
        assert_promise((position){3, 0, 0, u, 0}, &options, (u * u + 2) / (u * sqrt(u * u + 4)));
    }
    aelens_lens *lens = lens_of((position){.s = 1});
    aelens_image images[2];
    size_t count = 0;
    ck_assert_int_eq(aelens_images(lens, 1.5, 0, 2, images, &count), AELENS_OK);
    ck_assert(count == 2 && images[0].parity == 1 && images[1].parity == -1);
    assert_close(images[0].x, 2, 1e-15);
    assert_close(images[1].x, -0.5, 1e-15);
    aelens_lens_free(lens);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("images", &tests);
    tcase_add_test(tests, hard_positions);
    tcase_add_test(tests, source_exactly_on_a_mass);
    tcase_add_test(tests, a_point_on_a_caustic_is_reported);
    tcase_add_test(tests, single_lens_follows_paczynski);
    return suite;
}
