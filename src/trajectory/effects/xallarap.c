/* Xallarap: the source's orbit about its barycentre adds to tau and beta. With E the eccentric
 * anomaly, an orbit of unit size is (cos E - e) `toward` + sqrt(1 - e^2) sin E `sideways`. */
#include "trajectory/dates.h"
#include "trajectory/effect.h"
#include "trajectory/kepler.h"

static const parameter PARAMETERS[] = {
    FIELD_PARAMETER(xi_period, AELENS_TRAIT_SCALE, "d", "period of the source's orbit"),
    FIELD_PARAMETER(xi_semi_major, AELENS_TRAIT_SCALE, "",
                    "its semi-major axis about the barycentre"),
    FIELD_PARAMETER(xi_node, 0, "rad", "angle of its ascending node, from tau towards beta"),
    FIELD_PARAMETER(xi_inclination, 0, "rad", "its inclination; 0 is face-on"),
    FIELD_PARAMETER(xi_phase, 0, "rad", "the source's angle from the node at t0_xi"),
    FIELD_PARAMETER(xi_eccentricity, 0, "", "the orbit's eccentricity"),
    FIELD_PARAMETER(xi_periapsis, 0, "rad", "angle of its periapsis from the node"),
    FIELD_PARAMETER(t0_xi, AELENS_TRAIT_DATE | AELENS_TRAIT_REFERENCE, "d",
                    "time at which the source is on its straight path"),
    FIELD_PARAMETER(q_source, AELENS_TRAIT_SCALE, "",
                    "mass of a companion that shines, over the source's"),
};

/* The fewest knots that a span has lie under a radian apart on this much of an orbit, even at the
 * pace of periapsis. */
#define RESOLVED_TURN 3.0

static aelens_status check(const trajectory *path) {
    const aelens_model *model = &path->model;
    if (isnan(model->xi_period)) {
        const bool unused = model->xi_semi_major == 0 && model->xi_node == 0 &&
                            model->xi_inclination == 0 && model->xi_phase == 0 &&
                            model->xi_eccentricity == 0 && model->xi_periapsis == 0 &&
                            isnan(model->q_source);
        return unused ? AELENS_OK : AELENS_INVALID_XI_PERIOD;
    }
    const rule rules[] = {
        {is_positive(model->xi_period), AELENS_INVALID_XI_PERIOD},
        {is_not_negative(model->xi_semi_major), AELENS_INVALID_XI_SEMI_MAJOR},
        {isfinite(model->xi_node), AELENS_INVALID_XI_NODE},
        {isfinite(model->xi_inclination), AELENS_INVALID_XI_INCLINATION},
        {isfinite(model->xi_phase), AELENS_INVALID_XI_PHASE},
        {model->xi_eccentricity >= 0 && model->xi_eccentricity < 1, AELENS_INVALID_XI_ECCENTRICITY},
        {isfinite(model->xi_periapsis), AELENS_INVALID_XI_PERIAPSIS},
        {!isinf(model->t0_xi) && !one_date_is_truncated(model->t0_xi, model->t0),
         AELENS_INVALID_T0_XI},
        {isnan(model->q_source) || is_positive(model->q_source), AELENS_INVALID_Q_SOURCE},
    };
    return first_broken(rules, COUNT_OF(rules));
}

static inline path_step mix(double one, path_step first, double other, path_step second) {
    return (path_step){one * first.x + other * second.x, one * first.y + other * second.y};
}

/* From the cosine and sine of E. */
static inline path_step place_on(const source_orbit *orbit, double cosine, double sine) {
    return mix(cosine - orbit->eccentricity, orbit->toward, orbit->minor * sine, orbit->sideways);
}

static inline orbit_place expand_on(const source_orbit *orbit, double cosine, double sine) {
    const double e = orbit->eccentricity;
    const double along = cosine - e;
    const double across = orbit->minor * sine;
    const double pace = 1 / (1 - e * cosine);
    const path_step mean =
        mix(-sine * pace, orbit->toward, orbit->minor * cosine * pace, orbit->sideways);
    const path_step reshaped = mix(-1, orbit->toward, -e * sine / orbit->minor, orbit->sideways);
    const path_step turned = mix(-across, orbit->toward, along, orbit->sideways);
    return (orbit_place){
        .at = place_on(orbit, cosine, sine),
        .mean = mean,
        .inclination = mix(along, orbit->tilted_toward, across, orbit->tilted_sideways),
        .eccentricity = mix(1, reshaped, sine + orbit->mean_by_eccentricity, mean),
        .periapsis = mix(1, turned, -orbit->mean_by_phase, mean),
    };
}

static void orient(const aelens_model *model, source_orbit *orbit) {
    const path_step node = {cos(model->xi_node), sin(model->xi_node)};
    const path_step normal = {-node.y, node.x};
    const double seen = cos(model->xi_inclination);
    const double tilting = -sin(model->xi_inclination);
    const double cosine = cos(model->xi_periapsis);
    const double sine = sin(model->xi_periapsis);
    orbit->toward = mix(cosine, node, seen * sine, normal);
    orbit->sideways = mix(-sine, node, seen * cosine, normal);
    orbit->tilted_toward = mix(0, node, tilting * sine, normal);
    orbit->tilted_sideways = mix(0, node, tilting * cosine, normal);
}

static void start_from(double true_anomaly, source_orbit *orbit) {
    const double e = orbit->eccentricity;
    const double minor = orbit->minor;
    const double nearness = 1 + e * cos(true_anomaly);
    const double cosine = (e + cos(true_anomaly)) / nearness;
    const double sine = minor * sin(true_anomaly) / nearness;
    orbit->mean_start = atan2(sine, cosine) - e * sine;
    orbit->mean_by_phase = minor * minor * minor / (nearness * nearness);
    orbit->mean_by_eccentricity = -sine * (1 + nearness) / nearness;
    orbit->start = expand_on(orbit, cosine, sine);
}

