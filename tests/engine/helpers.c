#include "engine/helpers.h"

#include <stdlib.h>

long from_environment(const char *name, long otherwise) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : otherwise;
}

aelens_options options_with(double rel_tol, double u1) {
    aelens_options options = aelens_options_default();
    options.rel_tol = rel_tol;
    options.u1 = u1;
    return options;
}

aelens_result magnify(position p, const aelens_options *options) {
    return aelens_magnification(p.s, p.q, p.x, p.y, p.rho, options);
}

void magnify_into(position p, const aelens_options *options, const aelens_output *output) {
    aelens_status status =
        aelens_magnifications(1, &p.s, &p.q, &p.x, &p.y, &p.rho, options, output);
    if (status != AELENS_OK) {
        ck_abort_msg("%.17g %.17g %.17g %.17g %.17g at %g is %s", p.s, p.q, p.x, p.y, p.rho,
                     options->rel_tol, aelens_status_name(status));
    }
}

double tight_magnification(position p, double u1) {
    aelens_options options = options_with(u1 > 0 ? 5e-8 : 1e-9, u1);
    options.shortcut = 0;
    aelens_result result = magnify(p, &options);
    if (!(result.error < 3e-7 * result.magnification)) { /* a tiny source far from the origin */
        options.shortcut = 1;
        result = magnify(p, &options);
    }
    assert_near(result.error / result.magnification, 0, 3e-7);
    return result.magnification;
}

void assert_promise(position p, const aelens_options *options, double truth) {
    aelens_result result = magnify(p, options);
    if (result.status != AELENS_OK ||
        !is_close(result.magnification, truth, options->rel_tol, options->abs_tol)) {
        ck_abort_msg("%.17g %.17g %.17g %.17g %.17g, u1 %g, rel_tol %g, %s: %.12g (%s), not %.12g",
                     p.s, p.q, p.x, p.y, p.rho, options->u1, options->rel_tol,
                     aelens_isa_name(options->isa), result.magnification,
                     aelens_status_name(result.status), truth);
    }
}

double mix_darkening(double uniform, double dark, double u1) {
    return ((1 - u1) * uniform + 2 * u1 / 3 * dark) / (1 - u1 / 3);
}

aelens_lens *lens_of(position p) {
    aelens_lens *lens = NULL;
    assert_near(aelens_lens_create_binary(p.s, p.q, &lens), AELENS_OK, 0);
    return lens;
}

position limb_through_cusp(gsl_rng *rng, position p, double x_radii, double y_radii) {
    aelens_lens *lens = lens_of(p);
    aelens_curves *curves = NULL;
    assert_near(aelens_caustics(lens, AELENS_MIN_POINTS, &curves), AELENS_OK, 0);
    size_t curve = gsl_rng_uniform_int(rng, aelens_curves_count(curves));
    size_t cusp = gsl_rng_uniform_int(rng, aelens_curves_cusp_count(curves, curve));
    size_t at = aelens_curves_cusps(curves, curve)[cusp];
    p.x = aelens_curves_x(curves, curve)[at] + x_radii * p.rho;
    p.y = aelens_curves_y(curves, curve)[at] + y_radii * p.rho;
    aelens_curves_free(curves);
    aelens_lens_free(lens);
    return p;
}

Suite *suite_with_case(const char *name, TCase **tests) {
    Suite *suite = suite_create(name);
    *tests = tcase_create(name);
    suite_add_tcase(suite, *tests);
    return suite;
}
