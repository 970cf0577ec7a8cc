#include "api/lens.h"
#include "caustics/contacts.h"
#include "engine/helpers.h"

static size_t image_count(const aelens_lens *lens, cplx source) {
    cplx at = from_frame(&lens->caustics.frame, source);
    aelens_image images[AELENS_BINARY_MAX_IMAGES];
    size_t count = 0;
    aelens_images(lens, creal(at), cimag(at), AELENS_BINARY_MAX_IMAGES, images, &count);
    return count;
}

/* The crossing that an anticlockwise walk last passed before this direction. */
static const contact *crossing_before(const contact_list *found, cplx direction) {
    const contact *last = NULL;
    double least = INFINITY;
    for (int i = 0; i < found->crossing_count; i++) {
        double angle = carg(direction * conj(found->crossings[i].offset));
        angle += angle < 0 ? 2 * PI : 0;
        if (angle < least) {
            least = angle;
            last = &found->crossings[i];
        }
    }
    return last;
}

START_TEST(crossings_predict_the_number_of_images) {
    gsl_rng *rng = seeded_rng(31);
    int crossings = 0;
    for (int trial = 0; trial < 1200 / THINNING; trial++) {
        position p = draw_position(rng, trial % 11);
        aelens_lens *lens = lens_of(p);
        cplx centre = to_frame(&lens->caustics.frame, p.x, p.y).y;
        contact_list found;
        find_contacts(&lens->caustics,
                      &(contact_query){centre, p.rho, p.rho, p.rho, 1e-9 * p.rho, false}, &found);
        crossings += found.crossing_count;
        assert_near(found.crossing_count % 2, 0, 0);
        size_t first = image_count(lens, centre + p.rho * cexp(0.1 * I));
        for (int k = 0; k < 40; k++) {
            cplx direction = cexp(make_complex(0, draw_uniform(rng, -PI, PI)));
            const contact *last = crossing_before(&found, direction);
            size_t expected = !last ? first : last->more_images ? 5 : 3;
            assert_near((double)image_count(lens, centre + p.rho * direction), (double)expected, 0);
        }
        aelens_lens_free(lens);
    }
    ck_assert_int_gt(crossings, 600 / THINNING);
    gsl_rng_free(rng);
}
END_TEST

START_TEST(the_nearest_tangent_is_the_distance_to_the_fold) {
    position p = {1.2, 1, 0.2, 0.1, 0.2};
    aelens_lens *lens = lens_of(p);
    aelens_curves *curves = NULL;
    ck_assert_int_eq(aelens_caustics(lens, 100000, &curves), AELENS_OK);
    double expected = INFINITY;
    for (size_t k = 0; k < aelens_curves_length(curves, 0); k++) {
        expected = fmin(expected, hypot(aelens_curves_x(curves, 0)[k] - p.x,
                                        aelens_curves_y(curves, 0)[k] - p.y));
    }
    contact_list found;
    cplx centre = to_frame(&lens->caustics.frame, p.x, p.y).y;
    find_contacts(&lens->caustics, &(contact_query){centre, 0, 0, 1.01 * expected, 1e-10, false},
                  &found);
    ck_assert_int_eq(found.tangent_count, 1);
    ck_assert(found.tangents[0].more_images);
    assert_close(cabs(found.tangents[0].offset), expected, 1e-7);
    aelens_curves_free(curves);
    aelens_lens_free(lens);
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("contacts", &tests);
    tcase_add_test(tests, crossings_predict_the_number_of_images);
    tcase_add_test(tests, the_nearest_tangent_is_the_distance_to_the_fold);
    return suite;
}
