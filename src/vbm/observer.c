/* By default t0_par follows t0, so it changes all through a fit, and the Earth's position costs far
 * more than a magnification. But a change of t0_par only adds a linear function of time to the
 * offsets. So they are remembered for one t0_par, and that function is interpolated. */
#include "observer.h"

#include <erfa.h>
#include <erfam.h>
#include <stdlib.h>

#include "memo.h"
#include "sun.h"

/* Any dates serve. */
static const double KEPT_T0_PAR = 7500;
static const double ANCHORS[] = {5000, 10000};

/* With these, the Moon's pull on the Earth is followed to 1e-13 au per day. */
static const double NODE_SPACING = 0.5;
enum { NODES = 8 };

/* What is remembered of an epoch. */
enum { HJD, NORTH, EAST };

typedef struct {
    const aelens_ephemeris *satellite; /* null on the Earth */
    memo epochs;
} site;

struct aelens_vbm_observer {
    double ra, dec;
    double toward[3], north[3], east[3];
    const aelens_vbm_sun *own_sun;

    /* The settings with which the epochs were remembered. */
    const aelens_vbm_sun *sun;
    bool in_hjd;

    planar kept_velocity; /* the Earth's at KEPT_T0_PAR */
    planar kept_anchors[LENGTH(ANCHORS)];
    memo nodes;
    size_t site_count;
    site sites[];
};

static aelens_parallax parallax_of(const aelens_vbm_observer *observer, double t0_par) {
    aelens_parallax parallax = aelens_parallax_default();
    parallax.ra = observer->ra;
    parallax.dec = observer->dec;
    parallax.t0_par = t0_par;
    parallax.time_scale = AELENS_TIME_HJD_UTC;
    parallax.time_offset = JULIAN_OFFSET;
    return parallax;
}

static aelens_status find_anchors(const aelens_vbm_observer *observer, double t0_par,
                                  planar anchors[2]) {
    const aelens_parallax parallax = parallax_of(observer, t0_par);
    double north[2];
    double east[2];
    const aelens_status status = aelens_parallax_offsets(&parallax, 2, ANCHORS, north, east, NULL);
    anchors[0] = planar_at(north[0], east[0]);
    anchors[1] = planar_at(north[1], east[1]);
    return status;
}

aelens_status aelens_vbm_observer_create(double ra, double dec, size_t satellite_count,
                                         const aelens_ephemeris *const *satellites,
                                         const aelens_vbm_sun *sun,
                                         aelens_vbm_observer **observer) {
    if (!observer || (satellite_count > 0 && !satellites)) {
        return AELENS_INVALID_POINTER;
    }
    *observer = NULL;
    aelens_vbm_observer *made = calloc(1, sizeof *made + (satellite_count + 1) * sizeof(site));
    if (!made) {
        return AELENS_NO_MEMORY;
    }
    made->ra = ra;
    made->dec = dec;
    made->own_sun = sun;
    made->site_count = satellite_count + 1;
    for (size_t k = 0; k < satellite_count; k++) {
        made->sites[k + 1].satellite = satellites[k];
    }
    eraS2c(ra, dec, made->toward);
    eraS2c(ra + ERFA_DPI / 2, 0, made->east);
    eraPxp(made->toward, made->east, made->north);

    const aelens_parallax kept = parallax_of(made, KEPT_T0_PAR);
    aelens_sky_frame frame = aelens_sky_frame_default();
    const aelens_status status = aelens_vbm_worse(
        aelens_parallax_frame(&kept, &frame), find_anchors(made, KEPT_T0_PAR, made->kept_anchors));
    if (status < 0) {
        free(made);
        return status;
    }
    made->kept_velocity = planar_at(frame.velocity_north, frame.velocity_east);
    *observer = made;
    return AELENS_OK;
}

static void forget_epochs(aelens_vbm_observer *observer) {
    for (size_t k = 0; k < observer->site_count; k++) {
        vbm_memo_clear(&observer->sites[k].epochs);
    }
}

