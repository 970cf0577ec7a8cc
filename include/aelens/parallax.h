/* Parallax: the observer's offsets on the sky, which aelens_light_curve_parallax takes.
 *
 * With R and V the Earth's barycentric position and velocity, and S the observer's position
 * relative to the Earth's centre, the offsets are the north and east components, in au, of
 *
 *     -[R(t) - R(t0_par) - (t - t0_par) V(t0_par)] - S(t)
 *
 * Directions are in the ICRS (J2000 equator). Dates must lie between the years 1900 and 2100.
 */
#ifndef AELENS_PARALLAX_H
#define AELENS_PARALLAX_H

#include <stddef.h>

#include "aelens/status.h"
#include "aelens/table.h"

/* What a Julian date means. There is no default: the scales differ by up to ten minutes. */
enum {
    AELENS_TIME_JD_UTC = 1,  /* when the light reached the observer */
    AELENS_TIME_JD_TDB = 2,  /* the same in TDB or TT, which differ by under 2 ms */
    AELENS_TIME_HJD_UTC = 3, /* when it passed the Sun: the "HJD" of most surveys */
    AELENS_TIME_HJD_TDB = 4,
    AELENS_TIME_BJD_UTC = 5, /* when it passed the barycentre of the solar system */
    AELENS_TIME_BJD_TDB = 6,
};

/* "jd_utc", "jd_tdb", "hjd_utc", "hjd_tdb", "bjd_utc" or "bjd_tdb"; null for any other number. */
AELENS_API const char *aelens_time_scale_name(int time_scale);

/* Reads "17:57:05.2 -30:22:59", "17h57m05.2s -30d22m59s" or "17 57 05.2 -30 22 59", with the right
 * ascension in hours, or "269.2717 -30.3831", with both in degrees. Writes radians. */
AELENS_API aelens_status aelens_parse_coordinates(const char *text, double *ra, double *dec);

/* Reads an observatory's longitude (east is positive), latitude and height: "-70.804 -30.167 2167"
 * or "-70:48:14 -30:10:02 2167", in degrees and metres. Writes radians and metres. */
AELENS_API aelens_status aelens_parse_site(const char *text, double *longitude, double *latitude,
                                           double *height);

/* A satellite's path, interpolated by cubics. It is read-only, so threads may share it. */
typedef struct aelens_ephemeris aelens_ephemeris;

/* From at least 2 rising full Julian dates, in AELENS_TIME_JD_UTC or AELENS_TIME_JD_TDB.
 * `positions` holds x, y, z for each date in turn: geocentric, equatorial, in au. Both arrays are
 * copied. On failure *ephemeris is null. */
AELENS_API aelens_status aelens_ephemeris_create(size_t count, const double *t,
                                                 const double *positions, int time_scale,
                                                 aelens_ephemeris **ephemeris);

/* Where a satellite's positions are measured from. */
enum {
    /* What the file states, by a Horizons header or a code such as 500@0. Otherwise the Earth, and
       then positions that follow an orbit round the origin, or are called barycentric, are refused.
     */
    AELENS_CENTER_AUTO = 0,
    AELENS_CENTER_GEOCENTRIC = 1,
    AELENS_CENTER_BARYCENTRIC = 2, /* the barycentre of the solar system */
    AELENS_CENTER_HELIOCENTRIC = 3,
};

/* "auto", "geocentric", "barycentric" or "heliocentric"; null for any other number. */
AELENS_API const char *aelens_center_name(int center);

/* aelens_ephemeris_create for positions about any centre. It also refuses those that cannot be
 * equatorial x, y, z about that centre, such as rows of RA, Dec and range. */
AELENS_API aelens_status aelens_ephemeris_create_about(size_t count, const double *t,
                                                       const double *positions, int time_scale,
                                                       int center, aelens_ephemeris **ephemeris);

/* From a file of at most 256 MiB: a Horizons table, or rows of JD in TDB and equatorial x, y, z in
 * au, to which the choices in `options` apply. `options` and `message` are as in
 * aelens_table_read_with. */
AELENS_API aelens_status aelens_ephemeris_read_with(const char *path, int center,
                                                    const aelens_table_options *options,
                                                    aelens_ephemeris **ephemeris, char *message,
                                                    size_t capacity);

/* From a JPL Horizons file of at most 256 MiB: a geocentric observer table with astrometric RA, Dec
 * and range, or a vector table about any of the centres above. `line`, if not null, receives the
 * number of the line at fault, or 0 if there is none. After AELENS_INVALID_FILE, errno holds the
 * cause. */
AELENS_API aelens_status aelens_ephemeris_read(const char *path, aelens_ephemeris **ephemeris,
                                               size_t *line);

/* The same, from the `length` bytes of such a file. */
AELENS_API aelens_status aelens_ephemeris_parse(const char *text, size_t length,
                                                aelens_ephemeris **ephemeris, size_t *line);

/* The first and last Julian dates covered, in TDB. */
AELENS_API aelens_status aelens_ephemeris_span(const aelens_ephemeris *ephemeris, double *first,
                                               double *last);

/* Null is allowed. */
AELENS_API void aelens_ephemeris_free(aelens_ephemeris *ephemeris);

typedef struct aelens_parallax {
    size_t size;
    double ra, dec; /* of the target, in radians */
    double t0_par;  /* when the frame moves with the Earth; written as the epochs are */
    int time_scale; /* of the epochs and t0_par */

    /* Added to the epochs and t0_par to make full Julian dates: 2450000 for HJD - 2450000.
     * The default is 0, with which a truncated date is refused. */
    double time_offset;

    /* An observer away from the Earth's centre has one of these three; by default none. */
    const aelens_ephemeris *ephemeris;
    const double *positions; /* x, y, z at each epoch in turn: geocentric, equatorial, in au */

    /* An observatory, on the WGS 84 ellipsoid. It is placed to within 0.5 km, as UTC stands in for
     * the Earth's own rotation. */
    double site_longitude, site_latitude; /* in radians, east and north; default NaN */
    double site_height;                   /* in metres, from -500 to 9000; default 0 */
} aelens_parallax;

AELENS_API aelens_status aelens_parallax_init(aelens_parallax *parallax, size_t size);

/* An observer at the Earth's centre. ra, dec, t0_par and time_scale must be set. */
static inline aelens_parallax aelens_parallax_default(void) {
    aelens_parallax parallax;
    aelens_parallax_init(&parallax, sizeof parallax);
    return parallax;
}

/* The offsets at the epochs t, which may come in any order. A bad epoch gets NaN and does not spoil
 * the others; a bad field fails every epoch. `status`, if not null, receives each epoch's status.
 * Returns the first that is not AELENS_OK. */
AELENS_API aelens_status aelens_parallax_offsets(const aelens_parallax *parallax, size_t count,
                                                 const double *t, double *north, double *east,
                                                 aelens_status *status);

#endif
