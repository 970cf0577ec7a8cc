#include "trajectory/centers.h"

#include <erfa.h>
#include <erfam.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

static const double SOLAR_GRAVITY = 2.959122e-4; /* au^3 / day^2 */

/* In au. L2 is at 0.01, and the Sun strays as far from the barycentre. */
static const double NEAR_EARTH = 0.05;

/* In au. No spacecraft has come nearer the Sun than 0.046, or gone further than 180. */
static const double NEAR_SUN = 0.03, FAR_AWAY = 200;

/* In au a day. Orbits reach 0.024 at 1 au from the Sun, while RA gains about a degree. */
static const double TOO_FAST = 0.1;

/* In days: long enough for the curvature of an orbit to outgrow rounding, and short beside a year.
 */
static const double SHORTEST_STEP = 1, USUAL_STEP = 10, LONGEST_STEP = 50;

const char *aelens_center_name(int center) {
    static const char *const names[] = {[AELENS_CENTER_AUTO] = "auto",
                                        [AELENS_CENTER_GEOCENTRIC] = "geocentric",
                                        [AELENS_CENTER_BARYCENTRIC] = "barycentric",
                                        [AELENS_CENTER_HELIOCENTRIC] = "heliocentric"};
    return center >= 0 && center <= AELENS_CENTER_HELIOCENTRIC ? names[center] : NULL;
}

void make_equatorial(double position[3]) {
    double rotation[3][3];
    eraIr(rotation);
    eraRx(-eraObl80(ERFA_DJ00, 0), rotation);
    eraRxp(rotation, position, position);
}

static void locate_earth(double date, int center, double position[3]) {
    double heliocentric[2][3];
    double barycentric[2][3];
    (void)eraEpv00(ERFA_DJ00, date - ERFA_DJ00, heliocentric, barycentric);
    eraCp(center == AELENS_CENTER_HELIOCENTRIC ? heliocentric[0] : barycentric[0], position);
}

void make_geocentric(double date, int center, double position[3]) {
    if (center == AELENS_CENTER_BARYCENTRIC || center == AELENS_CENTER_HELIOCENTRIC) {
        double earth[3];
        locate_earth(date, center, earth);
        eraPmp(position, earth, position);
    }
}

static double distance(const double a[3], const double b[3]) {
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

static const double ORIGIN[3] = {0};

static bool looks_like_angles(size_t count, const double *t, const double *positions) {
    size_t impossible = 0;
    for (size_t i = 0; i < count; i++) {
        const double *row = positions + 3 * i;
        if (row[0] < -180 || row[0] > 360 || fabs(row[1]) > 90 || row[2] <= 0) {
            return false;
        }
        impossible += distance(row, ORIGIN) > FAR_AWAY ||
                      (i > 0 && distance(row, row - 3) > TOO_FAST * (t[i] - t[i - 1]));
    }
    return 2 * impossible >= count;
}

/* Whether the first, middle and last positions are where the Earth is about the barycentre. */
static bool follows_earth(size_t count, const double *t, const double *positions, bool ecliptic) {
    const size_t rows[] = {0, count / 2, count - 1};
    for (size_t i = 0; i < 3; i++) {
        double position[3];
        memcpy(position, positions + 3 * rows[i], sizeof position);
        if (ecliptic) {
            make_equatorial(position);
        }
        make_geocentric(t[rows[i]], AELENS_CENTER_BARYCENTRIC, position);
        if (eraPm(position) > NEAR_EARTH) {
            return false;
        }
    }
    return true;
}

/* The part of the Sun's pull that the curvature of the path through three rows leaves unexplained,
 * if the positions are about the Sun or else about the Earth. */
static double misfit_of_orbit(const size_t rows[3], const double *t, const double *positions,
                              bool geocentric) {
    double place[3][3] = {{0}};
    for (size_t i = 0; i < 3; i++) {
        if (geocentric) {
            locate_earth(t[rows[i]], AELENS_CENTER_HELIOCENTRIC, place[i]);
        }
        for (size_t axis = 0; axis < 3; axis++) {
            place[i][axis] += positions[3 * rows[i] + axis];
        }
    }
    const double before = t[rows[1]] - t[rows[0]];
    const double after = t[rows[2]] - t[rows[1]];
    double acceleration[3];
    for (size_t axis = 0; axis < 3; axis++) {
        const double change =
            (place[2][axis] - place[1][axis]) / after - (place[1][axis] - place[0][axis]) / before;
        acceleration[axis] = 2 * change / (before + after);
    }
    double pull[3];
    eraSxp(-SOLAR_GRAVITY / pow(eraPm(place[1]), 3), place[1], pull);
    return distance(acceleration, pull) / eraPm(pull);
}

static bool orbits_origin(size_t count, const double *t, const double *positions) {
    size_t rows[3] = {0};
    const double step = fmin(USUAL_STEP, (t[count - 1] - t[0]) / 3);
    for (size_t i = 1; i < 3; i++) {
        for (rows[i] = rows[i - 1]; rows[i] + 1 < count && t[rows[i]] - t[rows[i - 1]] < step;) {
            rows[i]++;
        }
        const double gap = t[rows[i]] - t[rows[i - 1]];
        if (gap < SHORTEST_STEP || gap > LONGEST_STEP) {
            return false;
        }
    }
    const double misfit = misfit_of_orbit(rows, t, positions, false);
    return misfit < 0.2 && 3 * misfit < misfit_of_orbit(rows, t, positions, true);
}

/* In equatorial axes, an orbit near the ecliptic has z = 0.43 y. */
static bool orbits_in_xy_plane(size_t count, const double *t, const double *positions) {
    double y = 0;
    double z = 0;
    for (size_t i = 0; i < count; i++) {
        y = fmax(y, fabs(positions[3 * i + 1]));
        z = fmax(z, fabs(positions[3 * i + 2]));
    }
    return y > 0.3 && z < 0.1 * y && orbits_origin(count, t, positions);
}

aelens_status check_path(size_t count, const double *t, const double *positions, int center) {
    if (looks_like_angles(count, t, positions)) {
        return AELENS_NOT_CARTESIAN;
    }
    if (center == AELENS_CENTER_GEOCENTRIC) {
        return AELENS_OK;
    }
    const bool near_earth = follows_earth(count, t, positions, false);
    if (center == AELENS_CENTER_AUTO) {
        return near_earth || orbits_origin(count, t, positions) ? AELENS_NOT_GEOCENTRIC : AELENS_OK;
    }
    if (!near_earth &&
        (follows_earth(count, t, positions, true) || orbits_in_xy_plane(count, t, positions))) {
        return AELENS_NOT_EQUATORIAL;
    }
    return distance(positions, ORIGIN) < NEAR_SUN ? AELENS_WRONG_CENTER : AELENS_OK;
}
