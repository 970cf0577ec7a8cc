/* The observer's offsets on the sky. */
#include "aelens/parallax.h"

#include <erfa.h>
#include <erfam.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "api/structs.h"
#include "trajectory/dates.h"
#include "trajectory/ephemeris.h"
#include "trajectory/site.h"

/* ERFA's series for the Earth is long, and surveys observe many times a day. So it is summed only
 * at whole days and joined by Hermite cubics, which are within 1e-9 au of it. */
typedef struct {
    uint32_t tag; /* the day since J2000, plus TAG_OF_J2000; 0 while unused */
    double heliocentric[2][3], barycentric[2][3];
} earth_node;

enum { TAG_OF_J2000 = 1 << 20 };

/* A few days serve epochs that are in order. Others get a node for each day that they span, so that
 * none is summed twice. Dates are supported for 200 years, which comes to 7.6 MB. */
enum { FEW_DAYS = 128, DAYS_AT_THE_ENDS = 5 };

typedef struct {
    const aelens_parallax *setup;
    double toward[3], north[3], east[3];
    double origin[2][3]; /* the Earth's position and velocity at t0_par */
    observatory site;
    earth_node *nodes; /* few_nodes, or allocated */
    uint32_t node_count;
    earth_node few_nodes[FEW_DAYS];
} sky_frame;

static aelens_status check_observer(const aelens_parallax *setup) {
    if (!has_site(setup)) {
        return setup->ephemeris && setup->positions ? AELENS_INVALID_POSITIONS : AELENS_OK;
    }
    return setup->ephemeris || setup->positions
               ? AELENS_SITE_AND_SATELLITE
               : check_site(setup->site_longitude, setup->site_latitude, setup->site_height);
}

static aelens_status read_setup(const aelens_parallax *given, aelens_parallax *setup) {
    const aelens_status status = read_parallax(given, setup);
    if (status != AELENS_OK) {
        return status;
    }
    if (!(fabs(setup->ra) <= ERFA_D2PI)) {
        return AELENS_INVALID_RA;
    }
    if (!(fabs(setup->dec) <= ERFA_DPI / 2)) {
        return AELENS_INVALID_DEC;
    }
    if (!aelens_time_scale_name(setup->time_scale)) {
        return AELENS_INVALID_TIME_SCALE;
    }
    if (!isfinite(setup->time_offset)) {
        return AELENS_INVALID_TIME_OFFSET;
    }
    if (!date_is_supported(setup->t0_par + setup->time_offset)) {
        return AELENS_INVALID_T0_PAR;
    }
    return check_observer(setup);
}

static const earth_node *find_node(sky_frame *frame, double day) {
    const uint32_t tag = (uint32_t)(day + TAG_OF_J2000);
    earth_node *node = &frame->nodes[tag % frame->node_count];
    if (node->tag != tag) {
        node->tag = tag;
        (void)eraEpv00(ERFA_DJ00, day, node->heliocentric, node->barycentric);
    }
    return node;
}

static void locate_earth(sky_frame *frame, double days, bool heliocentric, double position[3]) {
    const double whole = floor(days);
    const earth_node *before = find_node(frame, whole);
    const earth_node *after = find_node(frame, whole + 1);
    const double(*start)[3] = heliocentric ? before->heliocentric : before->barycentric;
    const double(*end)[3] = heliocentric ? after->heliocentric : after->barycentric;
    const double u = days - whole;
    const double v = 1 - u;
    for (int axis = 0; axis < 3; axis++) {
        position[axis] = v * v * ((1 + 2 * u) * start[0][axis] + u * start[1][axis]) +
                         u * u * ((1 + 2 * v) * end[0][axis] - v * end[1][axis]);
    }
}

/* When the light of the epoch t reached the Earth, in days of TDB since J2000. */
static double find_arrival(sky_frame *frame, double t) {
    const int scale = frame->setup->time_scale;
    const double offset = frame->setup->time_offset;
    const double days = (offset - ERFA_DJ00) + t + date_lag_behind_tdb(t + offset, scale);
    if (scale == AELENS_TIME_JD_UTC || scale == AELENS_TIME_JD_TDB) {
        return days;
    }
    const bool heliocentric = scale == AELENS_TIME_HJD_UTC || scale == AELENS_TIME_HJD_TDB;
    /* Each pass gains a factor v / c = 1e-4 on the 500 s that light takes. */
    double arrival = days;
    for (int pass = 0; pass < 2; pass++) {
        double earth[3];
        locate_earth(frame, arrival, heliocentric, earth);
        arrival = days - eraPdp(earth, frame->toward) / ERFA_DC;
    }
    return arrival;
}

static uint32_t count_nodes(const aelens_parallax *setup, size_t count, const double *t) {
    double first = INFINITY;
    double last = -INFINITY;
    bool in_order = true;
    for (size_t i = 0; i < count; i++) {
        if (date_is_supported(t[i] + setup->time_offset)) {
            in_order = in_order && t[i] >= last;
            first = t[i] < first ? t[i] : first;
            last = t[i] > last ? t[i] : last;
        }
    }
    return in_order ? FEW_DAYS : (uint32_t)fmin(last - first, 2 * ERFA_DJC) + DAYS_AT_THE_ENDS;
}