static aelens_status prepare(trajectory *path) {
    const aelens_model *model = &path->model;
    if (isnan(model->xi_period)) {
        return AELENS_OK;
    }
    source_orbit *orbit = &path->xallarap;
    const double e = model->xi_eccentricity;
    orbit->since = isnan(model->t0_xi) ? model->t0 : model->t0_xi;
    orbit->rate = FULL_TURN / model->xi_period;
    orbit->eccentricity = e;
    orbit->minor = sqrt((1 - e) * (1 + e));
    orbit->share = path->is_second ? -1 / model->q_source : 1;
    orient(model, orbit);
    start_from(model->xi_phase - model->xi_periapsis, orbit);
    take_part(path, &XALLARAP);
    bend_path(path, INFINITY);
    path->wobble = model->xi_semi_major * fabs(orbit->share) * (1 + e);
    path->wobble_time = RESOLVED_TURN * (1 - e) * (1 - e) / (orbit->minor * orbit->rate);
    return AELENS_OK;
}

static void find_anomalies(const source_orbit *orbit, const epoch_block *epochs, double *cosine,
                           double *sine) {
    block_values mean;
    find_elapsed(epochs, orbit->since, mean);
#pragma omp simd
    for (size_t i = 0; i < epochs->count; i++) {
        mean[i] = orbit->mean_start + orbit->rate * mean[i];
    }
    kepler_solve_ellipse(orbit->eccentricity, epochs->count, mean, cosine, sine);
}

static void place(const trajectory *path, const epoch_block *epochs, scene from, scene to) {
    const source_orbit orbit = path->xallarap;
    const double size = path->model.xi_semi_major;
    double *cosine = to.notes[0];
    double *sine = to.notes[1];
    find_anomalies(&orbit, epochs, cosine, sine);
#pragma omp simd
    for (size_t i = 0; i < epochs->count; i++) {
        const path_step moved =
            mix(orbit.share, place_on(&orbit, cosine[i], sine[i]), -1, orbit.start.at);
        to.x[i] = from.x[i] + size * moved.x;
        to.y[i] = from.y[i] + size * moved.y;
    }
}

static inline double along_step(path_step one, path_step other) {
    return one.x * other.x + one.y * other.y;
}

/* The gradient along each vector of an orbit_place, less that at the start where it says so. */
typedef struct {
    block_values at, mean;
    block_values size, node, phase, inclination, eccentricity, periapsis; /* less the start's */
} orbit_slopes;

static void project_gradient(chain *back, orbit_slopes *slopes) {
    const source_orbit orbit = back->path->xallarap;
    const path_gradient gradient = back->gradient;
    const scene placed = output_scene(back);
    const double *cosine = placed.notes[0];
    const double *sine = placed.notes[1];
#pragma omp simd
    for (size_t i = 0; i < back->epochs.count; i++) {
        const path_step by = {gradient.x[i], gradient.y[i]};
        const path_step by_turn = {by.y, -by.x};
        const orbit_place now = expand_on(&orbit, cosine[i], sine[i]);
#define SINCE_START(part) mix(orbit.share, now.part, -1, orbit.start.part)
        slopes->at[i] = along_step(by, now.at);
        slopes->mean[i] = along_step(by, now.mean);
        slopes->size[i] = along_step(by, SINCE_START(at));
        slopes->node[i] = along_step(by_turn, SINCE_START(at));
        slopes->phase[i] = along_step(by, SINCE_START(mean)) * orbit.mean_by_phase;
        slopes->inclination[i] = along_step(by, SINCE_START(inclination));
        slopes->eccentricity[i] = along_step(by, SINCE_START(eccentricity));
        slopes->periapsis[i] = along_step(by, SINCE_START(periapsis));
#undef SINCE_START
    }
}

static void chain_back(chain *back) {
    const aelens_model *model = &back->path->model;
    const source_orbit *orbit = &back->path->xallarap;
    const double size = model->xi_semi_major;
    const double speed = size * orbit->share * orbit->rate;
    const double per_period = -speed / model->xi_period;
    const double per_ratio = size * orbit->share * orbit->share;
    const double since = orbit->since;
    const double *t = back->epochs.t;
    orbit_slopes by;
    project_gradient(back, &by);
    slope_rows *rows = back->rows;
    ADD_SLOPE(rows, SLOT(xi_period), per_period * (t[i] - since) * by.mean[i]);
    add_slopes(rows, SLOT(xi_semi_major), by.size);
    ADD_SLOPE(rows, SLOT(xi_node), size * by.node[i]);
    ADD_SLOPE(rows, SLOT(xi_inclination), size * by.inclination[i]);
    ADD_SLOPE(rows, SLOT(xi_phase), size * by.phase[i]);
    ADD_SLOPE(rows, SLOT(xi_eccentricity), size * by.eccentricity[i]);
    if (orbit->eccentricity > 0) { /* a circle's would be rounding alone */
        ADD_SLOPE(rows, SLOT(xi_periapsis), size * by.periapsis[i]);
    }
    if (back->path->is_second) {
        ADD_SLOPE(rows, SLOT(q_source), per_ratio * by.at[i]);
    }
    if (isnan(model->t0_xi)) { /* which then follows t0 */
        ADD_SLOPE(rows, SLOT(t0), -speed * by.mean[i]);
    }
}

const effect XALLARAP = {.name = "xallarap",
                         .parameters = PARAMETERS,
                         .parameter_count = COUNT_OF(PARAMETERS),
                         .check = check,
                         .prepare = prepare,
                         .place = place,
                         .fault = AELENS_INVALID_XALLARAP,
                         .chain = chain_back};
