#include "engine/positions.h"

#include <complex.h>
#include <gsl/gsl_math.h>

#include "aelens/aelens.h"
#include "support/support.h"

enum {
    FOLD,
    CUSP,
    GRAZE,
    NEAR,
    AXIS,
    HIGH,
    PLANET,
    TRANSITION,
    EXTREME,
    TINY,
    GIANT,
    FIELD,
    ON_LENS,
    SINGLE
};

const char *family_name(int family) {
    static const char *const names[FAMILY_COUNT] = {
        "fold",       "cusp",    "graze", "near",  "axis",  "highmag", "planet",
        "transition", "extreme", "tiny",  "giant", "field", "on_lens", "single"};
    return names[family];
}

static double either_sign(gsl_rng *rng) {
    return gsl_rng_uniform(rng) < 0.5 ? -1 : 1;
}

static double complex any_direction(gsl_rng *rng) {
    return cexp(I * draw_uniform(rng, 0, 2 * M_PI));
}

/* The separation at which the topology changes (Erdl & Schneider 1993), nudged or not. */
static double near_transition(gsl_rng *rng, double q) {
    double wide = pow(cbrt(1 / (1 + q)) + cbrt(q / (1 + q)), 1.5);
    double nudge = gsl_rng_uniform(rng) < 0.1 ? 0 : draw_log_uniform(rng, 1e-9, 3e-2);
    return (either_sign(rng) > 0 ? wide : 1 / sqrt(wide)) * (1 + either_sign(rng) * nudge);
}

static position draw_lens_and_size(gsl_rng *rng, int family) {
    position p = {.s = draw_log_uniform(rng, 0.3, 3), .q = draw_log_uniform(rng, 1e-5, 1)};
    p.rho = draw_log_uniform(rng, 1e-4, 0.1);
    if (family == PLANET || family == EXTREME || family == ON_LENS || family == TINY) {
        p.q = draw_log_uniform(rng, 1e-9, family == PLANET ? 1e-5 : 1);
    }
    if (family == EXTREME || family == ON_LENS || family == FIELD) {
        p.s = draw_log_uniform(rng, 0.01, 100);
        p.rho = draw_log_uniform(rng, 1e-6, 1);
    }
    if (family == PLANET && gsl_rng_uniform(rng) < 0.3) {
        p.s = 1 + either_sign(rng) * draw_log_uniform(rng, 1e-4, 0.1);
    }
    p.s = family == TRANSITION ? near_transition(rng, p.q) : p.s;
    p.rho = family == TINY ? draw_log_uniform(rng, 1e-6, 3e-5) : p.rho;
    p.rho = family == GIANT ? draw_log_uniform(rng, 0.1, 1e3) : p.rho;
    p.rho = family == SINGLE ? draw_log_uniform(rng, 1e-6, 1e3) : p.rho;
    p.q = family == SINGLE ? 0 : gsl_rng_uniform(rng) < 0.15 ? 1 / p.q : p.q;
    return p;
}

typedef struct {
    double complex point, tangent;
} caustic_spot;

static caustic_spot draw_spot(gsl_rng *rng, double s, double q, bool at_cusp) {
    aelens_lens *lens = NULL;
    aelens_curves *curves = NULL;
    aelens_lens_create_binary(s, q, &lens);
    aelens_caustics(lens, 400, &curves);
    size_t curve = gsl_rng_uniform_int(rng, aelens_curves_count(curves));
    size_t cusps = aelens_curves_cusp_count(curves, curve);
    size_t k = at_cusp && cusps > 0
                   ? aelens_curves_cusps(curves, curve)[gsl_rng_uniform_int(rng, cusps)]
                   : gsl_rng_uniform_int(rng, aelens_curves_length(curves, curve) - 1);
    const double *x = aelens_curves_x(curves, curve);
    const double *y = aelens_curves_y(curves, curve);
    caustic_spot spot = {x[k] + I * y[k], cexp(I * atan2(y[k + 1] - y[k], x[k + 1] - x[k]))};
    aelens_curves_free(curves);
    aelens_lens_free(lens);
    return spot;
}

/* In source radii: anywhere over the disc, or with the limb very near. */
static double draw_distance(gsl_rng *rng, bool grazing) {
    return grazing ? 1 + either_sign(rng) * draw_log_uniform(rng, 1e-7, 0.3)
                   : draw_uniform(rng, 0, 1.6);
}

static double complex draw_centre(gsl_rng *rng, int family, position p, double *heading) {
    bool at_cusp = family == CUSP || family == AXIS || (family != FOLD && either_sign(rng) > 0);
    caustic_spot spot = draw_spot(rng, p.s, p.q, at_cusp);
    double complex step = p.rho * any_direction(rng);
    double heavier = p.q > 1 ? p.s / (1 + p.q) : -p.s * p.q / (1 + p.q);
    bool grazing = gsl_rng_uniform(rng) < 0.4;
    *heading = carg(family == GRAZE && at_cusp ? I * step : spot.tangent);
    switch (family) {
    case GRAZE:
        return spot.point + (at_cusp ? step : either_sign(rng) * p.rho * I * spot.tangent) *
                                draw_distance(rng, true);
    case NEAR:
        return spot.point + step * draw_log_uniform(rng, 1, 50);
    case AXIS:
        return creal(spot.point) + either_sign(rng) * p.rho * draw_distance(rng, grazing);
    case HIGH:
        return heavier +
               step * (grazing ? draw_distance(rng, true) : draw_log_uniform(rng, 0.03, 20));
    case FIELD:
        return any_direction(rng) * draw_log_uniform(rng, 0.01, 1e4);
    case ON_LENS:
        return (either_sign(rng) > 0 ? p.s : -p.s * p.q) / (1 + p.q) + (grazing ? step : 0);
    default:
        return spot.point + step * (gsl_rng_uniform(rng) < 0.15 ? draw_log_uniform(rng, 1, 20)
                                                                : draw_distance(rng, grazing));
    }
}

position draw_position_and_heading(gsl_rng *rng, int family, double *heading) {
    position p = draw_lens_and_size(rng, family);
    double complex centre = draw_centre(rng, family, p, heading);
    p.x = creal(centre);
    p.y = cimag(centre);
    return p;
}

position draw_position(gsl_rng *rng, int family) {
    double heading = 0;
    return draw_position_and_heading(rng, family, &heading);
}