void aelens_vbm_observer_free(aelens_vbm_observer *observer) {
    if (observer) {
        forget_epochs(observer);
        vbm_memo_clear(&observer->nodes);
        free(observer);
    }
}

static planar project(aelens_vbm_observer *observer, double vector[3]) {
    return planar_at(eraPdp(vector, observer->north), eraPdp(vector, observer->east));
}

/* HJD - JD, in days. Without a table, the mean orbit gives it to 0.05 s. */
static double light_time(aelens_vbm_observer *observer, double t) {
    enum { EARTH_AND_MOON = 3 };
    double earth[2][3];
    if (observer->sun) {
        vbm_sun_place(observer->sun, t, earth[0]);
    } else {
        (void)eraPlan94(JULIAN_OFFSET, t, EARTH_AND_MOON, earth);
    }
    return eraPdp(earth[0], observer->toward) / ERFA_DC;
}

static double delay_of(aelens_vbm_observer *observer, double t) {
    const double delay = observer->in_hjd ? 0 : light_time(observer, t);
    return isfinite(delay) ? delay : 0; /* such a date is refused later */
}

/* Each round gains four digits. */
static double arrival_of(aelens_vbm_observer *observer, double hjd) {
    return hjd - light_time(observer, hjd - light_time(observer, hjd));
}

/* The observer's place round the Sun, on the sky, by the user's table. */
static aelens_status place_by_table(aelens_vbm *vbm, aelens_vbm_observer *observer, double hjd,
                                    planar *place) {
    const aelens_vbm_sun *sun = observer->sun;
    const double arrival = arrival_of(observer, hjd);
    double vector[3];
    vbm_sun_place(sun, arrival, vector);
    if (vbm_sun_covers(sun, arrival)) {
        *place = project(observer, vector);
        return AELENS_OK;
    }
    *place = planar_at(NAN, NAN);
    vbm->parallaxextrapolation = 1;
    return vbm_explain(vbm, AELENS_INVALID_EPHEMERIS_SPAN,
                       "%s runs from %.10g to %.10g, and so lacks the epoch or t0_par %.10g",
                       sun->name, sun->rows.dates[0] - JULIAN_OFFSET,
                       sun->rows.dates[sun->rows.count - 1] - JULIAN_OFFSET, hjd);
}

static aelens_status frame_by_table(aelens_vbm *vbm, aelens_vbm_observer *observer,
                                    parallax_frame *frame) {
    double velocity[3];
    vbm_sun_velocity(observer->sun, arrival_of(observer, frame->sky.t0_par), velocity);
    frame->per_day = project(observer, velocity);
    return place_by_table(vbm, observer, frame->sky.t0_par, &frame->at_t0_par);
}

/* Adds `weight` times the frame of one t0_par. */
static aelens_status add_node(aelens_vbm_observer *observer, double t0_par, double weight,
                              parallax_frame *frame) {
    memo_entry node = {.t = t0_par};
    const memo_entry *known = vbm_memo_find(&observer->nodes, t0_par);
    if (!known) {
        planar anchors[2];
        const aelens_status status = find_anchors(observer, t0_par, anchors);
        if (status < 0) {
            return status;
        }
        const planar first = anchors[0] - observer->kept_anchors[0];
        const planar rate =
            (anchors[1] - observer->kept_anchors[1] - first) / (ANCHORS[1] - ANCHORS[0]);
        const planar shift = first + rate * (t0_par - ANCHORS[0]);
        node = (memo_entry){t0_par, {creal(shift), cimag(shift), creal(rate), cimag(rate)}};
        vbm_memo_add(&observer->nodes, node);
        known = &node;
    }
    frame->at_t0_par += weight * planar_at(known->values[0], known->values[1]);
    frame->per_day += weight * planar_at(known->values[2], known->values[3]);
    return AELENS_OK;
}

