/* Each law, against GSL's adaptive quadrature over uniform discs. */
#include <gsl/gsl_integration.h>
#include <math.h>

#include "engine/helpers.h"

enum { LAW_COUNT = 6 };

static const double MU[] = {0, 0.1, 0.15, 0.6, 1};
static const double INTENSITY[] = {30, 0, 50, 90, 80};

static aelens_darkening law_number(int law) {
    const double u1[] = {0.6, -0.4, 0.3, -0.2, 0.7, 0};
    const double u2[] = {0, 0, 0.7, 1.1, 0.25, 0};
    return (aelens_darkening){sizeof(aelens_darkening), law, u1[law], u2[law], 5, MU, INTENSITY};
}

typedef struct {
    aelens_darkening law;
    const position *source; /* null for the unlensed flux */
} integrand;

static double slope_at(const aelens_darkening *law, double mu) {
    int i = (mu > MU[1]) + (mu > MU[2]) + (mu > MU[3]);
    const double slopes[] = {law->u1,
                             1.5 * law->u1,
                             law->u1 + 2 * law->u2 * (1 - mu),
                             law->u1 + 0.5 * law->u2 / sqrt(mu),
                             law->u1 - law->u2 * (1 + log(mu)),
                             (INTENSITY[i + 1] - INTENSITY[i]) / (MU[i + 1] - MU[i])};
    return slopes[law->law];
}

static double flux_within(const integrand *f, double x) {
    if (!f->source) {
        return x;
    }
    position inner = *f->source;
    inner.rho *= sqrt(x);
    return x * tight_magnification(inner, 0);
}

/* In t = sqrt(mu), which tames the slopes at the limb. */
static double layer(double t, void *context) {
    const integrand *f = context;
    return 2 * t * slope_at(&f->law, t * t) * flux_within(f, 1 - t * t * t * t);
}

static double flux(integrand f) {
    double ends[] = {0, sqrt(MU[1]), sqrt(MU[2]), sqrt(MU[3]), 1};
    double limb = f.law.law == AELENS_LAW_TABLE         ? INTENSITY[0]
                  : f.law.law == AELENS_LAW_LOGARITHMIC ? 1 - f.law.u1
                                                        : 1 - f.law.u1 - f.law.u2;
    double sum = limb * flux_within(&f, 1);
    gsl_integration_cquad_workspace *work = gsl_integration_cquad_workspace_alloc(200);
    for (int i = 0; i < 4; i++) {
        double part = NAN;
        gsl_integration_cquad(&(gsl_function){layer, &f}, ends[i], ends[i + 1], 1e-9, 1e-8, work,
                              &part, NULL, NULL);
        sum += part;
    }
    gsl_integration_cquad_workspace_free(work);
    return sum;
}

static void in_bands(position p, double rel_tol, size_t count, const aelens_darkening *bands,
                     const aelens_output *output) {
    aelens_options options = options_with(rel_tol, 0);
    options.band_count = count;
    options.bands = bands;
    magnify_into(p, &options, output);
}

START_TEST(every_law_alone_and_together) {
    aelens_darkening bands[LAW_COUNT];
    for (int law = 0; law < LAW_COUNT; law++) {
        bands[law] = law_number(law);
    }
    gsl_rng *rng = seeded_rng(71);
    for (int trial = 0; trial < (THINNING > 1 ? 1 : 16); trial++) {
        position p =
            draw_position(rng, trial % 2 ? 3 : trial / 2); /* every other one is near, not on */
        double truth[LAW_COUNT];
        for (int law = 0; law < LAW_COUNT; law++) {
            truth[law] = flux((integrand){bands[law], &p}) / flux((integrand){bands[law], NULL});
        }
        for (int digits = 2; digits <= 6; digits += 2) {
            double A[LAW_COUNT + 1];
            aelens_output output = aelens_output_default();
            output.magnification = A;
            in_bands(p, pow(10, -digits), LAW_COUNT, bands, &output);
            output.magnification = &A[LAW_COUNT];
            for (int law = 0; law < LAW_COUNT; law++) {
                in_bands(p, pow(10, -digits), 1, &bands[law], &output);
                assert_close(A[law], truth[law], pow(10, -digits));
                assert_close(A[LAW_COUNT], truth[law], pow(10, -digits));
            }
        }
    }
    gsl_rng_free(rng);
}
END_TEST