/* Without the memory, the few nodes give the same results in more time. */
static void prepare_nodes(sky_frame *frame, uint32_t wanted) {
    frame->nodes = wanted > FEW_DAYS ? calloc(wanted, sizeof *frame->nodes) : NULL;
    frame->node_count = frame->nodes ? wanted : FEW_DAYS;
    if (!frame->nodes) {
        frame->nodes = frame->few_nodes;
        for (size_t i = 0; i < FEW_DAYS; i++) {
            frame->nodes[i].tag = 0;
        }
    }
}

static void prepare_frame(sky_frame *frame, const aelens_parallax *setup) {
    frame->setup = setup;
    eraS2c(setup->ra, setup->dec, frame->toward);
    eraS2c(setup->ra + ERFA_DPI / 2, 0, frame->east);
    eraPxp(frame->toward, frame->east, frame->north);
    double heliocentric[2][3];
    (void)eraEpv00(ERFA_DJ00, find_arrival(frame, setup->t0_par), heliocentric, frame->origin);
    if (has_site(setup)) {
        site_prepare(setup, &frame->site);
    }
}

static aelens_status locate_observer(sky_frame *frame, size_t index, double arrival,
                                     double position[3]) {
    const aelens_parallax *setup = frame->setup;
    if (has_site(setup)) {
        site_position(&frame->site, arrival, position);
        return AELENS_OK;
    }
    if (setup->ephemeris) {
        return ephemeris_position(setup->ephemeris, ERFA_DJ00 + arrival, position)
                   ? AELENS_OK
                   : AELENS_INVALID_EPHEMERIS_SPAN;
    }
    eraZp(position);
    if (setup->positions) {
        memcpy(position, setup->positions + 3 * index, 3 * sizeof *position);
    }
    return satellite_position_is_valid(position) ? AELENS_OK : AELENS_INVALID_POSITIONS;
}

static aelens_status project_epoch(sky_frame *frame, size_t index, double t, double *north,
                                   double *east) {
    if (!isfinite(t)) {
        return AELENS_INVALID_T;
    }
    if (!date_is_supported(t + frame->setup->time_offset)) {
        return AELENS_INVALID_DATE;
    }
    const double arrival = find_arrival(frame, t);
    double observer[3];
    const aelens_status status = locate_observer(frame, index, arrival, observer);
    if (status != AELENS_OK) {
        return status;
    }
    double earth[3];
    locate_earth(frame, arrival, false, earth);

    /* The uniform motion is in the caller's own time, as (t - t0) / tE is, so that a change of
     * t0_par only renames the parameters. */
    const double elapsed = t - frame->setup->t0_par;
    double offset[3];
    for (int axis = 0; axis < 3; axis++) {
        const double uniform = frame->origin[0][axis] + elapsed * frame->origin[1][axis];
        offset[axis] = uniform - earth[axis] - observer[axis];
    }
    *north = eraPdp(offset, frame->north);
    *east = eraPdp(offset, frame->east);
    return AELENS_OK;
}

aelens_status aelens_parallax_offsets(const aelens_parallax *parallax, size_t count,
                                      const double *t, double *north, double *east,
                                      aelens_status *status) {
    const bool arrays_given = count == 0 || (t && north && east);
    aelens_parallax setup;
    const aelens_status fault =
        arrays_given ? read_setup(parallax, &setup) : AELENS_INVALID_POINTER;
    sky_frame frame;
    if (fault == AELENS_OK) {
        prepare_nodes(&frame, count_nodes(&setup, count, t));
        prepare_frame(&frame, &setup);
    }
    aelens_status first_fault = fault;
    for (size_t i = 0; i < count; i++) {
        double offset[2] = {NAN, NAN};
        const aelens_status outcome =
            fault == AELENS_OK ? project_epoch(&frame, i, t[i], &offset[0], &offset[1]) : fault;
        first_fault = first_fault == AELENS_OK ? outcome : first_fault;
        if (north && east) {
            north[i] = offset[0];
            east[i] = offset[1];
        }
        if (status) {
            status[i] = outcome;
        }
    }
    if (fault == AELENS_OK && frame.nodes != frame.few_nodes) {
        free(frame.nodes);
    }
    return first_fault;
}

aelens_status aelens_parallax_frame(const aelens_parallax *parallax, aelens_sky_frame *frame) {
    if (!frame) {
        return AELENS_NULL_SKY_FRAME;
    }
    const aelens_status status = aelens_sky_frame_init(frame, frame->size);
    aelens_parallax setup;
    const aelens_status fault = status == AELENS_OK ? read_setup(parallax, &setup) : status;
    if (fault == AELENS_OK) {
        sky_frame earth;
        prepare_nodes(&earth, FEW_DAYS);
        prepare_frame(&earth, &setup);
        frame->t0_par = parallax->t0_par;
        frame->velocity_north = eraPdp(earth.origin[1], earth.north);
        frame->velocity_east = eraPdp(earth.origin[1], earth.east);
    }
    return fault;
}
