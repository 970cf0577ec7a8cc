#include "trajectory/site.h"

#include <erfa.h>
#include <erfam.h>
#include <math.h>

#include "trajectory/dates.h"

/* In metres: just below the Dead Sea's shore, and above Everest. */
#define LOWEST_SITE (-500)
#define HIGHEST_SITE 9000

bool has_site(const aelens_parallax *setup) {
    return !isnan(setup->site_longitude) || !isnan(setup->site_latitude) || setup->site_height != 0;
}

aelens_status check_site(double longitude, double latitude, double height) {
    if (!(fabs(longitude) <= ERFA_D2PI)) {
        return AELENS_INVALID_SITE_LONGITUDE;
    }
    if (!(fabs(latitude) <= ERFA_DPI / 2)) {
        return AELENS_INVALID_SITE_LATITUDE;
    }
    return height >= LOWEST_SITE && height <= HIGHEST_SITE ? AELENS_OK : AELENS_INVALID_SITE_HEIGHT;
}

void site_prepare(const aelens_parallax *setup, observatory *site) {
    (void)eraGd2gc(ERFA_WGS84, setup->site_longitude, setup->site_latitude, setup->site_height,
                   site->fixed);
    eraSxp(1 / ERFA_DAU, site->fixed, site->fixed);
    site->day = NAN;
}

/* UT1 is taken as UTC, which it follows within 0.9 s, or 420 m at the equator. Beside that, the
 * pole's wander (15 m) and its precession and nutation in half a day (3 m) do not count. */
void site_position(observatory *site, double days, double position[3]) {
    if (round(days) != site->day) {
        site->day = round(days);
        eraC2i00b(ERFA_DJ00, site->day, site->to_pole);
    }
    const double utc = days - date_lag_behind_tdb(ERFA_DJ00 + days, AELENS_TIME_JD_UTC);
    double to_earth[3][3];
    eraCr(site->to_pole, to_earth);
    eraRz(eraEra00(ERFA_DJ00, utc), to_earth);
    eraTrxp(to_earth, site->fixed, position);
}
