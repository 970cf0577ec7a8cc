/* An observatory on the turning Earth. */
#ifndef AELENS_TRAJECTORY_SITE_H
#define AELENS_TRAJECTORY_SITE_H

#include <stdbool.h>

#include "aelens/parallax.h"

typedef struct {
    double fixed[3];      /* in the frame that turns with the Earth, in au */
    double day;           /* since J2000, on which `to_pole` holds */
    double to_pole[3][3]; /* from the ICRS to the equator of that day */
} observatory;

bool has_site(const aelens_parallax *setup);
aelens_status check_site(double longitude, double latitude, double height);

/* For a site that has passed the check. */
void site_prepare(const aelens_parallax *setup, observatory *site);

/* Geocentric and equatorial, in au, at a time in days of TDB since J2000. */
void site_position(observatory *site, double days, double position[3]);

#endif