/* Nearly all the light is in the outer 2% of the radius. */
START_TEST(a_table_that_is_brightest_at_the_limb) {
    aelens_darkening band = aelens_darkening_default();
    band.law = AELENS_LAW_TABLE;
    band.table_count = 3;
    band.mu = (const double[]){0, 0.2, 1};
    band.intensity = (const double[]){1, 0, 0};
    gsl_rng *rng = seeded_rng(73);
    for (int trial = 0; trial < 280 / THINNING; trial++) {
        position p = draw_position(rng, trial % FAMILY_COUNT);
        double A[2];
        aelens_output output = aelens_output_default();
        for (int k = 0; k < 2; k++) {
            output.magnification = &A[k];
            in_bands(p, k ? 1e-4 : 1e-2, 1, &band, &output);
        }
        assert_close(A[0], A[1], 1e-2);
    }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(derivatives_by_the_coefficients) {
    /* on a cusp, near it, and far enough for the multipole */
    const position cases[] = {
        {1.2, 0.1, 0.653, 0.02, 0.02}, {1.2, 0.1, 0.7, 0.15, 0.02}, {1.2, 0.1, 0.3, 0.9, 0.005}};
    for (int n = 0; n < 3 * AELENS_LAW_TABLE; n++) {
        aelens_darkening bands[3] = {law_number(n / 3), law_number(n / 3), law_number(n / 3)};
        bool second = n / 3 >= AELENS_LAW_QUADRATIC;
        bands[1].u1 -= 1e-6;
        bands[2].u2 -= second ? 1e-6 : 0;
        double A[3], d_u1[3], d_u2[3];
        aelens_output output = aelens_output_default();
        output.magnification = A;
        output.d_u1 = d_u1;
        output.d_u2 = d_u2;
        in_bands(cases[n % 3], 1e-4, 3, bands, &output);
        ck_assert(fabs(d_u1[0]) > 1e-7);
        assert_within(d_u1[0], (A[0] - A[1]) / 1e-6, 1e-4, 1e-8);
        assert_within(d_u2[0], (A[0] - A[2]) / 1e-6, 1e-4, 1e-8);
    }
}
END_TEST

static aelens_status status_for(aelens_darkening law) {
    aelens_options options = aelens_options_default();
    law.size = sizeof law;
    options.band_count = 1;
    options.bands = &law;
    return aelens_magnification(1, 0.1, 1, 1, 0.1, &options).status;
}

START_TEST(bad_profiles_are_refused) {
    const double falling[] = {0, 0.5, 0.4, 1};
    const double negative[] = {1, -1e-9, 1, 1, 1};
    const double dark[] = {0, 0, 0, 0, 0};
    const struct {
        aelens_darkening law;
        aelens_status status;
    } cases[] = {
        {{.law = 6}, AELENS_INVALID_LAW},
        {{.law = AELENS_LAW_LINEAR, .u2 = 0.1}, AELENS_INVALID_LAW},
        {{.law = AELENS_LAW_LINEAR, .u1 = 1.01}, AELENS_INVALID_PROFILE},
        {{.law = AELENS_LAW_GAMMA, .u1 = -2.1}, AELENS_INVALID_PROFILE},
        {{.law = AELENS_LAW_QUADRATIC, .u1 = 5, .u2 = -4.5}, AELENS_INVALID_PROFILE}, /* midway */
        {{.law = AELENS_LAW_SQUARE_ROOT, .u1 = 4, .u2 = -3.1}, AELENS_INVALID_PROFILE},
        {{.law = AELENS_LAW_LOGARITHMIC, .u1 = 0.99, .u2 = -0.9}, AELENS_INVALID_PROFILE},
        {{.law = AELENS_LAW_QUADRATIC, .u2 = NAN}, AELENS_INVALID_PROFILE},
        {{.law = AELENS_LAW_QUADRATIC, .u1 = 0.1, .u2 = 0.9}, AELENS_OK},
        {{.law = AELENS_LAW_TABLE}, AELENS_INVALID_PROFILE_TABLE},
        {{0, AELENS_LAW_TABLE, 0, 0, 4, falling, INTENSITY}, AELENS_INVALID_PROFILE_TABLE},
        {{0, AELENS_LAW_TABLE, 0, 0, 5, MU, negative}, AELENS_INVALID_PROFILE},
        {{0, AELENS_LAW_TABLE, 0, 0, 5, MU, dark}, AELENS_INVALID_PROFILE},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ck_assert_msg(status_for(cases[i].law) == cases[i].status, "case %zu", i);
    }
}
END_TEST

START_TEST(a_table_has_a_largest_size) {
    enum { LIMIT = 20000 };
    static double mu[LIMIT + 1];
    for (size_t count = LIMIT; count <= LIMIT + 1; count++) {
        for (size_t i = 0; i < count; i++) {
            mu[i] = (double)i / (double)(count - 1);
        }
        ck_assert_int_eq(status_for((aelens_darkening){0, AELENS_LAW_TABLE, 0, 0, count, mu, mu}),
                         count == LIMIT ? AELENS_OK : AELENS_INVALID_PROFILE_TABLE);
    }
}
END_TEST

Suite *test_suite(void) {
    TCase *tests = NULL;
    Suite *suite = suite_with_case("laws", &tests);
    tcase_add_test(tests, every_law_alone_and_together);
    tcase_add_test(tests, a_table_that_is_brightest_at_the_limb);
    tcase_add_test(tests, derivatives_by_the_coefficients);
    tcase_add_test(tests, bad_profiles_are_refused);
    tcase_add_test(tests, a_table_has_a_largest_size);
    return suite;
}