/* By Lagrange's polynomial. */
static aelens_status frame_by_erfa(aelens_vbm_observer *observer, parallax_frame *frame) {
    const double place = frame->sky.t0_par / NODE_SPACING;
    const double first = floor(place) + 1 - NODES / 2.0;
    aelens_status status = AELENS_OK;
    for (int j = 0; j < NODES && status == AELENS_OK; j++) {
        double weight = 1;
        for (int k = 0; k < NODES; k++) {
            weight *= k == j ? 1 : (place - first - k) / (j - k);
        }
        status = add_node(observer, (first + j) * NODE_SPACING, weight, frame);
    }
    return status;
}

/* The first axis then points to the Sun at t0_par, which is along the Earth's acceleration. */
static planar turn_to_the_sun(aelens_vbm_observer *observer, const parallax_frame *frame) {
    planar place = frame->at_t0_par;
    if (!observer->sun) {
        double heliocentric[2][3];
        double barycentric[2][3];
        (void)eraEpv00(JULIAN_OFFSET, arrival_of(observer, frame->sky.t0_par), heliocentric,
                       barycentric);
        place = project(observer, heliocentric[0]);
    }
    return unit_at(-carg(-place));
}

static aelens_status follow_settings(aelens_vbm *vbm, aelens_vbm_observer *observer) {
    if (vbm->satellite < 0 || (size_t)vbm->satellite >= observer->site_count) {
        return vbm_explain(vbm, AELENS_INVALID_VBM_SATELLITE,
                           "satellite is %d, but SetObjectCoordinates found %zu", vbm->satellite,
                           observer->site_count - 1);
    }
    const aelens_vbm_sun *sun = vbm->parallaxephemeris ? observer->own_sun : NULL;
    if (sun != observer->sun || vbm->t_in_HJD != observer->in_hjd) {
        forget_epochs(observer);
        observer->sun = sun;
        observer->in_hjd = vbm->t_in_HJD;
    }
    return vbm->parallaxephemeris ? AELENS_OK
                                  : vbm_explain(vbm, AELENS_VBM_DIFFERS,
                                                "parallaxephemeris = False has no effect: aelens "
                                                "takes the Earth's orbit from ERFA");
}

aelens_status vbm_find_frame(aelens_vbm *vbm, aelens_vbm_observer *observer, double t0,
                             bool north_and_east, parallax_frame *frame) {
    vbm->parallaxextrapolation = 0;
    aelens_status status = observer ? follow_settings(vbm, observer) : AELENS_VBM_NO_TARGET;
    if (!observer || status < 0) {
        return status;
    }
    if (!vbm->t0_par_fixed) {
        vbm->t0_par = t0;
    }
    if (!isfinite(vbm->t0_par)) {
        return vbm->t0_par_fixed ? AELENS_INVALID_T0_PAR : AELENS_INVALID_T0;
    }
    *frame = (parallax_frame){
        .sky = aelens_sky_frame_default(), .t0_delay = delay_of(observer, t0), .turn = 1};
    frame->sky.t0_par = vbm->t0_par + delay_of(observer, vbm->t0_par);
    status = aelens_vbm_worse(status, observer->sun ? frame_by_table(vbm, observer, frame)
                                                    : frame_by_erfa(observer, frame));
    const planar velocity = frame->per_day + (observer->sun ? 0 : observer->kept_velocity);
    frame->sky.velocity_north = creal(velocity);
    frame->sky.velocity_east = cimag(velocity);
    if (status >= 0 && vbm->parallaxsystem != 1 && !north_and_east) {
        frame->turn = turn_to_the_sun(observer, frame);
    }
    return status;
}

/* Writes the offsets that are remembered: those of KEPT_T0_PAR, or with a table of the Sun, those
 * from the Sun itself. `room` holds 2 `count` values. */
static aelens_status compute_kept(aelens_vbm *vbm, aelens_vbm_observer *observer, size_t count,
                                  const double *hjd, double *north, double *east, double *room) {
    aelens_parallax parallax = parallax_of(observer, KEPT_T0_PAR);
    parallax.ephemeris = observer->sites[vbm->satellite].satellite;
    aelens_status status = AELENS_OK;
    if (parallax.ephemeris || !observer->sun) {
        status = aelens_parallax_offsets(&parallax, count, hjd, north, east, NULL);
    }
    if (status == AELENS_INVALID_EPHEMERIS_SPAN) {
        double span[2];
        aelens_ephemeris_span(parallax.ephemeris, &span[0], &span[1]);
        vbm->parallaxextrapolation = 2;
        vbm_explain(vbm, status,
                    "an epoch is outside the ephemeris of satellite %d, which runs from %.2f to "
                    "%.2f",
                    vbm->satellite, span[0] - JULIAN_OFFSET, span[1] - JULIAN_OFFSET);
    }
    if (!observer->sun) {
        return status;
    }
    const bool in_space = parallax.ephemeris;
    if (in_space) {
        parallax.ephemeris = NULL;
        aelens_parallax_offsets(&parallax, count, hjd, room, room + count, NULL);
    }
    for (size_t i = 0; i < count; i++) {
        planar place = 0;
        status = aelens_vbm_worse(status, place_by_table(vbm, observer, hjd[i], &place));
        north[i] = (in_space ? north[i] - room[i] : 0) - creal(place);
        east[i] = (in_space ? east[i] - room[count + i] : 0) - cimag(place);
    }
    return status;
}

/* Fills in the `missing` epochs, whose north is NaN. */
static aelens_status learn_epochs(aelens_vbm *vbm, aelens_vbm_observer *observer, size_t missing,
                                  double *t, double *north, double *east) {
    double *hjd = calloc(missing, 5 * sizeof *hjd);
    if (!hjd) {
        return AELENS_NO_MEMORY;
    }
    double *new_north = hjd + missing;
    double *new_east = hjd + 2 * missing;
    for (size_t i = 0, k = 0; k < missing; i++) {
        if (isnan(north[i])) {
            hjd[k++] = t[i] + delay_of(observer, t[i]);
        }
    }
    const aelens_status status =
        compute_kept(vbm, observer, missing, hjd, new_north, new_east, hjd + 3 * missing);
    for (size_t i = 0, k = 0; k < missing; i++) {
        if (isnan(north[i])) {
            const memo_entry epoch = {
                t[i], {[HJD] = hjd[k], [NORTH] = new_north[k], [EAST] = new_east[k]}};
            if (!isnan(new_north[k])) {
                vbm_memo_add(&observer->sites[vbm->satellite].epochs, epoch);
            }
            t[i] = hjd[k];
            north[i] = new_north[k];
            east[i] = new_east[k++];
        }
    }
    free(hjd);
    return status;
}

aelens_status vbm_find_offsets(aelens_vbm *vbm, aelens_vbm_observer *observer,
                               const parallax_frame *frame, size_t count, double *t, double *north,
                               double *east) {
    const memo epochs = observer->sites[vbm->satellite].epochs;
    size_t missing = 0;
    const memo_entry *known = NULL;
    for (size_t i = 0; i < count; i++) {
        known = memo_next(&epochs, known, t[i]);
        t[i] = known ? known->values[HJD] : t[i];
        north[i] = known ? known->values[NORTH] : NAN;
        east[i] = known ? known->values[EAST] : NAN;
        missing += !known;
    }
    const aelens_status status =
        missing > 0 ? learn_epochs(vbm, observer, missing, t, north, east) : AELENS_OK;
    const parallax_frame by = *frame;
    for (size_t i = 0; i < count; i++) {
        const double elapsed = t[i] - by.sky.t0_par;
        const double n = north[i] + creal(by.at_t0_par) + creal(by.per_day) * elapsed;
        const double e = east[i] + cimag(by.at_t0_par) + cimag(by.per_day) * elapsed;
        north[i] = n * creal(by.turn) - e * cimag(by.turn);
        east[i] = n * cimag(by.turn) + e * creal(by.turn);
    }
    return status;
}
